/** Tables of any length, for any medium. */
import { formatCount } from "./format.ts";
import type { Column, Medium, TableView } from "./views.ts";

const MOST_ROWS: Record<Medium, number> = { terminal: 600, report: 600, window: 5000 };

export function code(label: string): Column {
  return { label, style: "code" };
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
