import type { TableView } from "../../analysis/views.ts";

/** A numbered list, if the result has it. */
export function namesTable(
  title: string,
  names: string[] | undefined,
  numbered = "Bit",
  named = "Name",
): TableView[] {
  const columns: TableView["columns"] = [
    { label: numbered, style: "number" },
    { label: named, style: "code" },
  ];
  return names?.length
    ? [{ type: "table", title, columns, rows: names.map((name, index) => [String(index + 1), name]) }]
    : [];
}
