/** What is carried through a sweep: probability, importance, a count, or a decision diagram. */
import { Bdd, FALSE, TRUE } from "../../../engines/bdd/manager.ts";
import { type Budget, tooManyStates } from "../../../engines/budget.ts";
import type { Chance } from "../../chance.ts";
import { FAILURE, Levels, SUCCESS } from "./levels.ts";
import { connectionMachine, Fragments } from "./machines.ts";
import type { Plan } from "./plan.ts";

/** The three add up to 1. */
export interface Bracket extends Chance {
  /** The mass of the states that were discarded. */
  unknown: number;
}

interface Level {
  successors: Int32Array;
  masses: Float64Array;
}

/** Keeps the `most` likeliest states, and gives their masses. */
function thinned(levels: Levels, masses: Float64Array, most: number, bracket: Bracket): Float64Array {
  const sorted = masses.toSorted();
  const least = sorted[masses.length - most];
  let ties = sorted.lastIndexOf(least) - (masses.length - most) + 1;
  const kept = new Int32Array(most);
  for (let state = 0, count = 0; state < masses.length; state++) {
    if (masses[state] > least || (masses[state] === least && ties-- > 0)) kept[count++] = state;
    else bracket.unknown += masses[state];
  }
  levels.keep(kept);
  return new Float64Array(most).map((_, index) => masses[kept[index]]);
}

/** `chances` are by part. No level keeps more than `most` states. */
export function probabilityPass(
  plan: Plan,
  chances: Chance[],
  budget: Budget,
  most = Infinity,
  visit?: (level: Level) => void,
): Bracket {
  const [levels, bracket] = [new Levels(connectionMachine(plan), budget), { up: 0, down: 0, unknown: 0 }];
  let masses: Float64Array = Float64Array.of(1);
  for (const step of plan.steps) {
    if (levels.size > most) masses = thinned(levels, masses, most, bracket);
    const successors = levels.advance(step);
    const [{ up, down }, next] = [chances[step.part], new Float64Array(levels.size)];
    let [succeeded, failed] = [0, 0];
    for (let branch = 0; branch < successors.length; branch++) {
      const mass = masses[branch >> 1] * (branch & 1 ? up : down);
      const successor = successors[branch];
      if (successor >= 0) next[successor] += mass;
      else if (successor === SUCCESS) succeeded += mass;
      else failed += mass;
    }
    bracket.up += succeeded;
    bracket.down += failed;
    visit?.({ successors, masses });
    masses = next;
  }
  for (const mass of masses) bracket.down += mass;
  return bracket;
}

/** Guards the memory of a pass that keeps every level. */
function hoard(budget: Budget, bytesOfAState: number): (successors: Int32Array) => Int32Array {
  let stored = 0;
  return (successors) => {
    if ((stored += successors.length / 2) * bytesOfAState > budget.bytes)
      throw tooManyStates({ ...budget, states: Infinity }, stored);
    return successors.slice();
  };
}

/** Birnbaum's measure for each step, by a pass forward and one back. */
export function importancePass(plan: Plan, chances: Chance[], budget: Budget): number[] {
  const [kept, copy] = [[] as Level[], hoard(budget, 16)];
  const whole = probabilityPass(plan, chances, budget, Infinity, ({ successors, masses }) =>
    kept.push({ successors: copy(successors), masses }),
  );
  // Differences are taken in whichever of failure and success is the rarer, since that has the digits.
  const [counted, sign] = whole.down < whole.up ? [FAILURE, -1] : [SUCCESS, 1];
  const importance = plan.steps.map(() => 0);
  let later: Float64Array | undefined;
  const valueOf = (successor: number): number =>
    later && successor >= 0 ? later[successor] : Number(Math.min(successor, FAILURE) === counted);
  for (const [index, { successors, masses }] of [...kept.entries()].reverse()) {
    const { up, down } = chances[plan.steps[index].part];
    later = masses.map((mass, state) => {
      const [low, high] = [valueOf(successors[2 * state]), valueOf(successors[2 * state + 1])];
      importance[index] += mass * Math.max(0, sign * (high - low));
      return down * low + up * high;
    });
  }
  return importance;
}

/** The simple paths between two terminals, over two-way links and perfect nodes. */
export function countPaths(plan: Plan, budget: Budget): bigint {
  const levels = new Levels(new Fragments(plan), budget);
  let [counts, total] = [[1n], 0n];
  for (const step of plan.steps) {
    const successors = levels.advance(step);
    const next = new Array<bigint>(levels.size).fill(0n);
    successors.forEach((successor, branch) => {
      if (successor >= 0) next[successor] += counts[branch >> 1];
      else if (successor === SUCCESS) total += counts[branch >> 1];
    });
    counts = next;
  }
  return total;
}

/** A function of parts, true where the system works. */
export interface Diagram {
  bdd: Bdd;
  root: number;
  /** By level. */
  parts: number[];
}

export function diagramPass(plan: Plan, budget: Budget): Diagram {
  const [bdd, levels, copy] = [
    new Bdd(plan.steps.length, budget),
    new Levels(connectionMachine(plan), budget),
    hoard(budget, 16),
  ];
  const kept = plan.steps.map((step) => copy(levels.advance(step)));
  let later = new Int32Array(levels.size).fill(FALSE);
  const nodeOf = (successor: number): number =>
    successor >= 0 ? later[successor] : successor === SUCCESS ? TRUE : FALSE;
  for (const [level, successors] of [...kept.entries()].reverse())
    later = new Int32Array(successors.length / 2).map((_, state) =>
      bdd.node(level, nodeOf(successors[2 * state]), nodeOf(successors[2 * state + 1])),
    );
  return { bdd, root: later[0], parts: plan.steps.map(({ part }) => part) };
}
