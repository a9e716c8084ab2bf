/** Boolean functions as they were written. Every format's grammar gives this one tree, unsimplified. */

export type Junction = "and" | "or" | "xor";

export type Expression =
  | { kind: "constant"; value: boolean }
  | { kind: "variable"; name: string }
  | { kind: "not"; operand: Expression }
  | { kind: Junction; operands: Expression[] };

export const constant = (value: boolean): Expression => ({ kind: "constant", value });
export const variable = (name: string): Expression => ({ kind: "variable", name });
export const not = (operand: Expression): Expression => ({ kind: "not", operand });

export function join(kind: Junction, operands: Expression[]): Expression {
  if (operands.length === 0) return constant(kind === "and");
  return operands.length === 1 ? operands[0] : { kind, operands };
}

export function choose(condition: Expression, whenTrue: Expression, whenFalse: Expression): Expression {
  return join("or", [join("and", [condition, whenTrue]), join("and", [not(condition), whenFalse])]);
}

/** In order of first appearance. */
export function variablesOf(expression: Expression, found = new Set<string>()): Set<string> {
  if (expression.kind === "variable") found.add(expression.name);
  else if (expression.kind === "not") variablesOf(expression.operand, found);
  else if (expression.kind !== "constant")
    for (const operand of expression.operands) variablesOf(operand, found);
  return found;
}

function negate(expression: Expression): Expression {
  return expression.kind === "constant" ? constant(!expression.value) : not(expression);
}

/** The function with one variable fixed, and all constants folded away unless it is one. */
export function restrict(expression: Expression, name: string | undefined, value: boolean): Expression {
  if (expression.kind === "constant") return expression;
  if (expression.kind === "variable") return expression.name === name ? constant(value) : expression;
  if (expression.kind === "not") return negate(restrict(expression.operand, name, value));
  const operands = expression.operands.map((operand) => restrict(operand, name, value));
  const values = operands.flatMap((operand) => (operand.kind === "constant" ? [operand.value] : []));
  const rest = join(
    expression.kind,
    operands.filter((operand) => operand.kind !== "constant"),
  );
  if (expression.kind === "xor") return values.filter(Boolean).length % 2 === 0 ? rest : negate(rest);
  const dominant = expression.kind === "or";
  return values.includes(dominant) ? constant(dominant) : rest;
}

/** Whether two trees are one function. It splits on variables, first on those that only one of them has. */
export function areEquivalent(first: Expression, second: Expression, checkpoint?: () => void): boolean {
  const pending = [[first, second].map((expression) => restrict(expression, undefined, false))];
  for (let pair = pending.pop(); pair; pair = pending.pop()) {
    checkpoint?.();
    const [one, other] = pair;
    if (JSON.stringify(one) === JSON.stringify(other)) continue;
    const [ofOne, ofOther] = [variablesOf(one), variablesOf(other)];
    const names = [...ofOne, ...ofOther];
    if (names.length === 0) return false;
    const name = names.find((candidate) => ofOne.has(candidate) !== ofOther.has(candidate)) ?? names[0];
    for (const value of [false, true])
      pending.push([restrict(one, name, value), restrict(other, name, value)]);
  }
  return true;
}
