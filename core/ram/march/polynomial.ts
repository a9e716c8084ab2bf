/** Polynomials over GF(2), for the feedback of a shift register and for signatures. */
import type { Complain } from "../../text/lines.ts";

/** The exponents of its terms, highest first. */
export type Polynomial = number[];

export function readPolynomial(text: string, complain: Complain): Polynomial {
  const terms = text.toLowerCase().replace(/\s/g, "").split("+");
  const exponents = terms.map((term) => {
    const match = /^(?:1|x(?:(?:\^|\*\*)?(\d{1,15}))?)$/.exec(term);
    if (!match) complain(`"${text}" is not a polynomial`, "Expected such as x^4+x+1.");
    return term === "1" ? 0 : Number(match.at(1) ?? 1);
  });
  if (new Set(exponents).size < exponents.length) complain(`"${text}" has one term twice`);
  if (Math.max(...exponents) === 0) complain(`"${text}" has no x`, "Expected such as x^4+x+1.");
  return exponents.sort((one, other) => other - one);
}

export function formatPolynomial(polynomial: Polynomial): string {
  return polynomial.map((exponent) => ["1", "x"].at(exponent) ?? `x^${exponent}`).join("+");
}

/** x^0, x^1, … modulo the polynomial, with bit n for x^n. */
export function powersOf(polynomial: Polynomial, count: number): bigint[] {
  const modulus = polynomial.reduce((sum, exponent) => sum | (1n << BigInt(exponent)), 0n);
  const top = 1n << BigInt(polynomial[0]);
  const powers = [1n];
  while (powers.length < count) {
    const doubled = powers[powers.length - 1] << 1n;
    powers.push(doubled & top ? doubled ^ modulus : doubled);
  }
  return powers;
}
