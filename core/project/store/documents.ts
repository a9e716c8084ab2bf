/** A project's documents. Each save is an immutable revision, addressed by the hash of its bytes. */
import { basename } from "node:path";
import { inputError } from "../../analysis/errors.ts";
import { didYouMean } from "../../analysis/suggest.ts";
import { isSameFile } from "../files.ts";
import type { Shelf, ShelfItem } from "../shelf.ts";
import type { Connection } from "./connection.ts";

export interface DocumentSummary {
  name: string;
  kind: string;
  /** The number of the latest revision, from 1. */
  revision: number;
  hash: string;
  savedAt: string;
}

export type DocumentRow = DocumentSummary & { id: number };

const COLUMNS = "name, kind, number AS revision, hash, saved_at AS savedAt";
const LATEST = "FROM documents JOIN latest_revisions ON document_id = id WHERE removed = 0";

function checkName(name: string): void {
  if (name.trim() === "" || name.length > 255 || /\p{Cc}/u.test(name)) {
    throw inputError(
      `"${name}" cannot be the name of a document.`,
      "Expected 1 to 255 characters on one line.",
    );
  }
}

export class Documents implements Shelf {
  readonly #connection: Connection;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  list(): DocumentSummary[] {
    return this.#connection.all(`SELECT ${COLUMNS} ${LATEST} ORDER BY name`);
  }

  names(): string[] {
    return this.list().map(({ name }) => name);
  }

  find(name: string): DocumentRow | undefined {
    return this.#connection.get(`SELECT id, ${COLUMNS} ${LATEST} AND name = ?`, name);
  }

  fetch(name: string): ShelfItem | undefined {
    const row = this.find(name);
    return (
      row && {
        bytes: this.#connection.getContents(row.hash),
        stored: { documentId: row.id, revision: row.revision },
      }
    );
  }

  /**
   * The document that a file is a revision of: the one under its own name, or under its path if there is such a
   * document already or one of `others` is a different file of that name.
   */
  nameForFile(path: string, others: string[]): string {
    const isShared = others.some((other) => basename(other) === basename(path) && !isSameFile(other, path));
    return isShared || this.find(path) ? path : basename(path);
  }

  /** Every revision, the latest first. */
  history(name: string): DocumentSummary[] {
    const sql = `SELECT ${COLUMNS} FROM documents JOIN revisions ON document_id = id WHERE id = ? ORDER BY number DESC`;
    return this.#connection.all(sql, this.#require(name).id);
  }

  bytesOf({ hash }: DocumentSummary): Uint8Array {
    return this.#connection.getContents(hash);
  }

  /** Creates the document, or adds a revision unless the bytes are those of the latest. */
  save(name: string, kind: string, bytes: Uint8Array): DocumentRow {
    checkName(name);
    const connection = this.#connection;
    return connection.write(() => {
      const hash = connection.putContents(bytes);
      const latest = this.find(name);
      if (latest && latest.kind !== kind)
        throw inputError(`The project has a document "${name}" of another kind.`, "Rename one of the two.");
      if (latest?.hash === hash) return latest;
      const id = latest?.id ?? connection.run("INSERT INTO documents (name, kind) VALUES (?, ?)", name, kind);
      const sql = "INSERT INTO revisions (document_id, number, hash, saved_at) VALUES (?, ?, ?, ?)";
      connection.run(sql, id, (latest?.revision ?? 0) + 1, hash, new Date().toISOString());
      return this.#require(name);
    });
  }

  create(name: string, kind: string, bytes: Uint8Array): DocumentRow {
    return this.#connection.write(() => {
      this.#requireFree(name);
      return this.save(name, kind, bytes);
    });
  }

  rename(name: string, newName: string): void {
    checkName(newName);
    this.#connection.write(() => {
      this.#requireFree(newName);
      this.#connection.run("UPDATE documents SET name = ? WHERE id = ?", newName, this.#require(name).id);
    });
  }

  /** Runs that used it keep the revisions that they were given. */
  remove(name: string): void {
    this.#connection.write(() =>
      this.#connection.run("UPDATE documents SET removed = 1 WHERE id = ?", this.#require(name).id),
    );
  }

  #require(name: string): DocumentRow {
    const row = this.find(name);
    if (!row) throw inputError(`The project has no document "${name}".`, didYouMean(name, this.names()));
    return row;
  }

  #requireFree(name: string): void {
    if (this.find(name)) throw inputError(`The project already has a document "${name}".`);
  }
}
