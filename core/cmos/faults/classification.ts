/** Sorts the faults of a cell by what it takes to see them, and lists their tests. */
import type { Budget } from "../../engines/budget.ts";
import { type Automaton, followersOf, NO_VECTOR, POWER_UP, type Step } from "../charge/automaton.ts";
import { findSequence } from "../charge/sequences.ts";

export const FAULT_CLASSES = ["static", "dynamic", "iddq", "potential", "undetectable"] as const;
export type FaultClass = (typeof FAULT_CLASSES)[number];

export const MOST_INPUTS_FOR_FAULTS = 10;

/** The fault-free cell, and the rule for its sequences. */
export interface Bench {
  good: Automaton;
  isSequential: boolean;
  budget: Budget;
}

export type Pair = [first: number, second: number];

export interface DefectTable {
  class: FaultClass;
  /** A shortest sequence that shows its class; empty if it is undetectable. */
  witness: number[];
  staticTests: number[];
  iddqTests: number[];
  pairTests: Pair[];
  robustTests: Pair[];
}

export function detects(good: Pick<Step, "values">, faulty: Pick<Step, "values" | "fight">): boolean {
  if (faulty.fight !== 0 || good.values === faulty.values) return false;
  for (let place = 0; place < good.values.length; place++) {
    const [one, other] = [good.values[place], faulty.values[place]];
    if (one !== other && one !== "X" && other !== "X") return true;
  }
  return false;
}

function leaks(good: Step, faulty: Step): boolean {
  return faulty.fight === 1 && good.fight === 0;
}

function isDoubtful(good: Step, faulty: Step): boolean {
  return (
    faulty.values.includes("X") &&
    [...faulty.values].some((value, place) => value === "X" && good.values[place] !== "X")
  );
}

export function stepOf(
  automaton: Automaton,
  state: number,
  last: number,
  vector: number,
  isRobust: boolean,
): Step {
  return isRobust ? automaton.robustStep(state, last, vector) : automaton.step(state, vector);
}

/** Where the good and the faulty cell stand, and after which vector. */
export interface Position {
  good: number;
  faulty: number;
  last: number;
}

const START: Position = { good: POWER_UP, faulty: POWER_UP, last: NO_VECTOR };

export function shortestShowing(
  { good, isSequential, budget }: Bench,
  faulty: Automaton,
  shows: (good: Step, faulty: Step) => boolean,
  from = START,
  isRobust = false,
): number[] | undefined {
  const advance = (state: Int32Array, vector: number, last: number): boolean => {
    const [one, other] = [
      stepOf(good, state[0], last, vector, isRobust),
      stepOf(faulty, state[1], last, vector, isRobust),
    ];
    state[0] = one.state;
    state[1] = other.state;
    return shows(one, other);
  };
  const followers = followersOf(good.width, isSequential);
  return findSequence(
    {
      start: [from.good, from.faulty],
      last: from.last,
      followers,
      needsLast: isSequential || isRobust,
      advance,
    },
    budget,
  );
}

function classOf(bench: Bench, faulty: Automaton): Pick<DefectTable, "class" | "witness"> {
  const test = shortestShowing(bench, faulty, detects);
  if (test) return { class: test.length === 1 ? "static" : "dynamic", witness: test };
  const leak = shortestShowing(bench, faulty, leaks);
  if (leak) return { class: "iddq", witness: leak };
  const doubt = shortestShowing(bench, faulty, isDoubtful);
  return { class: doubt ? "potential" : "undetectable", witness: doubt ?? [] };
}

export function defectTable(bench: Bench, faulty: Automaton): DefectTable {
  const { good, isSequential } = bench;
  const followers = followersOf(good.width, isSequential);
  const firsts = followers(NO_VECTOR).map((vector) => [
    good.step(POWER_UP, vector),
    faulty.step(POWER_UP, vector),
  ]);
  const isStatic = firsts.map(([one, other]) => detects(one, other));
  const table: DefectTable = {
    ...classOf(bench, faulty),
    staticTests: followers(NO_VECTOR).filter((vector) => isStatic[vector]),
    iddqTests: followers(NO_VECTOR).filter((vector) => leaks(firsts[vector][0], firsts[vector][1])),
    pairTests: [],
    robustTests: [],
  };
  if (!isClean(table)) return table;
  firsts.forEach(([one, other], first) => {
    for (const second of followers(first)) {
      if (isStatic[second] || !detects(good.step(one.state, second), faulty.step(other.state, second)))
        continue;
      table.pairTests.push([first, second]);
      if (detects(good.robustStep(one.state, first, second), faulty.robustStep(other.state, first, second)))
        table.robustTests.push([first, second]);
    }
  });
  return table;
}

export function isClean(table: Pick<DefectTable, "class">): boolean {
  return table.class === "static" || table.class === "dynamic";
}
