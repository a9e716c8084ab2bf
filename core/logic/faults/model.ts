/** What each of the four fault models provides. Its faults are numbered from 0. */
import type { Cell, Sink } from "../circuit/model.ts";
import type { FaultPlaces, Frame } from "../network/frame.ts";
import type { NetworkBuilder } from "../network/network.ts";
import type { RuleBuilder } from "../network/rules.ts";

/** The stem of a net, its branch to one sink, or the inside of a gate. */
export type FaultPlace = { net: number; sink?: Sink } | { cell: Cell };

/** The network under construction, to which a model may add the logic of its conditions. */
export interface Wiring {
  builder: NetworkBuilder;
  /** Of the first of two vectors, and of the vector whose response is observed. */
  before: Frame;
  frame: Frame;
  hasUnknowns: boolean;
}

export interface FaultModel extends FaultPlaces {
  vectors: 1 | 2;
  names: string[];
  placeOf(fault: number): FaultPlace;
  /** For each fault, one that stands for all those equivalent to it. Absent if the model is never collapsed. */
  collapse?(checkpoint: () => void): Int32Array;
  /** Gives what adds the rules of one fault, each begun with `beginForcing`. */
  ruleWriter(wiring: Wiring, rules: RuleBuilder): (fault: number) => void;
}

/** Works something out once for each key. */
export function memoised<Key, Argument, Value>(
  keyOf: (argument: Argument) => Key,
  workOut: (argument: Argument) => Value,
): (argument: Argument) => Value {
  const known = new Map<Key, Value>();
  return (argument) => {
    const key = keyOf(argument);
    if (!known.has(key)) known.set(key, workOut(argument));
    return known.get(key) as Value;
  };
}

export function perType<Value>(workOut: (gate: Cell) => Value): (gate: Cell) => Value {
  return memoised(({ type }: Cell) => type, workOut);
}
