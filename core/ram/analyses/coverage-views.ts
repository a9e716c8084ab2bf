/** The views of one test's coverage. */
import { formatCount, formatPercent, formatSeconds, plural } from "../../analysis/format.ts";
import type { BarChartView, Medium, MetricsView, PlotView, TableView, View } from "../../analysis/views.ts";
import { formatLength } from "../documents.ts";
import type { Figures } from "../engine/coverage.ts";
import { comparisonViews } from "./comparison-views.ts";
import type { CoverageResult, TestCoverage, Witness } from "./coverage-result.ts";
import { coverageLabel } from "./coverage-verdict.ts";
import { REASON_LABELS } from "./narration.ts";
import { replayView } from "./replay-view.ts";
import { formatAssignments, restore } from "./witness.ts";

const REPLAYS_IN_REPORT = 3;
const ESCAPES_IN_REPORT = 200;
const LONGEST_SHOWN = 160;

function clipped(text: string): string {
  return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
}

/** One for each reason. */
export function tellingWitnesses({ witnesses }: TestCoverage): Witness[] {
  return witnesses
    .filter((witness) => witness === witnesses.find(({ reason }) => reason === witness.reason))
    .slice(0, REPLAYS_IN_REPORT);
}

function metricsOf(result: TestCoverage): MetricsView {
  const { total, detected, faults, expectedCoverage, seconds, runs = 1 } = result;
  const metrics: MetricsView["metrics"] = [
    {
      label: result.limitReached ? "Coverage so far" : coverageLabel(result),
      value: formatPercent(result.coverage),
      detail: result.interval
        ? `95%: ${result.interval.map(formatPercent).join(" to ")}`
        : `${formatCount(detected)} of ${plural(total, "instance")}`,
    },
    {
      label: "Escapes",
      value: formatCount(total - detected),
      detail: result.interval
        ? `in ${plural(total, "draw")}`
        : `in ${formatCount(faults.total - faults.detected)} of ${plural(faults.total, "fault")}`,
      tone: detected === total ? "good" : "bad",
    },
    {
      label: "Length",
      value: formatLength(result.length),
      detail: plural(result.byElement.length, "element"),
    },
  ];
  if (seconds !== undefined)
    metrics.push({ label: "Test time", value: formatSeconds(seconds), detail: "without pauses" });
  if (result.aliased !== undefined)
    metrics.push({
      label: "Aliased",
      value: formatCount(result.aliased),
      detail: "lost by the signature",
      tone: result.aliased > 0 ? "bad" : "good",
    });
  if (result.storageBits !== undefined)
    metrics.push({ label: "Storage", value: plural(result.storageBits, "bit"), detail: "copy and vectors" });
  if (expectedCoverage !== undefined) {
    metrics.push({
      label: "Expected coverage",
      value: formatPercent(expectedCoverage),
      detail: `in ${plural(runs, "random run")}`,
    });
  }
  return { type: "metrics", metrics };
}

function figuresTable(title: string, heading: string, groups: [string, Figures][]): TableView {
  const hasExpectation = groups.some(([, figures]) => figures.expectedCoverage !== undefined);
  const labels = ["Instances", "Detected", "Escapes", "Coverage", ...(hasExpectation ? ["Expected"] : [])];
  return {
    type: "table",
    title,
    columns: [{ label: heading }, ...labels.map((label) => ({ label, style: "number" as const }))],
    rows: groups.map(([name, { total, detected, coverage, expectedCoverage }]) => [
      name,
      ...[total, detected, total - detected].map(formatCount),
      ...[coverage, ...(expectedCoverage === undefined ? [] : [expectedCoverage])].map(formatPercent),
    ]),
  };
}

/** Bars give the counts too, so a table is added only where there are no pictures or there is more to say. */
function breakdown(result: TestCoverage, by: "class" | "shape", medium: Medium): View[] {
  const groups = Object.entries(by === "class" ? result.byClass : result.byShape);
  if (groups.length === 0) return [];
  const title = `Coverage by ${by}`;
  const bars = groups.map(([label, { detected, total }]) => ({
    label,
    part: detected,
    whole: total,
    selects: by === "class" ? { group: label } : undefined,
  }));
  const chart: BarChartView = { type: "bars", title, bars };
  const table = figuresTable(
    medium === "terminal" ? title : `Instances by ${by}`,
    by === "class" ? "Class" : "Shape",
    groups,
  );
  if (medium === "terminal") return [table];
  return medium === "report" || result.runs !== undefined ? [chart, table] : [chart];
}

function curves(result: TestCoverage): PlotView[] {
  const { byElement, expectedByRuns } = result;
  if (byElement.length === 1 && !expectedByRuns) return [];
  const elements = byElement.map(({ length, coverage }, index) => ({
    x: length,
    y: coverage,
    label: `Element ${index}`,
  }));
  const growth: PlotView = {
    type: "plot",
    title: "Coverage as the test proceeds",
    xLabel: "Operations for each address",
    yLabel: coverageLabel(result),
    series: [{ name: "After each element", style: "steps", points: elements }],
  };
  if (!expectedByRuns) return [growth];
  const points = expectedByRuns.map((y, index) => ({ x: index + 1, y, label: plural(index + 1, "run") }));
  const series: PlotView["series"] = [{ name: "Expected coverage", style: "line", points }];
  return [
    {
      type: "plot",
      title: "Expected coverage against runs",
      xLabel: "Runs",
      yLabel: "Expected coverage",
      series,
    },
    growth,
  ];
}

/** The escapes that have no witness in the result, two to a row. */
function furtherEscapes({
  undetected,
  witnesses,
  total,
  detected,
  kept,
}: TestCoverage & CoverageResult): TableView[] {
  const ids = undetected.slice(witnesses.length, ESCAPES_IN_REPORT).map(clipped);
  if (ids.length === 0) return [];
  const half = Math.ceil(ids.length / 2);
  const rest = total - detected - witnesses.length - ids.length;
  const table: TableView = {
    type: "table",
    title: witnesses.length > 0 ? "Further escapes" : "Escapes",
    columns: [
      { label: "Instance", style: "code" },
      { label: "Instance", style: "code" },
    ],
    rows: ids.slice(0, half).map((id, index) => [id, ids[half + index] ?? ""]),
    footnote:
      rest > 0
        ? `And ${formatCount(rest)} more${kept?.unlisted ? "" : "; the CSV report lists every instance"}.`
        : undefined,
  };
  return [table];
}

function escapeViews(result: TestCoverage & CoverageResult, medium: Medium): View[] {
  const { witnesses, total, detected, kept } = result;
  if (medium === "window" && !kept?.unlisted) return [];
  if (witnesses.length === 0) return furtherEscapes(result);
  const rest = total - detected - witnesses.length;
  const table: TableView = {
    type: "table",
    title: "Why instances escape",
    columns: [
      { label: "Instance", style: "code" },
      { label: "Reason" },
      { label: "Addresses", style: "code" },
      { label: "Power-up", style: "code" },
    ],
    rows: witnesses.map(({ id, reason, aliased, place, init }) => [
      clipped(id),
      aliased ? "aliased" : REASON_LABELS[reason],
      formatAssignments(place),
      clipped(formatAssignments(init)),
    ]),
    footnote:
      rest > 0 && medium === "terminal"
        ? `And ${formatCount(rest)} more; --witnesses sets how many are explained.`
        : kept?.unlisted,
  };
  if (medium === "window") return [{ ...table, items: witnesses.map(({ id }) => id), itemColumn: 0 }];
  if (medium === "terminal")
    return [table, { type: "source", title: "Replay the first", text: witnesses[0].command }];
  const replays =
    kept?.replays ??
    tellingWitnesses(result).map((witness) => {
      const { program, scenario } = restore(result, witness);
      return replayView(`Escape ${witness.id}`, program, scenario, result.backToBack);
    });
  return [table, ...replays, ...furtherEscapes(result)];
}

function singleViews(result: TestCoverage & CoverageResult, medium: Medium): View[] {
  const notation: View[] =
    medium === "window" ? [] : [{ type: "source", title: "Test", text: result.notation }];
  return [
    metricsOf(result),
    ...notation,
    ...(result.kept?.maps ?? []),
    ...breakdown(result, "class", medium),
    ...breakdown(result, "shape", medium),
    ...curves(result),
    ...escapeViews(result, medium),
  ];
}

export function coverageViews(result: CoverageResult, medium: Medium): View[] {
  const { assumptions } = "results" in result ? result.results[0] : result;
  const views =
    "results" in result
      ? [...comparisonViews(result.results, medium), ...(result.kept?.maps ?? [])]
      : singleViews(result, medium);
  return [...views, { type: "notes", title: "Assumptions", notes: assumptions }];
}
