/** The first bytes of an SQLite file, which say whose it is without opening it as a database. */
import { closeSync, openSync, readSync } from "node:fs";

/** "FLTL". */
export const APPLICATION_ID = 0x464c544c;

const SQLITE_MAGIC = "SQLite format 3\0";
const HEADER = { bytes: 100, userVersion: 60, applicationId: 68 };

export type Header = { format: number } | { isEmpty: boolean; cause: string };

/** The format of a project, or why the file is none. */
export function readHeader(path: string): Header {
  const header = Buffer.alloc(HEADER.bytes);
  const descriptor = openSync(path, "r");
  let length: number;
  try {
    length = readSync(descriptor, header);
  } finally {
    closeSync(descriptor);
  }
  const refusal = (cause: string): Header => ({ isEmpty: length === 0, cause });
  if (length === 0) return refusal("it is empty");
  if (header.toString("latin1", 0, SQLITE_MAGIC.length) !== SQLITE_MAGIC)
    return refusal("it is not an SQLite database");
  if (length < HEADER.bytes) return refusal("it is cut short");
  if (header.readInt32BE(HEADER.applicationId) !== APPLICATION_ID)
    return refusal("it is the database of another program");
  return { format: header.readUInt32BE(HEADER.userVersion) };
}
