/** Finds the values that a set of cells never shows in the rows of an array. */
import { lowBits, wordsFor } from "../../engines/bits.ts";

export interface Rows {
  count: number;
  cells: number;
  at(row: number, cell: number): number;
}

/** Hears of a missing value, whose highest bit is that of the first cell. The answer says whether to go on. */
type OnMissing = (cells: readonly number[], value: number) => boolean;

/** Beyond this strength a set of rows for each value is so sparse that a value for each row is quicker. */
const STRONGEST_BY_SETS = 8;
const WORK_BETWEEN_CHECKS = 1e6;

/** The rows, divided by what they show on the cells chosen so far. */
interface Partition {
  /** Makes level `depth` + 1 from level `depth`. */
  split(depth: number, cell: number): void;
  /** Lists the values that are missing with `cell` as the last one, and says how many there are. */
  findMissing(cell: number, missing: Int32Array): number;
}

function packColumns(array: Rows, checkpoint: () => void): Int32Array {
  const words = wordsFor(array.count);
  const columns = new Int32Array(array.cells * words);
  for (let cell = 0; cell < array.cells; cell++) {
    if (cell % 256 === 0 || words > 256) checkpoint();
    for (let row = 0; row < array.count; row++)
      columns[cell * words + (row >> 5)] |= array.at(row, cell) << row;
  }
  return columns;
}

class RowSets implements Partition {
  readonly #columns: Int32Array;
  readonly #words: number;
  readonly #levels: Int32Array[];

  constructor(columns: Int32Array, count: number, strength: number) {
    this.#columns = columns;
    this.#words = wordsFor(count);
    this.#levels = Array.from({ length: strength }, (_, depth) => new Int32Array(this.#words << depth));
    for (let word = 0; word < this.#words; word++) this.#levels[0][word] = lowBits(count - 32 * word);
  }

  split(depth: number, cell: number): void {
    const words = this.#words;
    const from = this.#levels[depth];
    const to = this.#levels[depth + 1];
    for (let start = 0; start < from.length; start += words) {
      for (let word = 0; word < words; word++) {
        const column = this.#columns[cell * words + word];
        to[2 * start + word] = from[start + word] & ~column;
        to[2 * start + words + word] = from[start + word] & column;
      }
    }
  }

  findMissing(cell: number, missing: Int32Array): number {
    const words = this.#words;
    const columns = this.#columns;
    const depth = this.#levels.length - 1;
    const sets = this.#levels[depth];
    let found = 0;
    for (let value = 0; value < 1 << depth; value++) {
      let zeros = 0;
      let ones = 0;
      for (let word = 0; word < words && (zeros === 0 || ones === 0); word++) {
        zeros |= sets[value * words + word] & ~columns[cell * words + word];
        ones |= sets[value * words + word] & columns[cell * words + word];
      }
      if (zeros === 0) missing[found++] = 2 * value;
      if (ones === 0) missing[found++] = 2 * value + 1;
    }
    return found;
  }
}

class RowValues implements Partition {
  readonly #columns: Int32Array;
  readonly #levels: Int32Array[];
  readonly #seen: Uint8Array;

  constructor(columns: Int32Array, count: number, strength: number) {
    this.#columns = columns;
    this.#levels = Array.from({ length: strength + 1 }, () => new Int32Array(count));
    this.#seen = new Uint8Array(1 << strength);
  }

  split(depth: number, cell: number): void {
    const from = this.#levels[depth];
    const to = this.#levels[depth + 1];
    const start = cell * wordsFor(from.length);
    for (let row = 0; row < from.length; row++) {
      to[row] = 2 * from[row] + ((this.#columns[start + (row >> 5)] >>> row) & 1);
    }
  }

  findMissing(cell: number, missing: Int32Array): number {
    const strength = this.#levels.length - 1;
    this.split(strength - 1, cell);
    const values = this.#levels[strength];
    const seen = this.#seen.fill(0);
    for (let row = 0; row < values.length; row++) seen[values[row]] = 1;
    let found = 0;
    for (let value = 0; value < seen.length; value++) if (seen[value] === 0) missing[found++] = value;
    return found;
  }
}

/**
 * Goes in lexicographic order through the sets of `strength` cells, at least one, that include the first `pinned` cells.
 * False if `onMissing` stopped it.
 */
export function scanTuples(
  array: Rows,
  strength: number,
  pinned: number,
  onMissing: OnMissing,
  checkpoint: () => void,
): boolean {
  const Kind = strength <= STRONGEST_BY_SETS ? RowSets : RowValues;
  const partition: Partition = new Kind(packColumns(array, checkpoint), array.count, strength);
  const chosen = new Array<number>(strength).fill(0);
  const missing = new Int32Array(1 << strength);
  const workOfASet = missing.length + array.count;
  let work = 0;

  const visit = (depth: number, first: number): boolean => {
    const last = depth < pinned ? depth : array.cells - strength + depth;
    for (let cell = first; cell <= last; cell++) {
      chosen[depth] = cell;
      if (depth < strength - 1) {
        partition.split(depth, cell);
        if (!visit(depth + 1, cell + 1)) return false;
        continue;
      }
      const found = partition.findMissing(cell, missing);
      for (let index = 0; index < found; index++) if (!onMissing(chosen, missing[index])) return false;
      work += workOfASet;
      if (work > WORK_BETWEEN_CHECKS) {
        work = 0;
        checkpoint();
      }
    }
    return true;
  };
  return visit(0, 0);
}
