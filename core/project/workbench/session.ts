/** The open project, and a watch on what other programs do to it. */
import { resolve } from "node:path";
import { inputError } from "../../analysis/errors.ts";
import { namesIn } from "../files.ts";
import { type OpenMode, Project, PROJECT_EXTENSION } from "../store/project.ts";
import type { ProjectState } from "./api.ts";

const WATCH_INTERVAL_MS = 1000;

export class Session {
  readonly folder: string;
  readonly #onChange: () => void;
  #project: Project | undefined;
  #watch: NodeJS.Timeout | undefined;

  constructor(folder: string, onChange: () => void) {
    this.folder = folder;
    this.#onChange = onChange;
  }

  get current(): Project | undefined {
    return this.#project;
  }

  get project(): Project {
    if (!this.#project) throw inputError("No project is open.");
    return this.#project;
  }

  /** If the file cannot be opened, the project before stays open. */
  open(path: string, mode: OpenMode): Project {
    const needsExtension = mode === "new" && !path.endsWith(PROJECT_EXTENSION);
    const project = new Project(resolve(this.folder, needsExtension ? path + PROJECT_EXTENSION : path), mode);
    let seen: number;
    try {
      stateOf(project);
      seen = project.outsideVersion();
    } catch (error) {
      project.close();
      throw error;
    }
    this.close();
    this.#project = project;
    this.#watch = setInterval(() => {
      try {
        if (seen === (seen = project.outsideVersion())) return;
      } catch {
        // The renderer meets the same error when it asks for the state, and shows it.
      }
      this.#onChange();
    }, WATCH_INTERVAL_MS).unref();
    return project;
  }

  /** Tells the windows that the project has changed. */
  announce(): void {
    this.#onChange();
  }

  nearbyProjects(): string[] {
    return namesIn(this.folder).filter((name) => name.endsWith(PROJECT_EXTENSION));
  }

  close(): void {
    clearInterval(this.#watch);
    this.#project?.close();
    this.#project = undefined;
  }
}

export function stateOf({ name, path, documents, runs, notes }: Project): ProjectState {
  return { name, path, documents: documents.list(), runs: runs.list(), notesVersion: notes.version() };
}
