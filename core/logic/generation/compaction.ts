/** Dynamic compaction, and then sweeps that empty patterns by moving the faults that only they detect into others. */

import { range } from "../../engines/combinatorics.ts";
import { randomPatterns } from "../patterns/patterns.ts";
import type { PatternBuilder } from "./builder.ts";
import { type Cube, textOf } from "./cubes.ts";
import { fillCubes } from "./filling.ts";
import { type Problem, sortedBy } from "./problem.ts";
import type { Survey } from "./survey.ts";
import type { TestSet } from "./test-set.ts";

/** How hard one pattern is tried. */
export interface Persistence {
  /** For each further fault. */
  conflicts: number;
  /** The work, as the builder counts it, that may go into faults that turn out not to fit. */
  waste: number;
  /** Faults keep their cones until these add up to this many variables. */
  flexibleLoad: number;
}

const SAMPLE_PATTERNS = 1024;

/** By how few of some random patterns detect them, and then by SCOAP. */
export function hardestFirst(problem: Problem, faults: Int32Array): Int32Array {
  const { simulator, random, roles, rules } = problem;
  const { words } = simulator;
  const patterns = randomPatterns(SAMPLE_PATTERNS, random.word(), roles);
  const counts = new Int32Array(rules.count);
  for (let block = 0; 32 * words * block < patterns.count; block++) {
    problem.checkpoint();
    const hits = simulator.tally(patterns, block, faults);
    for (let hit = 0; hit < hits.count; hit++) counts[hits.faults[hit]] += hits.tallies[2 * hit + 1];
  }
  return sortedBy(faults, (fault) => counts[fault] + 1 / (2 + problem.costOf(fault)));
}

export class Compactor {
  readonly #problem: Problem;
  readonly #builder: PatternBuilder;
  readonly #persistence: Persistence;

  constructor(problem: Problem, builder: PatternBuilder, persistence: Persistence) {
    this.#problem = problem;
    this.#builder = builder;
    this.#persistence = persistence;
  }

  /**
   * Yields different patterns, with how many faults each completes, until each fault has its demand. The demand of one
   * that has too few tests is lowered.
   */
  *generate(
    faults: Int32Array,
    demands: Int32Array,
    survey: Survey,
    taken: Set<string>,
    conflicts: number,
  ): Generator<[Cube, number]> {
    const builder = this.#builder;
    const lacking = demands.slice();
    const excluded: Cube[] = [...taken].map((text) => Uint8Array.from(text, Number));
    for (let live = faults; live.length > 0; live = live.filter((fault) => lacking[fault] > 0)) {
      const [first] = live;
      builder.begin(survey.patterns[survey.tests[first]]);
      this.#add(first);
      this.extend(live.subarray(1));
      let [{ pattern, detected }] = fillCubes(this.#problem, [builder.cube()], live, () => true);
      if (taken.has(textOf(pattern))) {
        if (builder.findAnother(first, excluded, conflicts) !== "satisfiable") {
          demands[first] -= lacking[first];
          lacking[first] = 0;
          continue;
        }
        [{ pattern, detected }] = fillCubes(this.#problem, [builder.pattern()], live, () => true);
      }
      taken.add(textOf(pattern));
      excluded.push(pattern);
      yield [pattern, detected.filter((fault) => --lacking[fault] === 0).length];
    }
  }

  /**
   * Rebuilds each pattern in turn around the faults that only it detects, and adds those of the patterns that come
   * last, which may then be needed no more. As in Culberson's iterated greedy colouring, the set never grows.
   */
  sweep(set: TestSet, taken: Set<string>, noise: number): void {
    const { random } = this.#problem;
    const builder = this.#builder;
    const essentials = set.essentials();
    const weights = essentials.map((faults) => faults.length * (1 + (noise * random.below(1000)) / 1000));
    const order = range(set.slots.length).sort((one, other) => weights[other] - weights[one]);
    const ranks = new Int32Array(order.length);
    order.forEach((slot, rank) => (ranks[slot] = rank));
    for (const slot of order) {
      const pattern = set.slots[slot];
      if (!pattern) continue;
      const own = set.essentialsOf(slot);
      if (own.length === 0) {
        set.remove(slot);
        continue;
      }
      builder.begin(pattern);
      for (const fault of own) this.#add(fault);
      const theirs = set.essentials();
      this.extend(
        Int32Array.from(
          order
            .toReversed()
            .flatMap((other) =>
              other === slot ? [] : theirs[other].filter((fault) => !set.detects(slot, fault)),
            ),
        ),
      );
      const scarce = set.faults.filter((fault) => set.counts[fault] <= set.demands[fault] + 2);
      const [filled] = fillCubes(
        this.#problem,
        [builder.cube()],
        scarce,
        (fault) => set.counts[fault] - Number(set.detects(slot, fault)) <= set.demands[fault],
      );
      if (taken.has(textOf(filled.pattern))) continue;
      taken.delete(textOf(pattern));
      taken.add(textOf(filled.pattern));
      set.remove(slot);
      set.put(slot, filled.pattern, filled.detected);
    }
  }

  #add(fault: number): boolean {
    const { conflicts, flexibleLoad } = this.#persistence;
    const binding = this.#builder.load < flexibleLoad ? "flexible" : "literals";
    return this.#builder.add(fault, { conflicts, binding }) === "satisfiable";
  }

  /** Adds to the builder those that fit, until `waste` has gone into those that do not. */
  extend(faults: Int32Array, waste = this.#persistence.waste): void {
    const builder = this.#builder;
    let wasted = 0;
    for (let index = 0; index < faults.length && wasted < waste * this.#problem.scale; index++) {
      if (!builder.isPromising(faults[index])) continue;
      this.#problem.checkpoint();
      const before = builder.work;
      if (!this.#add(faults[index])) wasted += builder.work - before;
    }
  }
}
