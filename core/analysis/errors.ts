/** The ways in which a job ends without a result, and their plain form for crossing a thread or a wire. */

/** A place in a text. Lines and columns count from 1. */
export interface Location {
  source: string;
  line: number;
  column: number;
  length: number;
  lineText: string;
}

/** `input` is the user's to mend, `limit` can be raised, and `internal` is a defect of Faultline. */
export type ProblemKind = "input" | "limit" | "cancelled" | "internal";

export interface Problem {
  kind: ProblemKind;
  message: string;
  /** What was expected, or what to do about it. */
  hint?: string;
  location?: Location;
}

export class FaultlineError extends Error {
  readonly problem: Problem;

  constructor(problem: Problem) {
    super(problem.message);
    this.name = "FaultlineError";
    this.problem = problem;
  }
}

export function inputError(message: string, hint?: string, location?: Location): FaultlineError {
  return new FaultlineError({ kind: "input", message, hint, location });
}

export function limitError(message: string, hint?: string, location?: Location): FaultlineError {
  return new FaultlineError({ kind: "limit", message, hint, location });
}

export function timeLimitError(seconds: number): FaultlineError {
  return limitError(`The time limit of ${seconds} s was reached.`, "Raise it with --time-limit.");
}

export function stoppedError(): FaultlineError {
  return limitError("The job was stopped before its end.");
}

export function cancelledError(): FaultlineError {
  return new FaultlineError({ kind: "cancelled", message: "The job was cancelled." });
}

export function toProblem(error: unknown): Problem {
  if (error instanceof FaultlineError) return error.problem;
  return { kind: "internal", message: error instanceof Error ? error.message : String(error) };
}

/** Runs an action to its end or to a limit, and returns the limit if there was one. */
export function untilLimit(action: () => void): Problem | undefined {
  try {
    action();
    return undefined;
  } catch (error) {
    if (error instanceof FaultlineError && error.problem.kind === "limit") return error.problem;
    throw error;
  }
}

/** A value or the reason why there is none. Errors cross threads, IPC and HTTP in this form. */
export type Reply<Value> = { value: Value } | { problem: Problem };

export async function toReply<Value>(action: () => Value | Promise<Value>): Promise<Reply<Value>> {
  try {
    return { value: await action() };
  } catch (error) {
    return { problem: toProblem(error) };
  }
}

export function fromReply<Value>(reply: Reply<Value>): Value {
  if ("problem" in reply) throw new FaultlineError(reply.problem);
  return reply.value;
}

const EXCERPT_MARGIN = 60;

/** `file:line:column: what is wrong`, the line with the place underlined, and what was expected. */
export function formatProblem({ message, hint, location }: Problem): string {
  const lines = [location ? `${location.source}:${location.line}:${location.column}: ${message}` : message];
  if (location) {
    const label = `line ${location.line}`;
    const start = Math.max(0, location.column - 1 - EXCERPT_MARGIN);
    const excerpt = location.lineText
      .slice(start, location.column + 2 * EXCERPT_MARGIN)
      .replace(/\p{Cc}/gu, " ");
    const underline = "^".repeat(Math.min(Math.max(location.length, 1), EXCERPT_MARGIN));
    lines.push(`  ${label} | ${excerpt}`);
    lines.push(`  ${" ".repeat(label.length)} | ${" ".repeat(location.column - 1 - start)}${underline}`);
  }
  if (hint) lines.push(`  ${hint}`);
  return lines.join("\n");
}
