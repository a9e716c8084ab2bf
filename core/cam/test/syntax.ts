/** A CAM test as it is written, for any size. Each name is spelt as where it is first assigned. */
import type { Source } from "../../analysis/contract.ts";
import type { Span } from "../../text/scanner.ts";
import type { Output } from "../model.ts";
import type { Settings } from "../options.ts";
import type { Kind, Origin } from "./trace.ts";

/** From the loosest to the tightest, as in C. */
export const PRECEDENCE = [
  ["||"],
  ["&&"],
  ["|"],
  ["^"],
  ["&"],
  ["==", "!="],
  ["<", "<=", ">", ">="],
  ["<<", ">>"],
  ["+", "-"],
  ["*", "/", "%"],
] as const;
export type BinaryOperator = (typeof PRECEDENCE)[number][number];
export type UnaryOperator = "-" | "~" | "!" | "clog2" | "bg";

export type Expression = { span: Span; operands: Expression[] } & (
  | { kind: "number"; value: bigint }
  // N and B are variables too.
  | { kind: "variable"; name: string }
  | { kind: "unary"; operator: UnaryOperator }
  | { kind: "binary"; operator: BinaryOperator }
  | { kind: "choice" }
);

/** Digits, with bit 0 last, are repeated to fill the word. */
export type Data = Expression | { kind: "digits"; digits: string };

export type Bulk = "all" | "even" | "odd";

export interface WrittenOperation {
  kind: Kind;
  data?: Data;
  mask?: Data;
  only?: Expression;
  /** Of `w`, `r` and `e`. Where none is written, it is `i`. */
  address?: Expression;
  bulk?: Bulk;
  /** No value stands for `none`. */
  expects: { output: Output; value?: Expression }[];
  span: Span;
  origin: Origin;
}

export interface Cycle {
  kind: "cycle";
  operations: WrittenOperation[];
}

/** `from` and `to` of `any` are those of `up`; see `boundsOf`. */
export interface RangeLoop {
  kind: "range";
  form: "up" | "down" | "any" | "bits" | "for";
  variable: string;
  from: Expression;
  to: Expression;
  step: Expression;
  isDown: boolean;
  body: Item[];
  span: Span;
}

export interface ListLoop {
  kind: "list";
  variable: string;
  values: Expression[];
  body: Item[];
  span: Span;
}

export interface Assignment {
  kind: "let";
  variable: string;
  value: Expression;
}

export type Loop = RangeLoop | ListLoop;
export type Item = Cycle | Loop | Assignment | { kind: "if"; condition: Expression; body: Item[] };

export interface CamTest {
  /** That of its source. */
  name: string;
  source: Source;
  settings: Settings;
  params: Assignment[];
  needs: Expression[];
  length?: Expression;
  /** Set on a test that has no steps and is known only by its cost: its key in `CITED_COSTS`. */
  cited?: string;
  items: Item[];
}

export type Direction = "up" | "down";

export function boundsOf(loop: RangeLoop, any: Direction): Pick<RangeLoop, "from" | "to" | "isDown"> {
  return loop.form === "any" && any === "down" ? { from: loop.to, to: loop.from, isDown: true } : loop;
}

/** The items and all that they hold, in the order of the text. */
export function itemsIn(items: Item[]): Item[] {
  return items.flatMap((item) => ("body" in item ? [item, ...itemsIn(item.body)] : [item]));
}

export function operationsIn(items: Item[]): WrittenOperation[] {
  return itemsIn(items).flatMap((item) => (item.kind === "cycle" ? item.operations : []));
}

export function variablesOf(expression: Expression): string[] {
  return expression.kind === "variable" ? [expression.name] : expression.operands.flatMap(variablesOf);
}

/** What decides how often the body of an item runs. */
export function controlsOf(item: Item): Expression[] {
  if (item.kind === "range") return [item.from, item.to, item.step];
  if (item.kind === "list") return item.values;
  return item.kind === "if" ? [item.condition] : [];
}

export function numberAt(span: Span, value: bigint): Expression {
  return { kind: "number", value, span, operands: [] };
}

export function variableAt(span: Span, name: string): Expression & { kind: "variable" } {
  return { kind: "variable", name, span, operands: [] };
}

export function binaryOf(operator: BinaryOperator, left: Expression, right: Expression): Expression {
  return { kind: "binary", operator, span: left.span, operands: [left, right] };
}
