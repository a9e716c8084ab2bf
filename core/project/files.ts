/** Reading and writing the user's files, with errors that name the file and the cause. */
import { createHash } from "node:crypto";
import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { FaultlineError, inputError, limitError } from "../analysis/errors.ts";
import { readHeader } from "./header.ts";

export const MAX_FILE_BYTES = 256 * 2 ** 20;

const CAUSES: Partial<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "there is no such file or folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
  ENAMETOOLONG: "the name is too long",
};

export function fileError(verb: string, path: string, error: unknown): FaultlineError {
  if (error instanceof FaultlineError) return error;
  const { code = "", message } = error as NodeJS.ErrnoException;
  return inputError(`Cannot ${verb} ${path}: ${CAUSES[code] ?? message}.`);
}

export function sha256(bytes: Uint8Array): string {
  return createHash("sha256").update(bytes).digest("hex");
}

/** Only ever a suggestion, so a folder that is missing or closed to us has none. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

export function readUserFile(path: string): Uint8Array {
  try {
    const status = statSync(path);
    if (status.size > MAX_FILE_BYTES)
      throw limitError(
        `${path} is larger than ${MAX_FILE_BYTES / 2 ** 20} MB.`,
        "Split it into several files.",
      );
    if (status.isCharacterDevice() || status.isBlockDevice())
      throw inputError(`Cannot read ${path}: it is a device.`);
    return readFileSync(path);
  } catch (error) {
    throw fileError("read", path, error);
  }
}

export function isSameFile(one: string, other: string): boolean {
  const [first, second] = [one, other].map((path) =>
    existsSync(path) ? statSync(path, { bigint: true }) : undefined,
  );
  return first && second
    ? first.dev === second.dev && first.ino === second.ino
    : resolve(one) === resolve(other);
}

/** Refuses a path that cannot be written, or must not be: no output ever replaces a project. */
export function checkWritable(path: string): void {
  const refusal = (cause: string): Error => inputError(`Cannot write ${path}: ${cause}.`);
  if (!existsSync(dirname(path))) throw refusal(`there is no folder ${dirname(path)}`);
  if (!existsSync(path)) return;
  try {
    if (statSync(path).isDirectory()) throw refusal("it is a folder");
    if (statSync(path).isFile() && "format" in readHeader(path)) throw refusal("it is a Faultline project");
  } catch (error) {
    throw fileError("write", path, error);
  }
}

function writeChunks(path: string, chunks: Iterable<string | Uint8Array>, mode?: number): void {
  const descriptor = openSync(path, "w", mode);
  try {
    for (const chunk of chunks) writeFileSync(descriptor, chunk);
  } finally {
    closeSync(descriptor);
  }
}

/** Writes beside the file and then renames, so that a failure leaves an earlier version whole. */
export function writeUserFile(path: string, chunks: Iterable<string | Uint8Array>): void {
  checkWritable(path);
  try {
    const earlier = statSync(path, { throwIfNoEntry: false });
    // A pipe or a terminal is written to, never replaced.
    if (earlier && !earlier.isFile()) return writeChunks(path, chunks);
    const target = earlier ? realpathSync(path) : path;
    const partial = `${target}.${process.pid}.partial`;
    try {
      writeChunks(partial, chunks, earlier?.mode);
      renameSync(partial, target);
    } finally {
      rmSync(partial, { force: true });
    }
  } catch (error) {
    throw fileError("write", path, error);
  }
}

export function checkWritableFolder(path: string): void {
  if (existsSync(path) && !statSync(path).isDirectory())
    throw inputError(`Cannot write into ${path}: it is not a folder.`);
}

/** Creates the folder if it is missing. Its other files stay. */
export function writeUserFolder(path: string, files: Map<string, string>): void {
  try {
    mkdirSync(path, { recursive: true });
  } catch (error) {
    throw fileError("write", path, error);
  }
  for (const [name, text] of files) writeUserFile(join(path, name), [text]);
}
