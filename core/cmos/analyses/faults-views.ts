/** What `cmos faults` and `cmos testable` show. */
import type { View } from "../../analysis/views.ts";
import type { FaultsResult, TestableResult } from "./results.ts";

export function faultsViews({ classes }: FaultsResult): View[] {
  return [
    {
      type: "table",
      title: "Classes",
      columns: ["Class", "Faults"].map((label) => ({ label })),
      rows: Object.entries(classes).map((row) => row.map(String)),
    },
  ];
}

export function testableViews({ after }: TestableResult): View[] {
  return [
    {
      type: "table",
      title: "Classes after the change",
      columns: ["Class", "Faults"].map((label) => ({ label })),
      rows: Object.entries(after.classes).map((row) => row.map(String)),
    },
  ];
}
