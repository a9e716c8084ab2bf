/** One sequence for many faults: grading it, and finding a short one. */
import { type Automaton, followersOf, NO_VECTOR, POWER_UP } from "../charge/automaton.ts";
import { findSequence } from "../charge/sequences.ts";
import { type Bench, detects, shortestShowing, stepOf } from "./classification.ts";

/** Up to this many faults, the search is over all sequences. */
export const MOST_FOR_SHORTEST = 16;
/** In place of the state of a faulty cell, once it has been caught. */
const CAUGHT = -1;

/** The good cell's state is first, and then that of each faulty one. Returns whether all are caught. */
function advanceAll(
  good: Automaton,
  faulty: Automaton[],
  states: Int32Array,
  vector: number,
  last: number,
  isRobust: boolean,
): boolean {
  const expected = stepOf(good, states[0], last, vector, isRobust);
  states[0] = expected.state;
  let areAllCaught = true;
  faulty.forEach((automaton, place) => {
    if (states[place + 1] === CAUGHT) return;
    const step = stepOf(automaton, states[place + 1], last, vector, isRobust);
    states[place + 1] = detects(expected, step) ? CAUGHT : step.state;
    areAllCaught &&= states[place + 1] === CAUGHT;
  });
  return areAllCaught;
}

function shortest(
  { good, isSequential, budget }: Bench,
  faulty: Automaton[],
  isRobust: boolean,
): number[] | undefined {
  const search = {
    start: [good, ...faulty].map(() => POWER_UP),
    followers: followersOf(good.width, isSequential),
    needsLast: isSequential || isRobust,
    advance: (states: Int32Array, vector: number, last: number) =>
      advanceAll(good, faulty, states, vector, last, isRobust),
  };
  return findSequence(search, budget);
}

/** Again and again, of the shortest continuations for each fault, appends the one that catches most for each vector. */
function greedy(bench: Bench, faulty: Automaton[], isRobust: boolean): number[] {
  const sequence: number[] = [];
  let states = new Int32Array(faulty.length + 1).fill(POWER_UP);
  const caught = (own: Int32Array): number => own.filter((state) => state === CAUGHT).length;
  for (;;) {
    const [from, last] = [states, sequence.at(-1) ?? NO_VECTOR];
    let best: { vectors: number[]; rate: number } | undefined;
    for (const [place, automaton] of faulty.entries()) {
      const position = { good: from[0], faulty: from[place + 1], last };
      const vectors =
        position.faulty === CAUGHT
          ? undefined
          : shortestShowing(bench, automaton, detects, position, isRobust);
      if (!vectors) continue;
      const after = from.slice();
      vectors.forEach((vector, step) =>
        advanceAll(bench.good, faulty, after, vector, vectors[step - 1] ?? last, isRobust),
      );
      const rate = (caught(after) - caught(from)) / vectors.length;
      if (rate > (best?.rate ?? 0)) [best, states] = [{ vectors, rate }, after];
    }
    if (!best) return sequence;
    sequence.push(...best.vectors);
  }
}

/** `faulty` are the clean faults. The sequence leaves out those that nothing catches under robust application. */
export function generate(
  bench: Bench,
  faulty: Automaton[],
  isRobust: boolean,
): { sequence: number[]; isShortest: boolean } {
  const reachable = isRobust
    ? faulty.filter((automaton) => shortestShowing(bench, automaton, detects, undefined, true))
    : faulty;
  if (reachable.length === 0) return { sequence: [], isShortest: true };
  const best = faulty.length <= MOST_FOR_SHORTEST ? shortest(bench, reachable, isRobust) : undefined;
  return { sequence: best ?? greedy(bench, reachable, isRobust), isShortest: best !== undefined };
}

/** The first step, from 1, at which the sequence detects the fault. */
export function detectedAt(
  good: Automaton,
  faulty: Automaton,
  sequence: number[],
  isRobust: boolean,
): number | null {
  const states = Int32Array.of(POWER_UP, POWER_UP);
  const step = sequence.findIndex((vector, place) =>
    advanceAll(good, [faulty], states, vector, sequence[place - 1] ?? NO_VECTOR, isRobust),
  );
  return step < 0 ? null : step + 1;
}
