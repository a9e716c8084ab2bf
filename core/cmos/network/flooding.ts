/** The one path search: which nodes of a stage some switches join, and which sources they reach. */
import { remembered } from "../../engines/memo.ts";
import type { Stage, Structure } from "./network.ts";

/** A set of values has bit 0 for 0, bit 1 for 1 and bit 2 for X. */
export const [HAS_0, HAS_1, HAS_X] = [1, 2, 4];

export function isFight(values: number): boolean {
  return (values & (HAS_0 | HAS_1)) === (HAS_0 | HAS_1);
}

/** A stage with its own numbering, so that identical stages have equal circuits. */
export interface Circuit {
  nodeCount: number;
  /** An end is a node, or `~signal` for a source. A gate is a signal. */
  switches: { ends: [number, number]; gate: number; on: number; type: number }[];
  /** The nodes that hold charge, each with its own signal. */
  states: { node: number; signal: number }[];
}

/** `signals` are the nets that the stage reads. */
export function circuitOf(
  { isSource, isState }: Structure,
  { nodes, switches }: Stage,
): { circuit: Circuit; signals: number[] } {
  const [signals, places] = [new Map<number, number>(), new Map(nodes.map((net, place) => [net, place]))];
  const signalOf = (net: number): number => remembered(signals, net, () => signals.size);
  const endOf = (net: number): number => (isSource[net] ? ~signalOf(net) : (places.get(net) as number));
  const circuit: Circuit = {
    nodeCount: nodes.length,
    switches: switches.map(({ ends, gate, on, type }) => ({
      ends: [endOf(ends[0]), endOf(ends[1])],
      gate: signalOf(gate),
      on,
      type,
    })),
    states: nodes.flatMap((net, node) => (isState[net] ? [{ node, signal: signalOf(net) }] : [])),
  };
  return { circuit, signals: [...signals.keys()] };
}

export interface Flood {
  /** For each node, one that stands for all that it is joined to. */
  roots: Int32Array;
  /** For each root, the values of the sources that it reaches. A path ends at the first source that it meets. */
  reached: Uint8Array;
  hasFight: boolean;
}

export function flood(
  { nodeCount, switches }: Circuit,
  values: ArrayLike<number>,
  conducts: (own: Circuit["switches"][number]) => boolean,
): Flood {
  const [roots, reached] = [new Int32Array(nodeCount).map((_, node) => node), new Uint8Array(nodeCount)];
  const find = (node: number): number => {
    let root = node;
    while (roots[root] !== root) root = roots[root] = roots[roots[root]];
    return root;
  };
  const closed = switches.filter(conducts);
  for (const { ends } of closed) if (ends[0] >= 0 && ends[1] >= 0) roots[find(ends[0])] = find(ends[1]);
  for (let node = 0; node < nodeCount; node++) roots[node] = find(node);
  let hasFight = false;
  for (const { ends } of closed) {
    const [low, high] = [Math.min(...ends), Math.max(...ends)];
    if (high < 0) hasFight ||= isFight((1 << values[~low]) | (1 << values[~high]));
    else if (low < 0) reached[roots[high]] |= 1 << values[~low];
  }
  return { roots, reached, hasFight: hasFight || reached.some(isFight) };
}
