/**
 * The function of a cell as a small network, made once for each type. Evaluated node by node on 0, 1 and X, it is
 * known exactly when every completion of the unknown pins agrees: a variable whose two polarities would meet is split
 * on, and a multiplexer with equal data is known whatever its select.
 */
import { type Expression, restrict, splitVariable } from "../../netlist/expression.ts";
import {
  AND,
  FALSE,
  FIRST_INPUT,
  inputLiteral,
  MUX,
  NetworkBuilder,
  translate,
  TRUE,
  UNKNOWN,
  XOR,
} from "./network.ts";

/** Splitting a wider function may multiply its size, so that is done only where an X can reach it. */
const ALWAYS_SPLIT_UP_TO = 8;
const MAX_SPLITS = 20_000;
const MAX_SPLIT_DEPTH = 500;

/** Thrown for a function that has no exact network of a sensible size. */
export class TooManySplits extends Error {}

export class Part {
  readonly builder: NetworkBuilder;
  readonly #inputs: Map<string, number>;
  readonly #isExact: boolean;
  readonly #known = new Map<string, number>();
  #literals = new Int32Array(0);
  #splits = 0;

  constructor(variables: string[], hasUnknowns: boolean) {
    this.builder = new NetworkBuilder(variables.length);
    this.#inputs = new Map(variables.map((name, index) => [name, inputLiteral(index)]));
    this.#isExact = hasUnknowns || variables.length <= ALWAYS_SPLIT_UP_TO;
  }

  /** Adds a function of the variables, and returns its literal within the part. */
  define(expression: Expression): number {
    return this.#build(restrict(expression, undefined, false), 0);
  }

  /** Copies the part into a network. `placed` then translates its literals, until it is placed again. */
  place(target: NetworkBuilder, inputs: ArrayLike<number>): void {
    if (this.#literals.length !== this.builder.size) this.#literals = new Int32Array(this.builder.size);
    const literals = this.#literals;
    literals[UNKNOWN >> 1] = UNKNOWN;
    for (let index = 0; index < this.builder.inputs; index++) literals[FIRST_INPUT + index] = inputs[index];
    target.embed(this.builder, literals);
  }

  placed(literal: number): number {
    return translate(this.#literals, literal);
  }

  #build(expression: Expression, depth: number): number {
    if (expression.kind === "constant") return expression.value ? TRUE : FALSE;
    if (expression.kind === "variable") return this.#inputs.get(expression.name) as number;
    if (expression.kind === "not") return this.#build(expression.operand, depth) ^ 1;
    const key = JSON.stringify(expression);
    let literal = this.#known.get(key);
    if (literal !== undefined) return literal;
    const name = this.#isExact ? splitVariable(expression) : undefined;
    if (name === undefined) {
      const negation = expression.kind === "or" ? 1 : 0;
      const operands = expression.operands.map((operand) => this.#build(operand, depth) ^ negation);
      literal = this.builder.join(expression.kind === "xor" ? XOR : AND, operands) ^ negation;
    } else {
      if (++this.#splits > MAX_SPLITS || depth > MAX_SPLIT_DEPTH) throw new TooManySplits();
      const [low, high] = [false, true].map((value) =>
        this.#build(restrict(expression, name, value), depth + 1),
      );
      literal = this.#choose(this.#inputs.get(name) as number, low, high);
    }
    this.#known.set(key, literal);
    return literal;
  }

  #choose(select: number, low: number, high: number): number {
    const { builder } = this;
    if (low === high) return low;
    if (low === (high ^ 1)) return low <= TRUE ? select ^ low : builder.add(XOR, select, low);
    if (low <= TRUE) return builder.add(AND, select, high ^ low) ^ low;
    if (high <= TRUE) return builder.add(AND, select ^ 1, low ^ high) ^ high;
    return builder.add(MUX, select, low, high);
  }
}
