/** From diagrams back to rows. */
import { limitError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import { FALSE } from "../../engines/bdd/manager.ts";
import { groupBy, range } from "../../engines/combinatorics.ts";
import { type Row, type SetFunction, wholeSet } from "./model.ts";
import type { Planes, Relation } from "./relation.ts";

interface RowShape {
  minterms?: boolean;
  /** In place of the relation's own. */
  planes?: Planes;
}

const MOST_MINTERM_ROWS = 65_536;
export const MOST_ROWS = 200_000;

/**
 * Disjoint rows that hold all the relevant minterms, in counting order; none if there are more than `most`. Unless they
 * are to be `minterms`, the values of an input that lead to the same share a row.
 */
export function disjointRows(relation: Relation, most: number, shape: RowShape = {}): Row[] | undefined {
  const rows = someRows(relation, most + 1, shape);
  return rows.length > most ? undefined : rows;
}

/** The first of those, up to so many. */
export function someRows(
  relation: Relation,
  most: number,
  { minterms = false, planes = relation.planes }: RowShape = {},
): Row[] {
  const { inputs } = relation;
  const [rows, sets] = [[] as Row[], inputs.map(() => 0)];
  const from = (input: number, left: Planes): boolean => {
    if (left.every((plane) => plane === FALSE)) return true;
    if (input === inputs.length)
      return (
        rows.push({ number: rows.length + 1, inputs: [...sets], outputs: relation.entryOf(left) }) < most
      );
    const branches = range(inputs[input].domain).map((value) => ({
      value,
      next: left.map((plane) => relation.fixed(plane, input, value)),
    }));
    return [...groupBy(branches, ({ value, next }) => (minterms ? value : next.join())).values()].every(
      (alike) => {
        sets[input] = alike.reduce((set, { value }) => set | (1 << value), 0);
        return from(input + 1, alike[0].next);
      },
    );
  };
  from(0, planes);
  return rows;
}

/** The rows that blankets are made of: a matrix's own, but for those that restrict nothing; else the relevant minterms. */
export function matrixOf(read: SetFunction, relation: Relation): Row[] {
  if (read.type === "fr")
    return read.rows.filter(({ outputs }) =>
      outputs.some((set, output) => set !== wholeSet(read.outputs[output])),
    );
  const isFew = relation.bdd.count(relation.bdd.any(relation.planes)) <= MOST_MINTERM_ROWS;
  const rows = isFew ? disjointRows(relation, MOST_MINTERM_ROWS, { minterms: true }) : undefined;
  if (rows) return rows;
  throw limitError(
    `The rows of a PLA of type ${read.type} are its relevant minterms, of which ${read.name} has more than ${formatCount(MOST_MINTERM_ROWS)}.`,
    "The exact method needs no rows.",
  );
}
