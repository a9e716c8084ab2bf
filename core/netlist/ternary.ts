/** The value of a whole gate on 0, 1 and X: known exactly when every way of resolving the unknown pins agrees. */
import { remembered } from "../engines/memo.ts";
import type { CellType } from "./cells.ts";
import { constant, type Expression, restrict, splitVariable, substitute } from "./expression.ts";

export const X = 2;
export const DIGITS = "01X";

/** Takes the value of each net, the net on each pin, and the gate's own value. */
export type GateEvaluator = (values: Uint8Array, pins: number[], own: number) => number;

const MOST_OPERANDS_TABLED = 8;
const UNTABLED = 3;

/** For an expression without constants, whose variables are all X. One whose two polarities would meet is split on. */
function resolve(expression: Expression, checkpoint: () => void): number {
  if (expression.kind === "constant") return Number(expression.value);
  if (expression.kind === "variable") return X;
  if (expression.kind === "not") return [1, 0, X][resolve(expression.operand, checkpoint)];
  const name = splitVariable(expression);
  if (name !== undefined) {
    checkpoint();
    const low = resolve(restrict(expression, name, false), checkpoint);
    return low !== X && low === resolve(restrict(expression, name, true), checkpoint) ? low : X;
  }
  const values = expression.operands.map((operand) => resolve(operand, checkpoint));
  const dominant = Number(expression.kind === "or");
  if (expression.kind !== "xor" && values.includes(dominant)) return dominant;
  if (values.includes(X)) return X;
  return expression.kind === "xor" ? values.reduce((parity, value) => parity ^ value) : 1 - dominant;
}

/** For a type with one output. A small gate's values are tabled as they are needed. */
export function evaluatorOf({ inputs, outputs, self }: CellType, checkpoint: () => void): GateEvaluator {
  const pinOf = new Map(inputs.map((name, pin) => [name, pin]));
  const evaluate: GateEvaluator = (values, pins, own) => {
    const known = substitute(outputs[0].function, (name) => {
      const value = name === self ? own : values[pins[pinOf.get(name) as number]];
      return value === X ? undefined : constant(value === 1);
    });
    return resolve(restrict(known, undefined, false), checkpoint);
  };
  const operands = inputs.length + Number(self !== undefined);
  if (operands > MOST_OPERANDS_TABLED) return evaluate;
  const table = new Uint8Array(3 ** operands).fill(UNTABLED);
  return (values, pins, own) => {
    let entry = self === undefined ? 0 : own;
    for (let pin = 0; pin < pins.length; pin++) entry = 3 * entry + values[pins[pin]];
    if (table[entry] === UNTABLED) table[entry] = evaluate(values, pins, own);
    return table[entry];
  };
}

/** `evaluatorOf`, which makes one evaluator for each type. */
export function sharedEvaluators(checkpoint: () => void): (type: CellType) => GateEvaluator {
  const known = new Map<CellType, GateEvaluator>();
  return (type) => remembered(known, type, () => evaluatorOf(type, checkpoint));
}

/** The least upper bound: the value that both have, else X. */
export function lub(one: number, other: number): number {
  return one === other ? one : X;
}

/** Raises a bound, in place, so that it holds these values too. */
export function widen(bound: Uint8Array, values: Uint8Array): void {
  for (let index = 0; index < values.length; index++) bound[index] = lub(bound[index], values[index]);
}
