/** Breadth-first search over sequences of vectors, for any product of automata. */
import type { Budget } from "../../engines/budget.ts";
import { StateGraph } from "../../engines/explorer/graph.ts";
import { NO_VECTOR } from "./automaton.ts";

export interface SequenceSearch {
  /** The state of each automaton, and whatever else the search must remember. */
  start: number[];
  /** The vector that was applied last. */
  last?: number;
  followers: (last: number) => number[];
  /** Whether what can follow a state depends on the vector that led to it. */
  needsLast: boolean;
  /** Writes the next state over `state`. True ends the search at this step. */
  advance: (state: Int32Array, vector: number, last: number) => boolean;
}

/** A shortest sequence whose last step ends the search, if there is one. */
export function findSequence(
  { start, last = NO_VECTOR, followers, needsLast, advance }: SequenceSearch,
  budget: Budget,
): number[] | undefined {
  const [size, next] = [start.length, new Int32Array(start.length + 1)];
  /** Leaves the next state, with its vector at the end if that matters, in `next`. */
  const take = (state: Int32Array, vector: number): boolean => {
    next.set(state);
    next[size] = needsLast ? vector : NO_VECTOR;
    return advance(next, vector, state[size]);
  };
  let ending = NO_VECTOR;
  const graph = new StateGraph(
    { words: size + 1, expand: () => undefined },
    [Int32Array.of(...start, needsLast ? last : NO_VECTOR)],
    budget,
  );
  const goal = graph.explore((state, emit) =>
    followers(state[size]).some((vector) => {
      if (!take(state, vector)) emit(next);
      else ending = vector;
      return ending !== NO_VECTOR;
    }),
  );
  if (goal === undefined) return undefined;
  const states = graph.runTo(goal);
  const leadsTo = (from: Int32Array, to: Int32Array) => (vector: number) =>
    !take(from, vector) && next.every((word, place) => word === to[place]);
  return [
    ...states
      .slice(1)
      .map((state, place) => followers(states[place][size]).find(leadsTo(states[place], state)) as number),
    ending,
  ];
}
