/** The variables of one test, and its expressions compiled to closures over them. Integers are unbounded. */
import { limitError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import { errorAt, locate, type Span } from "../../text/scanner.ts";
import { type Cam, MAX_WORDS } from "../model.ts";
import type { BinaryOperator, Expression, UnaryOperator } from "./syntax.ts";

export type Evaluate = () => bigint;

export interface Variable {
  value: bigint | undefined;
}

/** Room for `1 << N`. */
const MAX_VALUE_BITS = 2 * MAX_WORDS;
const LONGEST_SHIFT = BigInt(MAX_VALUE_BITS);
const TOO_LARGE = 1n << LONGEST_SHIFT;
const TOO_SMALL = -TOO_LARGE;

function tooLarge(span: Span): Error {
  return limitError(`this number has more than ${formatCount(MAX_VALUE_BITS)} bits`, undefined, locate(span));
}

function bounded(value: bigint, span: Span): bigint {
  if (value >= TOO_LARGE || value <= TOO_SMALL) throw tooLarge(span);
  return value;
}

function divisor(value: bigint, span: Span): bigint {
  if (value === 0n) throw errorAt(span, "division by zero");
  return value;
}

function distance(value: bigint, span: Span): bigint {
  if (value < 0n) throw errorAt(span, `a shift by ${shortened(value)} places`, "Expected 0 or more.");
  return value;
}

/** A number for a message. */
export function shortened(value: bigint): string {
  return BigInt.asIntN(64, value) === value ? String(value) : `${value < 0n ? "below -" : "above "}2^63`;
}

export function ceilingLog2(value: bigint): bigint {
  return value <= 1n ? 0n : BigInt((value - 1n).toString(2).length);
}

/** The word whose bit j is 1 when bit `index` of j is 0. */
export function background(index: number, bits: number): bigint {
  const digits = Array.from({ length: bits }, (_, column) => 1 - (Math.floor(column / 2 ** index) % 2));
  return BigInt(`0b${digits.reverse().join("")}`);
}

type Strict = Exclude<BinaryOperator, "&&" | "||">;

const BINARY: Record<Strict, (left: bigint, right: bigint, span: Span) => bigint> = {
  "|": (left, right) => left | right,
  "^": (left, right) => left ^ right,
  "&": (left, right) => left & right,
  "==": (left, right) => (left === right ? 1n : 0n),
  "!=": (left, right) => (left !== right ? 1n : 0n),
  "<": (left, right) => (left < right ? 1n : 0n),
  "<=": (left, right) => (left <= right ? 1n : 0n),
  ">": (left, right) => (left > right ? 1n : 0n),
  ">=": (left, right) => (left >= right ? 1n : 0n),
  "<<": (left, right, span) => {
    if (distance(right, span) > LONGEST_SHIFT && left !== 0n) throw tooLarge(span);
    return bounded(left << right, span);
  },
  ">>": (left, right, span) => left >> distance(right, span),
  "+": (left, right, span) => bounded(left + right, span),
  "-": (left, right, span) => bounded(left - right, span),
  "*": (left, right, span) => bounded(left * right, span),
  "/": (left, right, span) => left / divisor(right, span),
  "%": (left, right, span) => left % divisor(right, span),
};

export class Scope {
  readonly cam: Cam;
  readonly #variables = new Map<string, Variable>();
  readonly #backgrounds = new Map<number, bigint>();

  constructor(cam: Cam) {
    this.cam = cam;
    this.variable("N").value = BigInt(cam.words);
    this.variable("B").value = BigInt(cam.bits);
    this.variable("i").value = 0n;
  }

  variable(name: string): Variable {
    if (!this.#variables.has(name)) this.#variables.set(name, { value: undefined });
    return this.#variables.get(name) as Variable;
  }

  evaluate(expression: Expression): bigint {
    return this.compile(expression)();
  }

  compile(expression: Expression): Evaluate {
    const { span } = expression;
    const [first, second, third] = expression.operands.map((operand) => this.compile(operand));
    switch (expression.kind) {
      case "number":
        return () => expression.value;
      case "variable":
        return this.#read(expression.name, span);
      case "unary":
        return this.#unary(expression.operator, first, span);
      case "choice":
        return () => (first() !== 0n ? second() : third());
      case "binary": {
        if (expression.operator === "&&") return () => (first() !== 0n && second() !== 0n ? 1n : 0n);
        if (expression.operator === "||") return () => (first() !== 0n || second() !== 0n ? 1n : 0n);
        const apply = BINARY[expression.operator];
        return () => apply(first(), second(), span);
      }
    }
  }

  #read(name: string, span: Span): Evaluate {
    const variable = this.variable(name);
    return () => {
      if (variable.value !== undefined) return variable.value;
      throw errorAt(
        span,
        `unknown variable "${name}"`,
        "It has no value before its let, or outside its loop.",
      );
    };
  }

  #unary(operator: UnaryOperator, operand: Evaluate, span: Span): Evaluate {
    if (operator === "-") return () => -operand();
    if (operator === "~") return () => ~operand();
    if (operator === "!") return () => (operand() === 0n ? 1n : 0n);
    if (operator === "clog2") return () => ceilingLog2(operand());
    return () => {
      const value = operand();
      if (value < 0n)
        throw errorAt(span, `there is no background ${shortened(value)}`, "Expected 0 or more.");
      // From here on every background is all ones.
      const index = Math.min(Number(value), 32);
      if (!this.#backgrounds.has(index)) this.#backgrounds.set(index, background(index, this.cam.bits));
      return this.#backgrounds.get(index) as bigint;
    };
  }
}
