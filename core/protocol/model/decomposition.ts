/** A network of commands, closed with its reflected specification, after Ebergen. */
import { groupBy } from "../../engines/combinatorics.ts";
import { CONSTANT_NAMES } from "../../netlist/design.ts";
import { UniqueNames } from "../../text/names.ts";
import { alphabetOf, NO_STATE } from "../commands/automaton.ts";
import { type Model, type Party, partyOf } from "./model.ts";
import { Command } from "./protocol.ts";

export interface Wiring {
  /** The symbols that nobody reads, or that nobody produces. */
  dangling: string[];
  outputInterference: string[];
}

export function wiringOf(network: Command[], { alphabet }: Command): Wiring {
  const produced = groupBy(
    [...alphabet.inputs, ...network.flatMap((member) => [...member.alphabet.outputs])],
    String,
  );
  const read = new Set([...alphabet.outputs, ...network.flatMap((member) => [...member.alphabet.inputs])]);
  const symbols = [...new Set([...produced.keys(), ...read])].sort();
  return {
    dangling: symbols.filter((symbol) => !produced.has(symbol) || !read.has(symbol)),
    outputInterference: symbols.filter((symbol) => (produced.get(symbol)?.length ?? 0) > 1),
  };
}

/** `pref[a?;b!]` */
const WIRE = {
  ...alphabetOf(["a"], ["b"]),
  size: 2,
  next: Int32Array.of(1, NO_STATE, NO_STATE, 0),
  accepting: Uint8Array.of(1, 1),
};

/** If it `isEnclosed`, each component has private symbols such as `a@C1`, and a wire joins each to the public one. */
export function closedNetwork(name: string, network: Command[], wanted: Command, isEnclosed: boolean): Model {
  const nets = [
    ...CONSTANT_NAMES,
    ...new Set([wanted, ...network].flatMap(({ alphabet }) => alphabet.symbols)),
  ];
  const numbers = new Map(nets.map((symbol, net) => [symbol, net]));
  const netOf = (symbol: string): number => numbers.get(symbol) as number;
  const [netNames, partyNames] = [new UniqueNames(nets), new UniqueNames()];

  const enclosed = (member: Command, own: string): Party[] => {
    const { symbols, inputs } = member.alphabet;
    const copies = new Map(
      symbols.map((symbol) => [symbol, nets.push(netNames.claim(`${symbol}@${own}`)) - 1]),
    );
    const wires = [...copies].map(([symbol, copy]) => {
      const [from, to] = inputs.has(symbol) ? [netOf(symbol), copy] : [copy, netOf(symbol)];
      const wire = new Command("WIRE", member.span, WIRE);
      return partyOf(wire, (end) => (end === "a" ? from : to), partyNames.claim(`wire ${nets[copy]}`));
    });
    return [partyOf(member, (symbol) => copies.get(symbol) as number, own), ...wires];
  };
  const components = network.flatMap((member) => {
    const own = partyNames.claim(member.name);
    return isEnclosed ? enclosed(member, own) : [partyOf(member, netOf, own)];
  });
  const specification = partyOf(wanted, netOf);
  return {
    name,
    nets,
    inputs: specification.inputs,
    outputs: specification.outputs,
    elements: components,
    specification,
    components,
    gates: [],
    instants: [],
    hasLevels: false,
    start: new Uint8Array(nets.length),
    inertial: new Set(),
    rivals: new Map(),
  };
}
