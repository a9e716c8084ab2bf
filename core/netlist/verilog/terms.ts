/** Reads a Verilog expression, and works out the function of each of its bits at a given width. */
import { errorAt, type Scanner } from "../../text/scanner.ts";
import { ONE, UNKNOWN, ZERO } from "../design.ts";
import { choose, constant, type Expression, join, type Junction, not, variable } from "../expression.ts";
import type { Range, Scope } from "./scope.ts";
import { MAX_WIDTH, NUMBER, readConstant, readIndex, readName } from "./tokens.ts";

/**
 * An expression takes the width of its context before it is worked out, so that `~a` on a wider wire has ones on its
 * left. A bit's variables are the numbers of nets. Bits run from left to right.
 */
export interface Term {
  width: number;
  bits(width: number): Expression[];
  /** Set if it is only nets and constants, with no operator. */
  nets?: number[];
}

/** Aligned at the right, and cut or padded with `zero`. */
export function fit<Bit>(bits: Bit[], width: number, zero: Bit): Bit[] {
  return bits.length >= width
    ? bits.slice(bits.length - width)
    : [...Array<Bit>(width - bits.length).fill(zero), ...bits];
}

function selfSized(bits: Expression[]): Term {
  return { width: bits.length, bits: (width) => fit(bits, width, constant(false)) };
}

function wiring(nets: number[]): Term {
  const functionOf = (net: number): Expression =>
    net === ZERO || net === ONE ? constant(net === ONE) : variable(String(net));
  return { width: nets.length, nets, bits: (width) => fit(nets, width, ZERO).map(functionOf) };
}

function ownBits(term: Term): Expression[] {
  return term.bits(term.width);
}

function isTrue(term: Term): Expression {
  return join("or", ownBits(term));
}

function bitwise(terms: Term[], combine: (bits: Expression[]) => Expression): Term {
  return {
    width: terms.reduce((widest, { width }) => Math.max(widest, width), 0),
    bits(width) {
      const columns = terms.map((term) => term.bits(width));
      return columns[0].map((_, index) => combine(columns.map((bits) => bits[index])));
    },
  };
}

const REDUCTIONS = new Map<string, Junction>([
  ["&", "and"],
  ["|", "or"],
  ["^", "xor"],
  ["~^", "xor"],
  ["^~", "xor"],
]);

/** Loosest first. */
const LEVELS: { operators: string[]; junction: Junction; isLogical?: boolean }[] = [
  { operators: ["||"], junction: "or", isLogical: true },
  { operators: ["&&"], junction: "and", isLogical: true },
  { operators: ["|"], junction: "or" },
  { operators: ["^", "~^", "^~"], junction: "xor" },
  { operators: ["&"], junction: "and" },
];

export class TermReader {
  readonly #scanner: Scanner;
  readonly #scope: Scope;

  constructor(scanner: Scanner, scope: Scope) {
    this.#scanner = scanner;
    this.#scope = scope;
  }

  term(): Term {
    const scanner = this.#scanner;
    const condition = this.#binary(0);
    if (!scanner.accept("?")) return condition;
    const whenTrue = scanner.nested(() => this.term());
    scanner.expect(":");
    const whenFalse = scanner.nested(() => this.term());
    const holds = isTrue(condition);
    return bitwise([whenTrue, whenFalse], ([one, other]) => choose(holds, one, other));
  }

  /** What may stand on the left of an assignment. */
  target(): number[] {
    const { span } = this.#scanner;
    const { nets } = this.#primary();
    if (!nets?.every((net) => net > UNKNOWN)) throw errorAt(span, "only wires can be assigned to");
    return nets;
  }

  range(): Range | undefined {
    const scanner = this.#scanner;
    if (!scanner.accept("[")) return undefined;
    const left = readIndex(scanner);
    const right = scanner.accept(":") ? readIndex(scanner) : left;
    scanner.expect("]");
    return [left, right];
  }

  #binary(level: number): Term {
    if (level === LEVELS.length) return this.#unary();
    const { operators, junction, isLogical } = LEVELS[level];
    const terms = [this.#binary(level + 1)];
    let isInverted = false;
    while (operators.includes(this.#scanner.token)) {
      if (this.#scanner.take().includes("~")) isInverted = !isInverted;
      terms.push(this.#binary(level + 1));
    }
    if (terms.length === 1) return terms[0];
    if (isLogical) return selfSized([join(junction, terms.map(isTrue))]);
    return bitwise(terms, (bits) => (isInverted ? not(join(junction, bits)) : join(junction, bits)));
  }

  #unary(): Term {
    const scanner = this.#scanner;
    const operator = scanner.token;
    const reduction = REDUCTIONS.get(operator);
    if (operator !== "~" && operator !== "!" && !reduction) return this.#primary();
    scanner.take();
    const operand = scanner.nested(() => this.#unary());
    if (operator === "~") return bitwise([operand], ([bit]) => not(bit));
    const reduced = reduction ? join(reduction, ownBits(operand)) : isTrue(operand);
    return selfSized([/[!~]/.test(operator) ? not(reduced) : reduced]);
  }

  #primary(): Term {
    const scanner = this.#scanner;
    const { span } = scanner;
    if (NUMBER.test(scanner.token)) return wiring(readConstant(scanner));
    if (scanner.accept("{")) return scanner.nested(() => this.#concatenation());
    if (!scanner.accept("("))
      return wiring(
        this.#scope.select(readName(scanner, "a wire, a constant or a bracket"), this.range(), span),
      );
    const inner = scanner.nested(() => this.term());
    scanner.expect(")");
    return inner;
  }

  #concatenation(): Term {
    const scanner = this.#scanner;
    const { span } = scanner;
    let parts = scanner.list(() => this.term());
    let count = 1;
    if (parts.length === 1 && scanner.accept("{")) {
      const { nets } = parts[0];
      if (!nets?.every((net) => net === ZERO || net === ONE))
        throw errorAt(span, "a replication needs a number");
      count = parseInt(nets.join(""), 2);
      parts = [scanner.nested(() => this.#concatenation())];
    }
    scanner.expect("}");
    if (count * parts.reduce((sum, { width }) => sum + width, 0) > MAX_WIDTH)
      throw errorAt(span, `this is wider than ${MAX_WIDTH} bits`);
    const repeated = Array<Term[]>(count).fill(parts).flat();
    return repeated.every(({ nets }) => nets)
      ? wiring(repeated.flatMap(({ nets = [] }) => nets))
      : selfSized(repeated.flatMap(ownBits));
  }
}
