/** The static CMOS realisation of one output of a cell, on whose transistors the stuck-open faults sit. */
import { type Expression, join, not, variable, variablesOf } from "../../netlist/expression.ts";

/** An inverting stage. In its pull-down AND is series and OR parallel; the pull-up is the dual. */
export interface Stage {
  /** The signal that it drives: `!PIN`, `!` for the one before a final inverter, or the empty name for the output. */
  output: string;
  /** Each occurrence of a signal is one n and one p transistor. */
  pullDown: Expression;
}

const MAX_PARITY_OPERANDS = 4;

/** Thrown for a function that has no realisation of a sensible size. */
export class TooManyOperands extends Error {}

/** The expression or its complement, with negation only on literals and nothing simplified. */
function pushNegations(expression: Expression, negated: boolean): Expression {
  if (expression.kind === "constant") return { ...expression, value: expression.value !== negated };
  if (expression.kind === "variable") return negated ? not(expression) : expression;
  if (expression.kind === "not") return pushNegations(expression.operand, !negated);
  const { kind, operands } = expression;
  if (kind !== "xor")
    return join(
      (kind === "and") === negated ? "or" : "and",
      operands.map((operand) => pushNegations(operand, negated)),
    );
  if (operands.length > MAX_PARITY_OPERANDS)
    throw new TooManyOperands(`an XOR of more than ${MAX_PARITY_OPERANDS} operands`);
  const [left, right] = [join("xor", operands.slice(0, -1)), operands[operands.length - 1]];
  const product = (leftNegated: boolean): Expression =>
    join("and", [pushNegations(left, leftNegated), pushNegations(right, leftNegated === negated)]);
  return join("or", [product(false), product(true)]);
}

/** A negated pin becomes the signal `!PIN`. */
function withInvertedSignals(expression: Expression): Expression {
  if (expression.kind === "not") return variable(`!${[...variablesOf(expression)][0]}`);
  return "operands" in expression
    ? { ...expression, operands: expression.operands.map(withInvertedSignals) }
    : expression;
}

/** In order from the pins to the output. */
export function stagesOf(expression: Expression, pins: string[]): Stage[] {
  const [inverse, direct] = [true, false].map((negated) =>
    withInvertedSignals(pushNegations(expression, negated)),
  );
  const invertedIn = (network: Expression): string[] =>
    pins.filter((pin) => variablesOf(network).has(`!${pin}`));
  if (invertedIn(inverse).length > 0 && invertedIn(direct).length === 0) {
    return [
      { output: "!", pullDown: direct },
      { output: "", pullDown: variable("!") },
    ];
  }
  return [
    ...invertedIn(inverse).map((pin) => ({ output: `!${pin}`, pullDown: variable(pin) })),
    { output: "", pullDown: inverse },
  ];
}
