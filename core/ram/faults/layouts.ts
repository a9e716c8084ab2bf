/** Gives names to the cells of a fault's primitives. Equal names are the same cell. */
import { range } from "../../engines/combinatorics.ts";
import type { Layout } from "./model.ts";

/** Alphabetical, with a2 before a10. */
export function sortRoles(roles: Iterable<string>): string[] {
  const padded = (role: string): string => role.replace(/\d+/g, (digits) => digits.padStart(8, "0"));
  return [...new Set(roles)].sort((first, second) => (padded(first) < padded(second) ? -1 : 1));
}

export function layoutOf(
  names: string[][],
  fixedOrder: string[] = [],
  aggressors?: Layout["aggressors"],
): Layout {
  const roles = sortRoles(names.flat());
  return {
    roles,
    cells: names.map((list) => list.map((name) => roles.indexOf(name))),
    fixedOrder,
    aggressors,
  };
}

export function defaultNames(cellCount: number): string[] {
  const aggressors = cellCount === 2 ? ["a"] : range(cellCount - 1).map((index) => `a${index + 1}`);
  return [...aggressors, "v"];
}

/** Several two-cell primitives without names have two layouts: one aggressor for all, and one each. */
export function layoutsOf(
  cellCounts: number[],
  given: (string[] | undefined)[],
  fixedOrder: string[],
): Layout[] {
  const shared = cellCounts.map((count, index) => given[index] ?? defaultNames(count));
  const unnamedPairs = range(cellCounts.length).filter((index) => cellCounts[index] === 2 && !given[index]);
  if (unnamedPairs.length < 2) return [layoutOf(shared, fixedOrder)];
  const distinct = shared.map((names, index) =>
    unnamedPairs.includes(index) ? [`a${unnamedPairs.indexOf(index) + 1}`, "v"] : names,
  );
  return [layoutOf(shared, fixedOrder, "shared"), layoutOf(distinct, fixedOrder, "distinct")];
}

/**
 * Whether `names`, sorted, can stand for a layout's default roles one by one: (i,k) for (a,v). Ids leave
 * such names out, and `ram run` puts them back. A default name may stand only for itself.
 */
export function canRename(layout: Layout, names: string[]): boolean {
  const { roles } = layout;
  return (
    names.length === roles.length &&
    names.every((name, index) => !roles.includes(name) || roles[index] === name)
  );
}

/** Whether the names of a layout follow from its primitives and its roles alone. */
export function hasImpliedNames(layout: Layout): boolean {
  const unnamed = layoutsOf(
    layout.cells.map((cells) => cells.length),
    [],
    [],
  );
  return unnamed.some(
    (other) => canRename(other, layout.roles) && other.cells.join(";") === layout.cells.join(";"),
  );
}
