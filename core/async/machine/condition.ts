/** A condition on the nets of a state, written as an expression of `.mnet`. */
import { didYouMean } from "../../analysis/suggest.ts";
import { type Expression, variable } from "../../netlist/expression.ts";
import { errorAt, Scanner } from "../../text/scanner.ts";
import { LEXICON, readExpression } from "../network/mnet-syntax.ts";
import { netsByName } from "../network/model.ts";
import type { Machine } from "./machine.ts";

export interface Condition {
  /** Its variables are indices into `nets`. */
  expression: Expression;
  nets: number[];
  holds: (state: Int32Array) => boolean;
}

function testOf(expression: Expression): (values: Uint8Array) => boolean {
  if (expression.kind === "constant") return () => expression.value;
  if (expression.kind === "variable") {
    const index = Number(expression.name);
    return (values) => values[index] === 1;
  }
  const parts = (expression.kind === "not" ? [expression.operand] : expression.operands).map(testOf);
  if (expression.kind === "not") return (values) => !parts[0](values);
  if (expression.kind === "xor")
    return (values) => parts.reduce((parity, part) => parity !== part(values), false);
  return expression.kind === "and"
    ? (values) => parts.every((part) => part(values))
    : (values) => parts.some((part) => part(values));
}

/** Errors name `source` as the place of the text. */
export function readCondition(machine: Machine, source: string, text: string): Condition {
  const scanner = new Scanner({ name: source, text }, LEXICON);
  const known = netsByName(machine.network);
  const nets: number[] = [];
  const expression = readExpression(scanner, (name = "self", span) => {
    const net = known.get(name);
    if (net === undefined) throw errorAt(span, `there is no net "${name}"`, didYouMean(name, known.keys()));
    return variable(String(nets.push(net) - 1));
  });
  if (!scanner.is("")) throw scanner.unexpected("an operator");
  const [probe, test] = [machine.probe(nets), testOf(expression)];
  return { expression, nets, holds: (state) => test(probe(state)) };
}
