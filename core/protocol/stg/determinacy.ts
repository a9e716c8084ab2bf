/** Output determinacy, by a search of the pairs of states that one sequence of signal changes leads to. */
import { bitAt } from "../../engines/bits.ts";
import type { Budget } from "../../engines/budget.ts";
import { type Emit, StateGraph } from "../../engines/explorer/graph.ts";
import type { TokenGame } from "../../netlist/token-game.ts";
import type { Enabling } from "./enabling.ts";
import { isLocal, type StgViolation } from "./survey.ts";

function areEqual(one: Int32Array, other: Int32Array): boolean {
  return one.every((bits, word) => bits === other[word]);
}

/** The transitions between these states, where two in a row differ. */
export function transitionsAlong(game: TokenGame, states: Int32Array[]): number[] {
  return states.slice(1).flatMap((next, step) => {
    const state = states[step];
    if (areEqual(state, next)) return [];
    return game.enabledIn(state).find((transition) => areEqual(game.fire(state, transition), next)) ?? [];
  });
}

export function indeterminacyOf(
  game: TokenGame,
  enabling: Enabling,
  budget: Budget,
): StgViolation | undefined {
  const { signals, transitions } = game.stg;
  const halves = (pair: Int32Array): Int32Array[] => [
    pair.subarray(0, game.words),
    pair.subarray(game.words),
  ];
  const next = new Int32Array(2 * game.words);
  const [nextOne, nextOther] = halves(next);
  const isDummy = (transition: number): boolean => signals[transitions[transition].signal].kind === "dummy";

  const expand = (pair: Int32Array, emit: Emit): void => {
    const [one, other] = halves(pair);
    const answers = game.enabledIn(other);
    for (const transition of game.enabledIn(one)) {
      next.set(pair);
      game.fire(one, transition, nextOne);
      if (isDummy(transition)) emit(next);
      for (const answer of isDummy(transition) ? [] : answers) {
        if (transitions[answer].signal !== transitions[transition].signal) continue;
        game.fire(other, answer, nextOther);
        emit(next);
      }
    }
    next.set(pair);
    for (const answer of answers.filter(isDummy)) {
      game.fire(other, answer, nextOther);
      emit(next);
    }
  };
  const differenceIn = (pair: Int32Array): number => {
    const [one, other] = halves(pair).map((state) => enabling.signalsIn(state));
    return signals.findIndex((signal, index) => isLocal(signal) && bitAt(one, index) !== bitAt(other, index));
  };

  const start = Int32Array.of(...game.initial, ...game.initial);
  const graph = new StateGraph({ words: start.length, expand }, [start], budget);
  const found = graph.find((pair) => differenceIn(pair) >= 0);
  if (found === undefined) return undefined;
  const [run, other] = [0, 1].map((half) =>
    transitionsAlong(
      game,
      graph.runTo(found).map((pair) => halves(pair)[half]),
    ),
  );
  return { run, other, signal: differenceIn(graph.states.read(found)) };
}
