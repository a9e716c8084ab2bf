/**
 * Unsigned vectors of bits, and the logic that joins them. Operands of one operator, a shift apart, have one
 * width, so that Verilog widens nothing. Constants are folded as logic is built, and a signal of no bits is the
 * constant 0.
 */
import { range } from "../../engines/combinatorics.ts";

export type Operator = "&" | "|" | "^" | "+" | "-" | "*" | "/" | "%" | "==" | "<" | "<<" | ">>";

export interface Named {
  name: string;
  part: string;
}

/** The first change whose condition holds takes place at the clock. */
export type Change = [condition: Signal, value: Signal];

export interface Memory extends Named {
  words: number;
  bits: number;
  write?: [enable: Signal, address: Signal, data: Signal];
}

/** A table of single bits, lowest address first. */
export interface Rom extends Named {
  digits: string;
}

export type Signal = { bits: number; operands: Signal[] } & (
  | { kind: "constant"; value: bigint }
  | { kind: "input"; name: string }
  | { kind: "parameter"; name: string; value: bigint }
  | ({ kind: "register"; initial: bigint; changes: Change[]; declaredBits?: string } & Named)
  | ({ kind: "wire" } & Named)
  // The operands are the selector and then the choices, of which the first also stands for any value past the last.
  | ({ kind: "select"; notes: string[] } & Named)
  | { kind: "memory"; memory: Memory }
  | { kind: "rom"; rom: Rom }
  | { kind: "slice"; low: number }
  | { kind: "binary"; operator: Operator }
  | { kind: "not" | "mux" | "concat" | "repeat" | "parity" }
);

/** The bits that hold every number below `count`: none for 1. */
export function bitsBelow(count: number): number {
  return count <= 1 ? 0 : (count - 1).toString(2).length;
}

export function onesOf(bits: number): bigint {
  return (1n << BigInt(bits)) - 1n;
}

/** Taken modulo 2^bits, so -1 is all ones. */
export function constant(bits: number, value: number | bigint | boolean): Signal {
  return { kind: "constant", bits, operands: [], value: BigInt(value) & onesOf(bits) };
}

export const LOW = constant(1, 0);
export const HIGH = constant(1, 1);

export function valueOf(signal: Signal): bigint | undefined {
  return signal.kind === "constant" ? signal.value : undefined;
}

/** A number takes the width of the signal beside it. */
export function like({ bits }: Signal, operand: Signal | number): Signal {
  if (typeof operand === "number") return constant(bits, operand);
  if (operand.bits !== bits) throw new Error(`A signal of ${operand.bits} bits meets one of ${bits}.`);
  return operand;
}

type Balanced = Exclude<Operator, "<<" | ">>">;

const FOLDS: Record<Balanced, (left: bigint, right: bigint) => bigint | boolean> = {
  "&": (left, right) => left & right,
  "|": (left, right) => left | right,
  "^": (left, right) => left ^ right,
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "/": (left, right) => left / right,
  "%": (left, right) => left % right,
  "==": (left, right) => left === right,
  "<": (left, right) => left < right,
};

function binary(operator: Balanced, left: Signal, operand: Signal | number): Signal {
  const right = like(left, operand);
  const bits = operator === "==" || operator === "<" ? 1 : left.bits;
  const [one, other] = [valueOf(left), valueOf(right)];
  if (one !== undefined && other !== undefined) return constant(bits, FOLDS[operator](one, other));
  if (one !== undefined && ["&", "|", "^", "+", "=="].includes(operator))
    return binary(operator, right, left);
  if (other === 0n && ["|", "^", "+", "-"].includes(operator)) return left;
  if (other === 0n && operator === "&") return right;
  if (other === onesOf(left.bits)) {
    if (operator === "&") return left;
    if (operator === "|") return right;
    if (operator === "^") return not(left);
  }
  if (operator === "==" && left.bits === 1 && other !== undefined) return other === 1n ? left : not(left);
  return { kind: "binary", operator, bits, operands: [left, right] };
}

/** Balanced, so that a long list does not nest deeply. */
function joined(operator: Balanced, signals: Signal[]): Signal {
  if (signals.length <= 1) return signals.at(0) ?? constant(1, operator === "&");
  const half = Math.ceil(signals.length / 2);
  return binary(operator, joined(operator, signals.slice(0, half)), joined(operator, signals.slice(half)));
}

export const and = (...signals: Signal[]): Signal => joined("&", signals);
export const or = (...signals: Signal[]): Signal => joined("|", signals);
export const xor = (...signals: Signal[]): Signal => joined("^", signals);
export const add = (left: Signal, right: Signal | number): Signal => binary("+", left, right);
export const subtract = (left: Signal, right: Signal | number): Signal => binary("-", left, right);
export const multiply = (left: Signal, right: Signal): Signal => binary("*", left, right);
export const equal = (left: Signal, right: Signal | number): Signal => binary("==", left, right);
export const less = (left: Signal, right: Signal | number): Signal => binary("<", left, right);

export function not(signal: Signal): Signal {
  if (signal.kind === "constant") return constant(signal.bits, ~signal.value);
  return signal.kind === "not" ? signal.operands[0] : { kind: "not", bits: signal.bits, operands: [signal] };
}

export function mux(condition: Signal, ifHigh: Signal, otherwise: Signal | number): Signal {
  const ifLow = like(ifHigh, otherwise);
  if (condition.kind === "constant") return condition.value === 1n ? ifHigh : ifLow;
  if (ifHigh === ifLow || (ifHigh.kind === "constant" && ifHigh.value === valueOf(ifLow))) return ifHigh;
  if (ifHigh.bits === 1 && ifHigh.kind === "constant")
    return ifHigh.value === 1n ? or(condition, ifLow) : and(not(condition), ifLow);
  if (ifLow.bits === 1 && ifLow.kind === "constant") return mux(not(condition), ifLow, ifHigh);
  return { kind: "mux", bits: ifHigh.bits, operands: [condition, ifHigh, ifLow] };
}

/** Highest first. */
export function concat(...signals: Signal[]): Signal {
  const operands = signals.filter(({ bits }) => bits > 0);
  const bits = operands.reduce((sum, operand) => sum + operand.bits, 0);
  if (operands.length === 1) return operands[0];
  if (operands.some(({ kind }) => kind !== "constant")) return { kind: "concat", bits, operands };
  return constant(
    bits,
    operands.reduce((high, operand) => (high << BigInt(operand.bits)) | (valueOf(operand) as bigint), 0n),
  );
}

/** Bits past the top are 0. */
export function slice(signal: Signal, low: number, bits = Math.max(0, signal.bits - low)): Signal {
  if (signal.kind === "constant") return constant(bits, signal.value >> BigInt(low));
  const present = Math.min(bits, signal.bits - low);
  if (present <= 0) return constant(bits, 0);
  if (present < bits) return concat(constant(bits - present, 0), slice(signal, low, present));
  if (bits === signal.bits) return signal;
  if (signal.kind === "slice") return slice(signal.operands[0], signal.low + low, bits);
  return { kind: "slice", bits, low, operands: [signal] };
}

export const bit = (signal: Signal, place: number): Signal => slice(signal, place, 1);
export const resize = (signal: Signal, bits: number): Signal => slice(signal, 0, bits);

/** From bit 0 up. */
export function gather(bits: number, bitAt: (place: number) => Signal): Signal {
  return concat(...range(bits).map(bitAt).reverse());
}

export function repeat(signal: Signal, times: number): Signal {
  const bits = signal.bits * times;
  if (times === 1) return signal;
  if (signal.kind === "constant" || times === 0) return concat(...range(times).map(() => signal));
  return { kind: "repeat", bits, operands: [signal] };
}

export function parity(signal: Signal): Signal {
  if (signal.kind === "constant") return xor(...range(signal.bits).map((place) => bit(signal, place)));
  return signal.bits === 1 ? signal : { kind: "parity", bits: 1, operands: [signal] };
}

/** Every bit of `signal` is complemented while `condition` is high. */
export function invertedIf(condition: Signal, signal: Signal): Signal {
  return xor(signal, repeat(condition, signal.bits));
}

/** By a constant; a power of two takes no logic. The remainder has just the bits that it needs. */
export function divide(signal: Signal, divisor: number): { quotient: Signal; remainder: Signal } {
  const bits = bitsBelow(divisor);
  if (2 ** bits === divisor || bits > signal.bits)
    return { quotient: slice(signal, bits), remainder: resize(signal, bits) };
  return { quotient: binary("/", signal, divisor), remainder: resize(binary("%", signal, divisor), bits) };
}

/** By a signal of the same width. A divisor of 0 counts as 1. */
export function divideBy(signal: Signal, divisor: Signal): { quotient: Signal; remainder: Signal } {
  const safe = or(divisor, resize(equal(divisor, 0), divisor.bits));
  return { quotient: binary("/", signal, safe), remainder: binary("%", signal, safe) };
}

/** Zeros come in, and the width stays. */
export function shift(signal: Signal, operator: "<<" | ">>", distance: Signal): Signal {
  const { bits } = signal;
  if (distance.kind !== "constant") return { kind: "binary", operator, bits, operands: [signal, distance] };
  const places = Math.min(bits, Number(distance.value));
  if (operator === ">>") return slice(signal, places, bits);
  return concat(slice(signal, 0, bits - places), constant(places, 0));
}

/** `high` × `radix` + `low`, in `bits` bits, where `low` is below the radix. */
export function combine(high: Signal, radix: number, low: Signal, bits: number): Signal {
  const lowBits = bitsBelow(radix);
  if (2 ** lowBits === radix) return resize(concat(high, resize(low, lowBits)), bits);
  return add(binary("*", resize(high, bits), radix), resize(low, bits));
}
