/** Reading and writing the user's files, with errors that name the file and the cause. */
import { createHash } from "node:crypto";
import {
  closeSync,
  existsSync,
  openSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { FaultlineError, inputError, limitError } from "../analysis/errors.ts";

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

function writeChunks(path: string, chunks: Iterable<string | Uint8Array>): void {
  const descriptor = openSync(path, "w");
  try {
    for (const chunk of chunks) writeFileSync(descriptor, chunk);
  } finally {
    closeSync(descriptor);
  }
}

/** Writes beside the file and then renames, so that a failure leaves an earlier version whole. */
export function writeUserFile(path: string, chunks: Iterable<string | Uint8Array>): void {
  try {
    const exists = existsSync(path);
    // A pipe or a terminal is written to, never replaced.
    if (exists && !statSync(path).isFile()) return writeChunks(path, chunks);
    const target = exists ? realpathSync(path) : path;
    const partial = `${target}.${process.pid}.partial`;
    try {
      writeChunks(partial, chunks);
      renameSync(partial, target);
    } finally {
      rmSync(partial, { force: true });
    }
  } catch (error) {
    throw fileError("write", path, error);
  }
}
