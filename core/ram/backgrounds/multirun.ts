/**
 * Short complete sets of backgrounds. For a group of k cells, k - 1 generator tiles are walked in Gray-code order. The
 * set is complete if no XOR of generators is constant on the group at any position.
 */
import { limitError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import { lowestBit } from "../../engines/bits.ts";
import { range } from "../../engines/combinatorics.ts";
import { Random } from "../../engines/random.ts";
import { checkSet, requireWithinLimits, type Group } from "./completeness.ts";
import { annealGenerators, type Colouring } from "./generator-annealing.ts";
import { boundGenerators, MOST_BOUNDED_CELLS } from "./generator-bounding.ts";
import { completed } from "./set-completion.ts";
import { cellOf, foldsOf, torusOf, type Fold } from "./torus.ts";

interface Candidate extends Colouring {
  fold: Fold;
  /** The sum of the fractions of cells that change. */
  changes: number;
}

/** Backgrounds times cells. */
const MOST_BITS = 2 ** 24;
const BOUNDING_WORK = 2e7;
/** Moves times the size of the group. */
const ANNEALING_WORK = 6e7;
const MOVES_PER_CELL = 2000;
const MOST_ROUNDS = 60;
/** Prices of a defect. Low ones give lighter generators, but more often leave a defect. */
const LENIENT = [0.6, 0.8, 1, 1.3];
const STRICT = [2, 1, 4, 8];

const DIGIT_ZERO = "0".charCodeAt(0);

const areaOf = ({ height, width }: Fold): number => height * width;

class Search {
  best: Candidate | undefined;
  readonly #group: Group;
  readonly #checkpoint: () => void;

  constructor(group: Group, checkpoint: () => void) {
    this.#group = group;
    this.#checkpoint = checkpoint;
  }

  /** Returns the folds that it has not settled. */
  bound(folds: Fold[]): Fold[] {
    let work = 0;
    return folds.filter((fold) => {
      const cells = areaOf(fold);
      if (!this.#mayImprove(fold)) return false;
      if (cells > MOST_BOUNDED_CELLS || work > BOUNDING_WORK) return true;
      const bound = this.best ? Math.ceil(this.best.changes * cells - 1e-6) : Infinity;
      const found = boundGenerators(
        torusOf(fold, this.#group),
        bound,
        (BOUNDING_WORK - work) / 2,
        this.#checkpoint,
      );
      work += found.work;
      if (found.labels) this.#offer(fold, { labels: found.labels, defects: 0 });
      return !found.isExhausted;
    });
  }

  /** Small folds come first: they are quickly solved, and one good colouring of them is good all over the tile. */
  anneal(folds: Fold[], random: Random): void {
    const allowed = ANNEALING_WORK / this.#group.length;
    let spent = 0;
    for (let round = 0; round < MOST_ROUNDS && spent < allowed; round++) {
      const open = folds.filter((fold) => this.#mayImprove(fold));
      if (open.length === 0) return;
      for (const fold of open) {
        const moves = Math.min(areaOf(fold) * MOVES_PER_CELL, 2 * allowed);
        if (spent > 0 && spent + moves > allowed) {
          if (fold === open[0]) return;
          break;
        }
        spent += moves;
        const prices = this.best?.defects === 0 ? LENIENT : STRICT;
        const strictness = prices[round % prices.length];
        this.#offer(
          fold,
          annealGenerators(torusOf(fold, this.#group), moves, strictness, random, this.#checkpoint),
        );
      }
    }
  }

  /** Every generator has to touch every position, so it has at least one cell in k. */
  #mayImprove(fold: Fold): boolean {
    if (!this.best || this.best.defects > 0) return true;
    const size = this.#group.length;
    return (((1 << (size - 1)) - 1) * Math.ceil(areaOf(fold) / size)) / areaOf(fold) < this.best.changes;
  }

  #offer(fold: Fold, { labels, defects }: Colouring): void {
    const changes = labels.reduce((sum, label) => sum + label, 0) / labels.length;
    if (!this.best || (defects - this.best.defects || changes - this.best.changes) < 0) {
      this.best = { fold, labels, defects, changes };
    }
  }
}

/** The generator of the highest bit changes at every other step. */
function grayWalk(labels: Int32Array, generators: number): Uint8Array[] {
  const backgrounds = [new Uint8Array(labels.length)];
  for (let step = 1; step < 1 << generators; step++) {
    const bit = generators - 1 - lowestBit(step);
    backgrounds.push(backgrounds[step - 1].map((value, cell) => value ^ ((labels[cell] >> bit) & 1)));
  }
  return backgrounds;
}

function unfolded(bits: Uint8Array, fold: Fold, rows: number, cols: number): string[] {
  const { width } = fold;
  const text = new TextDecoder().decode(bits.map((bit) => DIGIT_ZERO + bit));
  return range(rows).map((row) => {
    const first = cellOf(fold, row, 0);
    const start = first - (first % width);
    return (text.slice(first, start + width) + text.slice(start, first)).repeat(cols / width);
  });
}

/**
 * A complete set on a tile, starting with all zeros. It has more than 2^(k-1) backgrounds only if no generators were
 * found. Undefined if there is none, which is when two cells of the group fall on the same cell of the tile.
 */
export function completeSet(
  group: Group,
  rows: number,
  cols: number,
  seed: number,
  checkpoint: () => void,
): string[][] | undefined {
  requireWithinLimits(group, rows, cols);
  const generators = group.length - 1;
  if (rows * cols * 2 ** generators > MOST_BITS) {
    throw limitError(
      `For a neighbourhood of ${group.length} cells a tile has at most ${formatCount(MOST_BITS / 2 ** generators)} cells.`,
      "Use a smaller tile: it repeats over the array.",
    );
  }
  const folds = foldsOf(group, rows, cols);
  if (folds.length === 0) return undefined;
  const random = new Random(seed);
  const search = new Search(group, checkpoint);
  search.anneal(search.bound(folds), random);
  // Even where no generators exist, those that come nearest leave the least to add.
  if (!search.best) search.anneal(folds, random);
  const { fold, labels, defects } = search.best!;
  const walk = grayWalk(labels, generators);
  const backgrounds = defects === 0 ? walk : completed(torusOf(fold, group), walk, checkpoint);
  const tiles = backgrounds.map((bits) => {
    checkpoint();
    return unfolded(bits, fold, rows, cols);
  });
  const { covered, total } = checkSet(tiles, group, checkpoint);
  if (covered < total) throw new Error(`The generated backgrounds miss ${total - covered} states.`);
  return tiles;
}
