/**
 * The search for one short complete sketch, in rounds. It is paced by counted work and never by the clock, so for a seed
 * it always takes the same course, and a time limit only says where that ends.
 */
import type { Random } from "../../engines/random.ts";
import { anneal, type Graded, isBetter, type Schedule } from "./annealing.ts";
import { primitivesOf } from "./completion.ts";
import { ExactSearch } from "./exact.ts";
import type { Goal } from "./goal.ts";
import type { Target } from "./lanes.ts";
import { Mover } from "./moves.ts";
import { Simulator } from "./simulator.ts";
import { isRunnable, lengthOfSketch, march, type Sketch } from "./steps.ts";
import { prune, withFewestElements } from "./tidying.ts";
import { Walker } from "./walks.ts";

export interface SearchOptions {
  seeds: Sketch[];
  longest: number;
  /** Known from the start. */
  lowerBound: number;
}

const ROUND = { first: 4e7, growth: 1.2, longest: 6e9 };
/** The exact search gets nowhere near longer tests. */
const EXACT = { longest: 13, sample: 128, added: 16, shareIfNear: 3, shareIfFar: 0.15 };
const FIRST_WALKS = { plain: 3, withRepeats: 3000 };
/** A longer test on solid data is not found from nothing, but only by improving one. */
const LONGEST_FROM_NOTHING = 45;

export class Search {
  /** Complete, by the coverage engine, for all that the goal still wants. */
  best: Sketch | undefined;
  /** No test on solid data that the goal allows is shorter. */
  lowerBound: number;
  readonly goal: Goal;
  readonly #options: SearchOptions;
  readonly #random: Random;
  readonly #checkpoint: () => void;
  readonly #mover: Mover;
  /** Shorter than the best, or the only one, but not yet checked. */
  #unchecked: Sketch | undefined;
  /** Of those within `longest`, the one that misses least. */
  #fitting: Sketch | undefined;
  #walker: Walker | undefined;
  #exact: { search: ExactSearch; sample: Target[] } | undefined;
  #rounds = 0;

  constructor(goal: Goal, options: SearchOptions, random: Random, checkpoint: () => void) {
    [this.goal, this.#options, this.#random, this.#checkpoint] = [goal, options, random, checkpoint];
    this.lowerBound = options.lowerBound;
    this.#mover = new Mover(random, goal.isTiled, goal.hasPauses);
  }

  get length(): number {
    return this.best ? lengthOfSketch(this.best) : Infinity;
  }

  get isSettled(): boolean {
    return this.length <= Math.min(this.lowerBound, this.#options.longest);
  }

  round(): void {
    if (!this.best) return this.#begin();
    const work = Math.min(ROUND.longest, ROUND.first * ROUND.growth ** this.#rounds++);
    if (this.#walker?.hasRepeats && this.#rounds % 4 === 1) this.#walk(work);
    this.#prove(work * (this.length <= EXACT.longest ? EXACT.shareIfNear : EXACT.shareIfFar));
    if (!this.isSettled) this.#anneal(work);
  }

  /** The answer as things stand. The checkpoint must no longer throw. */
  finish(): Sketch {
    const unchecked = this.#unchecked;
    if (unchecked && this.best && this.goal.check(unchecked).length === 0) this.best = unchecked;
    const sketch = this.best ?? unchecked ?? this.#nothing();
    if (lengthOfSketch(sketch) > this.#options.longest) return this.#fitting ?? this.#nothing();
    const tidy = withFewestElements(this.goal.simulator, sketch);
    return this.best && tidy !== sketch && this.goal.check(tidy).length === 0 ? tidy : sketch;
  }

  #nothing(): Sketch {
    return this.goal.lanes.isContinued ? [] : [march("w", false)];
  }

  #begin(): void {
    const { goal } = this;
    const keep = (sketch: Sketch): void => void (this.#unchecked = sketch);
    const seeds = this.#options.seeds
      .filter((seed) => isRunnable(seed, goal.lanes.isContinued))
      .toSorted((one, other) => lengthOfSketch(one) - lengthOfSketch(other));
    const seed = seeds.find(
      (candidate) => goal.simulator.misses(candidate, 0) === 0 && goal.check(candidate).length === 0,
    );
    this.#walker = new Walker([...new Set(goal.wanted.flatMap(primitivesOf))], goal.lanes.startTile & 1);
    this.#walker.improve(
      this.#walker.hasRepeats ? FIRST_WALKS.withRepeats : FIRST_WALKS.plain,
      this.#random,
      this.#checkpoint,
    );
    this.#adopt(seed ?? goal.complete(this.#walked(this.#walker), keep));
    if (seed) this.#walk(0);
  }

  /** Up and down, the walk's two pieces meet a neighbour in each state on each side. */
  #walked({ pieces }: Walker): Sketch {
    const hasNeighbours = this.goal.sample.some(
      ({ placement }) => placement.slots.length > 1 && placement.region.kind !== "word",
    );
    const directions = hasNeighbours ? [false, true] : [false];
    return [
      ...this.#nothing(),
      ...directions.flatMap((isDown) => pieces.map((piece) => march(piece, isDown))),
      march("r", false),
    ];
  }

  #walk(work: number): void {
    const walker = this.#walker as Walker;
    walker.improve(Math.floor(work / walker.workOfATry), this.#random, this.#checkpoint);
    const sketch = this.#walked(walker);
    if (this.goal.simulator.misses(sketch, 0) === 0) this.#offer(sketch);
  }

  /** Takes a checked sketch as the best, and then drops what it does not need. */
  #adopt(sketch: Sketch): void {
    [this.best, this.#unchecked] = [sketch, undefined];
    for (let before: Simulator | undefined; before !== this.goal.simulator;) {
      before = this.goal.simulator;
      prune(before, sketch, (shorter) => (this.#unchecked = shorter), this.#checkpoint);
      const shorter = this.#unchecked as Sketch | undefined;
      if (shorter && this.goal.check(shorter).length === 0) this.best = shorter;
      this.#unchecked = undefined;
    }
  }

  #offer(sketch: Sketch): void {
    if (lengthOfSketch(sketch) < this.length && this.goal.check(sketch).length === 0) this.#adopt(sketch);
  }

  /** The optimum of a sample bounds the whole. If its test misses something, the sample gains that and starts again. */
  #prove(work: number): void {
    const { goal } = this;
    if (goal.isTiled || this.#options.lowerBound >= EXACT.longest || this.lowerBound >= this.length) return;
    const begin = (sample: Target[]): { search: ExactSearch; sample: Target[] } => ({
      sample,
      search: new ExactSearch(new Simulator(goal.lanes, sample, false), goal.hasPauses),
    });
    const { search, sample } = (this.#exact ??= begin(goal.some(goal.sample, EXACT.sample)));
    try {
      search.advance(work, this.length, this.#checkpoint);
    } finally {
      this.lowerBound = Math.max(this.lowerBound, search.lowerBound);
    }
    if (!search.shortest || lengthOfSketch(search.shortest) >= this.length) return;
    const escapes = goal.check(search.shortest);
    if (escapes.length === 0) this.#adopt(search.shortest);
    else this.#exact = begin([...sample, ...goal.some(escapes, EXACT.added)]);
  }

  /** No one schedule suits all lists, so each round draws its own. */
  #schedule(work: number, isAfresh: boolean): Schedule {
    const pick = (...values: number[]): number => values[this.#random.below(values.length)];
    const { longest } = this.#options;
    const isCapped = this.length > longest && this.#rounds % 2 === 1;
    const isLong = !this.goal.isTiled && this.length > LONGEST_FROM_NOTHING;
    return {
      work,
      hottest: isLong ? pick(0.2, 0.3, 0.4) : isAfresh ? pick(0.6, 0.8, 1) : pick(0.4, 0.5, 0.7),
      coldest: isLong ? 0.12 : pick(0.2, 0.3),
      weight:
        Math.min(this.length, 2 * longest) *
        (isCapped ? 30 : this.goal.isTiled ? pick(7, 10, 14) : pick(1.5, 3, 6)),
      first: this.goal.isTiled ? pick(0.5, 1) : pick(0.5, 1, 1.5),
      longest: isCapped ? longest : Infinity,
    };
  }

  #anneal(work: number): void {
    const { goal } = this;
    const isAfresh = (goal.isTiled || this.length <= LONGEST_FROM_NOTHING) && this.#random.below(3) > 0;
    let schedule: Schedule | undefined = this.#schedule(work, isAfresh);
    let start = isAfresh || this.length > schedule.longest ? this.#nothing() : (this.best as Sketch);
    while (schedule) {
      const { simulator } = goal;
      const onBest = (graded: Graded): boolean => {
        start = graded.sketch;
        this.#fit(graded, simulator);
        if (graded.misses === 0) this.#offer(graded.sketch);
        return goal.simulator !== simulator || this.isSettled;
      };
      schedule = anneal(simulator, start, schedule, this.#mover, this.#random, onBest, this.#checkpoint);
      if (this.isSettled) return;
    }
  }

  #fit(graded: Graded, simulator: Simulator): void {
    const [sketch, { longest }] = [this.#fitting, this.#options];
    if (graded.length > longest || this.length <= longest) return;
    if (
      isBetter(graded, sketch && { sketch, length: lengthOfSketch(sketch), misses: simulator.misses(sketch) })
    )
      this.#fitting = graded.sketch;
  }
}
