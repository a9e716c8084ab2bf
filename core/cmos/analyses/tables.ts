/** What the tables of several verbs share. */
import { formatCount, formatPercent, percentCovered } from "../../analysis/format.ts";
import type { Column } from "../../analysis/views.ts";
import { FAULT_CLASSES } from "../faults/classification.ts";
import type { CellFaults } from "./results.ts";

export const CLASS_COLUMNS: Column[] = [
  "Faults",
  "Coverage",
  "Static",
  "Dynamic",
  "IDDQ",
  "Potential",
  "Undetectable",
].map((label) => ({ label, style: "number" }));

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
