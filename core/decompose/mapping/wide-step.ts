/** A bound set for a function that is too wide for truth tables. */
import { nodesOf } from "../../engines/bdd/copying.ts";
import type { Budget } from "../../engines/budget.ts";
import { combinations, range } from "../../engines/combinatorics.ts";
import { firstFit } from "../blankets/lines.ts";
import type { Classes } from "../blocks/separation.ts";
import { columnsOf } from "../exact/columns.ts";
import { refreshing } from "../exact/counting.ts";
import { widthOf } from "../function/model.ts";
import type { Relation } from "../function/relation.ts";

/** Nodes times pairs of inputs, up to which sets are grown from pairs; and how many pairs are. */
const [MOST_FOR_PAIRS, SEEDS] = [1_000_000, 6];

/** It tries the inputs that are neighbours in the diagrams; and, if those are small, grows the best pairs. */
export function wideStepOf(
  original: Relation,
  lutSize: number,
  depthOf: (input: number) => number,
  budget: Budget,
): Classes | undefined {
  const [fresh, { order }] = [refreshing(original, budget), original];
  const classesOn = (bound: number[]): Classes => {
    const [{ relation, algebra }, inputs] = [fresh(), bound.toSorted((one, other) => one - other)];
    const { distinct, columnOf } = columnsOf(relation, inputs, [], "V");
    const lines = distinct.map(({ line }) => line);
    const classOf = algebra.isComplete ? range(lines.length) : firstFit(lines, algebra).classOf;
    return {
      inputs,
      count: Math.max(0, ...classOf) + 1,
      classOf: columnOf.map((column) => (column < 0 ? -1 : classOf[column])),
    };
  };
  const sizes = range(lutSize - 1).map((index) => index + 2);
  const tried = sizes.flatMap((size) =>
    range(Math.max(0, order.length - size + 1)).map((first) => classesOn(order.slice(first, first + size))),
  );
  const isFull = ({ inputs, count }: Classes): boolean => inputs.length === lutSize && count <= 2;
  if (
    !tried.some(isFull) &&
    nodesOf(original.bdd, original.planes).size * order.length ** 2 <= 2 * MOST_FOR_PAIRS
  ) {
    const fewest = (sets: number[][]): Classes[] =>
      sets.map(classesOn).sort((one, other) => one.count - other.count);
    for (let grown of fewest([...combinations(order, 2)]).slice(0, SEEDS)) {
      tried.push(grown);
      while (grown.inputs.length < Math.min(lutSize, order.length - 1)) {
        const { inputs } = grown;
        [grown] = fewest(order.filter((input) => !inputs.includes(input)).map((input) => [...inputs, input]));
        tried.push(grown);
      }
    }
  }
  const gainOf = ({ inputs, count }: Classes): number =>
    (inputs.length - widthOf(count)) / Math.max(1, widthOf(count));
  const arrivalOf = ({ inputs }: Classes): number => Math.max(...inputs.map(depthOf));
  return tried
    .filter((classes) => gainOf(classes) > 0)
    .sort(
      (one, other) =>
        gainOf(other) - gainOf(one) || one.count - other.count || arrivalOf(one) - arrivalOf(other),
    )
    .at(0);
}
