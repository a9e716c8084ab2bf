/** T-graphs: a transistor behind a plain inverter is labelled with that inverter's input, negated and without delay. */
import { N_TYPE, type Network, P_TYPE, structureOf, type Switch } from "./network.ts";

export const FOLDS = ["none", "tgates", "inverters"] as const;
export type Fold = (typeof FOLDS)[number];

/** For each plain inverter's output, its input. */
function plainInverters(network: Network): Map<number, number> {
  const inverters = new Map<number, number>();
  for (const { nodes, switches } of structureOf(network).stages) {
    if (nodes.length !== 1 || switches.length === 0) continue;
    const [{ gate }] = switches;
    const pullsToRail = ({ ends, type, on, gate: own }: Switch): boolean =>
      own === gate &&
      type === (on === 1 ? N_TYPE : P_TYPE) &&
      network.constants[ends[0] === nodes[0] ? ends[1] : ends[0]] === 1 - on;
    if (switches.every(pullsToRail) && new Set(switches.map(({ type }) => type)).size === 2)
      inverters.set(nodes[0], gate);
  }
  return inverters;
}

function relabelled(own: Switch, gate: number): Switch {
  return { ...own, gate, on: own.on === 1 ? 0 : 1 };
}

function foldedToRoot(own: Switch, inverters: Map<number, number>): Switch {
  let folded = own;
  for (let steps = 0; inverters.has(folded.gate); steps++) {
    if (steps > inverters.size) return own;
    folded = relabelled(folded, inverters.get(folded.gate) as number);
  }
  return folded;
}

export function folded(network: Network, fold: Fold): Network {
  if (fold === "none") return network;
  const inverters = plainInverters(network);
  if (fold === "inverters")
    return { ...network, switches: network.switches.map((own) => foldedToRoot(own, inverters)) };
  const keyOf = ({ ends }: Switch, type: number, gate: number): string => {
    const [one, other] = ends.map((net) =>
      network.constants[net] === undefined ? net : -1 - network.constants[net],
    );
    return `${Math.min(one, other)} ${Math.max(one, other)} ${type} ${gate}`;
  };
  const present = new Set(network.switches.map((own) => keyOf(own, own.type, own.gate)));
  const switches = network.switches.map((own) => {
    const input = inverters.get(own.gate);
    return input !== undefined && present.has(keyOf(own, N_TYPE + P_TYPE - own.type, input))
      ? relabelled(own, input)
      : own;
  });
  return { ...network, switches };
}
