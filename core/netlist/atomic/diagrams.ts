/** The functions of gates as decision diagrams. */
import { type Bdd, FALSE, TRUE } from "../../engines/bdd/manager.ts";
import type { Expression } from "../expression.ts";
import { type Gate, netsOfVariables } from "./model.ts";

export function diagramOf(bdd: Bdd, expression: Expression, operand: (name: string) => number): number {
  if (expression.kind === "constant") return expression.value ? TRUE : FALSE;
  if (expression.kind === "variable") return operand(expression.name);
  if (expression.kind === "not") return bdd.not(diagramOf(bdd, expression.operand, operand));
  const parts = expression.operands.map((part) => diagramOf(bdd, part, operand));
  if (expression.kind === "xor") return parts.reduce((parity, part) => bdd.xor(parity, part));
  return expression.kind === "and" ? bdd.all(parts) : bdd.any(parts);
}

/** What a gate tends to, given the diagram of each net. */
export function gateDiagram(bdd: Bdd, gate: Gate, diagramOfNet: (net: number) => number): number {
  const netOf = netsOfVariables(gate);
  return diagramOf(bdd, gate.type.outputs[0].function, (name) => diagramOfNet(netOf(name)));
}
