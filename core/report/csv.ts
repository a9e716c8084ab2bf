/** A report as one table. The `record` column says what a row is; the facts of a run come before its outcomes. */
import { formatDecimal, percentOf } from "../analysis/format.ts";
import type { TableView } from "../analysis/views.ts";
import { csvTable } from "../text/csv.ts";
import { propertiesOf, type Report, type ReportEntry } from "./report.ts";

const COLUMNS = [
  "run",
  "record",
  "subject",
  "class",
  "name",
  "value",
  "detail",
  "total",
  "detected",
  "coverage",
] as const;
type Row = Partial<Record<(typeof COLUMNS)[number], string | number>>;

function* tableRows({ title, columns, rows }: TableView): Generator<Row> {
  for (const [index, cells] of rows.entries()) {
    for (const [column, value] of cells.entries())
      yield { record: "cell", subject: title, class: columns[column].label, name: index + 1, value };
  }
}

function* rowsOf(entry: ReportEntry): Generator<Row> {
  const views = entry.analysis.present(entry.record.result, "report");
  for (const [record, name, value, detail] of propertiesOf(entry, views))
    yield { record, name, value, detail };
  const counts = entry.outcomes.counts();
  for (const { subject, group, total, detected } of counts) {
    yield {
      record: "class",
      subject,
      class: group,
      total,
      detected,
      coverage: formatDecimal(percentOf(detected, total), 6),
      detail: entry.outcomes.packed.basis,
    };
  }
  for (const { subject, group, item, status, detail } of entry.outcomes.rows()) {
    yield { record: "outcome", subject, class: group, name: item, value: status, detail };
  }
  for (const view of [...(counts.length === 0 ? views : []), ...(entry.addenda ?? [])])
    if (view.type === "table") yield* tableRows(view);
}

function* numberedRows(entries: ReportEntry[]): Generator<Row> {
  for (const entry of entries) for (const row of rowsOf(entry)) yield { run: entry.record.id, ...row };
}

export function csvReport({ entries }: Report): Iterable<string> {
  return csvTable(COLUMNS, numberedRows(entries));
}
