/** The graph that both evaluators search: a cell's switches, perhaps with faults or folded inverters. */
import { groupBy } from "../../engines/combinatorics.ts";
import { DisjointSets } from "../../engines/disjoint-sets.ts";
import { byCodePoint, type Cell, type Level, portsOf } from "../cell.ts";

/** A net's value is 0, 1 or X. */
export const X = 2;

/** What a switch is for the strict model. A short or a bridge is both. */
export const [N_TYPE, P_TYPE] = [1, 2];

export interface Switch {
  name: string;
  ends: [number, number];
  /** It conducts while this net has the level `on`. */
  gate: number;
  on: Level;
  type: number;
}

export interface Network {
  names: string[];
  /** Rails, and what is stuck. An input that has a level here ignores its vector. */
  constants: (Level | undefined)[];
  /** The last two nets, which are always 0 and 1. */
  levels: [number, number];
  inputs: number[];
  outputs: number[];
  switches: Switch[];
}

export function joining({ levels }: Pick<Network, "levels">, name: string, ends: [number, number]): Switch {
  return { name, ends, gate: levels[1], on: 1, type: N_TYPE | P_TYPE };
}

export function networkOf(cell: Cell): Network {
  const levels: Network["levels"] = [cell.nets.length, cell.nets.length + 1];
  const switches = cell.transistors.map(({ name, ends, gate, polarity }): Switch =>
    polarity === "n" ? { name, ends, gate, on: 1, type: N_TYPE } : { name, ends, gate, on: 0, type: P_TYPE },
  );
  return {
    names: [...cell.nets, "0", "1"],
    constants: [...cell.rails, 0, 1],
    levels,
    inputs: portsOf(cell, "input").map(({ net }) => net),
    outputs: portsOf(cell, "output").map(({ net }) => net),
    switches: [...switches, ...cell.shorts.map((ends) => joining({ levels }, "short", ends))],
  };
}

/** Storage nodes that channels join. A switch between two sources is a stage with no nodes. */
export interface Stage {
  nodes: number[];
  switches: Switch[];
}

export interface Structure {
  network: Network;
  isSource: boolean[];
  storageNodes: number[];
  /** Sorted by name. */
  keyNodes: number[];
  /** Key nodes and outputs, which hold charge. */
  isState: boolean[];
  stages: Stage[];
}

export function structureOf(network: Network): Structure {
  const { names, constants, inputs, outputs, switches } = network;
  const isSource = constants.map((level) => level !== undefined);
  for (const net of inputs) isSource[net] = true;
  const [isUsed, isKey] = [names.map(() => false), names.map(() => false)];
  const sets = new DisjointSets(names.length, (one, other) => one < other);
  for (const { ends, gate } of switches) {
    isUsed[ends[0]] = isUsed[ends[1]] = isUsed[gate] = true;
    isKey[gate] = !isSource[gate];
    if (!isSource[ends[0]] && !isSource[ends[1]]) sets.join(...ends);
  }
  const isState = [...isKey];
  for (const net of outputs) isUsed[net] = isState[net] = !isSource[net];
  const storageNodes = [...names.keys()].filter((net) => isUsed[net] && !isSource[net]);
  const byRoot = new Map(
    [...groupBy(storageNodes, (net) => sets.find(net))].map(([root, nodes]): [number, Stage] => [
      root,
      { nodes, switches: [] },
    ]),
  );
  const direct: Stage[] = [];
  for (const own of switches) {
    const inner = own.ends.find((net) => !isSource[net]);
    if (inner === undefined) direct.push({ nodes: [], switches: [own] });
    else byRoot.get(sets.find(inner))?.switches.push(own);
  }
  const keyNodes = storageNodes
    .filter((net) => isKey[net])
    .sort((one, other) => byCodePoint(names[one], names[other]));
  return { network, isSource, storageNodes, keyNodes, isState, stages: [...byRoot.values(), ...direct] };
}
