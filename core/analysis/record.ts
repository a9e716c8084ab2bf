/** A finished job with the exact inputs that gave it: what a project stores and a report states. */
import { commandLine } from "./command-line.ts";
import type { Analysis, Verdict } from "./contract.ts";
import type { Problem } from "./errors.ts";
import type { UsedInput } from "./inputs.ts";
import type { OptionValues } from "./options.ts";
import type { Outcomes } from "./outcome-rows.ts";
import type { View } from "./views.ts";

export interface RecordedInput extends Omit<UsedInput, "text"> {
  /** SHA-256 of the bytes, in hexadecimal. */
  hash: string;
  /** The present name of the project's document, and the revision that was used. */
  document?: string;
  revision?: number;
  /** The same under any name. */
  documentId?: number;
  /** Inline notation, which has no other home. */
  text?: string;
}

export interface RunRecord {
  /** Absent unless the run is in a project. */
  id?: number;
  analysis: string;
  options: OptionValues;
  inputs: RecordedInput[];
  /** The version of Faultline that ran it. */
  version: string;
  /** ISO 8601, in UTC. */
  startedAt: string;
  seconds: number;
  /** `limit` if the result is only what was known when a limit was reached. */
  status: "done" | "limit";
  limit?: Problem;
  verdict: Verdict;
  warnings: string[];
  /** Whether one of its documents has changed since. */
  stale: boolean;
  result: unknown;
}

/** A run with everything behind it, whether it has just finished or comes from a project. */
export interface Run {
  record: RunRecord;
  outcomes: Outcomes;
  /** The bytes of the input at this index of the record. */
  bytesOf(input: number): Uint8Array;
  /** What reviewers have added: its coverage after waivers, the waivers, and comments. */
  addenda?: View[];
}

/** A result as programs get it: without what it keeps for its files and pictures. */
export function publicResult(result: unknown): object {
  return { ...(result as object), kept: undefined };
}

/** A longer text stands on a command line by its name, as a file that the reader must save. */
const LONGEST_INLINE_TEXT = 4000;

/** The command line that repeats a run. */
export function repeatCommand(
  { name, inputs: specs }: Analysis,
  { inputs, options }: Pick<RunRecord, "inputs" | "options">,
): string {
  const given = inputs
    .filter(({ role }) => role !== "include")
    .map(({ role, name, text = name }): [string, string] => [
      role,
      text.length > LONGEST_INLINE_TEXT ? name : text,
    ]);
  const isArgument = ([role]: [string, string]): boolean => specs[role]?.positional === true;
  const files = given.filter(isArgument).map(([, value]) => value);
  return commandLine(
    name,
    [...given.filter((input) => !isArgument(input)), ...Object.entries(options)],
    files,
  );
}
