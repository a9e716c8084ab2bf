/** What `cam coverage` shows. */
import type { Completed, OutcomeKey } from "../../analysis/contract.ts";
import { formatCount, formatPercent } from "../../analysis/format.ts";
import type { View } from "../../analysis/views.ts";
import { witnessOf } from "../grading/whole-array.ts";
import { REASONS } from "../grading/outcome.ts";
import { readEachAlone, readSuite } from "../test/suite.ts";
import type { CoverageResult } from "./coverage-result.ts";
import { type gradingInputs, gradingOf, type GradingOptions, nameOf } from "./grading.ts";

type Finished = Completed<typeof gradingInputs, GradingOptions & { matrix: boolean }, CoverageResult>;

export function coverageViews(result: CoverageResult): View[] {
  const tallies = "matrix" in result ? result.byTest : result.byLibrary;
  const rows = Object.entries(tallies).map(([name, own]) => [
    name,
    formatCount(own.detected),
    formatCount(own.total),
    formatPercent(own.coverage),
  ]);
  const columns = ["Name", "Detected", "Faults", "Coverage"].map((label) => ({ label }));
  return [{ type: "table", title: "Coverage", columns, rows }, ...(result.kept?.views ?? [])];
}

export function illustrateCoverage({ result }: Finished): void {
  result.kept = { views: [] };
}

export function explainCoverage(
  { inputs, options, context }: Finished,
  { item, subject }: OutcomeKey,
): View[] {
  const suites = options.matrix
    ? readEachAlone(inputs.test, options, context.warn)
    : [readSuite(inputs.test, options, context.warn)];
  const { source, question } = gradingOf(
    suites.find((suite) => nameOf(suite) === subject) ?? suites[0],
    inputs.faults,
    options,
    context,
  );
  const witness = witnessOf(question, source.injected(item)[0].behaviour);
  return [{ type: "notes", title: item, notes: [witness ? REASONS[witness.story.reason] : "detected"] }];
}
