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

/** Puts an expression in place of each variable for which `replace` gives one. */
export function substitute(
  expression: Expression,
  replace: (name: string) => Expression | undefined,
): Expression {
  switch (expression.kind) {
    case "constant":
      return expression;
    case "variable":
      return replace(expression.name) ?? expression;
    case "not":
      return not(substitute(expression.operand, replace));
    default:
      return {
        kind: expression.kind,
        operands: expression.operands.map((part) => substitute(part, replace)),
      };
  }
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

const [POSITIVE, NEGATIVE, BOTH] = [1, 2, 3];

/** The polarities in which each variable occurs. Below an XOR it has both. */
function polaritiesOf(
  expression: Expression,
  polarity = POSITIVE,
  found = new Map<string, number>(),
): Map<string, number> {
  if (expression.kind === "variable")
    found.set(expression.name, (found.get(expression.name) ?? 0) | polarity);
  else if (expression.kind === "not")
    polaritiesOf(
      expression.operand,
      polarity === BOTH ? BOTH : polarity === POSITIVE ? NEGATIVE : POSITIVE,
      found,
    );
  else if (expression.kind !== "constant") {
    for (const operand of expression.operands)
      polaritiesOf(operand, expression.kind === "xor" ? BOTH : polarity, found);
  }
  return found;
}

/** Of the variables that occur in both polarities, the one that most operands share, if two do. */
export function splitVariable(
  expression: Extract<Expression, { operands: Expression[] }>,
): string | undefined {
  const polarities = polaritiesOf(expression);
  const counts = new Map<string, number>();
  let best: string | undefined;
  let most = 1;
  for (const name of expression.operands.flatMap((operand) => [...polaritiesOf(operand).keys()])) {
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    if (count > most && polarities.get(name) === BOTH) [best, most] = [name, count];
  }
  return best;
}
