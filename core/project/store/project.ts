/** A project: one SQLite file with documents, the runs made from them, campaigns and waivers. */
import { existsSync } from "node:fs";
import { basename } from "node:path";
import { inputError, toProblem } from "../../analysis/errors.ts";
import { Connection } from "./connection.ts";
import { Documents } from "./documents.ts";
import { MIGRATIONS } from "./migrations.ts";
import { Notes } from "./notes.ts";
import { PlanFiles } from "./plan-files.ts";
import { Rounds } from "./rounds.ts";
import { Runs } from "./runs.ts";

export const PROJECT_EXTENSION = ".faultline";

/** `existing` and `new` refuse a file that is missing or present; `either` creates it if need be. */
export type OpenMode = "existing" | "new" | "either";

export class Project {
  readonly path: string;
  readonly name: string;
  readonly documents: Documents;
  readonly runs: Runs;
  readonly rounds: Rounds;
  readonly planFiles: PlanFiles;
  readonly notes: Notes;
  readonly #connection: Connection;

  constructor(path: string, mode: OpenMode, migrations: string[] = MIGRATIONS) {
    if (mode === "new" && existsSync(path))
      throw inputError(`${path} exists already.`, "Choose another name, or open that file.");
    this.path = path;
    this.name = basename(path, PROJECT_EXTENSION);
    this.#connection = new Connection(path, mode !== "existing", migrations);
    this.documents = new Documents(this.#connection);
    this.runs = new Runs(this.#connection, this.documents);
    this.rounds = new Rounds(this.#connection);
    this.planFiles = new PlanFiles(this.#connection);
    this.notes = new Notes(this.#connection);
  }

  /** Makes several changes as one. */
  atomically<Value>(action: () => Value): Value {
    return this.#connection.write(action);
  }

  /** Reads one state of the file, under one lock and not one for each query. */
  consistently<Value>(action: () => Value): Value {
    return this.#connection.read(action);
  }

  /** Changes whenever another process commits. */
  outsideVersion(): number {
    return this.#connection.get<{ data_version: number }>("PRAGMA data_version")?.data_version ?? 0;
  }

  /** What is wrong with the file: SQLite's own checks, then every stored hash. Empty if nothing is. */
  check(): string[] {
    const connection = this.#connection;
    const problems: string[] = [];
    const attempt = (action: () => unknown): void => {
      try {
        action();
      } catch (error) {
        problems.push(toProblem(error).message);
      }
    };
    attempt(() => {
      const findings = connection.all<{ integrity_check: string }>("PRAGMA integrity_check");
      problems.push(...findings.map((row) => row.integrity_check).filter((finding) => finding !== "ok"));
    });
    attempt(() => {
      const orphans = connection.all<{ table: string; parent: string }>("PRAGMA foreign_key_check");
      for (const { table, parent } of orphans)
        problems.push(`A row of ${table} refers to a row of ${parent} that is missing.`);
    });
    attempt(() => {
      for (const { hash } of connection.all<{ hash: string }>("SELECT hash FROM contents"))
        attempt(() => connection.getContents(hash));
    });
    attempt(() => {
      for (const { id } of this.runs.list()) attempt(() => this.runs.open(id));
    });
    attempt(() => this.notes.list());
    return [...new Set(problems)];
  }

  close(): void {
    this.#connection.close();
  }
}
