/** What an input change can lead to: the general multiple-winner model, and ternary simulation beside it. */
import { limitError } from "../../analysis/errors.ts";
import { bitAt, lowestBit } from "../../engines/bits.ts";
import type { Budget } from "../../engines/budget.ts";
import { findComponents } from "../../engines/explorer/components.ts";
import { type Emit, StateGraph } from "../../engines/explorer/graph.ts";
import { type Structure, X } from "../network/network.ts";
import { UNRELIABLE } from "./excitation.ts";
import type { StrictFunctions } from "./functions.ts";
import { Tracker } from "./tracker.ts";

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
  nameOf: (index: number) => string;
  successorsOf: (index: number) => number[];
}

/** From the tracker's state. A stable state is its own successor. */
function emitSuccessors(tracker: Tracker, emit: Emit): void {
  const [unstable, next] = [tracker.unstablePlaces(), tracker.state.slice()];
  if (unstable.length > MOST_UNSTABLE)
    throw limitError(
      `${unstable.length} key nodes race at once, and at most ${MOST_UNSTABLE} can be followed.`,
    );
  if (unstable.length === 0) return emit(next);
  // In Gray order, one flip leads to each further subset.
  for (let subset = 1; subset < 2 ** unstable.length; subset++) {
    const place = unstable[lowestBit(subset)];
    next[place >>> 5] ^= 1 << place;
    emit(next);
  }
}

/** Whether some node is unstable, with one value, in all these states. */
function isTransient(tracker: Tracker, states: Int32Array[]): boolean {
  const waiting = new Int32Array(tracker.state.length).fill(-1);
  for (const state of states) {
    tracker.moveTo(state);
    for (let word = 0; word < waiting.length; word++)
      waiting[word] &= tracker.unstable[word] & ~(state[word] ^ states[0][word]);
  }
  return waiting.some((word) => word !== 0);
}

/** `start` has, by net, the new inputs and the key state from which the race begins. */
export function race(
  { keyNodes, network }: Structure,
  functions: StrictFunctions,
  start: Uint8Array,
  budget: Budget,
): Race {
  const tracker = new Tracker(keyNodes, functions, start);
  /** True if the state has no successors, since it is undefined. */
  const expand = (state: Int32Array, emit: Emit): boolean => {
    tracker.moveTo(state);
    if (tracker.undefinedCount === 0) emitSuccessors(tracker, emit);
    return tracker.undefinedCount > 0;
  };
  const graph = new StateGraph({ words: tracker.state.length, expand }, [tracker.state.slice()], budget);
  const format = (state: Int32Array): string =>
    keyNodes.reduce((digits, _, place) => digits + bitAt(state, place), "");
  const nameOf = (index: number): string => format(graph.states.read(index));
  const successorsOf = (index: number): number[] => {
    const found: number[] = [];
    expand(graph.states.read(index), (next) => found.push(graph.states.find(next)));
    return found.filter((successor) => successor >= 0);
  };
  const bad = graph.explore(expand);
  const result: Race = {
    reachable: graph.size,
    transient: [],
    outcome: [],
    stable: [],
    nameOf,
    successorsOf,
  };
  if (bad !== undefined) {
    const place = tracker.excitation.findIndex((value) => value >= UNRELIABLE);
    return {
      ...result,
      undefinedAt: {
        run: graph.runTo(bad).map(format),
        node: network.names[keyNodes[place]],
        excitation: tracker.excitation[place],
      },
    };
  }
  findComponents(graph.size, graph.successors, (members) => {
    const states = Array.from(members, (member) => graph.states.read(member));
    const isLeft = isTransient(tracker, states);
    // One unstable state is no cycle.
    if (states.length === 1 && isLeft) return;
    if (states.length === 1) result.stable.push(format(states[0]));
    for (const state of states) (isLeft ? result.transient : result.outcome).push(format(state));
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
