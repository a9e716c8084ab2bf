/** What `cam run` shows. */
import type { Completed } from "../../analysis/contract.ts";
import type { View } from "../../analysis/views.ts";
import type { injectionInputs, InjectionOptions } from "./injection.ts";
import type { RunResult } from "./run-result.ts";

export function runViews({ failures, kept }: RunResult): View[] {
  const columns = ["Cycle", "Element", "Output", "Expected", "Actual"].map((label) => ({ label }));
  const rows = failures.slice(0, 100).map((failure) => Object.values(failure).map(String));
  return [...(kept?.views ?? []), { type: "table", title: "Failed checks", columns, rows }];
}

export function illustrateRun({
  result,
}: Completed<typeof injectionInputs, InjectionOptions, RunResult>): void {
  result.kept = { views: [] };
}
