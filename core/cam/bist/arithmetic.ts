/**
 * The unbounded integers of a test as logic. Sums, products and bitwise operations are built only as wide as their
 * reader needs, and what looks at a whole value is as wide as the range that the profile saw.
 */
import { range } from "../../engines/combinatorics.ts";
import type { Circuit } from "../../netlist/rtl/circuit.ts";
import {
  add,
  and,
  bit,
  concat,
  constant,
  divideBy,
  equal,
  invertedIf,
  less,
  LOW,
  multiply,
  mux,
  not,
  or,
  repeat,
  resize,
  shift,
  type Signal,
  subtract,
  xor,
} from "../../netlist/rtl/signal.ts";
import { addressBits } from "../model.ts";
import { expressionText } from "../test/arrows.ts";
import { background } from "../test/scope.ts";
import type { BinaryOperator, Expression, UnaryOperator } from "../test/syntax.ts";
import type { Profile, Range } from "./profile.ts";

/** In two's complement if it is signed. */
interface Shape {
  bits: number;
  isSigned: boolean;
}

function shapeOf(ranges: (Range | undefined)[]): Shape {
  const ends = ranges.flatMap((own) => (own ? [own.least, own.greatest] : []));
  const isSigned = ends.some((end) => end < 0n);
  const lengths = ends
    .map((end) => (end < 0n ? ~end : end))
    .map((end) => (end === 0n ? 0 : end.toString(2).length));
  return { bits: Math.max(1, Math.max(0, ...lengths) + Number(isSigned)), isSigned };
}

function signOf(signal: Signal, isSigned: boolean): Signal {
  return isSigned ? bit(signal, signal.bits - 1) : LOW;
}

function extended(signal: Signal, isSigned: boolean, bits: number): Signal {
  return isSigned && bits > signal.bits
    ? concat(repeat(signOf(signal, true), bits - signal.bits), signal)
    : resize(signal, bits);
}

function negatedIf(condition: Signal, signal: Signal): Signal {
  return add(invertedIf(condition, signal), resize(condition, signal.bits));
}

const MODULAR = { "+": add, "-": subtract, "&": and, "|": or, "^": xor };

export class Arithmetic {
  readonly #circuit: Circuit;
  readonly #profile: Profile;
  readonly #registers = new Map<string, Signal>();
  readonly #built = new Map<string, Signal>();
  #tables = 0;

  constructor(circuit: Circuit, profile: Profile) {
    this.#circuit = circuit;
    this.#profile = profile;
  }

  /** One that only ever holds one value needs no flip-flops, and nothing will read it. */
  addRegister(name: string): Signal {
    const { bits } = shapeOf([this.#profile.rangeOf(name)]);
    if (!this.#registers.has(name)) this.#registers.set(name, this.#circuit.register(`var_${name}`, bits));
    return this.#registers.get(name) as Signal;
  }

  /** Its lowest bits, in two's complement. */
  low(expression: Expression, bits: number): Signal {
    const text = expressionText(expression);
    const own = this.#profile.rangeOf(text);
    if (!own || own.least === own.greatest) return constant(bits, own?.least ?? 0n);
    const shape = shapeOf([own]);
    const width = Math.min(bits, shape.bits);
    const key = `${width} ${text}`;
    if (!this.#built.has(key)) this.#built.set(key, resize(this.#build(expression, width), width));
    return extended(this.#built.get(key) as Signal, shape.isSigned, bits);
  }

  /** The whole of a value that is never negative where it counts. */
  whole(expression: Expression): Signal {
    return this.#alike(expression).signals[0];
  }

  isTrue(expression: Expression): Signal {
    return not(equal(this.whole(expression), 0));
  }

  /** Whole values at one width. */
  #alike(...expressions: Expression[]): { signals: Signal[]; isSigned: boolean } {
    const { bits, isSigned } = shapeOf(expressions.map((own) => this.#profile.rangeOf(expressionText(own))));
    return { signals: expressions.map((own) => this.low(own, bits)), isSigned };
  }

  /** Right in its lowest `bits` bits. */
  #build(expression: Expression, bits: number): Signal {
    const [first, second, third] = expression.operands;
    switch (expression.kind) {
      case "number":
        return constant(bits, expression.value);
      case "variable":
        return this.addRegister(expression.name);
      case "choice":
        return mux(this.isTrue(first), this.low(second, bits), this.low(third, bits));
      case "unary":
        return this.#unary(expression.operator, first, bits);
      case "binary":
        return this.#binary(expression.operator, first, second, bits);
    }
  }

  #unary(operator: UnaryOperator, operand: Expression, bits: number): Signal {
    if (operator === "-") return subtract(constant(bits, 0), this.low(operand, bits));
    if (operator === "~") return not(this.low(operand, bits));
    if (operator === "!") return not(this.isTrue(operand));
    const {
      signals: [value],
      isSigned,
    } = this.#alike(operand);
    if (operator === "clog2") {
      const logarithm = range(value.bits).reduce(
        (lower, place) =>
          mux(less(constant(value.bits, 1n << BigInt(place)), value), constant(bits, place + 1), lower),
        constant(bits, 0),
      );
      return mux(signOf(value, isSigned), constant(bits, 0), logarithm);
    }
    // The first choice also stands for every later background, all of which are all ones.
    const columns = this.#profile.cam.bits;
    const count = Math.min(addressBits(columns), 2 ** value.bits);
    const choices = [32, ...range(count)].map((index) => constant(bits, background(index, columns)));
    return this.#circuit.select(
      `background_${this.#tables++}`,
      add(resize(value, value.bits + 1), 1),
      choices,
    );
  }

  #binary(operator: BinaryOperator, left: Expression, right: Expression, bits: number): Signal {
    switch (operator) {
      case "&&":
      case "||":
        return (operator === "&&" ? and : or)(this.isTrue(left), this.isTrue(right));
      case "==":
      case "!=": {
        const [first, second] = this.#alike(left, right).signals;
        return operator === "==" ? equal(first, second) : not(equal(first, second));
      }
      case "<":
      case ">=":
        return operator === "<" ? this.#less(left, right) : not(this.#less(left, right));
      case ">":
      case "<=":
        return operator === ">" ? this.#less(right, left) : not(this.#less(right, left));
      case "<<":
        return shift(this.low(left, bits), "<<", this.whole(right));
      case ">>": {
        const {
          signals: [value],
          isSigned,
        } = this.#alike(left);
        const sign = signOf(value, isSigned);
        return extended(
          invertedIf(sign, shift(invertedIf(sign, value), ">>", this.whole(right))),
          isSigned,
          bits,
        );
      }
      case "/":
      case "%":
        return this.#divided(operator, left, right, bits);
      case "*":
        return this.#product(left, right, bits);
      default:
        return MODULAR[operator](this.low(left, bits), this.low(right, bits));
    }
  }

  /** A factor of 0 or 1 needs no multiplier. */
  #product(left: Expression, right: Expression, bits: number): Signal {
    const isFlag = (factor: Expression): boolean => {
      const shape = shapeOf([this.#profile.rangeOf(expressionText(factor))]);
      return shape.bits === 1 && !shape.isSigned;
    };
    const [first, second] = isFlag(left) ? [left, right] : [right, left];
    if (!isFlag(first)) return multiply(this.low(first, bits), this.low(second, bits));
    return and(repeat(this.low(first, 1), bits), this.low(second, bits));
  }

  #less(left: Expression, right: Expression): Signal {
    const { signals, isSigned } = this.#alike(left, right);
    const [first, second] = signals.map((signal) =>
      xor(signal, constant(signal.bits, isSigned ? 1n << BigInt(signal.bits - 1) : 0n)),
    );
    return less(first, second);
  }

  /** As in C: the quotient is rounded towards zero, and the remainder has the sign of the dividend. */
  #divided(operator: "/" | "%", left: Expression, right: Expression, bits: number): Signal {
    const { signals, isSigned } = this.#alike(left, right);
    const signs = signals.map((signal) => signOf(signal, isSigned));
    const [dividend, divisor] = signals.map((signal, place) => negatedIf(signs[place], signal));
    const { quotient, remainder } = divideBy(dividend, divisor);
    return operator === "/"
      ? negatedIf(xor(...signs), resize(quotient, bits))
      : negatedIf(signs[0], resize(remainder, bits));
  }
}
