/** Simulated annealing on the number of tuples that an array misses, with or without a symmetry imposed on it. */
import { combinations, range } from "../../engines/combinatorics.ts";
import type { Random } from "../../engines/random.ts";

/**
 * Each starter row stands for its images when the cells rotate in blocks of `order`, those after the last whole block
 * staying put, and for their complements if `isComplemented`. The array also has `constants` rows: zeros, then ones.
 * With complements it must have both or neither.
 */
export interface Symmetry {
  order: number;
  isComplemented: boolean;
  constants: number;
}

export const NO_SYMMETRY: Symmetry = { order: 1, isComplemented: false, constants: 0 };

const WORK_OF_A_MOVE = 40;
const WORK_BETWEEN_CHECKS = 1e6;

function rotated(cell: number, cells: number, order: number): number {
  if (cell >= cells - (cells % order)) return cell;
  return cell - (cell % order) + ((cell + 1) % order);
}

export function develop(
  starters: Uint8Array[],
  { order, isComplemented, constants }: Symmetry,
): Uint8Array[] {
  const cells = starters[0].length;
  const rows: Uint8Array[] = range(constants).map((bit) => new Uint8Array(cells).fill(bit));
  for (let row of starters) {
    for (let turn = 0; turn < order; turn++) {
      rows.push(row);
      if (isComplemented) rows.push(row.map((bit) => 1 - bit));
      row = row.map((_, cell, before) => before[rotated(cell, cells, order)]);
    }
  }
  return rows;
}

/** The sets of cells. A tuple is the number of a set followed by a bit for each member, the first member's lowest. */
export class Tuples {
  readonly cells: number;
  readonly strength: number;
  readonly sets: number[][];
  /** For each cell, the tuples in which it alone is 1. */
  readonly ofCell: Int32Array[];

  constructor(cells: number, strength: number) {
    this.cells = cells;
    this.strength = strength;
    this.sets = [...combinations(range(cells), strength)];
    const lists = range(cells).map((): number[] => []);
    for (const [set, members] of this.sets.entries()) {
      for (const [place, cell] of members.entries()) lists[cell].push((set << strength) | (1 << place));
    }
    this.ofCell = lists.map((list) => Int32Array.from(list));
  }

  /** For each tuple the number of its orbit, and for each orbit one of its tuples. */
  orbits({ order, isComplemented }: Symmetry): { orbitOf: Int32Array; examples: number[] } {
    const images = this.#images(order);
    const complement = isComplemented ? (1 << this.strength) - 1 : 0;
    const orbitOf = new Int32Array(images.length).fill(-1);
    const examples: number[] = [];
    for (let first = 0; first < images.length; first++) {
      if (orbitOf[first] >= 0) continue;
      for (let tuple = first; orbitOf[tuple] < 0; tuple = images[tuple]) {
        orbitOf[tuple] = orbitOf[tuple ^ complement] = examples.length;
      }
      examples.push(first);
    }
    return { orbitOf, examples };
  }

  #images(order: number): Int32Array {
    const { cells, strength, sets } = this;
    const keyOf = (members: number[]): number => members.reduce((key, cell) => key * cells + cell, 0);
    const numbers = new Map(sets.map((members, set) => [keyOf(members), set]));
    const images = new Int32Array(sets.length << strength);
    for (const [set, members] of sets.entries()) {
      const moved = members.map((cell) => rotated(cell, cells, order));
      const sorted = moved.toSorted((one, other) => one - other);
      const start = set << strength;
      images[start] = numbers.get(keyOf(sorted))! << strength;
      for (let place = 0; place < strength; place++) {
        const bit = 1 << sorted.indexOf(moved[place]);
        for (let value = 0; value < 1 << place; value++)
          images[start + (1 << place) + value] = images[start + value] | bit;
      }
    }
    return images;
  }
}

export class Annealer {
  readonly starters: Uint8Array[] = [];
  /** Counts tuples looked at. */
  work = 0;
  readonly #tuples: Tuples;
  readonly #orbitOf: Int32Array;
  readonly #examples: number[];
  /** For each starter, the tuple that it shows on each set. */
  readonly #shown: Int32Array[] = [];
  /** How often each orbit is shown. */
  readonly #counts: Int32Array;
  /** Has every orbit that is missed, and some that no longer are. */
  readonly #suspects: number[];
  readonly #isSuspect: Uint8Array;
  #missed: number;

  constructor(tuples: Tuples, symmetry: Symmetry, starters: Uint8Array[]) {
    const { orbitOf, examples } = tuples.orbits(symmetry);
    this.#tuples = tuples;
    this.#orbitOf = orbitOf;
    this.#examples = examples;
    this.#counts = new Int32Array(examples.length);
    for (let bit = 0; bit < symmetry.constants; bit++) this.#count(new Uint8Array(tuples.cells).fill(bit));
    for (const starter of starters) {
      this.starters.push(starter.slice());
      this.#shown.push(this.#count(starter));
    }
    this.#suspects = range(examples.length).filter((orbit) => this.#counts[orbit] === 0);
    this.#isSuspect = Uint8Array.from(this.#counts, (count) => Number(count === 0));
    this.#missed = this.#suspects.length;
    this.work = tuples.sets.length * (200 + (4 << tuples.strength) + starters.length * tuples.strength);
  }

  /** Takes out the starter that is alone in showing the fewest orbits. */
  removeStarter(): void {
    const losses = this.#shown.map((shown) =>
      shown.reduce((sum, tuple) => sum + Number(this.#counts[this.#orbitOf[tuple]] === 1), 0),
    );
    const row = losses.indexOf(Math.min(...losses));
    for (const tuple of this.#shown[row]) {
      if (--this.#counts[this.#orbitOf[tuple]] > 0) continue;
      this.#missed++;
      this.#suspect(this.#orbitOf[tuple]);
    }
    this.work += 2 * this.#shown.length * this.#tuples.sets.length;
    this.starters.splice(row, 1);
    this.#shown.splice(row, 1);
  }

  /** True if nothing is missed before `work` more is done. */
  anneal(work: number, hottest: number, coldest: number, random: Random, checkpoint: () => void): boolean {
    const begun = this.work;
    let checked = -Infinity;
    while (this.#missed > 0 && this.work - begun < work) {
      if (this.work - checked > WORK_BETWEEN_CHECKS) {
        checkpoint();
        checked = this.work;
      }
      const temperature = hottest + ((coldest - hottest) * (this.work - begun)) / work;
      const allowed = this.#missed - temperature * Math.log((random.below(2 ** 30) + 1) / 2 ** 30);
      const [row, cell] = this.#propose(random);
      if (this.#try(row, cell, allowed)) this.#commit(row, cell);
    }
    return this.#missed === 0;
  }

  #count(row: Uint8Array): Int32Array {
    const { sets, strength } = this.#tuples;
    const shown = new Int32Array(sets.length);
    for (let set = 0; set < sets.length; set++) {
      let tuple = set << strength;
      for (let place = 0; place < strength; place++) tuple |= row[sets[set][place]] << place;
      shown[set] = tuple;
      this.#counts[this.#orbitOf[tuple]]++;
    }
    return shown;
  }

  #suspect(orbit: number): void {
    if (this.#isSuspect[orbit] === 0) this.#suspects.push(orbit);
    this.#isSuspect[orbit] = 1;
  }

  #missedOrbit(random: Random): number {
    for (;;) {
      const index = random.below(this.#suspects.length);
      const orbit = this.#suspects[index];
      if (this.#counts[orbit] === 0) return orbit;
      this.#isSuspect[orbit] = 0;
      this.#suspects[index] = this.#suspects[this.#suspects.length - 1];
      this.#suspects.pop();
    }
  }

  /** An entry whose flip shows a missed orbit. With few starters there is seldom one, and then any entry will do. */
  #propose(random: Random): [number, number] {
    const { sets, strength, cells } = this.#tuples;
    const rows = this.starters.length;
    this.work += WORK_OF_A_MOVE;
    if (rows >= 1 << (strength - 1)) {
      const orbit = this.#missedOrbit(random);
      const set = this.#examples[orbit] >> strength;
      for (let attempt = 0; attempt < 2 * rows; attempt++, this.work += 2 * strength) {
        const row = random.below(rows);
        for (let place = 0; place < strength; place++) {
          if (this.#orbitOf[this.#shown[row][set] ^ (1 << place)] === orbit) return [row, sets[set][place]];
        }
      }
    }
    return [random.below(rows), random.below(cells)];
  }

  /** Brings the counts to what they are after a flip, unless more than `allowed` orbits would be missed. */
  #try(row: number, cell: number, allowed: number): boolean {
    const { strength } = this.#tuples;
    const marks = this.#tuples.ofCell[cell];
    const shown = this.#shown[row];
    const counts = this.#counts;
    const orbitOf = this.#orbitOf;
    const valueBits = (1 << strength) - 1;
    let missed = this.#missed;
    for (let index = 0; index < marks.length; index++) {
      const tuple = shown[marks[index] >> strength];
      if (--counts[orbitOf[tuple]] === 0) missed++;
      if (counts[orbitOf[tuple ^ (marks[index] & valueBits)]]++ === 0) missed--;
    }
    this.work += 2 * marks.length;
    if (missed <= allowed) {
      this.#missed = missed;
      return true;
    }
    for (let index = 0; index < marks.length; index++) {
      const tuple = shown[marks[index] >> strength];
      counts[orbitOf[tuple]]++;
      counts[orbitOf[tuple ^ (marks[index] & valueBits)]]--;
    }
    return false;
  }

  #commit(row: number, cell: number): void {
    const { strength } = this.#tuples;
    const marks = this.#tuples.ofCell[cell];
    const shown = this.#shown[row];
    for (let index = 0; index < marks.length; index++) {
      const orbit = this.#orbitOf[shown[marks[index] >> strength]];
      if (this.#counts[orbit] === 0) this.#suspect(orbit);
      shown[marks[index] >> strength] ^= marks[index] & ((1 << strength) - 1);
    }
    this.starters[row][cell] ^= 1;
  }
}
