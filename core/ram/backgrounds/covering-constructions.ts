/** Covering arrays that follow from a formula. None stores its entries. */
import { binomial, binomialTable, range } from "../../engines/combinatorics.ts";
import { scanTuples, type Rows } from "./tuple-scan.ts";

export interface CoveringArray extends Rows {
  /** A few words for the user. */
  method: string;
}

const MOST_CELLS_BY_WEIGHT = 4096;
const LARGEST_PALEY_PRIME = 1100;
const MOST_PALEY_TUPLES = 3e8;

/** Keeps the answer for the last argument. */
function remembering<Value>(compute: (key: number) => Value): (key: number) => Value {
  let last: { key: number; value: Value } | undefined;
  return (key) => {
    if (last?.key !== key) last = { key, value: compute(key) };
    return last.value;
  };
}

/** The word with `weight` ones that has this rank in colexicographic order. */
function wordOfRank(rank: number, length: number, weight: number, table: Float64Array[]): Uint8Array {
  const word = new Uint8Array(length);
  for (let place = length - 1; weight > 0; place--) {
    if (table[weight][place] > rank) continue;
    word[place] = 1;
    rank -= table[weight--][place];
  }
  return word;
}

export function primeFrom(least: number): number {
  for (let candidate = Math.max(least, 2); ; candidate++) {
    let divisor = 2;
    while (divisor * divisor <= candidate && candidate % divisor !== 0) divisor++;
    if (divisor * divisor > candidate) return candidate;
  }
}

/** For strength 0 or 1. */
export function constantRows(cells: number, strength: number): CoveringArray {
  const method = strength === 0 ? "all zeros" : "all zeros and all ones";
  return { count: strength + 1, cells, method, at: (row) => row };
}

export function allWords(cells: number): CoveringArray {
  return {
    count: 2 ** cells,
    cells,
    method: "all words",
    at: (row, cell) => (row >> (cells - 1 - cell)) & 1,
  };
}

/** Strength 2 with the fewest rows (Kleitman and Spencer, "Families of k-independent sets"). */
export function optimalPairs(cells: number): CoveringArray {
  let count = 4;
  while (binomial(count - 1, Math.ceil(count / 2)) < cells) count++;
  const weight = Math.ceil(count / 2);
  const table = binomialTable(count, weight);
  const columnOf = remembering((cell) => wordOfRank(cell, count - 1, weight, table));
  return {
    count,
    cells,
    method: "columns of equal weight (optimal)",
    at: (row, cell) => (row === 0 ? 0 : columnOf(cell)[row - 1]),
  };
}

/**
 * The smallest class of words by weight modulo cells - strength + 1 (Tang and Woo, "Exhaustive test pattern generation
 * with constant weight vectors"), if it has fewer rows than `bound`.
 */
export function weightClass(cells: number, strength: number, bound: number): CoveringArray | undefined {
  if (cells > MOST_CELLS_BY_WEIGHT || 2 ** strength >= bound) return undefined;
  const modulus = cells - strength + 1;
  let weights: number[] = [];
  let count = bound;
  // Any other class is a single weight between strength and cells - strength, which has more words.
  for (let residue = 0; residue < Math.min(modulus, strength + 1); residue++) {
    const members = range(cells + 1).filter((weight) => weight % modulus === residue);
    const size = members.reduce((sum, weight) => sum + binomial(cells, weight), 0);
    if (size < count) [weights, count] = [members, size];
  }
  if (weights.length === 0) return undefined;
  const table = binomialTable(cells, Math.max(...weights.map((weight) => Math.min(weight, cells - weight))));

  const at = (row: number, cell: number): number => {
    let rank = row;
    let index = 0;
    const rarer = (): number => Math.min(weights[index], cells - weights[index]);
    for (; rank >= table[rarer()][cells]; index++) rank -= table[rarer()][cells];
    const rareBit = rarer() === weights[index] ? 1 : 0;
    for (let left = rarer(), place = cells - 1; left > 0 && place >= cell; place--) {
      if (table[left][place] > rank) continue;
      if (place === cell) return rareBit;
      rank -= table[left--][place];
    }
    return 1 - rareBit;
  };
  return { count, cells, method: modulus === 2 ? "words of even weight" : "a class of words by weight", at };
}

/** The shifts of the quadratic residues of a prime, under a constant row. */
function paleyArray(prime: number): CoveringArray {
  const isResidue = new Uint8Array(prime);
  for (let root = 0; root < prime; root++) isResidue[(root * root) % prime] = 1;
  return {
    count: prime + 1,
    cells: prime,
    method: `Paley array of order ${prime}`,
    at: (row, cell) => (row === 0 ? 0 : isResidue[(row - 1 + cell) % prime]),
  };
}

function hadamardOverComplement(prime: number): CoveringArray {
  const paley = paleyArray(prime);
  const order = prime + 1;
  return {
    count: 2 * order,
    cells: order,
    method: `Hadamard matrix of order ${order} over its complement`,
    at: (row, cell) => (cell === prime ? 0 : paley.at(row % order, cell)) ^ (row < order ? 0 : 1),
  };
}

/**
 * The smallest array from quadratic residues that has the strength, 3 or more, and fewer rows than `bound` (Colbourn and
 * Kéri, "Binary covering arrays and existentially closed graphs"). For a prime of the form 4m + 3 the symmetries take
 * any two cells to the first two, so only the sets with those two need checking.
 */
export function fromResidues(
  cells: number,
  strength: number,
  bound: number,
  checkpoint: () => void,
): CoveringArray | undefined {
  let best: CoveringArray | undefined;
  const limit = (): number => best?.count ?? bound;
  if (cells > LARGEST_PALEY_PRIME) return undefined;
  for (let prime = primeFrom(cells - 1); prime + 1 < limit(); prime = primeFrom(prime + 1)) {
    if (prime > LARGEST_PALEY_PRIME || binomial(prime, strength - 2) * 2 ** strength > MOST_PALEY_TUPLES)
      break;
    if (prime % 4 !== 3) continue;
    for (const array of [paleyArray(prime), hadamardOverComplement(prime)]) {
      if (array.cells < cells || array.count < 2 ** strength || array.count >= limit()) continue;
      if (scanTuples(array, strength, 2, () => false, checkpoint)) best = { ...array, cells };
    }
  }
  return best;
}

/** Roux's doubling: strength 3 from arrays of strength 3 and 2 on half of the cells, rounded up. */
export function doubled(half: CoveringArray, cells: number): CoveringArray {
  const pairs = optimalPairs(half.cells);
  const count = half.count + pairs.count;
  const columnOf = remembering((cell) => {
    const source = Math.floor(cell / 2);
    const column = new Uint8Array(count);
    for (let row = 0; row < half.count; row++) column[row] = half.at(row, source);
    for (let row = 0; row < pairs.count; row++) column[half.count + row] = pairs.at(row, source) ^ (cell % 2);
    return column;
  });
  return { count, cells, method: "doubling", at: (row, cell) => columnOf(cell)[row] };
}

/**
 * Two polynomials with this many coefficients agree at fewer points than that. So at one of these points none of the
 * cells that are to be 0 agrees with one that is to be 1.
 */
export function separatingPoints(coefficients: number, strength: number): number {
  return (coefficients - 1) * Math.floor(strength ** 2 / 4) + 1;
}

/**
 * A copy of `base`, whose number of cells is a prime, for each point. The digits of a cell are the coefficients of a
 * polynomial, whose value at the point is the column that the cell takes in that copy.
 */
export function hashed(base: CoveringArray, points: number, cells: number): CoveringArray {
  const prime = base.cells;
  const sourcesOf = remembering((cell) =>
    range(points).map((point) => {
      let value = 0;
      for (let rest = cell, power = 1; rest > 0; rest = Math.floor(rest / prime)) {
        value = (value + power * (rest % prime)) % prime;
        power = (power * point) % prime;
      }
      return value;
    }),
  );
  return {
    count: points * base.count,
    cells,
    method: `${points} copies of an array on ${prime} cells, by polynomial hashing`,
    at: (row, cell) => base.at(row % base.count, sourcesOf(cell)[Math.floor(row / base.count)]),
  };
}
