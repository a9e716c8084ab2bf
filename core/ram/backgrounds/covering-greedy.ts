/** Grows a covering array a cell at a time (Lei, Kacker, Kuhn, Okun and Lawrence, "IPOG: a general strategy for t-way software testing"). */
import type { Random } from "../../engines/random.ts";
import { binomial, binomialTable } from "../../engines/combinatorics.ts";

/** An entry that nothing depends on yet. */
const FREE = 2;

/** An estimate: a little over half of what random rows would take. */
export function rowsOfGreedy(cells: number, strength: number): number {
  return 0.6 * 2 ** strength * Math.log(binomial(cells, strength));
}

/** Each row meets each set of cells, and the tuples that are left over meet each row. */
export function workOfGreedy(cells: number, strength: number): number {
  const rows = rowsOfGreedy(cells, strength);
  return rows * (binomial(cells, strength) + 4 * rows);
}

class Growth {
  readonly rows: Uint8Array[] = [];
  readonly #cells: number;
  /** How many earlier cells make a set with the new one. */
  readonly #others: number;
  readonly #binomials: Float64Array[];
  readonly #checkpoint: () => void;
  /** By colexicographic rank of the earlier cells and their value: bit b is set while the new cell has to show b. */
  #wanted = new Uint8Array(0);
  /** The places in `#wanted` that the current row shows. */
  #shown = new Int32Array(0);
  #shownCount = 0;

  constructor(cells: number, strength: number, checkpoint: () => void) {
    this.#cells = cells;
    this.#others = strength - 1;
    this.#binomials = binomialTable(cells, strength);
    this.#checkpoint = checkpoint;
    for (let word = 0; word < 1 << strength; word++) {
      const row = this.#addRow();
      for (let cell = 0; cell < strength; cell++) row[cell] = (word >> cell) & 1;
    }
  }

  addCell(cell: number, random: Random): void {
    const sets = this.#binomials[this.#others][cell];
    this.#wanted = new Uint8Array(sets << this.#others).fill(3);
    this.#shown = new Int32Array(sets);
    for (const row of this.rows) this.#extend(row, cell, random);
    const open = this.rows.filter((row) => row.subarray(0, cell + 1).includes(FREE));
    for (let place = 0; place < this.#wanted.length; place++) {
      for (let bit = 0; bit < 2; bit++) {
        if ((this.#wanted[place] >> bit) & 1) this.#fitIn(open, place, cell, bit);
      }
    }
  }

  #addRow(): Uint8Array {
    const row = new Uint8Array(this.#cells).fill(FREE);
    this.rows.push(row);
    return row;
  }

  #listShown(row: Uint8Array, left: number, below: number, place: number): void {
    const ranks = this.#binomials[left];
    for (let cell = left - 1; cell < below; cell++) {
      if (row[cell] === FREE) continue;
      const next = place + (ranks[cell] << this.#others) + (row[cell] << (left - 1));
      if (left === 1) this.#shown[this.#shownCount++] = next;
      else this.#listShown(row, left - 1, cell, next);
    }
  }

  /** Horizontal growth: the row takes the bit that covers the most. */
  #extend(row: Uint8Array, cell: number, random: Random): void {
    this.#checkpoint();
    this.#shownCount = 0;
    this.#listShown(row, this.#others, cell, 0);
    const [wanted, shown, count] = [this.#wanted, this.#shown, this.#shownCount];
    let zeros = 0;
    let ones = 0;
    for (let index = 0; index < count; index++) {
      zeros += wanted[shown[index]] & 1;
      ones += wanted[shown[index]] >> 1;
    }
    if (zeros + ones === 0) return;
    row[cell] = zeros === ones ? random.below(2) : Number(ones > zeros);
    const kept = 2 >> row[cell];
    for (let index = 0; index < count; index++) wanted[shown[index]] &= kept;
  }

  /** Vertical growth: a tuple that is left goes into the row with room where it takes the fewest free entries, or a new one. */
  #fitIn(open: Uint8Array[], place: number, cell: number, bit: number): void {
    this.#checkpoint();
    const cells = [cell];
    const bits = [bit];
    for (let left = this.#others, rank = place >> left, other = cell - 1; left > 0; other--) {
      if (this.#binomials[left][other] > rank) continue;
      rank -= this.#binomials[left--][other];
      cells.push(other);
      bits.push((place >> left) & 1);
    }
    let best: Uint8Array | undefined;
    let fewest = Infinity;
    for (const row of open) {
      let taken = 0;
      for (let index = 0; index < cells.length && taken < fewest; index++) {
        if (row[cells[index]] === FREE) taken++;
        else if (row[cells[index]] !== bits[index]) taken = Infinity;
      }
      if (taken < fewest) [best, fewest] = [row, taken];
      if (fewest === 0) return;
    }
    if (!best) open.push((best = this.#addRow()));
    for (const [index, other] of cells.entries()) best[other] = bits[index];
  }
}

/** For a strength from 2 to the number of cells. */
export function greedyRows(
  cells: number,
  strength: number,
  random: Random,
  checkpoint: () => void,
): Uint8Array[] {
  const growth = new Growth(cells, strength, checkpoint);
  for (let cell = strength; cell < cells; cell++) growth.addCell(cell, random);
  return growth.rows.map((row) => row.map((entry) => (entry === FREE ? random.below(2) : entry)));
}
