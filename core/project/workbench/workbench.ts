/** Hosts the store and the pool behind the Workbench API. A shell only carries calls in and events out. */
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import * as z from "zod";
import { inputError, type Reply, toReply } from "../../analysis/errors.ts";
import { fillWithExample } from "../example.ts";
import { Pool, type PoolOptions } from "../pool.ts";
import type { OpenMode, Project } from "../store/project.ts";
import { userName } from "../user.ts";
import { ARGUMENTS, type Handlers, type Method, type WorkbenchEvent } from "./api.ts";
import { campaignHandlers } from "./campaign-handlers.ts";
import { describeCatalog } from "./describe.ts";
import { documentHandlers } from "./document-handlers.ts";
import { JobList } from "./job-list.ts";
import { runHandlers } from "./run-handlers.ts";
import { Session, stateOf } from "./session.ts";

const EXAMPLE_FILE = "example.faultline";

/** The calls after which every window must ask for the state again. */
const CHANGING: Method[] = [
  "openProject",
  "createProject",
  "openExample",
  "createDocument",
  "saveDocument",
  "renameDocument",
  "removeDocument",
  "importFiles",
  "run",
  "resume",
  "removeRun",
  "planReview",
  "writeNote",
  "withdrawWaiver",
];

export class Workbench {
  readonly #listeners = new Set<(event: WorkbenchEvent) => void>();
  readonly #jobs = new JobList((jobs) => this.#emit({ type: "jobs", jobs }));
  readonly #pool: Pool;
  readonly #session: Session;
  readonly #handlers: Handlers;

  /** `folder` is where a project goes that is named without a path. */
  constructor(folder: string, poolOptions: PoolOptions = {}) {
    const pool = (this.#pool = new Pool(poolOptions));
    const session = (this.#session = new Session(folder, () => this.#emit({ type: "changed" })));
    this.#handlers = {
      catalog: describeCatalog,
      state: () => ({
        project: session.current && stateOf(session.current),
        jobs: this.#jobs.list(),
        folder,
        nearbyProjects: session.nearbyProjects(),
        user: userName(),
      }),
      openProject: ({ path }) => void this.open(path, "existing"),
      createProject: ({ path }) => void this.open(path, "new"),
      openExample: async () => {
        const isNew = !existsSync(resolve(folder, EXAMPLE_FILE));
        const project = this.open(EXAMPLE_FILE, "either");
        if (isNew) await fillWithExample(project, pool);
      },
      ...documentHandlers(session, pool),
      ...runHandlers(session, pool, this.#jobs),
      ...campaignHandlers(session, pool, this.#jobs, poolOptions),
    };
  }

  get projectPath(): string | undefined {
    return this.#session.current?.path;
  }

  open(path: string, mode: OpenMode): Project {
    const project = this.#session.open(path, mode);
    this.#jobs.clear();
    return project;
  }

  /** Checks and performs one call from a renderer. Never throws. */
  call(method: unknown, args: unknown): Promise<Reply<unknown>> {
    return toReply(async () => {
      if (typeof method !== "string" || !Object.hasOwn(ARGUMENTS, method))
        throw inputError("The workbench has no such method.");
      const name = method as Method;
      const parsed = ARGUMENTS[name].safeParse(args);
      if (!parsed.success)
        throw inputError(`The arguments of ${name} are not valid.`, z.prettifyError(parsed.error));
      const value = await (this.#handlers[name] as (checked: unknown) => unknown)(parsed.data);
      if (CHANGING.includes(name)) this.#emit({ type: "changed" });
      // JSON has no undefined.
      return value ?? null;
    });
  }

  /** Returns a function that ends the subscription. */
  subscribe(listener: (event: WorkbenchEvent) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  async close(): Promise<void> {
    this.#jobs.clear();
    this.#session.close();
    await this.#pool.close();
  }

  #emit(event: WorkbenchEvent): void {
    for (const listener of this.#listeners) listener(event);
  }
}
