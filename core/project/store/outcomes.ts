/**
 * The per-fault outcomes of a stored run, in columns. Runs on one fault list share its names, and a million rows load
 * and filter in a fraction of the time that table rows would take.
 */
import { Outcomes } from "../../analysis/outcome-rows.ts";
import type { PackedOutcomes } from "../../analysis/outcomes.ts";
import { worstCoverage } from "../../campaign/waivers.ts";
import type { Connection } from "./connection.ts";

/** All but what there is one of for each item. */
interface Legend extends Pick<PackedOutcomes, "kinds" | "nested" | "basis"> {
  groups: string[];
  types: string[];
  subjects: string[];
  costs?: (number | null)[];
}

export function insertOutcomes(connection: Connection, run: number, outcomes: Outcomes): void {
  const { packed, itemCount } = outcomes;
  if (itemCount === 0) return;
  const { items, groups, types, subjects, ...rest } = packed;
  const legend: Legend = {
    ...rest,
    groups: groups.names,
    types: types.names,
    subjects: subjects.map(({ name }) => name),
    costs: subjects.map(({ cost }) => cost ?? null),
  };
  const columns = [groups.indices, types.indices, ...subjects.map(({ kinds }) => kinds)];
  connection.run(
    "INSERT INTO outcomes (run_id, total, detected, legend_json, items_hash, columns_hash) VALUES (?, ?, ?, ?, ?, ?)",
    run,
    itemCount,
    worstCoverage(outcomes).detected,
    JSON.stringify(legend),
    connection.putContents(Buffer.from(items)),
    connection.putContents(
      Buffer.concat(
        columns.map((column) => new Uint8Array(column.buffer, column.byteOffset, column.byteLength)),
      ),
    ),
  );
}

export function loadOutcomes(connection: Connection, run: number): Outcomes {
  return connection.read(() => {
    const sql =
      "SELECT legend_json AS legend, items_hash AS items, columns_hash AS columns FROM outcomes WHERE run_id = ?";
    const row = connection.get<Record<"legend" | "items" | "columns", string>>(sql, run);
    if (!row) return new Outcomes();
    const { groups, types, subjects, costs, ...rest } = connection.parseJson<Legend>(row.legend);
    const integers = new Int32Array(new Uint8Array(connection.getContents(row.columns)).buffer);
    const count = integers.length / (2 + subjects.length);
    const column = (place: number): Int32Array => integers.subarray(place * count, (place + 1) * count);
    return new Outcomes({
      ...rest,
      items: connection.getContents(row.items).toString(),
      groups: { names: groups, indices: column(0) },
      types: { names: types, indices: column(1) },
      subjects: subjects.map((name, index) => ({
        name,
        kinds: column(2 + index),
        cost: costs?.[index] ?? undefined,
      })),
    });
  });
}
