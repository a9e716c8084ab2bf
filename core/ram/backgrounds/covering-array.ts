/** Binary covering arrays: rows in which every set of `strength` cells shows all of its values. */
import { limitError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import { range } from "../../engines/combinatorics.ts";
import { Random } from "../../engines/random.ts";
import { checkCovering, isCheckable, workOfCheck } from "./covering-check.ts";
import {
  allWords,
  constantRows,
  doubled,
  fromResidues,
  hashed,
  optimalPairs,
  primeFrom,
  separatingPoints,
  weightClass,
  type CoveringArray,
} from "./covering-constructions.ts";
import { cyclicArray, isCyclicSize } from "./covering-cyclic.ts";
import { greedyRows, rowsOfGreedy, workOfGreedy } from "./covering-greedy.ts";
import { fewerRows, isSearchable } from "./covering-search.ts";

export type { CoveringArray };

const MOST_CELLS = 2 ** 48;
const MOST_ROWS = 2 ** 20;
const MOST_GREEDY_WORK = 1.5e8;
/** A few seconds are worth spending when all else takes `POOR` times the rows. */
const MOST_PATIENT_WORK = 1e9;
const POOR = 1.5;
/** The cells of the Paley array with 12 rows. */
const LARGEST_UNDOUBLED = 11;
const MOST_VERIFYING_WORK = 3e7;
const CACHED = 8;

const cache = new Map<string, CoveringArray>();

function stored(rows: Uint8Array[], method: string): CoveringArray {
  return { count: rows.length, cells: rows[0].length, method, at: (row, cell) => rows[row][cell] };
}

/** Makes arrays of one strength, 3 or more, on more cells than that. */
class Builder {
  readonly #strength: number;
  readonly #random: Random;
  readonly #checkpoint: () => void;

  constructor(strength: number, seed: number, checkpoint: () => void) {
    this.#strength = strength;
    this.#random = new Random(seed);
    this.#checkpoint = checkpoint;
  }

  /** An array that is searched for leaves less `effort` for the one that it might be doubled from. */
  best(cells: number, effort: number): CoveringArray | undefined {
    const strength = this.#strength;
    let best = weightClass(cells, strength, MOST_ROWS + 1);
    // No array has fewer rows than one set of cells has values.
    if (best?.count === 2 ** strength) return best;
    const bound = (): number => best?.count ?? MOST_ROWS + 1;
    const offer = (array: CoveringArray | undefined): void => {
      if (array && array.count < bound()) best = array;
    };
    const isCyclic = strength === 3 && isCyclicSize(cells);
    const isAnnealed = !isCyclic && isSearchable(cells, strength);
    const work = workOfGreedy(cells, strength);
    if (strength === 3 && cells > LARGEST_UNDOUBLED) {
      offer(doubled(this.best(Math.ceil(cells / 2), isCyclic || isAnnealed ? effort / 4 : effort)!, cells));
    } else if (work <= MOST_GREEDY_WORK) {
      offer(this.#greedy(cells));
    } else {
      offer(this.#hashed(cells, bound()));
    }
    offer(fromResidues(cells, strength, bound(), this.#checkpoint));
    const isPoor = bound() > POOR * rowsOfGreedy(cells, strength);
    if (isPoor && work > MOST_GREEDY_WORK && work <= MOST_PATIENT_WORK) offer(this.#greedy(cells));
    if (isCyclic) offer(cyclicArray(cells, bound(), this.#random, this.#checkpoint));
    if (best && isAnnealed) offer(this.#annealed(best, effort));
    return best;
  }

  #greedy(cells: number): CoveringArray {
    return stored(greedyRows(cells, this.#strength, this.#random, this.#checkpoint), "greedy construction");
  }

  /** More coefficients take more copies of a smaller array. Small ones are tried first, to bound the search for the rest. */
  #hashed(cells: number, bound: number): CoveringArray | undefined {
    let most = 2;
    while (separatingPoints(most, this.#strength) ** most < cells) most++;
    let best: CoveringArray | undefined;
    for (let coefficients = most; coefficients >= 2; coefficients--) {
      const points = separatingPoints(coefficients, this.#strength);
      let prime = primeFrom(Math.max(points, Math.floor(cells ** (1 / coefficients))));
      while (prime ** coefficients < cells) prime = primeFrom(prime + 1);
      const base = prime < cells ? this.#base(prime, (best?.count ?? bound) / points) : undefined;
      if (base) best = hashed(base, points, cells);
    }
    return best;
  }

  /** With fewer rows than `bound`. Several are made for one array, so each gets a part of the work. */
  #base(cells: number, bound: number): CoveringArray | undefined {
    const strength = this.#strength;
    let best = weightClass(cells, strength, bound);
    if (workOfGreedy(cells, strength) <= MOST_GREEDY_WORK / 4) {
      const greedy = this.#greedy(cells);
      if (greedy.count < (best?.count ?? bound)) best = greedy;
    }
    return fromResidues(cells, strength, best?.count ?? bound, this.#checkpoint) ?? best;
  }

  #annealed(array: CoveringArray, effort: number): CoveringArray {
    const rows = range(array.count).map((row) =>
      Uint8Array.from(range(array.cells), (cell) => array.at(row, cell)),
    );
    return stored(
      fewerRows(rows, this.#strength, effort, this.#random, this.#checkpoint),
      "simulated annealing",
    );
  }
}

function build(
  cells: number,
  strength: number,
  seed: number,
  checkpoint: () => void,
): CoveringArray | undefined {
  if (strength <= 1) return constantRows(cells, strength);
  if (cells > MOST_CELLS || 2 ** strength > MOST_ROWS) return undefined;
  if (strength === cells) return allWords(cells);
  if (strength === 2) return optimalPairs(cells);
  return new Builder(strength, seed, checkpoint).best(cells, 1);
}

/** The array with the fewest rows that any method gives. A strength above the number of cells asks for all words. */
export function coveringArray(
  cells: number,
  strength: number,
  seed: number,
  checkpoint: () => void,
): CoveringArray {
  const effective = Math.min(strength, cells);
  const key = `${cells} ${effective} ${seed}`;
  const known = cache.get(key);
  if (known) return known;
  const array = build(cells, effective, seed, checkpoint);
  if (!array) {
    throw limitError(
      `No method here gives a covering array of strength ${strength} on ${formatCount(cells)} cells.`,
      `The limits are 2^48 cells and ${formatCount(MOST_ROWS)} rows. Use fewer cells or a lower strength.`,
    );
  }
  const work = workOfCheck(cells, effective) + array.count * cells;
  if (isCheckable(cells, effective) && work <= MOST_VERIFYING_WORK) {
    const { covered, total } = checkCovering(array, effective, checkpoint);
    if (covered < total)
      throw new Error(`The covering array (${array.method}) misses ${total - covered} tuples.`);
  }
  cache.set(key, array);
  if (cache.size > CACHED) cache.delete([...cache.keys()][0]);
  return array;
}
