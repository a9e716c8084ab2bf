/** The rows of a table that the user has filtered and sorted. */
import type { TableView } from "../../core/analysis/views.ts";
import { csvTable } from "../../core/text/csv.ts";
import { saveBlob } from "../api/files.ts";
import { fileStem } from "./picture-export.ts";

export interface Ordering {
  column: number;
  isDescending: boolean;
}

const COLLATOR = new Intl.Collator("en", { numeric: true });

function amountIn(cell: string): number {
  const amount = parseFloat(cell.replaceAll(",", ""));
  return Number.isNaN(amount) ? -Number.MAX_VALUE : amount;
}

/** By number, those that hold every word wanted. */
export function rowsOf(
  { columns, rows }: TableView,
  wanted: string,
  ordering: Ordering | undefined,
): number[] {
  const words = wanted.toLowerCase().split(/\s+/);
  const kept = [...rows.keys()].filter((row) =>
    words.every((word) => rows[row].some((cell) => cell.toLowerCase().includes(word))),
  );
  if (!ordering || ordering.column >= columns.length) return kept;
  const { column, isDescending } = ordering;
  const compare = (one: string, other: string): number =>
    columns[column].style === "number" ? amountIn(one) - amountIn(other) : COLLATOR.compare(one, other);
  return kept.sort((one, other) => (isDescending ? -1 : 1) * compare(rows[one][column], rows[other][column]));
}

export function saveRows({ title, columns, rows }: TableView, chosen: number[]): Promise<void> {
  const text = csvTable(
    columns.map(({ label }) => label),
    chosen.map((row) => rows[row]),
  );
  return saveBlob(`${fileStem(title)}.csv`, new Blob([...text]));
}
