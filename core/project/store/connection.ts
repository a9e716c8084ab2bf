/**
 * An open project file. It uses SQLite's rollback journal and not a write-ahead log, so that after each
 * transaction the one file is the whole project, fit to be copied or mailed, also on a network share.
 */
import { existsSync } from "node:fs";
import { dirname } from "node:path";
import type { Database, Statement } from "better-sqlite3";
import { type FaultlineError, inputError } from "../../analysis/errors.ts";
import { fileError, sha256 } from "../files.ts";
import { type Header, readHeader } from "../header.ts";
import { formatOf, migrate } from "./migrations.ts";
import { loadSqlite } from "./sqlite.ts";

const BUSY_TIMEOUT_MS = 30_000;

const CAUSES: [code: string, cause: string][] = [
  ["SQLITE_BUSY", "is locked by another program"],
  ["SQLITE_FULL", "cannot grow: the disk is full"],
  ["SQLITE_READONLY", "is read-only"],
  ["SQLITE_CANTOPEN", "cannot be opened; check the permissions of the file and its folder"],
  ["SQLITE_IOERR", "cannot be read or written: the disk reports an error"],
];

function newerError(path: string, format: number, known: number): FaultlineError {
  const message = `${path} was saved by a newer Faultline: it has format ${format}, and this version reads up to ${known}.`;
  return inputError(message, "Upgrade Faultline. The file has not been touched.");
}

/** Judges the file before SQLite sees it, since merely opening someone else's database can change it. */
function checkHeader(path: string, mayCreate: boolean, knownFormat: number): void {
  if (mayCreate && !existsSync(path)) {
    if (existsSync(dirname(path))) return;
    throw inputError(`Cannot create ${path}: there is no folder ${dirname(path)}.`);
  }
  let header: Header;
  try {
    header = readHeader(path);
  } catch (error) {
    throw fileError("open", path, error);
  }
  if ("format" in header) {
    if (header.format > knownFormat) throw newerError(path, header.format, knownFormat);
  } else if (!header.isEmpty || !mayCreate)
    throw inputError(`${path} is not a Faultline project: ${header.cause}.`);
}

export class Connection {
  readonly path: string;
  readonly #database: Database;
  readonly #statements = new Map<string, Statement>();

  constructor(path: string, mayCreate: boolean, migrations: string[]) {
    this.path = path;
    checkHeader(path, mayCreate, migrations.length);
    const Sqlite = loadSqlite();
    this.#database = this.#guard(() => new Sqlite(path, { timeout: BUSY_TIMEOUT_MS }));
    try {
      this.#guard(() => this.#prepareFile(migrations));
    } catch (error) {
      this.close();
      throw error;
    }
  }

  all<Row>(sql: string, ...parameters: unknown[]): Row[] {
    return this.#guard(() => this.#statement(sql).all(...parameters) as Row[]);
  }

  get<Row>(sql: string, ...parameters: unknown[]): Row | undefined {
    return this.#guard(() => this.#statement(sql).get(...parameters) as Row | undefined);
  }

  /** Returns the id of the last row inserted. */
  run(sql: string, ...parameters: unknown[]): number {
    return this.#guard(() => Number(this.#statement(sql).run(...parameters).lastInsertRowid));
  }

  /** Sees one state of the file, whatever another process commits meanwhile. */
  read<Value>(action: () => Value): Value {
    return this.#guard(() => this.#database.transaction(action).deferred());
  }

  /** All of it reaches the disk before this returns, or none of it ever does. */
  write<Value>(action: () => Value): Value {
    return this.#guard(() => this.#database.transaction(action).immediate());
  }

  /** Stores bytes once, and returns their hash. */
  putContents(bytes: Uint8Array): string {
    const hash = sha256(bytes);
    this.run("INSERT OR IGNORE INTO contents (hash, bytes) VALUES (?, ?)", hash, bytes);
    return hash;
  }

  getContents(hash: string): Buffer {
    const row = this.get<{ bytes: Buffer }>("SELECT bytes FROM contents WHERE hash = ?", hash);
    if (!row || sha256(row.bytes) !== hash)
      throw this.damaged(
        `the contents stored as ${hash} ${row ? "no longer have that hash" : "are missing"}`,
      );
    return row.bytes;
  }

  parseJson<Value>(text: string): Value {
    try {
      return JSON.parse(text) as Value;
    } catch {
      throw this.damaged("a stored run is not valid JSON");
    }
  }

  damaged(cause: string): FaultlineError {
    return inputError(
      `${this.path} is damaged: ${cause}.`,
      "Restore it from a copy; faultline project check shows what else is affected.",
    );
  }

  close(): void {
    this.#database.close();
  }

  #prepareFile(migrations: string[]): void {
    const database = this.#database;
    // The file may come from anyone, so its views and triggers may call only harmless functions.
    database.pragma("trusted_schema = OFF");
    database.pragma("synchronous = FULL");
    database.pragma("foreign_keys = ON");
    // SQLite's own lower() knows only ASCII.
    database.function("folded", { deterministic: true, directOnly: true }, (text) =>
      String(text).toLowerCase(),
    );
    migrate(database, migrations);
    const format = formatOf(database);
    if (format > migrations.length) throw newerError(this.path, format, migrations.length);
    if (existsSync(`${this.path}-journal`)) this.#clearJournal();
  }

  /** A process killed early in a transaction leaves a journal that only the next write removes. */
  #clearJournal(): void {
    const database = this.#database;
    database.pragma("busy_timeout = 0");
    try {
      database.transaction(() => database.pragma(`user_version = ${formatOf(database)}`)).immediate();
    } catch {
      // The journal belongs to a live writer, or the file is read-only. Either way it can be read.
    }
    database.pragma(`busy_timeout = ${BUSY_TIMEOUT_MS}`);
  }

  #statement(sql: string): Statement {
    let statement = this.#statements.get(sql);
    if (!statement) this.#statements.set(sql, (statement = this.#database.prepare(sql)));
    return statement;
  }

  #guard<Value>(action: () => Value): Value {
    try {
      return action();
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      if (!code?.startsWith("SQLITE_")) throw error;
      const cause = CAUSES.find(([prefix]) => code.startsWith(prefix))?.[1];
      throw cause ? inputError(`${this.path} ${cause}.`) : this.damaged(message);
    }
  }
}
