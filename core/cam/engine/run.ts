/** One pass through a test: its checks, whether its own statements hold, and the failures of one run. */
import type { Output } from "../model.ts";
import type { Pattern } from "../test/patterns.ts";
import type { Operation, Responses, Trace } from "../test/trace.ts";
import type { Behaviour } from "./behaviour.ts";
import { asChecked, passes, print, samplesOf } from "./checks.ts";
import { type Logic, THREE_VALUED, TRUE } from "./logic.ts";
import { Machine, type Response } from "./machine.ts";

const STEPS_BETWEEN_CHECKPOINTS = 256;

/** The response holds only during the call. */
export type Visit = (operation: Operation, good: Response, index: number) => boolean | void;

/** Steps the fault-free memory, with all that power-up leaves open, until `visit` returns false. */
export function followGood(trace: Trace, checkpoint: () => void, visit: Visit): void {
  const good = new Machine(trace, [], THREE_VALUED);
  for (let index = 0; index < trace.length; index++) {
    if (index % STEPS_BETWEEN_CHECKPOINTS === 0) checkpoint();
    const operation = trace.at(index);
    if (visit(operation, good.apply(operation), index) === false) return;
  }
}

/** Each operation with its checks, in the order of the outputs. A digit that is not checked is `?`. */
export function* checksOf(trace: Trace): Generator<{ operation: Operation; checks: [Output, string][] }> {
  const [good, samples] = [new Machine(trace, [], THREE_VALUED), samplesOf(trace.cam)];
  for (let index = 0; index < trace.length; index++) {
    const operation = trace.at(index);
    const response = good.apply(operation);
    const printed = samples[operation.kind].map((output): [Output, string] => [
      output,
      print(trace.cam, output, response),
    ]);
    yield { operation, checks: printed.filter(([, value]) => /[^?]/.test(value)) };
  }
}

/** A statement of a test that the fault-free memory does not bear out. */
export interface Inconsistency {
  cycle: number;
  source: string;
  line: number;
  output: Output;
  stated: string;
  actual: string;
}

function contradicts(stated: Pattern, stored: Pattern): boolean {
  return ((stored.mask | (stored.data ^ stated.data) | (stored.xs ^ stated.xs)) & ~stated.mask) !== 0n;
}

export function firstInconsistency(trace: Trace, checkpoint: () => void): Inconsistency | undefined {
  let found: Inconsistency | undefined;
  followGood(trace, checkpoint, ({ kind, pattern, cycle }, good, index) => {
    const isMisread = kind === "r" && contradicts(pattern, good.reading?.rest as Pattern);
    const statements: Responses | undefined = isMisread
      ? { read: trace.patterns.format(pattern) }
      : trace.expectations.get(index);
    if (!statements) return true;
    for (const [output, stated] of Object.entries(statements) as [Output, string][]) {
      const actual = print(trace.cam, output, good);
      if (isMisread || actual !== stated)
        found ??= { cycle, ...trace.originOf(index), output, stated, actual };
    }
    return !found;
  });
  return found;
}

export interface Failure {
  cycle: number;
  element: number;
  output: Output;
  expected: string;
  actual: string;
}

export interface RunObserver {
  checkpoint: () => void;
  onFailure?: (failure: Failure, index: number) => void;
  /** After each operation. */
  onStep?: (operation: Operation, response: Response, machine: Machine) => void;
}

/** One run with these faults, such as `uniformRun(0)`. Returns the memory as it is left. */
export function runTrace(
  trace: Trace,
  behaviours: Behaviour[],
  run: Logic,
  { checkpoint, onFailure, onStep }: RunObserver,
): Machine {
  const { cam } = trace;
  const [machine, samples] = [new Machine(trace, behaviours, run), samplesOf(cam)];
  followGood(trace, checkpoint, (operation, good, index) => {
    const response = machine.apply(operation);
    for (const output of samples[operation.kind]) {
      if (passes(cam, run, output, response, good) === TRUE) continue;
      const expected = print(cam, output, good);
      const actual = asChecked(output, expected, print(cam, output, response));
      onFailure?.({ cycle: operation.cycle, element: operation.element, output, expected, actual }, index);
    }
    onStep?.(operation, response, machine);
  });
  return machine;
}
