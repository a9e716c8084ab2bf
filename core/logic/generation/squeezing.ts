/**
 * Takes a pattern out of a complete set, and tries to win back its faults by rebuilding the other patterns, even at the
 * loss of some of their own. A fault gains weight while it is missed, and the heaviest go in first.
 */
import { range } from "../../engines/combinatorics.ts";
import type { PatternBuilder } from "./builder.ts";
import type { Compactor } from "./compaction.ts";
import type { Cube } from "./cubes.ts";
import { fillCubes } from "./filling.ts";
import { type Problem, sortedBy } from "./problem.ts";
import { TestSet } from "./test-set.ts";

/** The work that may be lost on faults of other patterns. To take a few of those makes room there. */
const WASTE_ON_OTHERS = 500;
/** Faults with more detections are not simulated until the set is next counted afresh. */
const SCARCE = 3;

export class Squeezer {
  readonly #problem: Problem;
  readonly #builder: PatternBuilder;
  readonly #compactor: Compactor;
  readonly #weights: Float64Array;

  constructor(problem: Problem, builder: PatternBuilder, compactor: Compactor) {
    this.#problem = problem;
    this.#builder = builder;
    this.#compactor = compactor;
    this.#weights = new Float64Array(problem.rules.count).fill(1);
  }

  /** Yields after each step, with a complete set if it has one. Each fault must need just one detection. */
  *run(start: TestSet): Generator<Cube[] | undefined> {
    const { faults, demands } = start;
    for (let set = start; ; set = new TestSet(this.#problem, set.patterns, faults, demands)) {
      for (const slot of this.#problem.random.shuffle(range(set.slots.length))) {
        if (!set.slots[slot]) continue;
        const missed = faults.filter((fault) => set.counts[fault] === 0);
        if (missed.length > 0) {
          this.#rebuild(set, slot, missed);
          yield undefined;
          continue;
        }
        yield set.dropRedundant().patterns;
        const losses = set
          .essentials()
          .map((own, place) => (set.slots[place] ? this.#weightOf(own) : Infinity));
        set.remove(losses.reduce((least, loss, place) => (loss < losses[least] ? place : least), 0));
      }
    }
  }

  #weightOf(faults: number[]): number {
    return faults.reduce((sum, fault) => sum + this.#weights[fault], 0);
  }

  #rebuild(set: TestSet, slot: number, missed: Int32Array): void {
    const { faults, counts } = set;
    const heaviestFirst = (some: Int32Array): Int32Array => sortedBy(some, (fault) => -this.#weights[fault]);
    const own = set.essentialsOf(slot);
    const wanted = new Set([...own, ...missed]);
    this.#builder.begin(set.slots[slot]);
    this.#compactor.extend(heaviestFirst(Int32Array.from(wanted)), Infinity);
    this.#compactor.extend(
      heaviestFirst(faults.filter((fault) => counts[fault] === 1 && !wanted.has(fault))),
      WASTE_ON_OTHERS,
    );
    const scarce = faults.filter((fault) => counts[fault] <= SCARCE);
    const [{ pattern, detected }] = fillCubes(
      this.#problem,
      [this.#builder.cube()],
      scarce,
      (fault) => counts[fault] - Number(set.detects(slot, fault)) <= 1,
    );
    if (this.#weightOf(detected.filter((fault) => wanted.has(fault))) >= this.#weightOf(own)) {
      set.remove(slot);
      set.put(slot, pattern, detected);
    }
    for (const fault of wanted) if (counts[fault] === 0) this.#weights[fault]++;
  }
}
