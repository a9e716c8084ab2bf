/** The rows of a tree view in order, each with the sum of those below it. */
import { formatCount, formatPercent, percentOf } from "./format.ts";
import type { TableView, TreeView } from "./views.ts";

export interface TreeRow {
  path: string;
  name: string;
  depth: number;
  hasChildren: boolean;
  part: number;
  whole: number;
}

const ROWS_IN_A_TABLE = 200;

/** "a", "a/b" and "a/b/c" for "a/b/c". */
export function pathsTo(path: string): string[] {
  return path.split("/").map((_, depth, names) => names.slice(0, depth + 1).join("/"));
}

/** Depth first. Numbers in names sort by value, so that stage2 comes before stage10. */
export function treeRows({ rows }: Pick<TreeView, "rows">): TreeRow[] {
  const sums = new Map<string, TreeRow>();
  for (const { path: leaf, part, whole } of rows) {
    pathsTo(leaf).forEach((path, depth) => {
      const name = path.slice(path.lastIndexOf("/") + 1);
      const row = sums.get(path) ?? { path, name, depth, hasChildren: false, part: 0, whole: 0 };
      row.part += part;
      row.whole += whole;
      row.hasChildren ||= path !== leaf;
      sums.set(path, row);
    });
  }
  const keyed = [...sums.values()].map((row) => ({
    row,
    key: row.path
      .split("/")
      .map((name) => `${name.replace(/\d+/g, (digits) => digits.padStart(12, "0"))}\u0002${name}`)
      .join("\u0001"),
  }));
  return keyed.sort((one, other) => (one.key < other.key ? -1 : 1)).map(({ row }) => row);
}

/** A table of as many levels as fit. Only a terminal keeps leading spaces, so the others get whole paths. */
export function treeTable(view: TreeView, isIndented = false): TableView {
  const all = treeRows(view);
  let rows = all;
  for (let depth = all.reduce((most, row) => Math.max(most, row.depth), 0); depth > 1; depth--) {
    if (rows.length > ROWS_IN_A_TABLE) rows = rows.filter((row) => row.depth < depth);
  }
  rows = rows.slice(0, ROWS_IN_A_TABLE);
  const [name, part, whole] = view.labels;
  return {
    type: "table",
    title: view.title,
    columns: [
      { label: name, style: "code" },
      ...[part, whole, "Share"].map((label) => ({ label, style: "number" }) as const),
    ],
    rows: rows.map((row) => [
      isIndented ? "  ".repeat(row.depth) + row.name : row.path,
      formatCount(row.part),
      formatCount(row.whole),
      formatPercent(percentOf(row.part, row.whole)),
    ]),
    footnote:
      [
        view.basis,
        rows.length < all.length &&
          `${formatCount(all.length - rows.length)} more rows are counted in those above them.`,
      ]
        .filter(Boolean)
        .join(" ") || undefined,
  };
}
