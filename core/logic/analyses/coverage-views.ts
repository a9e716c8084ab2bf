/** The results of simulation, generation and compaction as views. */
import { formatCount, formatPercent, percentCovered, plural } from "../../analysis/format.ts";
import type { Medium, MetricsView, PlotView, View } from "../../analysis/views.ts";
import type { Stage } from "../generation/generate.ts";
import type { Compaction, Coverage, Generation, Simulation } from "./coverage.ts";
import { namesTable } from "./names-table.ts";
import { type Curve } from "./statuses.ts";

type Metric = MetricsView["metrics"][number];

const MOST_POINTS = 240;

export function curveView(curve: Curve, total: number, patterns: number): PlotView {
  const stride = Math.ceil(curve.length / MOST_POINTS);
  const shown = curve.filter((_, index) => index < 32 || index % stride === 0 || index === curve.length - 1);
  const last = curve.at(-1);
  const end = last && patterns > last.pattern ? [{ ...last, pattern: patterns }] : [];
  const points = [...shown, ...end].map(({ pattern, detected }) => ({
    x: pattern,
    y: percentCovered(detected, total),
    label: `${formatCount(detected)} detected`,
  }));
  return {
    type: "plot",
    title: "Coverage curve",
    xLabel: "Patterns",
    yLabel: "Fault coverage",
    logarithmic: patterns > 200,
    series: [{ name: "Detected", style: "line", points }],
  };
}

export function stageViews({ name, gains, patterns }: Stage, total: number): View[] {
  let detected = 0;
  const curve = gains.map((gain, index) => ({ pattern: index + 1, detected: (detected += gain) }));
  const metrics = [
    { label: "Step", value: name },
    { label: "Patterns", value: formatCount(patterns) },
  ];
  return [{ type: "metrics", metrics }, curveView(curve, total, gains.length)];
}

function coverageMetric({ coverage, detected, total }: Coverage): Metric {
  return {
    label: "Fault coverage",
    value: formatPercent(coverage),
    detail: `${formatCount(detected)} of ${formatCount(total)}`,
  };
}

function detectionMetrics({ ndetect, nDetected, total }: Simulation | Generation): Metric[] {
  if (ndetect === undefined || nDetected === undefined) return [];
  return [
    {
      label: `Detected ${plural(ndetect, "time")}`,
      value: formatPercent(percentCovered(nDetected, total)),
      detail: `${formatCount(nDetected)} of ${formatCount(total)}`,
    },
  ];
}

function boundMetric(result: Generation | Compaction): Metric {
  const { patterns, lowerBound, optimal } = result;
  const beside = "given" in result && result.given > 0 ? `, with the ${formatCount(result.given)} given` : "";
  return {
    label: "Patterns",
    value: formatCount(patterns),
    detail: (optimal ? "the fewest possible" : `at least ${formatCount(lowerBound)} are needed`) + beside,
  };
}

function openFaultViews({ kept: { open = [], witness }, total, detected }: Coverage): View[] {
  if (open.length === 0) return [];
  const table: View = {
    type: "table",
    title: "Faults not detected",
    columns: [{ label: "Fault", style: "code" }, { label: "Status" }],
    rows: open.map(({ name, status }) => [name, status]),
    footnote:
      total - detected > open.length
        ? `The first ${open.length} of ${formatCount(total - detected)}. The CSV report has them all.`
        : undefined,
  };
  return witness ? [witness, table] : [table];
}

function coverageViews(result: Coverage, metrics: Metric[], lists: View[], medium: Medium): View[] {
  const { total, patterns, kept, assumptions } = result;
  const basis = `Counted as: ${result.basis}.`;
  const modules: View = {
    type: "tree",
    title: "Coverage by module",
    labels: ["Module", "Detected", "Faults"],
    rows: kept.modules,
    basis,
  };
  return [
    { type: "metrics", metrics, basis },
    ...(medium === "terminal" || kept.curve.length === 0 ? [] : [curveView(kept.curve, total, patterns)]),
    ...(kept.modules.length > 1 ? [modules] : []),
    ...(medium === "report" ? openFaultViews(result) : []),
    ...lists,
    { type: "notes", title: "Assumptions", notes: assumptions },
  ];
}

export function simulationViews(result: Simulation, medium: Medium): View[] {
  const { uncollapsed, uncollapsedDetected, total, possiblyDetected, signatures, failingBits } = result;
  const counted = (label: string, count: number | undefined, detail: string): Metric[] =>
    count === undefined ? [] : [{ label, value: formatCount(count), detail }];
  const metrics: Metric[] = [
    coverageMetric(result),
    ...(uncollapsed > total
      ? [
          {
            label: "Uncollapsed",
            value: formatPercent(percentCovered(uncollapsedDetected, uncollapsed)),
            detail: `${formatCount(uncollapsedDetected)} of ${formatCount(uncollapsed)}`,
          },
        ]
      : []),
    ...counted("Possibly detected", possiblyDetected || undefined, "given no credit"),
    ...counted(
      "Effective patterns",
      result.effectivePatterns,
      `of ${formatCount(result.patterns)}; the last is ${formatCount(result.lastEffective)}`,
    ),
    ...detectionMetrics(result),
    ...counted("Signatures", signatures, "different sets of failing bits"),
    ...counted("Failing bits", failingBits, "of the chip with the injected faults"),
  ];
  const lists = [
    ...namesTable("Undetected faults", result.undetectedFaults, "", "Fault"),
    ...namesTable("Responses", result.responses, "Pattern", "Observed values"),
  ];
  return coverageViews(result, metrics, lists, medium);
}

export function generationViews(result: Generation, medium: Medium): View[] {
  const { untestable, untestableBy, aborted, testCoverage, total, detected } = result;
  const reasons = Object.entries(untestableBy).flatMap(([reason, count]) =>
    count > 0 ? [`${formatCount(count)} ${reason}`] : [],
  );
  const metrics: Metric[] = [
    coverageMetric(result),
    {
      label: "Test coverage",
      value: formatPercent(testCoverage),
      detail: `${formatCount(detected)} of the ${formatCount(total - untestable)} not proved untestable`,
    },
    boundMetric(result),
    { label: "Untestable", value: formatCount(untestable), detail: reasons.join(", ") || undefined },
    { label: "Aborted", value: formatCount(aborted), tone: aborted > 0 ? "bad" : undefined },
    ...detectionMetrics(result),
  ];
  const lists = [
    ...namesTable("Untestable faults", result.untestableFaults, "", "Fault"),
    ...namesTable("Aborted faults", result.abortedFaults, "", "Fault"),
  ];
  return coverageViews(result, metrics, lists, medium);
}

export function compactionViews(result: Compaction, medium: Medium): View[] {
  const metrics = [
    boundMetric(result),
    { label: "Before", value: formatCount(result.patternsBefore) },
    coverageMetric(result),
  ];
  return coverageViews(
    result,
    metrics,
    namesTable("Patterns kept", result.chosen?.map(String), "Now", "Before"),
    medium,
  );
}
