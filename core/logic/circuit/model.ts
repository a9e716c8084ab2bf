/** The flat circuit that every netlist becomes: nets with one driver each, gates, flip-flops and ports. */
import { type FlatCell, UNCONNECTED } from "../../netlist/flatten.ts";

/** A gate or a flip-flop. An output that is not connected has the net UNCONNECTED. */
export type Cell = FlatCell;

/** A reader of a net that can be observed: an input pin of a gate, a data pin of a flip-flop, or an output port. */
export type Sink = { cell: Cell; pin: number } | { port: string };

export interface Net {
  name: string;
  /** Set on a constant and on an undriven net, which have no stem. */
  constant?: "0" | "1" | "x";
  hasStem: boolean;
  sinks: Sink[];
}

/** What a tester does with a port of the clock network. */
export type PortDrive = "pulsed" | "0" | "1";

export interface Circuit {
  name: string;
  /** By number. Nets that were joined to another, or that belong to the clock network, have no stem and no sinks. */
  nets: Net[];
  /** Without the clocks. */
  inputs: { name: string; net: number }[];
  outputs: { name: string; net: number }[];
  clocks: string[];
  /** For those clocks that reach the flip-flops through no other gates than buffers and inverters. */
  clockDrives: Map<string, PortDrive>;
  /** Each after the gates that drive it. */
  gates: Cell[];
  /** In file order. */
  flipFlops: Cell[];
  /** The most gates on a path. */
  depth: number;
}

export type Scan = "full" | "none";

export function columnsOf({ inputs, flipFlops }: Circuit, scan: Scan): string[] {
  return [...inputs, ...(scan === "full" ? flipFlops : [])].map(({ name }) => name);
}

export function observedOf({ outputs, flipFlops }: Circuit, scan: Scan): string[] {
  return [
    ...outputs.map(({ name }) => name),
    ...(scan === "full" ? flipFlops : []).map(({ name }) => `${name}.next`),
  ];
}

/** Whether the circuit itself brings in an X, whatever the patterns are. */
export function hasUnknownConstants({ nets }: Circuit): boolean {
  return nets.some(({ constant, sinks }) => constant === "x" && sinks.length > 0);
}

/** The path of the instance that it lies in. A netlist that synthesis has flattened may keep that in its names. */
export function moduleOf({ name }: Cell): string | undefined {
  const end = name.lastIndexOf("/");
  return end > 0 ? name.slice(0, end) : undefined;
}

export function connectedOutputs({ outputs }: Cell): number[] {
  return outputs.includes(UNCONNECTED) ? outputs.filter((net) => net !== UNCONNECTED) : outputs;
}
