/** Circuits of atomic gates, each with one unbounded delay, among blocks that an area defines. Nets 0 to 2 are the constants. */
import type { Assignment } from "../../analysis/lists.ts";
import type { Span } from "../../text/scanner.ts";
import { type CellType, gateType } from "../cells.ts";
import { variable } from "../expression.ts";

interface ElementBase {
  /** A gate's output net, or a block's instance. */
  name: string;
  /** The net on each pin. */
  inputs: number[];
  outputs: number[];
  span: Span;
  /** Which of the files it comes from; absent if it was added. */
  file?: number;
  /** Left out of state strings. */
  isHidden?: boolean;
}

export interface Gate extends ElementBase {
  kind: "gate";
  /** With one output. */
  type: CellType;
  /** It holds no state, and follows its inputs within the same step. */
  isInstant: boolean;
  /** Set on a buffer that was added: the connection that it is in. */
  delays?: string;
}

export interface Block extends ElementBase {
  kind: "module";
  type: { name: string; inputs: string[]; outputs: string[] };
}

export interface Wiring<Own extends Block = Block> {
  name: string;
  nets: string[];
  inputs: number[];
  outputs: number[];
  elements: (Gate | Own)[];
}

export interface Port {
  net: number;
  span: Span;
}

/** One of a file's statements, or an entry of a flag, which has no place. */
export type PlacedAssignment = Assignment & { span?: Span };

/** One file, before it is joined with the others. */
export interface PartOf<Own extends Block> extends Omit<Wiring<Own>, "inputs" | "outputs"> {
  inputs: Port[];
  outputs: Port[];
  /** The initial values that its comments give, by net. */
  values: Map<number, number>;
  /** Those that its statements give, which may name anything in any of the files. */
  assignments: PlacedAssignment[];
}

/** The files as one, before it has delays or initial values. */
export interface CircuitOf<Own extends Block>
  extends Wiring<Own>, Pick<PartOf<Own>, "values" | "assignments"> {
  /** The nets of the ports of the first file. */
  ports: number[];
}

/** The type of every gate that is written as an expression, whose pins have no names of their own. */
export const EXPRESSION = "ASSIGN";

export const COPY = gateType(EXPRESSION, ["1"], variable("1"));

/** For each net, the index of the element that drives it, or -1. */
export function driversOf({ nets, elements }: Pick<Wiring, "nets" | "elements">): Int32Array {
  const drivers = new Int32Array(nets.length).fill(-1);
  elements.forEach(({ outputs }, index) => {
    for (const net of outputs) drivers[net] = index;
  });
  return drivers;
}

/** The net for each variable of a gate's function: that on a pin, or its own output. */
export function netsOfVariables({ type, inputs, outputs }: Gate): (variable: string) => number {
  const nets = new Map(type.inputs.map((name, pin) => [name, inputs[pin]]));
  return (name) => nets.get(name) ?? outputs[0];
}

export function edgeOf(name: string, value: number): string {
  return name + (value === 1 ? "+" : "-");
}
