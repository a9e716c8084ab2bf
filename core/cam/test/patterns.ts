/** The data and mask of an operation. Each distinct pair exists once, so patterns compare by identity. */
import { bitAt, wordsFor } from "../../engines/bits.ts";
import { remembered } from "../../engines/memo.ts";

/** What a column of a pattern holds. The first three are also what a cell may store. */
export const [ZERO, ONE, X, MASKED] = [0, 1, 2, 3];

export interface Pattern {
  id: number;
  /** Kept also in masked columns, where a mask fault exposes it. 0 where `xs` is set. */
  data: bigint;
  mask: bigint;
  /** The columns in which a write to a ternary memory stores x. Elsewhere an x is data 0 with mask 1. */
  xs: bigint;
  /** The unmasked columns that hold 0, 1 and x, 32 to an entry. */
  columns: [Int32Array, Int32Array, Int32Array];
  isUnmasked: boolean;
}

/** More than a Map can hold. */
const MAX_PATTERNS = 2 ** 25;

export function digitOf({ columns }: Pattern, column: number): number {
  if (bitAt(columns[ZERO], column) === 1) return ZERO;
  if (bitAt(columns[ONE], column) === 1) return ONE;
  return bitAt(columns[X], column) === 1 ? X : MASKED;
}

export class Patterns {
  readonly bits: number;
  /** All columns. */
  readonly full: bigint;
  readonly all: Pattern[] = [];
  readonly #known = new Map<string, Pattern>();
  readonly #solid: Pattern[] = [];
  readonly #afterWrites = new Map<number, Pattern>();
  readonly #withMasks = new Map<number, Pattern>();

  constructor(bits: number) {
    this.bits = bits;
    this.full = (1n << BigInt(bits)) - 1n;
  }

  /** Takes the low bits of each argument, in two's complement. */
  of(wholeData: bigint, wholeMask = 0n, wholeXs = 0n): Pattern {
    const [mask, xs] = [wholeMask & this.full, wholeXs & this.full];
    const data = wholeData & this.full & ~xs;
    const key = `${data.toString(32)} ${mask.toString(32)} ${xs.toString(32)}`;
    let pattern = this.#known.get(key);
    if (!pattern) {
      const [zeros, ones, stored] = [this.full & ~data & ~xs, data, xs].map((set) =>
        this.#split(set & ~mask),
      );
      pattern = {
        id: this.all.length,
        data,
        mask,
        xs,
        columns: [zeros, ones, stored],
        isUnmasked: mask === 0n,
      };
      this.#known.set(key, pattern);
      this.all.push(pattern);
    }
    return pattern;
  }

  /** Every column ZERO, ONE or MASKED. */
  filledWith(digit: number): Pattern {
    return (this.#solid[digit] ??= this.of(digit === ONE ? -1n : 0n, digit === MASKED ? -1n : 0n));
  }

  /** A word's contents are a pattern too, whose masked columns were never written. */
  afterWrite(stored: Pattern, written: Pattern): Pattern {
    if (written.isUnmasked) return written;
    const { data, mask, xs } = written;
    return remembered(this.#afterWrites, stored.id * MAX_PATTERNS + written.id, () =>
      this.of((stored.data & mask) | (data & ~mask), stored.mask & mask, (stored.xs & mask) | (xs & ~mask)),
    );
  }

  /** With one bit of the mask forced. */
  withMask(pattern: Pattern, column: number, level: number): Pattern {
    return remembered(this.#withMasks, 2 * (pattern.id * this.bits + column) + level, () => {
      const bit = 1n << BigInt(column);
      return this.of(pattern.data, level === 1 ? pattern.mask | bit : pattern.mask & ~bit, pattern.xs);
    });
  }

  /** With bit 0 on the right, and `masked` for a masked column. */
  format(pattern: Pattern, masked = "-"): string {
    const digits = `01x${masked}`;
    return Array.from(
      { length: this.bits },
      (_, place) => digits[digitOf(pattern, this.bits - 1 - place)],
    ).join("");
  }

  #split(set: bigint): Int32Array {
    return Int32Array.from({ length: wordsFor(this.bits) }, (_, place) =>
      Number(BigInt.asIntN(32, set >> BigInt(32 * place))),
    );
  }
}
