/** Tries to beat a covering array by annealing: first afresh with a symmetry imposed, then by removing one row at a time. */
import { binomial, range } from "../../engines/combinatorics.ts";
import type { Random } from "../../engines/random.ts";
import { Annealer, develop, NO_SYMMETRY, Tuples, type Symmetry } from "./covering-annealing.ts";

const STRONGEST = 8;
const MOST_SETS = 20_000;
const MOST_TUPLES = 2 ** 20;
/** In the units of `Annealer.work`. */
const MOST_WORK = 1e8;
const WORK_PER_TUPLE = 3e4;
/** Of the work, for one try at one symmetry and for all of them. */
const SHARE_OF_A_TRY = 0.04;
const SYMMETRIC_SHARE = 0.6;
/** Of the work that is left, for mending an array without melting it. */
const COLD_SHARE = 0.3;
/** Temperatures, in tuples missed. */
const [COLD, MILD, WARM, HOT] = [0.4, 0.7, 1.1, 1.8];
/** A symmetry that allows only far fewer rows than the goal is not tried. */
const LEAST_OF_THE_GOAL = 0.85;
/** Beyond so many tuples a start from nothing takes more than a try has. */
const MOST_SYMMETRIC_TUPLES = 2 ** 17;

export function isSearchable(cells: number, strength: number): boolean {
  const sets = binomial(cells, strength);
  return strength <= STRONGEST && sets <= MOST_SETS && sets * 2 ** strength <= MOST_TUPLES;
}

/** The rotations that leave at most one cell in place, with and without complements. */
function symmetriesOf(cells: number): Omit<Symmetry, "constants">[] {
  return range(cells + 1)
    .filter((order) => order > 1 && cells % order <= 1)
    .reverse()
    .flatMap((order) => [false, true].map((isComplemented) => ({ order, isComplemented })));
}

function symmetricRows(
  given: Uint8Array[],
  tuples: Tuples,
  work: number,
  random: Random,
  checkpoint: () => void,
): { rows: Uint8Array[]; spent: number } {
  const { cells, strength } = tuples;
  let [rows, spent] = [given, 0];
  for (const { order, isComplemented } of symmetriesOf(cells)) {
    const images = isComplemented ? 2 * order : order;
    while (spent < SYMMETRIC_SHARE * work) {
      const goal = rows.length - 1;
      const spare = Math.min(goal % images, 2);
      const symmetry = { order, isComplemented, constants: isComplemented && spare === 1 ? 0 : spare };
      const count = Math.floor(goal / images);
      if (count * images + symmetry.constants < Math.max(LEAST_OF_THE_GOAL * goal, 2 ** strength)) break;
      const starters = range(count).map(() => new Uint8Array(cells).map(() => random.below(2)));
      const annealer = new Annealer(tuples, symmetry, starters);
      const isFound = annealer.anneal(SHARE_OF_A_TRY * work, HOT, MILD, random, checkpoint);
      spent += annealer.work;
      if (!isFound) break;
      rows = develop(annealer.starters, symmetry);
    }
  }
  return { rows, spent };
}

/** Gives back the same rows if it finds no fewer. `effort` scales the work. */
export function fewerRows(
  given: Uint8Array[],
  strength: number,
  effort: number,
  random: Random,
  checkpoint: () => void,
): Uint8Array[] {
  const tuples = new Tuples(given[0].length, strength);
  const tupleCount = tuples.sets.length << strength;
  const work = Math.min(effort * MOST_WORK, WORK_PER_TUPLE * tupleCount);
  const symmetric =
    tupleCount <= MOST_SYMMETRIC_TUPLES
      ? symmetricRows(given, tuples, work, random, checkpoint)
      : { rows: given, spent: 0 };
  let best = symmetric.rows;
  const annealer = new Annealer(tuples, NO_SYMMETRY, best);
  const left = (): number => work - symmetric.spent - annealer.work;
  while (left() > 0) {
    annealer.removeStarter();
    // A cold start keeps what the array has. Only if that fails is it melted.
    const isFound =
      annealer.anneal(COLD_SHARE * left(), COLD, COLD, random, checkpoint) ||
      annealer.anneal(left(), WARM, COLD, random, checkpoint);
    if (!isFound) break;
    best = annealer.starters.map((row) => row.slice());
  }
  return best;
}
