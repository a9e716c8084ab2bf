/** Sums of products of a binary block, where they can be had: a small diagram may have no short one. */
import { copying, nodesOf } from "../../engines/bdd/copying.ts";
import { coverBetween } from "../../engines/bdd/cover.ts";
import { Bdd } from "../../engines/bdd/manager.ts";
import { capped, ifItFits } from "../../engines/budget.ts";
import type { Relation } from "../function/relation.ts";

/** The value of each input that it reads. */
export type Cube = Map<number, number>;

/** An attempt may take the first, and more for a larger diagram or a longer sum, whichever allows fewer. */
const [FEWEST_STEPS, STEPS_OF_A_NODE, STEPS_OF_A_CUBE] = [2 ** 19, 128, 40];

/** They cover all of `lower` and nothing outside `upper`. None if there are more than `most`, or they are slow to find. */
export function cubesBetween(
  { bdd, budget, order }: Relation,
  lower: number,
  upper: number,
  most: number,
): Cube[] | undefined {
  const steps =
    FEWEST_STEPS + Math.min(STEPS_OF_A_NODE * nodesOf(bdd, [lower, upper]).size, STEPS_OF_A_CUBE * most);
  // On diagrams of its own, so that a failed attempt leaves nothing behind.
  const trial = new Bdd(bdd.levels, capped(budget, Infinity, steps));
  const copy = copying(bdd, trial);
  return ifItFits(() => coverBetween(trial, copy(lower), copy(upper), most))?.map(
    (product) => new Map(product.map(([level, value]) => [order[level], value])),
  );
}
