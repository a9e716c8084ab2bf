/** Tables as spreadsheets open them. */
import { stringify } from "csv-stringify/sync";

const BATCH = 10_000;

export function* csvTable(columns: readonly string[], rows: Iterable<object>): Generator<string> {
  // Without the mark Excel garbles ⇑, and without the escape it would run a name that starts with = as a formula.
  const options = {
    columns: [...columns],
    escape_formulas: true,
    record_delimiter: "windows",
    quoted_match: /[\r\n]/,
  } as const;
  yield stringify([], { ...options, header: true, bom: true });
  let batch: object[] = [];
  for (const row of rows) {
    if (batch.push(row) < BATCH) continue;
    yield stringify(batch, options);
    batch = [];
  }
  yield stringify(batch, options);
}
