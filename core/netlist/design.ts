/**
 * A design as its file gives it, in any format: modules of instances on one-bit nets. It is judged on syntax alone,
 * so it may have loops, undriven nets, repeated instance names and statements that no area supports.
 */
import { limitError } from "../analysis/errors.ts";
import { formatCount } from "../analysis/format.ts";
import { errorAt, locate, type Span } from "../text/scanner.ts";
import type { CellType } from "./cells.ts";
import type { Expression } from "./expression.ts";

/** The first nets of every module are the constants. */
export const [ZERO, ONE, UNKNOWN] = [0, 1, 2];
export const CONSTANT_NAMES = ["1'b0", "1'b1", "1'bx"];

/** The most nets, or instances, in a module or in a flattened design. */
const MAX_SIZE = 10_000_000;

export function checkSize(size: number, span: Span): void {
  if (size <= MAX_SIZE) return;
  throw limitError(
    `the design has more than ${formatCount(MAX_SIZE)} nets or instances`,
    "Analyse its blocks one by one.",
    locate(span),
  );
}

/** A `?:` reads its condition twice, so nesting in conditions doubles a function at each level. */
const MAX_OPERANDS = 2_000_000;

export function checkFunctionSize(expression: Expression, span: Span): void {
  const pending = [expression];
  for (let count = 0, part = pending.pop(); part; part = pending.pop()) {
    if (++count > MAX_OPERANDS)
      throw limitError(
        `written out, this function has more than ${formatCount(MAX_OPERANDS)} operands`,
        "Split it into several gates.",
        locate(span),
      );
    if (part.kind === "not") pending.push(part.operand);
    else if ("operands" in part) for (const operand of part.operands) pending.push(operand);
  }
}

export interface Port {
  name: string;
  direction: "input" | "output" | "inout";
  /** From the left index to the right. */
  nets: number[];
  span: Span;
}

/** Left to right; empty if nothing is connected. */
export function refuseInoutPorts(ports: Port[]): void {
  const inout = ports.find(({ direction }) => direction === "inout");
  if (inout) throw errorAt(inout.span, `${inout.name} is an inout port, which is not supported`);
}

export interface Connection {
  pin?: string;
  nets: number[];
}

interface Located {
  span: Span;
  /** A `#` delay, as written. */
  delay?: string;
}

export type Item = Located &
  (
    | /** A cell whose type the format itself defines, with its nets in the order of the type's pins. Unless `isNamed`, it has its net's name. */
      {
        kind: "cell";
        name: string;
        isNamed?: boolean;
        type: CellType;
        inputs: number[];
        outputs: number[];
      } /** Of a module or a library cell, which is looked up when the design is flattened. */
    | {
        kind: "instance";
        name: string;
        type: string;
        connections: Connection[];
      } /** A plain assignment, which is wiring to some areas and a gate to others. */
    | {
        kind: "copy";
        from: number;
        to: number;
      } /** An error only if its module is used. `unread` has the words of the rest of the module. */
    | { kind: "unsupported"; what: string; unread?: Set<string> }
  );

export class Module {
  readonly name: string;
  readonly span: Span;
  readonly netNames = [...CONSTANT_NAMES];
  /** The nets that are bits of a bus, since an escaped name may look like one. */
  readonly busBits = new Set<number>();
  readonly ports: Port[] = [];
  readonly items: Item[] = [];
  /** Its `//` comments, which may give initial values and mark short delays. */
  readonly comments: { text: string; offset: number }[] = [];
  readonly #netsByName = new Map<string, number>();

  constructor(name: string, span: Span) {
    this.name = name;
    this.span = span;
  }

  addNet(name: string): number {
    return this.netNames.push(name) - 1;
  }

  /** For formats without buses, where a name is a net. */
  netNamed(name: string): number {
    let net = this.#netsByName.get(name);
    if (net === undefined) this.#netsByName.set(name, (net = this.addNet(name)));
    return net;
  }
}

export interface Design {
  modules: Module[];
  /** Set if the format says which module is the top. */
  top?: Module;
}

/** Also those that a module may instantiate where it could not be read. */
export function instantiatedTypes({ modules }: Design): Set<string> {
  const types = new Set<string>();
  for (const { name, items } of modules) {
    for (const item of items) {
      if (item.kind === "instance") types.add(item.type);
      else if (item.kind === "unsupported")
        for (const word of item.unread ?? []) if (word !== name) types.add(word);
    }
  }
  return types;
}

/** Declares one-bit ports. Naming one again in the same direction changes nothing. */
export function portDeclarer(
  module: Module,
): (name: string, direction: Port["direction"], span: Span) => void {
  const declared = new Set<string>();
  return (name, direction, span) => {
    if (declared.has(`${direction} ${name}`)) return;
    declared.add(`${direction} ${name}`);
    module.ports.push({ name, direction, nets: [module.netNamed(name)], span });
  };
}
