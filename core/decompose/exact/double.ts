/** The front of double separations: the pairs of class counts of which neither can be lowered. */
import { limitError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import { ENTRY_LINES, type EntryTable, firstFit, transposed } from "../blankets/lines.ts";
import { wholeSet } from "../function/model.ts";
import type { Relation } from "../function/relation.ts";
import type { Split } from "../function/split.ts";
import type { Colouring } from "./colouring.ts";
import { classesOf, type Columns, columnsOf, diagramLines, placeIn } from "./columns.ts";
import { classesWithin } from "./double-formula.ts";
import type { Effort } from "./effort.ts";

/** Of U and of V: how many classes there are, and the class of each distinct column. */
export interface FrontPoint {
  counts: number[];
  classOf: number[][];
}

export interface Front {
  sides: Columns[];
  /** By the rising count of U. */
  points: FrontPoint[];
  /** The minima of the two single separations, or bounds on them. */
  lowerBounds: number[];
}

const MOST_ENTRIES = 2_000_000;

function entriesOf(
  relation: Relation,
  { u, v }: Split,
  [lines, columns]: Columns[],
  effort: Effort,
): EntryTable {
  if (lines.distinct.length * columns.distinct.length > MOST_ENTRIES)
    throw limitError(
      `The table of U against V has more than ${formatCount(MOST_ENTRIES)} distinct entries.`,
      "Try a single separation.",
    );
  const [minterm, free] = [relation.inputs.map(() => 0), relation.outputs.map(wholeSet)];
  return lines.distinct.map((line) => {
    effort.budget.tick(0, 0);
    placeIn(minterm, relation, u, line);
    return columns.distinct.map((column) => {
      if (column.share !== line.share) return free;
      placeIn(minterm, relation, v, column);
      return relation.entryAt(minterm);
    });
  });
}

function pointOf(classOf: number[][]): FrontPoint {
  const orders = classOf.map((own) => [...new Set(own)]);
  return {
    counts: orders.map(({ length }) => Math.max(1, length)),
    classOf: classOf.map((own, side) => own.map((number) => orders[side].indexOf(number))),
  };
}

/** With one side at its single minimum, first fit on the other. */
function startFrom(table: EntryTable, { classOf }: Colouring): number[] {
  const merged: EntryTable = [];
  table.forEach(
    (line, index) => (merged[classOf[index]] = ENTRY_LINES.merged(merged.at(classOf[index]) ?? line, line)),
  );
  return firstFit(transposed(merged), ENTRY_LINES).classOf;
}

export function frontOf(
  relation: Relation,
  split: Split,
  effort: Effort,
  algebra = diagramLines(relation),
): Front {
  const sides = [
    columnsOf(relation, split.u, split.shared, "U"),
    columnsOf(relation, split.v, split.shared, "V"),
  ];
  const singles = sides.map(({ distinct }) => classesOf(distinct, algebra, effort));
  const lowerBounds = singles.map(({ lowerBound }) => lowerBound);
  if ((algebra.isComplete && split.shared.length === 0) || sides[0].distinct.length === 0)
    return { sides, lowerBounds, points: [pointOf(singles.map(({ classOf }) => classOf))] };

  const entries = entriesOf(relation, split, sides, effort);
  const found = [
    pointOf([singles[0].classOf, startFrom(entries, singles[0])]),
    pointOf([startFrom(transposed(entries), singles[1]), singles[1].classOf]),
  ];
  const problem = {
    entries,
    domains: relation.outputs.map(({ domain }) => domain),
    cliques: singles.map(({ clique }) => clique),
  };
  const fewestColumnsWith = (lines: number): number =>
    Math.min(...found.map(({ counts }) => (counts[0] <= lines ? counts[1] : Infinity)));
  effort.attempt(() => {
    for (let lines = lowerBounds[0]; fewestColumnsWith(lines - 1) > lowerBounds[1]; lines++) {
      while (fewestColumnsWith(lines) > lowerBounds[1]) {
        const classOf = classesWithin(problem, [lines, fewestColumnsWith(lines) - 1], effort);
        if (!classOf) break;
        found.push(pointOf(classOf));
      }
    }
  });
  const points = found
    .sort((one, other) => one.counts[0] - other.counts[0] || one.counts[1] - other.counts[1])
    .filter(({ counts }, index) => found.slice(0, index).every((earlier) => earlier.counts[1] > counts[1]));
  return { sides, lowerBounds, points };
}
