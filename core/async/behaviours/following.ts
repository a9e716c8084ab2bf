/** Whether a behaviour can follow the signal changes of one step: in every order, and to one state. */
import type { Behaviour } from "./behaviour.ts";

export interface Followed {
  /** Absent if the step is illegal. */
  end?: number;
  /** The changes in an order that the behaviour can follow, or else in one that it cannot. */
  order: number[];
  /** The edges along all the orders. */
  edges: [state: number, signal: number][];
}

/** `caused` are the instantaneous outputs, which come after the first of the changes: the input that causes them. */
export function follow({ states }: Behaviour, start: number, changes: number[], caused: number[]): Followed {
  const edges: Followed["edges"] = [];
  let paths = [{ state: start, order: [] as number[] }];
  for (let length = 0; length < changes.length; length++) {
    const longer = new Map<number, (typeof paths)[number]>();
    for (const { state, order } of paths) {
      for (const signal of changes) {
        if (order.includes(signal) || (caused.includes(signal) && !order.includes(changes[0]))) continue;
        const next = states[state].edges.get(signal);
        if (next === undefined) return { order: [...new Set([...order, signal, ...changes])], edges: [] };
        edges.push([state, signal]);
        // A state's signal values tell which of the changes have been made.
        if (!longer.has(next)) longer.set(next, { state: next, order: [...order, signal] });
      }
    }
    paths = [...longer.values()];
  }
  return paths.length === 1
    ? { end: paths[0].state, order: paths[0].order, edges }
    : { order: paths[1].order, edges: [] };
}
