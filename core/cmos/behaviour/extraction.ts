/** What a cell computes, from its transistors alone. */
import type { Budget } from "../../engines/budget.ts";
import { range } from "../../engines/combinatorics.ts";
import { type Automaton, followersOf, POWER_UP } from "../charge/automaton.ts";
import { findSequence } from "../charge/sequences.ts";

export const CELL_KINDS = ["combinational", "tristate", "sequential", "unresolved", "empty"] as const;
export type CellKind = (typeof CELL_KINDS)[number];

export const MOST_INPUTS = 18;

export interface Extraction {
  kind: CellKind;
  /** For each output, one of 0, 1, X and Z for each vector. */
  truth: string[];
}

/** Whether some output can be found driven to 0 and to 1 under one vector. */
function remembers(automaton: Automaton, outputs: number, budget: Budget): boolean {
  const seen = new Uint8Array(outputs * 2 ** automaton.width);
  const advance = (state: Int32Array, vector: number): boolean => {
    const step = automaton.step(state[0], vector);
    state[0] = step.state;
    return range(outputs).some(
      (output) => (seen[vector * outputs + output] |= "01".indexOf(step.shown[output]) + 1) === 3,
    );
  };
  return (
    findSequence(
      { start: [POWER_UP], followers: followersOf(automaton.width, true), needsLast: true, advance },
      budget,
    ) !== undefined
  );
}

export function extract(automaton: Automaton, outputs: number, budget: Budget): Extraction {
  if (outputs === 0) return { kind: "empty", truth: [] };
  const rows = range(2 ** automaton.width).map((vector) => {
    if (vector % 1024 === 0) budget.tick(0, 0);
    return automaton.step(POWER_UP, vector).shown;
  });
  const truth = range(outputs).map((output) => rows.map((row) => row[output]).join(""));
  const has = (digit: string): boolean => truth.some((column) => column.includes(digit));
  if (has("X")) return { kind: remembers(automaton, outputs, budget) ? "sequential" : "unresolved", truth };
  return { kind: has("Z") ? "tristate" : "combinational", truth };
}
