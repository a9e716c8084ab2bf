/**
 * The fewest, or the cheapest, sets that cover every element: by essential sets and dominance, then branch and bound on a Lagrangian
 * bound (Beasley, "A Lagrangian heuristic for set-covering problems").
 */

/** For each element, the sets that have it, in ascending order; at least one. */
export type Rows = number[][];

export interface Cover {
  chosen: number[];
  /** No cover costs less. It equals the cost of `chosen` if the search was completed. */
  lowerBound: number;
}

/** A positive whole number for each set. */
type Weigh = (set: number) => number;

function weightOf(sets: number[], weigh: Weigh): number {
  return sets.reduce((sum, set) => sum + weigh(set), 0);
}

const [ROOT_STEPS, NODE_STEPS, STEPS_BEFORE_HALVING] = [400, 40, 10];
const TOLERANCE = 1e-6;

function transposed(rows: Rows): Map<number, number[]> {
  const columns = new Map<number, number[]>();
  rows.forEach((row, element) => {
    for (const set of row) if (!columns.get(set)?.push(element)) columns.set(set, [element]);
  });
  return columns;
}

function isSubset(small: number[], large: number[]): boolean {
  let at = 0;
  for (const item of small) {
    while (large[at] < item) at++;
    if (large[at] !== item) return false;
  }
  return true;
}

function shortest(lists: number[][]): number[] {
  return lists.reduce((best, list) => (list.length < best.length ? list : best));
}

/** An element is needless if every set that has some other element has it too. */
function withoutNeedlessElements(rows: Rows): Rows {
  const columns = transposed(rows);
  const isNeedless = new Uint8Array(rows.length);
  rows.forEach((row, element) => {
    if (isNeedless[element] === 1) return;
    for (const other of shortest(row.map((set) => columns.get(set) as number[]))) {
      if (
        other !== element &&
        isNeedless[other] === 0 &&
        rows[other].length >= row.length &&
        isSubset(row, rows[other])
      )
        isNeedless[other] = 1;
    }
  });
  return rows.filter((_, element) => isNeedless[element] === 0);
}

function withoutDominatedSets(rows: Rows, weigh: Weigh): Rows {
  const columns = transposed(rows);
  const dominated = new Set<number>();
  for (const [set, elements] of columns) {
    const dominates = (other: number): boolean =>
      other !== set &&
      !dominated.has(other) &&
      weigh(other) <= weigh(set) &&
      isSubset(elements, columns.get(other) as number[]);
    if (shortest(elements.map((element) => rows[element])).some(dominates)) dominated.add(set);
  }
  return dominated.size === 0 ? rows : rows.map((row) => row.filter((set) => !dominated.has(set)));
}

function simplify(given: Rows, chosen: number[], weigh: Weigh, checkpoint: () => void): Rows {
  for (let rows = given; ;) {
    checkpoint();
    const essential = new Set(rows.flatMap((row) => (row.length === 1 ? row : [])));
    for (const set of essential) chosen.push(set);
    const left = withoutNeedlessElements(rows.filter((row) => !row.some((set) => essential.has(set))));
    const narrowed = withoutDominatedSets(left, weigh);
    if (narrowed === left && left.length === rows.length) return left;
    rows = narrowed;
  }
}

/** With its sets numbered from 0. */
class Relaxation {
  readonly sets: number[];
  /** At the best bound so far: what each set costs beyond the prices of its elements. */
  reducedCosts: Float64Array;
  bound = 0;
  readonly #columns: number[][];
  readonly #weights: number[];
  readonly #prices: Float64Array;

  constructor(rows: Rows, weigh: Weigh) {
    const columns = transposed(rows);
    this.sets = [...columns.keys()];
    this.#columns = [...columns.values()];
    this.#weights = this.sets.map(weigh);
    this.#prices = Float64Array.from(rows, (row) =>
      row.reduce(
        (least, set) => Math.min(least, weigh(set) / (columns.get(set) as number[]).length),
        Infinity,
      ),
    );
    this.reducedCosts = new Float64Array(this.sets.length);
  }

  /** Subgradient steps, which end early once no cover can cost less than `ceiling`. */
  tighten(steps: number, ceiling: number, checkpoint: () => void): void {
    const prices = this.#prices;
    const slopes = new Float64Array(prices.length);
    for (let step = 0, stride = 1, stale = 0; step < steps && this.bound <= ceiling - 1 + TOLERANCE; step++) {
      checkpoint();
      const costs = Float64Array.from(this.#columns, (elements, set) =>
        elements.reduce((cost, element) => cost - prices[element], this.#weights[set]),
      );
      const value = costs.reduce(
        (sum, cost) => sum + Math.min(cost, 0),
        prices.reduce((sum, price) => sum + price, 0),
      );
      if (value > this.bound) [this.bound, this.reducedCosts, stale] = [value, costs, 0];
      else if (++stale % STEPS_BEFORE_HALVING === 0) stride /= 2;
      slopes.fill(1);
      this.#columns.forEach(
        (elements, set) => costs[set] < 0 && elements.forEach((element) => slopes[element]--),
      );
      const norm = slopes.reduce(
        (sum, slope, element) => (slope < 0 && prices[element] === 0 ? sum : sum + slope * slope),
        0,
      );
      if (norm === 0) return;
      prices.forEach(
        (price, element) =>
          (prices[element] = Math.max(0, price + (stride * (ceiling - value) * slopes[element]) / norm)),
      );
    }
  }

  /** Takes the set with the dearest uncovered elements until none is left, and then drops those that are not needed. */
  greedyCover(): number[] {
    const columns = this.#columns;
    const covers = new Int32Array(this.#prices.length);
    const gainOf = (set: number): number =>
      columns[set].reduce(
        (sum, element) => (covers[element] === 0 ? sum + this.#prices[element] + 0.01 : sum),
        0,
      ) / this.#weights[set];
    const gains = Float64Array.from(columns, (_, set) => gainOf(set));
    const taken: number[] = [];
    // Gains only fall, so a stale one that is still the highest when it is brought up to date is the highest.
    for (let best = 0; ;) {
      for (let set = 0; set < gains.length; set++) if (gains[set] > gains[best]) best = set;
      if (gains[best] === 0) break;
      if (gains[best] !== (gains[best] = gainOf(best))) continue;
      taken.push(best);
      for (const element of columns[best]) covers[element]++;
    }
    const isNeeded = (set: number): boolean => {
      if (columns[set].some((element) => covers[element] === 1)) return true;
      for (const element of columns[set]) covers[element]--;
      return false;
    };
    return taken.filter(isNeeded).map((set) => this.sets[set]);
  }
}

class Search {
  best: number[] | undefined;
  lowerBound = 0;
  nodesLeft: number;
  bestWeight = Infinity;
  readonly #weigh: Weigh;
  readonly #checkpoint: () => void;
  readonly #onCover: (cover: Cover) => void;

  constructor(nodes: number, weigh: Weigh, checkpoint: () => void, onCover: (cover: Cover) => void) {
    this.nodesLeft = nodes;
    this.#weigh = weigh;
    this.#checkpoint = checkpoint;
    this.#onCover = onCover;
  }

  /** Takes the cheapest set of the rarest element, and then goes on without that set. */
  explore(given: Rows, taken: number[], isRoot: boolean): void {
    const chosen = [...taken];
    for (
      let rows = given, isFirst = isRoot;
      rows.every((row) => row.length > 0) && this.nodesLeft-- > 0;
      isFirst = false
    ) {
      rows = simplify(rows, chosen, this.#weigh, this.#checkpoint);
      if (rows.length === 0) return this.#offer(chosen);
      const relaxation = new Relaxation(rows, this.#weigh);
      const spent = weightOf(chosen, this.#weigh);
      if (isFirst) this.#offer([...chosen, ...relaxation.greedyCover()]);
      const ceiling = (): number => this.bestWeight - spent;
      relaxation.tighten(isFirst ? ROOT_STEPS : NODE_STEPS, ceiling(), this.#checkpoint);
      if (isFirst) this.lowerBound = spent + Math.ceil(relaxation.bound - TOLERANCE);
      this.#offer([...chosen, ...relaxation.greedyCover()]);
      const slack = ceiling() - 1 + TOLERANCE - relaxation.bound;
      if (slack < 0) return;
      const costs = new Map(relaxation.sets.map((set, index) => [set, relaxation.reducedCosts[index]]));
      const costOf = (set: number): number => costs.get(set) as number;
      rows = rows.map((row) => row.filter((set) => costOf(set) <= slack));
      const [branch] = shortest(rows).toSorted((one, other) => costOf(one) - costOf(other));
      if (branch === undefined) return;
      this.explore(
        rows.filter((row) => !row.includes(branch)),
        [...chosen, branch],
        false,
      );
      rows = rows.map((row) => row.filter((set) => set !== branch));
    }
  }

  #offer(chosen: number[]): void {
    const weight = weightOf(chosen, this.#weigh);
    if (weight >= this.bestWeight) return;
    this.bestWeight = weight;
    this.best = chosen.toSorted((one, other) => one - other);
    this.#onCover({ chosen: this.best, lowerBound: this.lowerBound });
  }
}

export interface CoverOptions {
  /** The most nodes of the search tree; by default there is no limit. */
  nodes?: number;
  /** By default every set costs 1. */
  weigh?: Weigh;
  checkpoint?: () => void;
  /** Hears of each better cover, for a caller whose checkpoint may throw. */
  onCover?: (cover: Cover) => void;
}

export function smallestCover(
  rows: Rows,
  {
    nodes = Infinity,
    weigh = () => 1,
    checkpoint = () => undefined,
    onCover = () => undefined,
  }: CoverOptions = {},
): Cover {
  const search = new Search(nodes, weigh, checkpoint, onCover);
  search.explore(
    rows.toSorted((one, other) => one.length - other.length),
    [],
    true,
  );
  const chosen = search.best as number[];
  return { chosen, lowerBound: search.nodesLeft >= 0 ? search.bestWeight : search.lowerBound };
}
