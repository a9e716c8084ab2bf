/** The signature of a block is linear in its contents, so two signatures differ just if that of the difference is not 0. */
import { type Polynomial, powersOf } from "../march/polynomial.ts";

export class Signature {
  readonly degree: number;
  readonly #polynomial: Polynomial;
  /** For each power of x, the terms of its remainder. */
  #terms: number[][] = [];

  constructor(polynomial: Polynomial) {
    [this.degree, this.#polynomial] = [polynomial[0], polynomial];
  }

  /** Adds to `register`, in these lanes, a difference in one bit of the word that is read `age` words before the last. */
  add(register: Int32Array, lanes: number, age: number, bit: number): void {
    if (age + bit >= this.#terms.length)
      this.#terms = powersOf(this.#polynomial, 2 * (age + bit + 1)).map((power) =>
        [...power.toString(2)].reverse().flatMap((digit, term) => (digit === "1" ? [term] : [])),
      );
    for (const term of this.#terms[age + bit]) register[term] ^= lanes;
  }
}
