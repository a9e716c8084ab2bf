/** An input-output behaviour: a state graph whose edges each change one signal. A net stands for its reachability graph. */
import type { Source, Warn } from "../../analysis/contract.ts";
import type { Budget } from "../../engines/budget.ts";
import { StateSet } from "../../engines/explorer/state-set.ts";
import { edgeOf } from "../../netlist/atomic/model.ts";
import { readStg, type Stg } from "../../netlist/stg.ts";
import { initialValueFor, TokenGame } from "../../netlist/token-game.ts";
import { errorAt, type Span } from "../../text/scanner.ts";

export interface Signal {
  name: string;
  isInput: boolean;
  /** Absent if nothing says: the signal has no edge, and takes the circuit's value. */
  initial?: number;
  span: Span;
}

export interface BehaviourState {
  name: string;
  /** For each signal, whether it differs from its initial value. */
  changed: Uint8Array;
  /** The next state, by signal. */
  edges: Map<number, number>;
}

/** State 0 is the initial one, and all are reachable. */
export interface Behaviour {
  name: string;
  signals: Signal[];
  states: BehaviourState[];
}

/** A state is an object with a map. */
const BYTES_OF_A_STATE = 600;

export function valueIn({ signals, states }: Behaviour, state: number, signal: number): number {
  return (signals[signal].initial ?? 0) ^ states[state].changed[signal];
}

export function edgeFrom(behaviour: Behaviour, state: number, signal: number): string {
  return edgeOf(behaviour.signals[signal].name, 1 - valueIn(behaviour, state, signal));
}

export function outputsEnabledIn({ signals, states }: Behaviour, state: number): number[] {
  return [...states[state].edges.keys()].filter((signal) => !signals[signal].isInput);
}

function signalsOf({ signals }: Stg): Signal[] {
  return signals.map(({ name, kind, initial, span }) => {
    if (kind === "internal" || kind === "dummy")
      throw errorAt(
        span,
        `${name} is ${kind === "dummy" ? "a dummy" : "internal"}`,
        "A behaviour has only inputs and outputs.",
      );
    return { name, isInput: kind === "input", initial, span };
  });
}

export function readBehaviour(source: Source, warn: Warn, budget: Budget): Behaviour {
  const stg = readStg(source, warn);
  const [signals, game] = [signalsOf(stg), new TokenGame(stg)];
  const { initial } = game;
  const found = new StateSet(game.words, budget, BYTES_OF_A_STATE);
  found.add(initial);
  const changedIn = (state: Int32Array): Uint8Array =>
    Uint8Array.from(signals, (_, signal) => game.hasChanged(state, signal));

  // A toggle lets one state of a state graph stand for both of its signal's values.
  const toggles = new Set(
    stg.transitions.flatMap(({ signal, direction }) => (direction === "~" ? [signal] : [])),
  );
  const firstReached = new Map([[initial[0], changedIn(initial)]]);
  const checkValues = (next: Int32Array, span: Span): void => {
    const changed = changedIn(next);
    const first = firstReached.get(next[0]) ?? changed;
    const differing = signals.find((_, signal) => changed[signal] !== first[signal] && !toggles.has(signal));
    if (differing)
      throw errorAt(
        span,
        `the behaviour is inconsistent: ${stg.places[next[0]]} is reached with both values of ${differing.name}`,
      );
    firstReached.set(next[0], first);
  };

  const states: BehaviourState[] = [];
  for (let index = 0; index < found.size; index++) {
    budget.tick(index, found.size);
    const state = found.read(index);
    const own = {
      name: stg.isStateGraph ? stg.places[state[0]] : `s${index}`,
      changed: changedIn(state),
      edges: new Map<number, number>(),
    };
    for (const transition of game.enabledIn(state)) {
      const { signal, direction, span } = stg.transitions[transition];
      const { name } = signals[signal];
      const needed = initialValueFor(stg.transitions[transition], own.changed[signal]);
      if (direction !== "~" && (signals[signal].initial ??= needed) !== needed)
        throw errorAt(
          span,
          `the behaviour is inconsistent: ${name} ${direction === "+" ? "rises where it is 1" : "falls where it is 0"}`,
        );
      const next = game.fire(state, transition);
      if (stg.isStateGraph) checkValues(next, span);
      const target = found.add(next);
      if ((own.edges.get(signal) ?? target) !== target)
        throw errorAt(
          span,
          `${name} leads from one state to two`,
          "A behaviour has one edge for each state and signal.",
        );
      own.edges.set(signal, target);
    }
    states.push(own);
  }
  for (const signal of toggles)
    if (states.some(({ edges }) => edges.has(signal))) signals[signal].initial ??= 0;
  return { name: stg.name, signals, states };
}
