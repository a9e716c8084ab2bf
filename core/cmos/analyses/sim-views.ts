/** What `cmos sim` shows. */
import type { View } from "../../analysis/views.ts";
import type { SimResult } from "./results.ts";

export function simViews({ values }: SimResult): View[] {
  return [
    {
      type: "table",
      title: "Outputs",
      columns: ["Output", "Values"].map((label) => ({ label })),
      rows: Object.entries(values),
    },
  ];
}
