/** Gates, commands and graphs that step on shared signals. An event is the number of the net that it inverts. */
import { type Block, edgeOf, type Gate, type Wiring } from "../../netlist/atomic/model.ts";
import type { Protocol } from "./protocol.ts";

/** A protocol among the nets: a component of the implementation, or the specification. */
export interface Party extends Block {
  protocol: Protocol;
  /** For each of its symbols. */
  nets: number[];
}

/** Its `inputs` are the nets that the environment drives. */
export interface Model extends Wiring<Party> {
  specification?: Party;
  components: Party[];
  /** Those with a delay. */
  gates: Gate[];
  /** The others, each after those that it reads. */
  instants: Gate[];
  /** Whether the values of the signals are part of a state. In trace theory they are not. */
  hasLevels: boolean;
  start: Uint8Array;
  /** The nets of the gates whose hazards are not reported. */
  inertial: Set<number>;
  /** By the net of a grant, that of the grant which may disable it. */
  rivals: Map<number, number>;
}

export function partyOf(protocol: Protocol, netOf: (symbol: string) => number, name = protocol.name): Party {
  const { symbols, inputs, outputs } = protocol.alphabet;
  const type = {
    name: protocol.name,
    inputs: symbols.filter((symbol) => inputs.has(symbol)),
    outputs: symbols.filter((symbol) => outputs.has(symbol)),
  };
  return {
    kind: "module",
    name,
    span: protocol.span,
    type,
    protocol,
    nets: symbols.map(netOf),
    inputs: type.inputs.map(netOf),
    outputs: type.outputs.map(netOf),
  };
}

/** The specification first. */
export function partiesOf({ specification, components }: Model): Party[] {
  return specification ? [specification, ...components] : components;
}

/** The nets that make events. */
export function signalsOf({ inputs, gates, components }: Model): number[] {
  return [...inputs, ...[...gates, ...components].flatMap(({ outputs }) => outputs)];
}

export function internalsOf(model: Model): Set<number> {
  const visible = new Set(model.specification?.nets);
  return new Set(signalsOf(model).filter((net) => !visible.has(net)));
}

export function driverOf({ elements }: Model, net: number): Gate | Party | undefined {
  return elements.find(({ outputs }) => outputs.includes(net));
}

/** `a+` and `a-`; or, with no levels, `a`. */
export function spellEvents({ nets, start, hasLevels }: Model, events: number[]): string[] {
  const values = start.slice();
  return events.map((net) => (hasLevels ? edgeOf(nets[net], (values[net] ^= 1)) : nets[net]));
}
