/** The columns of a function: what is left of it under each assignment of some inputs. */
import { FALSE } from "../../engines/bdd/manager.ts";
import { groupBy, range } from "../../engines/combinatorics.ts";
import { assignmentAt, checkAssignments } from "../function/model.ts";
import type { Planes, Relation } from "../function/relation.ts";
import { type Colouring, fewestClasses, type Lines } from "./colouring.ts";
import type { Effort } from "./effort.ts";

export interface Column<Line = Planes> {
  line: Line;
  /** The values of the shared inputs, as a number. Columns that differ in it are told apart by U. */
  share: number;
  /** The first assignment that has it. */
  first: number;
}

export interface Columns {
  distinct: Column[];
  /** For each assignment in counting order; -1 where nothing is restricted. */
  columnOf: Int32Array;
}

export function columnsOf(relation: Relation, set: number[], shared: number[], name: string): Columns {
  checkAssignments(
    set.map((input) => relation.inputs[input]),
    name,
  );
  let distinct: Column[] = [{ line: relation.planes, share: 0, first: 0 }];
  let columnOf = Int32Array.of(relation.planes.some((plane) => plane !== FALSE) ? 0 : -1);
  for (const input of set) {
    const { domain } = relation.inputs[input];
    const [made, numbers] = [[] as Column[], new Map<string, number>()];
    const next = distinct.flatMap((column) =>
      range(domain).map((value) => {
        const line = column.line.map((plane) => relation.fixed(plane, input, value));
        const share = shared.includes(input) ? column.share * domain + value : column.share;
        const key = `${share} ${line.join()}`;
        if (!numbers.has(key) && line.some((plane) => plane !== FALSE))
          numbers.set(key, made.push({ line, share, first: column.first * domain + value }) - 1);
        return numbers.get(key) ?? -1;
      }),
    );
    const before = columnOf;
    columnOf = new Int32Array(before.length * domain).map((_, index) => {
      const column = before[Math.floor(index / domain)];
      return column < 0 ? -1 : next[column * domain + (index % domain)];
    });
    distinct = made;
  }
  return { distinct: columnOf.some((column) => column >= 0) ? distinct : [], columnOf };
}

/** Puts the values of a column's first assignment into a minterm. */
export function placeIn(minterm: number[], { inputs }: Relation, set: number[], { first }: Column): void {
  assignmentAt(
    first,
    set.map((input) => inputs[input]),
  ).forEach((value, place) => (minterm[set[place]] = value));
}

export function diagramLines(relation: Relation): Lines<Planes> {
  const { bdd, planesOf } = relation;
  const isPairwise = planesOf.every(({ length }) => length === 2);
  return {
    isComplete: relation.isComplete(),
    isPairwise,
    merged: (one, other) => one.map((plane, index) => bdd.or(plane, other[index])),
    fit: (one, other) =>
      planesOf.every((own) =>
        isPairwise
          ? bdd.and(one[own[0]], other[own[1]]) === FALSE && bdd.and(one[own[1]], other[own[0]]) === FALSE
          : bdd.all(own.map((plane) => bdd.or(one[plane], other[plane]))) === FALSE,
      ),
  };
}

/** Each value of the shared inputs is solved apart, and the classes are used again. */
export function classesOf<Line>(
  columns: Omit<Column<Line>, "first">[],
  algebra: Lines<Line>,
  effort: Effort,
): Colouring {
  const all: Colouring = { classOf: columns.map(() => 0), count: 1, lowerBound: 1, clique: [] };
  for (const members of groupBy(columns.keys(), (column) => columns[column].share).values()) {
    const own = fewestClasses(
      members.map((column) => columns[column].line),
      algebra,
      effort,
    );
    members.forEach((column, index) => (all.classOf[column] = own.classOf[index]));
    [all.count, all.lowerBound] = [Math.max(all.count, own.count), Math.max(all.lowerBound, own.lowerBound)];
    if (own.clique.length > all.clique.length) all.clique = own.clique.map((index) => members[index]);
  }
  return all;
}
