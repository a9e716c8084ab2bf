/** The documents that a plan names. Each is read once, so that all jobs see one state of it whatever is edited meanwhile. */
import { existsSync } from "node:fs";
import { basename, dirname, posix, relative, resolve } from "node:path";
import type { Source } from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import type { DocumentReader } from "../../analysis/inputs.ts";
import { decodeText } from "../../text/decode.ts";
import { isSameFile, namesIn, sha256 } from "../files.ts";
import { diskShelf, type Shelf, type ShelfItem } from "../shelf.ts";
import type { PlanFileLink } from "../store/plan-files.ts";
import type { Project } from "../store/project.ts";

export interface PlanDocument extends ShelfItem {
  name: string;
  hash: string;
  /** Set if it was read from the disk. */
  path?: string;
}

/** Where the plan is a file: its folder, and that of the project. */
export interface PlanOrigin {
  folder: string;
  projectFolder: string;
}

function normalised(reference: string): string {
  return posix.normalize(reference.replaceAll("\\", "/"));
}

export class PlanDocuments implements DocumentReader, Shelf {
  readonly #project: Project | undefined;
  readonly #origin: PlanOrigin | undefined;
  /** Those of this plan, and those of every plan. */
  readonly #own: PlanFileLink[];
  readonly #links: PlanFileLink[];
  readonly #byName = new Map<string, PlanDocument & { reference: string; source?: Source }>();
  readonly #names = new Map<string, string | undefined>();

  /** `plan` is the name of the plan's document, if it has one yet. */
  constructor(project?: Project, plan?: string, origin?: PlanOrigin) {
    [this.#project, this.#origin] = [project, origin];
    this.#links = project?.planFiles.list() ?? [];
    this.#own = this.#links.filter((link) => link.plan === plan);
  }

  /** Under the name of its document. */
  read(reference: string): Source | undefined {
    const found = this.#byName.get(this.#nameOf(reference) ?? "");
    return found && (found.source ??= { name: found.name, text: decodeText(reference, found.bytes) });
  }

  /** What a job asks for: a document of the plan, or a file that one includes. */
  fetch(name: string): PlanDocument | undefined {
    const known = this.#byName.get(name) ?? this.#byName.get(this.#nameOf(name) ?? "");
    if (known || !this.#origin) return known;
    const beside = this.folders()
      .map((folder) => resolve(folder, name))
      .find((path) => diskShelf.fetch(path));
    return beside === undefined
      ? undefined
      : this.#byName.get(this.#keep(name, name, diskShelf.fetch(beside) as ShelfItem, beside));
  }

  names(): string[] {
    return [
      ...(this.#origin ? namesIn(this.#origin.folder) : []),
      ...(this.#project?.documents.names() ?? []),
    ];
  }

  /** The files that have been read, each as the plan spells it. */
  files(): { reference: string; document: string; path: string }[] {
    return [...this.#names].flatMap(([reference, document = ""]) => {
      const path = this.#byName.get(document)?.path;
      return path === undefined ? [] : [{ reference: normalised(reference), document, path }];
    });
  }

  /** Where included files are looked for: beside the plan, and beside each of its files. */
  folders(): string[] {
    return this.#origin
      ? [...new Set([this.#origin.folder, ...this.files().map(({ path }) => dirname(path))])]
      : [];
  }

  #nameOf(reference: string): string | undefined {
    if (!this.#names.has(reference))
      this.#names.set(
        reference,
        this.#origin ? this.#onDisk(reference, this.#origin) : this.#inProject(reference),
      );
    return this.#names.get(reference);
  }

  #onDisk(reference: string, origin: PlanOrigin): string | undefined {
    const spelt = normalised(reference);
    const path = resolve(origin.folder, spelt);
    const item = diskShelf.fetch(path);
    if (item) return this.#keep(this.#nameForFile(spelt, path, origin), spelt, item, path);
    // The copy of a file that has gone must not pass for it.
    if (
      this.#links.some((link) => link.document === spelt) ||
      this.#own.some((link) => link.reference === spelt)
    )
      throw inputError(
        `There is no file ${path}.`,
        "To use the project's copy of it, run the campaign by its name.",
      );
    return this.#stored([reference, spelt], spelt);
  }

  /** A path that no import has linked stands for the document of its last part. */
  #inProject(reference: string): string | undefined {
    const spelt = normalised(reference);
    const linked = this.#own.find((link) => link.reference === spelt);
    if (linked) return this.#stored([linked.document], spelt);
    const name = this.#stored([reference, spelt, posix.basename(spelt)], spelt);
    const rival = this.#byName.get(name ?? "")?.reference ?? spelt;
    if (rival !== spelt && [rival, spelt].every((other) => other !== name && other.includes("/")))
      throw inputError(
        `"${rival}" and "${spelt}" both stand for the document ${name}.`,
        "Name each document as the project lists it.",
      );
    return name;
  }

  #stored(candidates: string[], reference: string): string | undefined {
    const documents = this.#project?.documents;
    const name = candidates.find((candidate) => documents?.find(candidate));
    return name === undefined || this.#byName.has(name)
      ? name
      : this.#keep(name, reference, documents?.fetch(name) as ShelfItem);
  }

  /** The document that the file has been; or else its last part, unless that is another file's. */
  #nameForFile(reference: string, path: string, { projectFolder }: PlanOrigin): string {
    const fileOf = (link: PlanFileLink): string => resolve(projectFolder, link.path);
    const read = [...this.#byName.values()];
    const same =
      read.find((item) => item.path && isSameFile(item.path, path))?.name ??
      this.#links.find((link) => isSameFile(fileOf(link), path))?.document;
    if (same !== undefined) return same;
    const earlier = this.#own.find((link) => link.reference === reference);
    // A file that has moved keeps its document, unless another plan still reads that from the old place.
    const isTaken = (name: string): boolean =>
      this.#byName.has(name) ||
      this.#links.some(
        (link) =>
          link !== earlier &&
          link.document === name &&
          (name !== earlier?.document || existsSync(fileOf(link))),
      );
    const candidates = [earlier?.document ?? basename(path), normalised(relative(projectFolder, path)), path];
    return candidates.find((name) => !isTaken(name)) ?? path;
  }

  #keep(name: string, reference: string, item: ShelfItem, path?: string): string {
    if (!this.#byName.has(name))
      this.#byName.set(name, { ...item, name, reference, path, hash: sha256(item.bytes) });
    return name;
  }
}
