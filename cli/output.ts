/** What every command prints, and how it exits. */
import { InvalidArgumentError, Option } from "commander";
import { formatProblem, inputError, type Problem, type ProblemKind } from "../core/analysis/errors.ts";
import { DEFAULT_MAX_MEMORY } from "../core/project/pool.ts";
import { withoutControls } from "../core/text/escape.ts";

export const EXIT = { ok: 0, violated: 1, input: 2, limit: 3, internal: 70, cancelled: 130 } satisfies Record<
  ProblemKind | "ok" | "violated",
  number
>;

/** A command reports its exit code here, since commander drops what an action returns. */
export type SetExit = (code: number) => void;

export interface JsonFlag {
  json?: boolean;
}

export function jsonOption(): Option {
  return new Option("--json", "print one JSON object");
}

export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function idOf(text: string, noun: "run" | "waiver"): number {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  const lister = noun === "run" ? "project" : noun;
  throw inputError(
    `"${text}" is not the id of a ${noun}.`,
    `Expected a number, as faultline ${lister} list shows it.`,
  );
}

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Expected a whole number from ${least} to ${most}.`);
  };
}

export function poolOptions(): Option[] {
  return [
    new Option("--threads <N>", "the most worker threads to use (default: one for each core)").argParser(
      wholeNumber(1, 1024),
    ),
    new Option("--max-memory <MB>", `the most memory for one job (default: ${DEFAULT_MAX_MEMORY})`).argParser(
      wholeNumber(32, 1 << 24),
    ),
  ];
}

export function formatOutput({ json }: JsonFlag, value: unknown, text: () => string): string {
  return json ? `${JSON.stringify(value, undefined, 2)}\n` : withoutControls(text());
}

export function print(flags: JsonFlag, value: unknown, text: () => string): void {
  process.stdout.write(formatOutput(flags, value, text));
}

export function printNote(text: string): void {
  process.stderr.write(`${withoutControls(text)}\n`);
}

/** On one line of a terminal, and nowhere else. */
export function showProgress(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text}`);
}

/** A launcher such as npx passes on a Ctrl+C that has already arrived from the terminal. */
const SAME_PRESS_MS = 500;

/** Lets Ctrl+C cancel the work, and a second one end the program. Clears its progress afterwards. */
export async function attended<Value>(work: (signal: AbortSignal) => Promise<Value>): Promise<Value> {
  const controller = new AbortController();
  let pressed = Infinity;
  const cancel = (): void => {
    if (Date.now() - pressed > SAME_PRESS_MS) process.exit(EXIT.cancelled);
    pressed = Math.min(pressed, Date.now());
    controller.abort();
  };
  process.on("SIGINT", cancel);
  try {
    return await work(controller.signal);
  } finally {
    showProgress("");
    process.off("SIGINT", cancel);
  }
}

export function printProblem(problem: Problem): void {
  printNote(
    (problem.kind === "internal" ? "Faultline failed through a defect of its own: " : "") +
      formatProblem(problem),
  );
}
