/** Makes a cell of a subcircuit: joins shorted nets, merges fingers, and finds the direction of each port. */
import { DisjointSets } from "../../engines/disjoint-sets.ts";
import type { Cell, Port, Transistor } from "../cell.ts";
import { errorOn } from "./cards.ts";
import { expand, type Expansion, type Naming } from "./expansion.ts";
import type { Deck, Subcircuit } from "./reader.ts";

export interface FlattenOptions extends Naming {
  fingers: boolean;
  /** By port in lower case, whether it is an input. These come before PININFO. */
  isInput: Map<string, boolean>;
}

/** For each net the one that stands for it, and the shorts that cannot be merged. */
function joinShorts({ nets, rails, shorts }: Expansion): {
  netOf: (net: number) => number;
  kept: [number, number][];
} {
  // Ports are the first nets, so a lower number keeps a port's name.
  const isRail = (net: number): number => Number(rails[net] !== undefined);
  const sets = new DisjointSets(
    nets.length,
    (one, other) => (isRail(one) - isRail(other) || other - one) > 0,
  );
  const kept = shorts.filter(([one, other]) => {
    const areOpposite = (rails[sets.find(one)] ?? NaN) + (rails[sets.find(other)] ?? NaN) === 1;
    if (!areOpposite) sets.join(one, other);
    return areOpposite;
  });
  return { netOf: (net) => sets.find(net), kept };
}

function mergeFingers(transistors: Transistor[], rails: Cell["rails"]): Transistor[] {
  const keyOf = (net: number): number => (rails[net] === undefined ? net : -1 - rails[net]);
  const firsts = new Map<string, Transistor>();
  for (const transistor of transistors) {
    const [one, other] = transistor.ends.map(keyOf);
    const key = `${transistor.polarity}${keyOf(transistor.gate)} ${Math.min(one, other)} ${Math.max(one, other)}`;
    const first = firsts.get(key);
    if (first) first.fingers.push(transistor.name);
    else firsts.set(key, transistor);
  }
  return [...firsts.values()];
}

export function flatten(deck: Deck, subcircuit: Subcircuit, options: FlattenOptions): Cell {
  const expansion = expand(deck, subcircuit, options);
  const [{ nets, rails }, { netOf, kept }] = [expansion, joinShorts(expansion)];
  const devices = expansion.transistors.map((own): Transistor => ({
    ...own,
    gate: netOf(own.gate),
    bulk: netOf(own.bulk),
    ends: [netOf(own.ends[0]), netOf(own.ends[1])],
  }));
  const onChannels = new Set(devices.flatMap(({ ends }) => ends));
  const ports = subcircuit.ports.map((name, place): Port => {
    const net = netOf(place);
    if (rails[place] !== undefined) return { name, net, role: "rail" };
    const declared = options.isInput.get(name.toLowerCase()) ?? subcircuit.isInput.get(name.toLowerCase());
    return {
      name,
      net,
      role: (declared ?? (!onChannels.has(net) && rails[net] === undefined)) ? "input" : "output",
    };
  });
  const inputs = new Map<number, string>();
  for (const { name, net } of ports.filter(({ role }) => role === "input")) {
    const other = rails[net] === undefined ? inputs.get(net) : undefined;
    if (other)
      throw errorOn(
        subcircuit.card,
        name,
        `the inputs ${other} and ${name} are shorted together`,
        "Name one of them with --outputs.",
      );
    inputs.set(net, name);
    // An input that is shorted to an output is still asked for by its own name.
    if (rails[net] === undefined) [nets[subcircuit.ports.indexOf(name)], nets[net]] = [nets[net], name];
  }
  return {
    name: subcircuit.name,
    nets,
    rails,
    ports,
    transistors: options.fingers ? devices : mergeFingers(devices, rails),
    shorts: kept.map(([one, other]) => [netOf(one), netOf(other)]),
    deviceCount: devices.length,
  };
}
