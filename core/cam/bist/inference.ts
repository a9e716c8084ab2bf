/**
 * Finds a short expression of the registers for what one operation of a test expects, so that no table of responses
 * is needed. It is a decision list, `condition ? term : …`, learned greedily (Rivest, "Learning Decision Lists") from a
 * few passes, tried on all, and learned again with those on which it was wrong.
 */
import { FaultlineError } from "../../analysis/errors.ts";
import type { Span } from "../../text/scanner.ts";
import type { Scope } from "../test/scope.ts";
import { binaryOf, type Expression, numberAt, variableAt } from "../test/syntax.ts";

/** One number to explain, at each pass through an operation. */
export interface Problem {
  scope: Scope;
  span: Span;
  passes: number;
  /** Gives the registers of `scope` their values at a pass. */
  enter(pass: number): void;
  /** The registers that differ between passes. */
  registers: string[];
  /** Expressions of the test that the number may follow. */
  guesses: Expression[];
  /** A number follows a term by an offset, and a set of digits by a fixed pattern of inversions. */
  nature: "flag" | "number" | "digits";
  wanted(pass: number): bigint;
  /** The bits of it that count. */
  counted(pass: number): bigint;
}

const [MOST_RULES, MOST_ROUNDS] = [6, 16];

/** An expression with the sampled passes on which it is right, or holds, as a set of bits. */
type Tried = [Expression, bigint];

function sizeOf(set: bigint): number {
  return set.toString(2).replaceAll("0", "").length;
}

/** Undefined where it cannot be evaluated. */
function evaluator({ scope }: Problem, expression: Expression): () => bigint | undefined {
  const evaluate = scope.compile(expression);
  return () => {
    try {
      return evaluate();
    } catch (error) {
      if (error instanceof FaultlineError) return undefined;
      throw error;
    }
  };
}

function isRight(problem: Problem, pass: number, value: bigint | undefined): boolean {
  return value !== undefined && ((value ^ problem.wanted(pass)) & problem.counted(pass)) === 0n;
}

class Learner {
  readonly #problem: Problem;
  readonly #sample: number[];

  constructor(problem: Problem, sample: number[]) {
    this.#problem = problem;
    this.#sample = sample;
  }

  learn(): Expression | undefined {
    const terms = this.#terms();
    let conditions: Tried[] | undefined;
    const rules: [condition: Expression, term: Expression][] = [];
    for (let open = this.#setOf(() => true); ;) {
      const rest = terms.find(([, right]) => (open & ~right) === 0n)?.[0];
      if (rest)
        return rules.reduceRight<Expression>(
          (otherwise, rule) => ({ kind: "choice", span: rest.span, operands: [...rule, otherwise] }),
          rest,
        );
      let best: { rule: [Expression, Expression]; settled: bigint } | undefined;
      for (const [condition, holds] of (conditions ??= this.#conditions())) {
        const settled = holds & open;
        if (sizeOf(settled) <= sizeOf(best?.settled ?? 0n)) continue;
        const term = terms.find(([, right]) => (settled & ~right) === 0n)?.[0];
        if (term) best = { rule: [condition, term], settled };
      }
      if (!best || rules.length === MOST_RULES) return undefined;
      rules.push(best.rule);
      open &= ~best.settled;
    }
  }

  #number(value: bigint): Expression {
    return numberAt(this.#problem.span, value);
  }

  #setOf(isIn: (place: number) => boolean): bigint {
    return this.#sample.reduce((set, _, place) => (isIn(place) ? set | (1n << BigInt(place)) : set), 0n);
  }

  #valuesOf(expression: Expression): (bigint | undefined)[] {
    const evaluate = evaluator(this.#problem, expression);
    return this.#sample.map((pass) => {
      this.#problem.enter(pass);
      return evaluate();
    });
  }

  #variables(): Expression[] {
    return this.#problem.registers.map((name) => variableAt(this.#problem.span, name));
  }

  /** What the number may follow, simplest first. Digits may follow one bit, or all the bits below it. */
  #shapes(): Expression[] {
    const [{ nature, guesses, span }, one] = [this.#problem, this.#number(1n)];
    if (nature === "flag") return guesses;
    const negated = this.#variables().map((variable): Expression => ({
      kind: "unary",
      operator: "-",
      span,
      operands: [variable],
    }));
    if (nature === "number") return [...guesses, ...this.#variables(), ...negated];
    const powers = this.#variables().flatMap((variable) => [
      binaryOf("<<", one, variable),
      binaryOf("<<", this.#number(2n), variable),
      binaryOf(">>", binaryOf("<<", one, variable), one),
    ]);
    return [...guesses, ...this.#variables(), ...powers, ...powers.map((power) => binaryOf("-", power, one))];
  }

  #terms(): Tried[] {
    const [problem, sample] = [this.#problem, this.#sample];
    const wanted = sample.map((pass) => problem.wanted(pass));
    const rightWith = (valueAt: (place: number) => bigint | undefined): bigint =>
      this.#setOf((place) => isRight(problem, sample[place], valueAt(place)));
    const constants = new Set([...wanted, wanted.reduce((all, value) => all | value, 0n)]);
    const terms = [...constants].map((value): Tried => [this.#number(value), rightWith(() => value)]);
    const isOffset = problem.nature === "number";
    for (const shape of this.#shapes()) {
      const values = this.#valuesOf(shape);
      const changes = values.flatMap((value, place) => {
        if (value === undefined) return [];
        return [isOffset ? wanted[place] - value : (wanted[place] ^ value) & problem.counted(sample[place])];
      });
      for (const change of new Set([0n, -1n, ...changes])) {
        const right = rightWith((place) => {
          const value = values[place];
          return value === undefined ? undefined : isOffset ? value + change : value ^ change;
        });
        const [operator, operand] = !isOffset
          ? (["^", change] as const)
          : change < 0n
            ? (["-", -change] as const)
            : (["+", change] as const);
        terms.push([change === 0n ? shape : binaryOf(operator, shape, this.#number(operand)), right]);
      }
    }
    return terms;
  }

  #conditions(): Tried[] {
    const variables = this.#variables();
    const conditions = variables.flatMap((variable, place) => {
      const seen = [...new Set(this.#valuesOf(variable))].map((value) => this.#number(value as bigint));
      const sides = [...seen, ...variables.slice(0, place)];
      return [
        ...sides.flatMap((side) =>
          (["==", "!="] as const).map((operator) => binaryOf(operator, variable, side)),
        ),
        ...[0n, 1n].map((parity) =>
          binaryOf("==", binaryOf("&", variable, this.#number(1n)), this.#number(parity)),
        ),
        ...sides.flatMap((side) =>
          (["<", ">"] as const).map((operator) => binaryOf(operator, variable, side)),
        ),
      ];
    });
    return conditions.map((condition) => {
      const values = this.#valuesOf(condition);
      return [condition, this.#setOf((place) => values[place] === 1n)];
    });
  }
}

/** The first and the last pass on which it is wrong. */
function mistakesOf(problem: Problem, expression: Expression): number[] {
  const evaluate = evaluator(problem, expression);
  const isWrong = (pass: number): boolean => {
    problem.enter(pass);
    return !isRight(problem, pass, evaluate());
  };
  let [first, last] = [0, problem.passes - 1];
  while (first <= last && !isWrong(first)) first++;
  if (first > last) return [];
  while (!isWrong(last)) last--;
  return [first, last];
}

/** An expression that is right on every pass, if a short one is found. */
export function infer(problem: Problem, checkpoint: () => void): Expression | undefined {
  if (problem.passes === 0) return numberAt(problem.span, 0n);
  const sample = new Set([0]);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    checkpoint();
    const expression = new Learner(problem, [...sample]).learn();
    const mistakes = expression ? mistakesOf(problem, expression) : [];
    if (mistakes.length === 0) return expression;
    // With their neighbours, the mistakes show where a stretch begins and ends.
    for (const pass of mistakes.flatMap((mistake) => [mistake, mistake - 1, mistake + 1]))
      if (pass >= 0 && pass < problem.passes) sample.add(pass);
  }
  return undefined;
}
