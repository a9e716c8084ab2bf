/** Deterministic automata over moves, which accept the tests that detect some faults. */
import type { Budget } from "../../engines/budget.ts";
import { StateSet } from "../../engines/explorer/state-set.ts";
import { IntList } from "../../engines/int-list.ts";

/** The one accepting state, which no move leaves, and the state at power-up. */
export const [DONE, START] = [0, 1];
/** The distance of a state from which no test detects the faults. */
export const NEVER = 255;

export interface Automaton {
  size: number;
  moves: number;
  /** By `state * moves + move`. */
  next: Int32Array;
}

const STATES_BETWEEN_TICKS = 1024;

/** Moves a pair of numbers in place. The pair of zeros is DONE. */
export type Advance = (pair: Int32Array, move: number) => void;

/** The pairs that can be reached from `start`, numbered breadth first. */
export function unfold(start: [number, number], moves: number, advance: Advance, budget: Budget): Automaton {
  // A row of the table is held twice while it grows, and twice more while it is minimised.
  const pairs = new StateSet(2, budget, 16 * moves);
  const [pair, moved] = [new Int32Array(2), new Int32Array(2)];
  pairs.add(pair);
  pairs.add(Int32Array.from(start));
  const next = new IntList();
  for (let state = 0; state < pairs.size; state++) {
    if (state % STATES_BETWEEN_TICKS === 0) budget.tick(0, 0);
    pairs.read(state, pair);
    for (let move = 0; move < moves; move++) {
      moved[0] = pair[0];
      moved[1] = pair[1];
      if (state !== DONE) advance(moved, move);
      next.push(pairs.add(moved));
    }
  }
  return { size: pairs.size, moves, next: next.view() };
}

/** Moore's refinement. Blocks are numbered by their first state, so unfolded automata of one language come out equal. */
export function minimised({ size, moves, next }: Automaton, budget: Budget): Automaton {
  let blocks = new Int32Array(size).fill(START, START);
  const signature = new Int32Array(moves + 1);
  for (let count = 2; ;) {
    const [signatures, finer] = [new StateSet(moves + 1, budget), new Int32Array(size)];
    for (let state = 0; state < size; state++) {
      if (state % STATES_BETWEEN_TICKS === 0) budget.tick(0, 0);
      for (let move = 0; move < moves; move++) signature[move] = blocks[next[state * moves + move]];
      signature[moves] = blocks[state];
      finer[state] = signatures.add(signature);
    }
    if (signatures.size === count) {
      const table = new Int32Array(count * moves);
      for (let block = 0; block < count; block++)
        table.set(signatures.read(block, signature).subarray(0, moves), block * moves);
      return { size: count, moves, next: table };
    }
    [blocks, count] = [finer, signatures.size];
  }
}

/** Accepts what both accept. */
export function product(first: Automaton, second: Automaton, budget: Budget): Automaton {
  const { moves } = first;
  const advance: Advance = (pair, move) => {
    pair[0] = first.next[pair[0] * moves + move];
    pair[1] = second.next[pair[1] * moves + move];
  };
  return minimised(unfold([START, START], moves, advance, budget), budget);
}

export function accepts({ moves, next }: Automaton, test: number[]): boolean {
  return test.reduce((state, move) => next[state * moves + move], START) === DONE;
}

/** Whether the second accepts every test that the first does. */
export function implies(first: Automaton, second: Automaton, budget: Budget): boolean {
  const { moves } = first;
  const pairs = new StateSet(2, budget);
  const [pair, moved] = [Int32Array.of(START, START), new Int32Array(2)];
  pairs.add(pair);
  for (let index = 0; index < pairs.size; index++) {
    if (index % STATES_BETWEEN_TICKS === 0) budget.tick(0, 0);
    pairs.read(index, pair);
    for (let move = 0; move < moves; move++) {
      moved[0] = first.next[pair[0] * moves + move];
      moved[1] = second.next[pair[1] * moves + move];
      if (moved[1] === DONE) continue;
      if (moved[0] === DONE) return false;
      pairs.add(moved);
    }
  }
  return true;
}

/** For each state, the fewest counted moves on a way to DONE. Beyond what a byte holds, it is only a lower bound. */
export function distancesOf(
  { size, moves, next }: Automaton,
  isCounted: (move: number) => boolean,
): Uint8Array {
  const costs = Uint8Array.from({ length: moves }, (_, move) => Number(isCounted(move)));
  const distances = new Uint8Array(size).fill(NEVER, START);
  // Most moves lead to later states, so a few sweeps from the end suffice.
  for (let isSettled = false; !isSettled;) {
    isSettled = true;
    for (let state = size - 1; state > DONE; state--) {
      let least = distances[state];
      for (let move = 0; move < moves; move++) {
        const rest = distances[next[state * moves + move]];
        if (rest < least) least = Math.min(rest + costs[move], NEVER - 1);
      }
      if (least < distances[state]) isSettled = false;
      distances[state] = least;
    }
  }
  return distances;
}

/** By breadth-first search. Undefined if it accepts none. */
export function shortestAccepted({ size, moves, next }: Automaton): number[] | undefined {
  const [arrivals, queue] = [new Int32Array(size).fill(-1), [START]];
  for (let head = 0; head < queue.length && arrivals[DONE] < 0; head++)
    for (let arc = queue[head] * moves; arc < (queue[head] + 1) * moves; arc++) {
      if (next[arc] === START || arrivals[next[arc]] >= 0) continue;
      arrivals[next[arc]] = arc;
      queue.push(next[arc]);
    }
  if (arrivals[DONE] < 0) return undefined;
  const test: number[] = [];
  for (let state = DONE; state !== START; state = Math.floor(arrivals[state] / moves))
    test.push(arrivals[state] % moves);
  return test.reverse();
}
