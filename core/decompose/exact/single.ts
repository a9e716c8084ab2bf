/** The single separation with the fewest classes, and a bound set for a user who names none. */
import { nodesOf } from "../../engines/bdd/copying.ts";
import { binomial, combinations, range } from "../../engines/combinatorics.ts";
import type { Classes } from "../blocks/separation.ts";
import { widthOf } from "../function/model.ts";
import type { Relation } from "../function/relation.ts";
import { type Split, splitAround } from "../function/split.ts";
import { classesOf, type Columns, columnsOf, diagramLines } from "./columns.ts";
import { counterOf } from "./counting.ts";
import { Effort } from "./effort.ts";

const [LARGEST_CHOSEN, MOST_SETS_TRIED] = [5, 1000];
/** Each set costs a pass over the nodes above it, so of large diagrams only the top sets are tried. */
const [MOST_NODES_PASSED, FEWEST_SETS_TRIED] = [2 ** 17, 8];

export function functionOf(
  inputs: number[],
  { columnOf }: Columns,
  classOf: number[],
  count: number,
): Classes {
  return { inputs, count, classOf: columnOf.map((column) => (column < 0 ? -1 : classOf[column])) };
}

export function exactSingle(
  relation: Relation,
  { v, shared }: Split,
  effort: Effort,
): Classes & { lowerBound: number } {
  const columns = columnsOf(relation, v, shared, "V");
  const { classOf, count, lowerBound } = classesOf(columns.distinct, diagramLines(relation), effort);
  return { ...functionOf(v, columns, classOf, count), lowerBound };
}

/** Of up to five inputs, one that saves the most wires by first fit. Of a wide function it tries only neighbours. */
export function chosenSplit(relation: Relation, radix: number, { budget }: Effort): Split {
  const { order } = relation;
  const largest = Math.max(1, Math.min(LARGEST_CHOSEN, order.length - 1));
  const count = counterOf(relation, largest, budget);
  const { size: nodes } = nodesOf(relation.bdd, relation.planes);
  const reach = Math.max(FEWEST_SETS_TRIED, Math.floor(MOST_NODES_PASSED / nodes));
  const candidates = range(largest).flatMap((index) => {
    const size = index + 1;
    const sets =
      binomial(order.length, size) <= MOST_SETS_TRIED
        ? [...combinations(range(order.length), size)]
        : range(Math.min(reach, order.length - index)).map((first) => order.slice(first, first + size));
    return sets.map((v) => {
      const split = splitAround(relation, v);
      const classes = count(split, new Effort(budget, 0)).count;
      budget.tick(0, 0);
      return {
        split,
        classes,
        gain: size - widthOf(classes, radix),
        offCentre: Math.abs(2 * size - order.length - 0.5),
      };
    });
  });
  return candidates.sort(
    (one, other) => other.gain - one.gain || one.offCentre - other.offCentre || one.classes - other.classes,
  )[0].split;
}
