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

export const MOST_PRIMITIVE_DEGREE = 32;

function primeFactors(value: number): number[] {
  const factors: number[] = [];
  let rest = value;
  for (let divisor = 2; divisor * divisor <= rest; divisor++) {
    if (rest % divisor === 0) factors.push(divisor);
    while (rest % divisor === 0) rest /= divisor;
  }
  return rest > 1 ? [...factors, rest] : factors;
}

/** The least polynomial of a degree modulo which x has the full period 2^degree - 1. */
export function primitivePolynomial(degree: number): Polynomial {
  const [top, period] = [1n << BigInt(degree), 2 ** degree - 1];
  const factors = primeFactors(period);
  for (let modulus = top + 1n; ; modulus += 2n) {
    const timesX = (value: bigint): bigint => ((value << 1n) & top ? (value << 1n) ^ modulus : value << 1n);
    const squared = (value: bigint): bigint =>
      [...value.toString(2)].reduce((sum, digit) => timesX(sum) ^ (digit === "1" ? value : 0n), 0n);
    const powerOfX = (exponent: number): bigint =>
      [...exponent.toString(2)].reduce(
        (power, digit) => (digit === "1" ? timesX(squared(power)) : squared(power)),
        1n,
      );
    if (powerOfX(period) === 1n && factors.every((factor) => powerOfX(period / factor) !== 1n))
      return [...modulus.toString(2)].flatMap((digit, place) => (digit === "1" ? [degree - place] : []));
  }
}
