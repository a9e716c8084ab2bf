/** What the papers' methods share. They see each subsystem as a ladder of its valid counts, and a design as a step on each. */
import type { Random } from "../../../engines/random.ts";
import { type Design, type Problem, type Score, scoreOf } from "../problem.ts";

export type Steps = number[];

export interface Tuning {
  maxCount: number;
  levels: number;
  expansions: number;
  population: number;
  generations?: number;
  repair: "random" | "costliest";
}

export interface Search {
  problem: Problem;
  tuning: Tuning;
  random: Random;
  /** A design for a population to start with. */
  start?: Steps;
  /** Called with the design that is held after each step, expansion or generation. It may throw to end the search. */
  report: (steps: Steps) => void;
}

/** What a method has to say besides its design. */
export interface Workings {
  realCounts?: number[];
  albert?: { m: number; level: number };
}

export function designAt({ options }: Problem, steps: Steps): Design {
  return steps.map((step, subsystem) => options[subsystem][step]);
}

export function scoreAt(problem: Problem, steps: Steps): Score {
  return scoreOf(problem, designAt(problem, steps));
}

/** From 0 up to, but not including, 1. */
export function uniform(random: Random): number {
  return (random.word() >>> 0) / 2 ** 32;
}
