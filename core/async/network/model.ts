/** Networks of gates and Moore modules on binary nets, after Brzozowski and Zhang. Nets 0 to 2 are the constants. */
import { type CellType, gateType } from "../../netlist/cells.ts";
import { UNKNOWN } from "../../netlist/design.ts";
import { variable } from "../../netlist/expression.ts";
import type { GateEvaluator } from "../../netlist/ternary.ts";
import type { Span } from "../../text/scanner.ts";
import type { ModuleType } from "./module-type.ts";

interface ElementBase {
  /** That of its variable: a gate's output net, or a module's instance. */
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

export interface Module extends ElementBase {
  kind: "module";
  type: ModuleType;
  /** Its initial state. */
  start: number;
}

export type Element = Gate | Module;

export interface Port {
  net: number;
  span: Span;
}

/** One file, before it is joined with the others. */
export interface Part {
  name: string;
  nets: string[];
  inputs: Port[];
  outputs: Port[];
  elements: Element[];
  /** The initial values that its comments give, by net. */
  values: Map<number, number>;
  /** Those that its statements give, which may name anything in any of the files. */
  assignments: Assignment[];
}

export interface Assignment {
  name: string;
  value: string;
  /** Absent if it comes from a flag. */
  span?: Span;
}

export interface Network {
  name: string;
  nets: string[];
  inputs: number[];
  outputs: number[];
  /** In order of definition, and then the added buffers. */
  elements: Element[];
  /** The instantaneous gates, each after those that it reads. */
  instants: Gate[];
  /** The initial value of each net. */
  start: Uint8Array;
  evaluatorOf(type: CellType): GateEvaluator;
}

/** One input pin. */
export interface Connection {
  name: string;
  net: number;
  element: number;
  pin: number;
}

/** The type of every gate that is written as an expression, whose pins have no names of their own. */
export const EXPRESSION = "ASSIGN";

export const COPY = gateType(EXPRESSION, ["1"], variable("1"));

export function holdsState(element: Element): boolean {
  return element.kind === "module" || !element.isInstant;
}

export function connectionsOf({ nets, elements }: Pick<Network, "nets" | "elements">): Connection[] {
  return elements.flatMap(({ name, inputs }, element) => {
    const counts = new Map<number, number>();
    return inputs.flatMap((net, pin) => {
      const count = (counts.get(net) ?? 0) + 1;
      counts.set(net, count);
      return net <= UNKNOWN
        ? []
        : [{ name: `${nets[net]}@${name}${count > 1 ? `/${count}` : ""}`, net, element, pin }];
    });
  });
}

/** For each net, the index of the element that drives it, or -1. */
export function driversOf({ nets, elements }: Pick<Network, "nets" | "elements">): Int32Array {
  const drivers = new Int32Array(nets.length).fill(-1);
  elements.forEach(({ outputs }, index) => {
    for (const net of outputs) drivers[net] = index;
  });
  return drivers;
}

/** The nets that are inputs or have a driver, since a wire may be declared and never used. Fewer are quicker to list. */
export function netsByName(
  { nets, inputs, elements }: Pick<Network, "nets" | "inputs" | "elements">,
  wanted?: Set<string>,
): Map<string, number> {
  const named = new Map<string, number>();
  const add = (net: number): unknown => wanted?.has(nets[net]) !== false && named.set(nets[net], net);
  inputs.forEach(add);
  for (const { outputs } of elements) outputs.forEach(add);
  return named;
}
