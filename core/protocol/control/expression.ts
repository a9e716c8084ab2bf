/** Expressions on exact integers, with the operators and the precedence of JavaScript. They are read into closures. */
import { limitError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import { errorAt, locate, type Scanner, type Span } from "../../text/scanner.ts";

/** Takes the value of each register, and for `old` those at the start. */
export type Evaluate = (values: bigint[], old: bigint[]) => bigint;

export interface Formula {
  text: string;
  span: Span;
  evaluate: Evaluate;
  reads: Set<number>;
  readsOld: Set<number>;
}

export const IDENTIFIER = /^[\p{L}_]/u;

const MAX_BITS = 100_000;
const MAX_OPERATORS = 2000;

const truth = (holds: boolean): bigint => (holds ? 1n : 0n);

function divisor(value: bigint, span: Span): bigint {
  if (value === 0n) throw errorAt(span, "this divides by zero", "Guard it with a decider, ?: or assume.");
  return value;
}

function checkSize(bits: bigint, span: Span): void {
  if (bits > MAX_BITS)
    throw limitError(`this value has more than ${formatCount(MAX_BITS)} bits`, undefined, locate(span));
}

function shifted(value: bigint, left: bigint, span: Span): bigint {
  if (value === 0n) return 0n;
  checkSize(left, span);
  return value << left;
}

function power(base: bigint, exponent: bigint, span: Span): bigint {
  if (exponent < 0n) throw errorAt(span, `the exponent is negative: ${exponent}`);
  if (base > 1n || base < -1n) checkSize(BigInt(base.toString(2).length - 1) * exponent, span);
  return base ** exponent;
}

type Operation = (one: bigint, other: bigint, span: Span) => bigint;

/** From the loosest to the tightest. The two logical ones stand apart, since they may leave an operand alone. */
const LEVELS: Record<string, Operation | undefined>[] = [
  { "||": undefined },
  { "&&": undefined },
  { "|": (one, other) => one | other },
  { "^": (one, other) => one ^ other },
  { "&": (one, other) => one & other },
  {
    "==": (one, other) => truth(one === other),
    "===": (one, other) => truth(one === other),
    "!=": (one, other) => truth(one !== other),
    "!==": (one, other) => truth(one !== other),
  },
  {
    "<": (one, other) => truth(one < other),
    "<=": (one, other) => truth(one <= other),
    ">": (one, other) => truth(one > other),
    ">=": (one, other) => truth(one >= other),
  },
  {
    "<<": shifted,
    ">>": (one, other, span) => shifted(one, -other, span),
    ">>>": (one, other, span) => shifted(one < 0n ? BigInt.asUintN(32, one) : one, -other, span),
  },
  { "+": (one, other) => one + other, "-": (one, other) => one - other },
  {
    "*": (one, other) => one * other,
    "/": (one, other, span) => one / divisor(other, span),
    "%": (one, other, span) => one % divisor(other, span),
  },
];
const PREFIXES = new Map<string, (value: bigint) => bigint>([
  ["-", (value) => -value],
  ["+", (value) => value],
  ["~", (value) => ~value],
  ["!", (value) => truth(value === 0n)],
]);

class FormulaReader {
  readonly reads = new Set<number>();
  readonly readsOld = new Set<number>();
  readonly #scanner: Scanner;
  readonly #registerAt: () => number;
  readonly #allowsOld: boolean;
  #isOld = false;
  #operators = 0;

  constructor(scanner: Scanner, registerAt: () => number, allowsOld: boolean) {
    [this.#scanner, this.#registerAt, this.#allowsOld] = [scanner, registerAt, allowsOld];
  }

  conditional(): Evaluate {
    const scanner = this.#scanner;
    return scanner.nested(() => {
      const condition = this.#binary(0);
      if (!scanner.accept("?")) return condition;
      const whenTrue = this.conditional();
      scanner.expect(":");
      const whenFalse = this.conditional();
      return (values, old) => (condition(values, old) !== 0n ? whenTrue : whenFalse)(values, old);
    });
  }

  #binary(loosest: number): Evaluate {
    const scanner = this.#scanner;
    for (let left = this.#unary(); ;) {
      const { span, token } = scanner;
      const level = LEVELS.findIndex((operations) => Object.hasOwn(operations, token));
      if (level < loosest) return left;
      if (++this.#operators > MAX_OPERATORS)
        throw limitError(
          `an expression has at most ${formatCount(MAX_OPERATORS)} operators`,
          undefined,
          locate(span),
        );
      const [operation, one, other] = [LEVELS[level][scanner.take()], left, this.#binary(level + 1)];
      if (operation) left = (values, old) => operation(one(values, old), other(values, old), span);
      else if (token === "&&") left = (values, old) => one(values, old) && other(values, old);
      else left = (values, old) => one(values, old) || other(values, old);
    }
  }

  #unary(): Evaluate {
    const scanner = this.#scanner;
    const prefix = PREFIXES.get(scanner.token);
    if (prefix) {
      scanner.take();
      const operand = scanner.nested(() => this.#unary());
      return (values, old) => prefix(operand(values, old));
    }
    const base = this.#primary();
    const { span } = scanner;
    if (!scanner.accept("**")) return base;
    const exponent = scanner.nested(() => this.#unary());
    return (values, old) => power(base(values, old), exponent(values, old), span);
  }

  #primary(): Evaluate {
    const scanner = this.#scanner;
    const { span, token } = scanner;
    if (scanner.accept("(")) {
      const inner = this.conditional();
      scanner.expect(")");
      return inner;
    }
    if (/^(\d+|0x[\da-f]+|0b[01]+|0o[0-7]+|true|false)$/i.test(token)) {
      const value = /^\d/.test(scanner.take()) ? BigInt(token) : truth(token.toLowerCase() === "true");
      return () => value;
    }
    if (token.toLowerCase() === "old") return this.#old(span);
    if (!IDENTIFIER.test(token)) throw scanner.unexpected("a register, a whole number or (");
    const register = this.#registerAt();
    (this.#isOld ? this.readsOld : this.reads).add(register);
    return this.#isOld ? (_, old) => old[register] : (values) => values[register];
  }

  #old(span: Span): Evaluate {
    if (!this.#allowsOld) throw errorAt(span, "old(…) has a meaning only in ensure");
    const wasOld = this.#isOld;
    this.#scanner.take();
    if (!this.#scanner.is("(")) throw this.#scanner.unexpected('"("');
    this.#isOld = true;
    const inner = this.#primary();
    this.#isOld = wasOld;
    return inner;
  }
}

/** `registerAt` takes a name from the scanner. */
export function readFormula(scanner: Scanner, registerAt: () => number, allowsOld = false): Formula {
  const { source, offset } = scanner.span;
  const reader = new FormulaReader(scanner, registerAt, allowsOld);
  const evaluate = reader.conditional();
  const length = scanner.span.offset - scanner.skipped.length - offset;
  const { reads, readsOld } = reader;
  return {
    text: source.text.slice(offset, offset + length),
    span: { source, offset, length },
    evaluate,
    reads,
    readsOld,
  };
}
