/** An input-output behaviour: a state graph whose edges each change one signal. A net stands for its reachability graph. */
import type { Source, Warn } from "../../analysis/contract.ts";
import { limitError } from "../../analysis/errors.ts";
import { wordsFor } from "../../engines/bits.ts";
import type { Budget } from "../../engines/budget.ts";
import { groupBy } from "../../engines/combinatorics.ts";
import { StateSet } from "../../engines/explorer/state-set.ts";
import { readStg, type Stg, type StgTransition } from "../../netlist/stg.ts";
import { errorAt, locate, type Span } from "../../text/scanner.ts";
import { edgeOf } from "../machine/events.ts";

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

const MOST_TOKENS = 255;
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

/** How a marking is packed, and fires: a byte for each place of a net, or the number of a state graph's one marked place. */
function markingsOf({ isStateGraph, places, transitions, marking }: Stg): {
  words: number;
  mark(state: Int32Array): void;
  enabled(state: Int32Array): StgTransition[];
  fire(state: Int32Array, transition: StgTransition): void;
} {
  if (isStateGraph) {
    const leaving = groupBy(transitions, ({ from }) => [...from][0]);
    return {
      words: 1,
      mark: (state) => state.set([...marking.keys()]),
      enabled: (state) => leaving.get(state[0]) ?? [],
      fire: (state, { to }) => state.set([...to]),
    };
  }
  const add = (state: Int32Array, place: number, count: number, span?: Span): void => {
    const tokens = new Uint8Array(state.buffer);
    if (tokens[place] + count > MOST_TOKENS)
      throw limitError(
        `the net is unbounded: ${places[place]} gets more than ${MOST_TOKENS} tokens`,
        undefined,
        span && locate(span),
      );
    tokens[place] += count;
  };
  return {
    words: Math.ceil(places.length / 4),
    mark: (state) => marking.forEach((count, place) => add(state, place, count)),
    enabled(state) {
      const tokens = new Uint8Array(state.buffer);
      return transitions.filter(({ from }) => [...from].every((place) => tokens[place] > 0));
    },
    fire(state, { from, to, span }) {
      for (const place of from) add(state, place, -1);
      for (const place of to) add(state, place, 1, span);
    },
  };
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
  const [signals, markings] = [signalsOf(stg), markingsOf(stg)];
  const found = new StateSet(markings.words + wordsFor(signals.length), budget, BYTES_OF_A_STATE);
  const initial = new Int32Array(found.words);
  markings.mark(initial);
  found.add(initial);
  const changedIn = (state: Int32Array): Uint8Array =>
    Uint8Array.from(signals, (_, signal) => (state[markings.words + (signal >> 5)] >> signal) & 1);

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
    for (const transition of markings.enabled(state)) {
      const { signal, direction, span } = transition;
      const { name } = signals[signal];
      const needed = Number(direction === "-") ^ own.changed[signal];
      if (direction !== "~" && (signals[signal].initial ??= needed) !== needed)
        throw errorAt(
          span,
          `the behaviour is inconsistent: ${name} ${direction === "+" ? "rises where it is 1" : "falls where it is 0"}`,
        );
      const next = state.slice();
      markings.fire(next, transition);
      next[markings.words + (signal >> 5)] ^= 1 << signal;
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
