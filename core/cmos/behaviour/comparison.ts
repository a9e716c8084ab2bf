/** Compares a cell with what it should be: its Liberty model, or another netlist of it. */
import type { Budget } from "../../engines/budget.ts";
import { type Automaton, followersOf, formatVector, NO_VECTOR, POWER_UP } from "../charge/automaton.ts";
import { findSequence } from "../charge/sequences.ts";

/** It starts in state 0. `shown` has one of 0, 1, Z and X for each output of the cell. */
export interface Reference {
  isSequential: boolean;
  /** Whether an X of its own, beside a known value of the cell, leaves the comparison unresolved. */
  mustBeKnown?: boolean;
  step(state: number, vector: number, last: number): { state: number; shown: string; fight?: number };
}

/** A shortest sequence at whose end an output is not as expected. */
export interface Difference {
  vectors: string[];
  pin: string;
  expected: string;
  actual: string;
}

export type Comparison =
  | { verdict: "unresolved"; reason: string }
  | { verdict: "match" }
  | ({ verdict: "mismatch" | "unresolved" } & Difference);

export function compare(
  cell: Automaton,
  outputs: string[],
  reference: Reference,
  budget: Budget,
): Comparison {
  const { isSequential, mustBeKnown } = reference;
  const compared = new Set<number>();
  const differenceWhere = (differ: (actual: string, expected: string) => boolean): Difference | undefined => {
    let found: Omit<Difference, "vectors"> | undefined;
    const advance = (state: Int32Array, vector: number, last: number): boolean => {
      const [actual, expected] = [cell.step(state[0], vector), reference.step(state[1], vector, last)];
      // Without a memory, each vector is taken from power-up.
      if (isSequential) state.set([actual.state, expected.state]);
      for (const own of outputs.keys()) if (expected.shown[own] !== "X") compared.add(own);
      const place = outputs.findIndex((_, own) => differ(actual.shown[own], expected.shown[own]));
      if (place >= 0)
        found ??= { pin: outputs[place], expected: expected.shown[place], actual: actual.shown[place] };
      // A path between the rails may leave every output right.
      else if (actual.fight + (expected.fight ?? NaN) === 1)
        found ??= { pin: "the fight status", expected: String(expected.fight), actual: String(actual.fight) };
      return place >= 0 || actual.fight + (expected.fight ?? NaN) === 1;
    };
    const search = {
      start: [POWER_UP, 0],
      last: NO_VECTOR,
      followers: followersOf(cell.width, isSequential),
      needsLast: isSequential,
      advance,
    };
    const vectors = findSequence(search, budget)?.map((vector) => formatVector(vector, cell.width));
    return vectors && found && { vectors, ...found };
  };
  const wrong = differenceWhere(
    (actual, expected) => actual !== expected && actual !== "X" && expected !== "X",
  );
  if (wrong) return { verdict: "mismatch", ...wrong };
  const open = differenceWhere(
    (actual, expected) => actual !== expected && (actual === "X" || mustBeKnown === true),
  );
  if (open) return { verdict: "unresolved", ...open };
  const unknown = outputs.find((_, place) => !compared.has(place));
  return unknown === undefined
    ? { verdict: "match" }
    : { verdict: "unresolved", reason: `what ${unknown} should be is never known` };
}
