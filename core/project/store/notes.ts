/** A project's waivers and comments. */
import { inputError } from "../../analysis/errors.ts";
import { listSome } from "../../analysis/format.ts";
import type { Note } from "../../campaign/model.ts";
import type { Scope } from "../../campaign/scopes.ts";
import type { StoredNote } from "../../campaign/waivers.ts";
import type { Connection } from "./connection.ts";

export interface NewNote extends Pick<StoredNote, "type" | "items" | "title" | "author" | "text"> {
  scope: Scope;
}

interface NoteRow extends Omit<StoredNote, "items" | "state" | "cause"> {
  items: string;
  withdrawnBy: string | null;
  withdrawnAt: string | null;
  changed: string;
}

const MOST_CHARACTERS = { author: 200, text: 10_000 };

/** By hash, so that undoing an edit brings a waiver back. */
const SELECT_NOTES = `SELECT id, type, scope, basis, items_json AS items, place AS "where", title, author,
    written_at AS writtenAt, text, withdrawn_by AS withdrawnBy, withdrawn_at AS withdrawnAt,
    (SELECT json_group_array(name) FROM note_documents AS noted JOIN latest_revisions AS latest USING (document_id)
     JOIN documents ON documents.id = document_id WHERE note_id = notes.id AND latest.hash <> noted.hash) AS changed
  FROM notes`;

function checked(text: string, noun: string, most: number): string {
  if (text.trim() === "") throw inputError(`The ${noun} is missing.`);
  if (text.length > most) throw inputError(`The ${noun} is longer than ${most} characters.`);
  return text.trim();
}

export class Notes {
  readonly #connection: Connection;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  list(): StoredNote[] {
    return this.#connection.all<NoteRow>(`${SELECT_NOTES} ORDER BY id`).map((row) => this.#noteOf(row));
  }

  get(id: number): StoredNote {
    const row = this.#connection.get<NoteRow>(`${SELECT_NOTES} WHERE id = ?`, id);
    if (!row) throw inputError(`${this.#connection.path} has no waiver or comment ${id}.`);
    return this.#noteOf(row);
  }

  /** Changes with every note that is written or withdrawn. */
  version(): number {
    return (
      this.#connection.get<{ version: number }>("SELECT count(*) + count(withdrawn_at) AS version FROM notes")
        ?.version ?? 0
    );
  }

  add({ type, scope, items, title, author, text }: NewNote): StoredNote {
    const connection = this.#connection;
    return connection.write(() => {
      const id = connection.run(
        "INSERT INTO notes (type, scope, basis, items_json, place, title, author, written_at, text) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
        ...[type, scope.key, scope.basis, JSON.stringify(items), scope.title, title],
        checked(author, "author", MOST_CHARACTERS.author),
        new Date().toISOString(),
        checked(text, type === "waiver" ? "reason" : "comment", MOST_CHARACTERS.text),
      );
      for (const { documentId, hash } of scope.inputs.filter((input) => input.documentId !== undefined))
        connection.run(
          "INSERT OR IGNORE INTO note_documents (note_id, document_id, hash) VALUES (?, ?, ?)",
          id,
          documentId,
          hash,
        );
      const note = this.get(id);
      if (note.state === "lapsed")
        throw inputError(
          `This result is stale, so the waiver would lapse at once: ${note.cause}`,
          "Run it again, and waive what that finds.",
        );
      return note;
    });
  }

  withdraw(id: number, author: string): StoredNote {
    return this.#connection.write(() => {
      const { type, state } = this.get(id);
      if (type !== "waiver") throw inputError(`Note ${id} is a comment, and no waiver.`);
      if (state === "withdrawn") throw inputError(`Waiver ${id} has been withdrawn already.`);
      const sql = "UPDATE notes SET withdrawn_by = ?, withdrawn_at = ? WHERE id = ?";
      this.#connection.run(
        sql,
        checked(author, "author", MOST_CHARACTERS.author),
        new Date().toISOString(),
        id,
      );
      return this.get(id);
    });
  }

  #noteOf({ withdrawnBy, withdrawnAt, changed, items, ...row }: NoteRow): StoredNote {
    const names = this.#connection.parseJson<string[]>(changed);
    const ending: Pick<Note, "state" | "cause"> = withdrawnAt
      ? { state: "withdrawn", cause: `By ${withdrawnBy} on ${withdrawnAt.slice(0, 10)}.` }
      : row.type === "waiver" && names.length > 0
        ? { state: "lapsed", cause: `${listSome(names, 3)} ${names.length === 1 ? "has" : "have"} changed.` }
        : { state: "active" };
    return { ...row, items: this.#connection.parseJson(items), ...ending };
  }
}
