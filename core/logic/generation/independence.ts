/**
 * Faults of which no two share a test, each of which therefore needs a pattern of its own. Most pairs are told apart
 * by what one fault's tests imply; the solver is asked only about pairs that would make the set larger.
 */
import { BitGraph, largeClique } from "../../engines/clique.ts";
import { range } from "../../engines/combinatorics.ts";
import type { PatternBuilder } from "./builder.ts";
import type { Problem } from "./problem.ts";
import type { TestSet } from "./test-set.ts";

export interface IndependenceEffort {
  candidates: number;
  /** As the builder counts it. */
  work: number;
}

const CONFLICTS = 200;
const STEPS_FOR_EACH_CANDIDATE = 2;
const TRIES_IN_A_ROUND = 30;

/** Those that the fewest patterns detect, taken from each pattern in turn. */
function candidatesOf(set: TestSet, count: number): number[] {
  const essentials = set.essentials();
  const ranked = essentials.flatMap((faults) => faults.map((fault, rank) => ({ fault, rank })));
  const first = ranked.sort((one, other) => one.rank - other.rank).map(({ fault }) => fault);
  return [...new Set([...first, ...set.faults.filter((fault) => set.counts[fault] === 2)])].slice(0, count);
}

export class IndependentFaults {
  readonly #problem: Problem;
  readonly #builder: PatternBuilder;
  #faults: number[] = [];

  constructor(problem: Problem, builder: PatternBuilder) {
    this.#problem = problem;
    this.#builder = builder;
  }

  get faults(): number[] {
    return this.#faults;
  }

  /** Looks for a larger set among the scarce faults of these patterns, which is done if it has as many as they are. */
  enlarge(set: TestSet, effort: IndependenceEffort): void {
    const { random, checkpoint } = this.#problem;
    const builder = this.#builder;
    const lastWork = builder.work + effort.work;
    const candidates = [...new Set([...this.#faults, ...candidatesOf(set, effort.candidates)])];
    const everyone = range(candidates.length);
    const apart = new BitGraph(candidates.length);
    /** Pairs that share a test, or that the solver has given up on. */
    const together = new BitGraph(candidates.length);
    let clique = range(this.#faults.length);
    for (const one of clique) for (const other of range(one)) apart.join(one, other);
    const search = (steps: number): void => {
      clique = largeClique(apart, clique, steps, random);
      this.#faults = clique.map((vertex) => candidates[vertex]);
    };
    const isHopeless = (one: number, other: number): boolean =>
      together.has(one, other) || set.shareAPattern(candidates[one], candidates[other]);

    for (const one of everyone) {
      if (builder.work > lastWork) break;
      checkpoint();
      const others = everyone.filter((other) => other !== one && !apart.has(one, other));
      for (const other of this.#excludedBy(
        candidates[one],
        set,
        others,
        (vertex) => !builder.mayAdd(candidates[vertex]),
      ))
        apart.join(one, other);
    }
    search(STEPS_FOR_EACH_CANDIDATE * candidates.length);

    const patternCount = set.patterns.length;
    while (builder.work < lastWork && clique.length < patternCount) {
      const members = new Set(clique);
      // One member that shares a test with it is allowed: the search may then swap the two.
      const prospects = everyone
        .filter((one) => !members.has(one))
        .map((one) => {
          const unproved = clique.filter((member) => !apart.has(one, member));
          const open = unproved.filter((member) => !isHopeless(one, member));
          return { one, open, obstacles: unproved.length - open.length };
        })
        .filter(({ open, obstacles }) => open.length > 0 && obstacles <= 1)
        .sort((one, other) => one.obstacles - other.obstacles || one.open.length - other.open.length);
      if (prospects.length === 0) break;
      for (const { one, open, obstacles } of prospects.slice(0, TRIES_IN_A_ROUND)) {
        let allowed = 2 - obstacles;
        const isExcluded = (other: number): boolean => {
          checkpoint();
          if (allowed <= 0 || builder.work > lastWork) return false;
          if (builder.add(candidates[other], { conflicts: CONFLICTS, binding: "none" }) === "unsatisfiable")
            return true;
          together.join(one, other);
          allowed--;
          return false;
        };
        for (const other of this.#excludedBy(candidates[one], set, open, isExcluded, () =>
          open.forEach((other) => together.join(one, other)),
        ))
          apart.join(one, other);
      }
      search(TRIES_IN_A_ROUND * 4);
    }
  }

  /** Those of `others` that are excluded whichever rule of the fault is in the builder. */
  #excludedBy(
    fault: number,
    set: TestSet,
    others: number[],
    isExcluded: (other: number) => boolean,
    onFailure?: () => void,
  ): number[] {
    const { ruleStarts } = this.#problem.rules;
    const builder = this.#builder;
    let excluded = others;
    for (let rule = ruleStarts[fault]; rule < ruleStarts[fault + 1] && excluded.length > 0; rule++) {
      builder.begin(onFailure && set.slots[set.slotsOf(fault)[0]]);
      const answer = onFailure
        ? builder.addRule(rule, { conflicts: CONFLICTS, binding: "flexible" })
        : builder.assume(rule);
      if (answer === "unknown") {
        onFailure?.();
        return [];
      }
      if (answer === "satisfiable") excluded = excluded.filter(isExcluded);
    }
    return excluded;
  }
}
