/**
 * Arrays of strength 3 whose columns are the rotations of two words. With a whole column in a machine word, annealing
 * reaches sizes at which keeping a count for every tuple is too slow.
 */
import { lowBits } from "../../engines/bits.ts";
import type { Random } from "../../engines/random.ts";
import type { CoveringArray } from "./covering-constructions.ts";

const LONGEST_WORD = 32;
/** Below this, doubling does as well. */
const FEWEST_CELLS = 49;
const TEMPERATURE = 1;
const MOVES = 200_000;
const MOVES_BETWEEN_CHECKS = 1000;

export function isCyclicSize(cells: number): boolean {
  return cells >= FEWEST_CELLS && cells <= 2 * LONGEST_WORD;
}

/** One triple of columns from each class under rotation, as a flat list. Those on one word come first, as they fail most. */
function triplesOf(length: number): Uint8Array {
  const triples: number[] = [];
  for (const start of [0, length]) {
    // The gaps round the circle, starting with the least.
    for (let first = 1; 3 * first <= length; first++) {
      for (let second = first; 2 * first + second <= length; second++)
        triples.push(start, start + first, start + first + second);
    }
  }
  for (const start of [0, length]) {
    for (let gap = 1; 2 * gap <= length; gap++) {
      for (let other = 0; other < length; other++) triples.push(start, start + gap, length - start + other);
    }
  }
  return Uint8Array.from(triples);
}

class Rotations {
  readonly columns: Int32Array;
  readonly #length: number;
  readonly #triples: Uint8Array;
  readonly #zeroRows: number;

  constructor(length: number, zeroRows: number) {
    this.columns = new Int32Array(2 * length);
    this.#length = length;
    this.#triples = triplesOf(length);
    this.#zeroRows = zeroRows;
  }

  /** Flips a bit of the first word or, from `length` on, of the second. */
  flip(bit: number): void {
    const length = this.#length;
    const start = bit < length ? 0 : length;
    for (let turn = 0; turn < length; turn++) this.columns[start + turn] ^= 1 << ((bit + turn) % length);
  }

  /** Stops counting once past `most`. */
  missed(most: number): number {
    const { columns } = this;
    const triples = this.#triples;
    const rows = lowBits(this.#length);
    let missed = 0;
    for (let index = 0; index < triples.length && missed <= most; index += 3) {
      const first = columns[triples[index]];
      const second = columns[triples[index + 1]];
      const third = columns[triples[index + 2]];
      const both = first & second;
      const onlyFirst = first ^ both;
      const onlySecond = second ^ both;
      const neither = rows ^ (first | second);
      if ((both & third) === 0) missed++;
      if ((both & ~third) === 0) missed++;
      if ((onlyFirst & third) === 0) missed++;
      if ((onlyFirst & ~third) === 0) missed++;
      if ((onlySecond & third) === 0) missed++;
      if ((onlySecond & ~third) === 0) missed++;
      if ((neither & third) === 0) missed++;
      if (((neither & ~third) | this.#zeroRows) === 0) missed++;
    }
    return missed;
  }
}

/** Says how many of the moves are left if it finds columns. */
function annealWords(
  length: number,
  zeroRows: number,
  moves: number,
  random: Random,
  checkpoint: () => void,
): { columns: Int32Array; left: number } | undefined {
  const rotations = new Rotations(length, zeroRows);
  for (let bit = 0; bit < 2 * length; bit++) if (random.below(2) === 1) rotations.flip(bit);
  let missed = rotations.missed(Infinity);
  let left = moves;
  for (; left > 0 && missed > 0; left--) {
    if (left % MOVES_BETWEEN_CHECKS === 0) checkpoint();
    const allowed = missed - TEMPERATURE * Math.log((random.below(2 ** 30) + 1) / 2 ** 30);
    const bit = random.below(2 * length);
    rotations.flip(bit);
    const next = rotations.missed(Math.floor(allowed));
    if (next <= allowed) missed = next;
    else rotations.flip(bit);
  }
  return missed === 0 ? { columns: rotations.columns, left } : undefined;
}

/** The array with the fewest rows below `bound` that a fixed number of moves finds. */
export function cyclicArray(
  cells: number,
  bound: number,
  random: Random,
  checkpoint: () => void,
): CoveringArray | undefined {
  let best: CoveringArray | undefined;
  let moves = MOVES;
  const shortest = Math.ceil(cells / 2);
  for (let count = Math.min(bound - 1, LONGEST_WORD); count >= shortest; count--) {
    // A row of zeros is its own rotation, and spares the words the value 000.
    const zeroRows = Math.min(1, count - shortest);
    const found = annealWords(count - zeroRows, zeroRows, moves, random, checkpoint);
    if (!found) break;
    moves = found.left;
    best = {
      count,
      cells,
      method: "rotations of two annealed words",
      at: (row, cell) => (row < zeroRows ? 0 : (found.columns[cell] >>> (row - zeroRows)) & 1),
    };
  }
  return best;
}
