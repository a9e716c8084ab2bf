/** Allocation as a multiple-choice knapsack: each subsystem has options, and a design takes one of each. */
import { CERTAIN, type Chance, IMPOSSIBLE, inParallel, inSeries, lossOf } from "../chance.ts";
import { chanceOfPart, type Part } from "./kinds.ts";
import type { Resource } from "./resources.ts";

export interface Option {
  /** Under `mix`, the first row. */
  part: Part;
  count: number;
  /** The units of each row, where rows are combined in parallel. */
  mix?: [part: Part, count: number][];
  chance: Chance;
  loss: number;
  /** The whole amount of each resource. The first is the cost. */
  uses: number[];
}

export type Design = Option[];

/** The chance of the system from those of its subsystems. */
export type Structure = (chances: Chance[]) => Chance;

export interface Problem {
  options: Option[][];
  /** The most of each resource. That of the cost may be infinite. */
  caps: number[];
  /** If set, the least cost with at most this loss is sought; otherwise the least loss. */
  lossCap?: number;
  /** Absent for a series system. */
  structure?: Structure;
}

export interface Score {
  cost: number;
  loss: number;
}

/** Losses that differ by a smaller share are equal: the same terms were added in another order. */
export const TIE = 1e-14;
/** The share by which a loss may pass a requirement, as in `isAtLeast`. */
export const ROUNDING = 1e-12;
/** Stands for certain failure, and still adds and subtracts. */
const GREATEST_LOSS = 1e6;

export function finiteLossOf(chance: Chance): number {
  return Math.min(Math.abs(lossOf(chance)), GREATEST_LOSS);
}

export function optionOf(part: Part, count: number, resources: Resource[]): Option {
  const chance = chanceOfPart(part, count);
  return {
    part,
    count,
    chance,
    loss: finiteLossOf(chance),
    uses: resources.map(({ ofUnit }) => count * (ofUnit.get(part) ?? 0)),
  };
}

export function chanceOfMix(mix: [Part, number][], missions = 1): Chance {
  return mix.reduce(
    (all, [part, count]) => (count > 0 ? inParallel(all, chanceOfPart(part, count, missions)) : all),
    IMPOSSIBLE,
  );
}

export function mixedOptionOf(mix: [Part, number][], resources: Resource[]): Option {
  const chance = chanceOfMix(mix);
  const total = (ofUnit: (part: Part) => number): number =>
    mix.reduce((sum, [part, count]) => sum + count * ofUnit(part), 0);
  const uses = resources.map(({ ofUnit }) => total((part) => ofUnit.get(part) ?? 0));
  return { part: mix[0][0], count: total(() => 1), mix, chance, loss: finiteLossOf(chance), uses };
}

export function series(chances: Chance[]): Chance {
  return chances.reduce(inSeries, CERTAIN);
}

export function usedBy(design: Design, resource: number): number {
  return design.reduce((sum, { uses }) => sum + uses[resource], 0);
}

export function scoreOf({ structure }: Pick<Problem, "structure">, design: Design): Score {
  const loss = structure
    ? finiteLossOf(structure(design.map(({ chance }) => chance)))
    : design.reduce((sum, option) => sum + option.loss, 0);
  return { cost: usedBy(design, 0), loss };
}

export function isFeasible(problem: Problem, design: Design): boolean {
  return (
    problem.caps.every((cap, resource) => usedBy(design, resource) <= cap) &&
    scoreOf(problem, design).loss <= (problem.lossCap ?? Infinity)
  );
}

/** By the aim of the problem, and among equals by the other measure. */
export function isBetter({ lossCap }: Problem, one: Score, other: Score): boolean {
  const isTied = Math.abs(one.loss - other.loss) <= TIE * other.loss;
  const byCost = lossCap === undefined ? isTied : one.cost !== other.cost;
  return byCost ? one.cost < other.cost : !isTied && one.loss < other.loss;
}

/** Whether a feasible design is as good as the optimum, in the aim of the problem. */
export function matches({ lossCap }: Problem, found: Score, optimum: Score): boolean {
  return lossCap === undefined ? found.loss <= optimum.loss * (1 + ROUNDING) : found.cost <= optimum.cost;
}

/** The option of each subsystem that has the least of some measure. */
export function leastBy(options: Option[][], measure: (option: Option) => number): Design {
  return options.map((own) =>
    own.reduce((best, option) => (measure(option) < measure(best) ? option : best)),
  );
}

/** Those that no other matches in loss and in every resource, by rising loss. */
export function undominated(options: Option[]): Option[] {
  const kept: Option[] = [];
  for (const option of options.toSorted((one, other) => one.loss - other.loss || one.uses[0] - other.uses[0]))
    if (!kept.some(({ uses }) => uses.every((amount, resource) => amount <= option.uses[resource])))
      kept.push(option);
  return kept;
}
