/** What the tables of several verbs share. */
import { formatCount, formatPercent, percentCovered } from "../../analysis/format.ts";
import type { Column, Medium, TableView } from "../../analysis/views.ts";
import { FAULT_CLASSES } from "../faults/classification.ts";
import type { CellFaults } from "./results.ts";

const MOST_ROWS: Record<Medium, number> = { terminal: 600, report: 600, window: 5000 };

export const CLASS_COLUMNS: Column[] = [
  "Faults",
  "Coverage",
  "Static",
  "Dynamic",
  "IDDQ",
  "Potential",
  "Undetectable",
].map((label) => ({ label, style: "number" }));

export function code(label: string): Column {
  return { label, style: "code" };
}

export function classCells({
  total,
  detected,
  classes,
}: Pick<CellFaults, "total" | "detected" | "classes">): string[] {
  return [
    formatCount(total),
    total === 0 ? "" : formatPercent(percentCovered(detected, total)),
    ...FAULT_CLASSES.map((name) => formatCount(classes[name])),
  ];
}

/** Nothing if it has no rows, and its first rows if it has very many. */
export function listed(
  table: Omit<TableView, "type">,
  medium: Medium,
  most = MOST_ROWS[medium],
): TableView[] {
  const { rows, items, tones, footnote } = table;
  const cut =
    rows.length > most
      ? `The first ${formatCount(most)} of ${formatCount(rows.length)} rows; --json has more.`
      : undefined;
  const view: TableView = {
    ...table,
    type: "table",
    rows: rows.slice(0, most),
    items: items?.slice(0, most),
    tones: tones?.slice(0, most),
    footnote: [footnote, cut].filter(Boolean).join(" ") || undefined,
  };
  return rows.length > 0 ? [view] : [];
}
