/** A function as rows of sets, after Lou and Brzozowski. A set of values is a mask: bit `v` stands for the value `v`. */
import { limitError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import { lowBits } from "../../engines/bits.ts";
import { range } from "../../engines/combinatorics.ts";
import type { Span } from "../../text/scanner.ts";

export interface Signal {
  name: string;
  domain: number;
}

export interface Row {
  /** From 1. */
  number: number;
  inputs: number[];
  outputs: number[];
  /** The outputs that it makes don't cares, whatever other rows say. */
  frees?: number[];
  /** Where each input and then each output is written, if it has been read. */
  cells?: Span[];
}

export interface Ports {
  name: string;
  inputs: Signal[];
  outputs: Signal[];
}

export interface SetFunction extends Ports {
  rows: Row[];
  /** An Espresso type. The rows of `fr` are the matrix as it stands; under `f` and `fd`, what nothing speaks of is 0. */
  type: "f" | "fd" | "fr" | "fdr";
  /** Whether the file names its inputs and its outputs. */
  isNamed: boolean;
}

export const MAX_DOMAIN = 30;
/** Of a set of inputs that is gone through one by one. */
export const MOST_ASSIGNMENTS = 2 ** 20;

export function wholeSet({ domain }: Signal): number {
  return lowBits(domain);
}

export function valuesIn(set: number): number[] {
  return range(32 - Math.clz32(set)).filter((value) => (set >> value) & 1);
}

export function isBinary({ inputs, outputs }: Ports): boolean {
  return [...inputs, ...outputs].every(({ domain }) => domain === 2);
}

/** The least number of digits that tell so many classes apart. */
export function widthOf(classes: number, radix = 2): number {
  let width = 0;
  while (radix ** width < classes) width++;
  return width;
}

export function spellSet(set: number, signal: Signal): string {
  return set === wholeSet(signal) ? "-" : valuesIn(set).join();
}

export function spellEntry(sets: ArrayLike<number>, signals: Signal[]): string {
  return signals.map((signal, index) => spellSet(sets[index], signal)).join(" ");
}

export function spellAssignment(values: (number | string)[], signals: Signal[]): string {
  return values.join(signals.some(({ domain }) => domain > 10) ? "," : "");
}

export function countAssignments(signals: Signal[]): number {
  return signals.reduce((count, { domain }) => count * domain, 1);
}

/** `what` names the set in the refusal. */
export function checkAssignments(signals: Signal[], what: string): void {
  if (countAssignments(signals) > MOST_ASSIGNMENTS)
    throw limitError(
      `${what} has more than ${formatCount(MOST_ASSIGNMENTS)} assignments.`,
      "Choose fewer inputs for it.",
    );
}

/** In counting order: the first signal is the most significant. */
export function assignmentAt(index: number, signals: Signal[]): number[] {
  const values = signals.map(() => 0);
  for (let [place, left] = [signals.length - 1, index]; place >= 0; place--) {
    values[place] = left % signals[place].domain;
    left = Math.floor(left / signals[place].domain);
  }
  return values;
}
