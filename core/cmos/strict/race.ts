/** What an input change can lead to: the general multiple-winner model, and ternary simulation beside it. */
import { limitError } from "../../analysis/errors.ts";
import { wordsFor } from "../../engines/bits.ts";
import type { Budget } from "../../engines/budget.ts";
import { findComponents } from "../../engines/explorer/components.ts";
import { type Emit, StateGraph } from "../../engines/explorer/graph.ts";
import { type Structure, X } from "../network/network.ts";
import { FLOATING, UNRELIABLE } from "./excitation.ts";
import type { StrictFunctions } from "./functions.ts";

/** Every subset of them is a successor. */
const MOST_UNSTABLE = 24;

export interface Undefined {
  /** A shortest run to the state in which a key node is neither 0 nor 1. */
  run: string[];
  node: string;
  excitation: number;
}

export interface Race {
  reachable: number;
  undefinedAt?: Undefined;
  transient: string[];
  outcome: string[];
  stable: string[];
  /** Of the states by number, the start being 0. */
  nameOf(index: number): string;
  successorsOf(index: number): number[];
}

function bitOf(state: Int32Array, place: number): number {
  return (state[place >>> 5] >>> place) & 1;
}

/** `start` has, by net, the new inputs and the key state from which the race begins. */
export function race(
  { keyNodes, network }: Structure,
  functions: StrictFunctions,
  start: Uint8Array,
  budget: Budget,
): Race {
  const { bdd } = functions;
  const assignment = Uint8Array.from(functions.variables, (net) => start[net]);
  const [levels, nodes] = [
    keyNodes.map((net) => functions.levelOf(net)),
    keyNodes.map((net) => functions.of(net)),
  ];
  const excitationIn = (state: Int32Array): number[] => {
    levels.forEach((level, place) => (assignment[level] = bitOf(state, place)));
    return nodes.map(({ is, floats }) =>
      bdd.holds(is[0], assignment)
        ? 0
        : bdd.holds(is[1], assignment)
          ? 1
          : bdd.holds(floats, assignment)
            ? FLOATING
            : UNRELIABLE,
    );
  };
  const unstableIn = (state: Int32Array, excitation = excitationIn(state)): number[] =>
    [...excitation.keys()].filter((place) => excitation[place] !== bitOf(state, place));
  const expand = (state: Int32Array, emit: Emit, unstable = unstableIn(state)): void => {
    if (unstable.length > MOST_UNSTABLE)
      throw limitError(
        `${unstable.length} key nodes race at once, and at most ${MOST_UNSTABLE} can be followed.`,
      );
    if (unstable.length === 0) return emit(state);
    const next = state.slice();
    // In Gray order, one flip leads to each further subset.
    for (let subset = 1; subset < 2 ** unstable.length; subset++) {
      const place = unstable[31 - Math.clz32(subset & -subset)];
      next[place >>> 5] ^= 1 << place;
      emit(next);
    }
  };
  const words = Math.max(1, wordsFor(keyNodes.length));
  const root = new Int32Array(words);
  keyNodes.forEach((net, place) => (root[place >>> 5] |= start[net] << place));
  const graph = new StateGraph({ words, expand }, [root], budget);
  const format = (state: Int32Array): string =>
    keyNodes.reduce((digits, _, place) => digits + bitOf(state, place), "");
  const nameOf = (index: number): string => format(graph.states.read(index));
  const isDefined = (excitation: number[]): boolean => excitation.every((value) => value < UNRELIABLE);
  const bad = graph.explore((state, emit) => {
    const excitation = excitationIn(state);
    return !isDefined(excitation) || expand(state, emit, unstableIn(state, excitation));
  });
  const successorsOf = (index: number): number[] => {
    const [state, found] = [graph.states.read(index), new Array<number>()];
    if (isDefined(excitationIn(state))) expand(state, (next) => found.push(graph.states.find(next)));
    return found.filter((successor) => successor >= 0);
  };
  const result: Race = {
    reachable: graph.size,
    transient: [],
    outcome: [],
    stable: [],
    nameOf,
    successorsOf,
  };
  if (bad !== undefined) {
    const excitation = excitationIn(graph.states.read(bad));
    const place = excitation.findIndex((value) => value >= UNRELIABLE);
    return {
      ...result,
      undefinedAt: {
        run: graph.runTo(bad).map(format),
        node: network.names[keyNodes[place]],
        excitation: excitation[place],
      },
    };
  }
  findComponents(graph.size, graph.successors, (members) => {
    const first = graph.states.read(members[0]);
    let waiting = unstableIn(first);
    if (members.length === 1 && waiting.length > 0) return;
    if (members.length === 1) result.stable.push(format(first));
    for (const member of members) {
      const state = graph.states.read(member);
      const excitation = waiting.length > 0 ? excitationIn(state) : [];
      waiting = waiting.filter(
        (place) => bitOf(state, place) === bitOf(first, place) && excitation[place] !== bitOf(state, place),
      );
    }
    for (const member of members)
      (waiting.length > 0 ? result.transient : result.outcome).push(nameOf(member));
  });
  for (const states of [result.transient, result.outcome, result.stable]) states.sort();
  return result;
}

/** The key states of Algorithms A and B, round by round. `before` is stable, and `after` has the new inputs. */
export function ternaryRounds(
  { keyNodes, network }: Structure,
  functions: StrictFunctions,
  before: Uint8Array,
  after: Uint8Array,
): [string[], string[]] {
  const values = Uint8Array.from(before);
  const run = (inputOf: (net: number) => number): string[] => {
    for (const net of network.inputs) values[net] = inputOf(net);
    const rounds: string[] = [];
    for (;;) {
      const state = keyNodes.map((net) => "01X"[values[net]]).join("");
      if (rounds.includes(state)) return rounds;
      rounds.push(state);
      keyNodes
        .map((net) => functions.ternary(net, values))
        .forEach((value, place) => (values[keyNodes[place]] = value));
    }
  };
  return [run((net) => (before[net] === after[net] ? before[net] : X)), run((net) => after[net])];
}
