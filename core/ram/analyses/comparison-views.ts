/** Several tests side by side: coverage against length, a heat map by class, and what only one of two detects. */
import { formatCount, formatPercent, formatSeconds } from "../../analysis/format.ts";
import type { Medium, PlotPoint, TableView, View } from "../../analysis/views.ts";
import { formatLength } from "../documents.ts";
import type { TestCoverage } from "./coverage-result.ts";
import { coverageLabel, ranked } from "./coverage-verdict.ts";

const DIFFERENCES_SHOWN = 50;

/** The tests that no other beats in both length and coverage, shortest first. */
function paretoFront(results: TestCoverage[]): TestCoverage[] {
  const beats = (one: TestCoverage, other: TestCoverage): boolean =>
    one.length <= other.length &&
    one.coverage >= other.coverage &&
    (one.length < other.length || one.coverage > other.coverage);
  return results
    .filter((result) => !results.some((other) => beats(other, result)))
    .sort((first, second) => first.length - second.length);
}

function difference(first: TestCoverage, second: TestCoverage): View[] {
  if (first.truncated || second.truncated || second.limitReached) return [];
  const onlyBy = (finder: TestCoverage, other: TestCoverage): string[][] => {
    const missed = new Set(finder.undetected);
    return other.undetected.filter((id) => !missed.has(id)).map((id) => [id, finder.test]);
  };
  const sides = [onlyBy(first, second), onlyBy(second, first)];
  const table: TableView = {
    type: "table",
    title: "Detected by only one of the two",
    columns: [{ label: "Instance", style: "code" }, { label: "Detected by" }],
    rows: sides.flatMap((rows) => rows.slice(0, DIFFERENCES_SHOWN)),
    footnote: `In all, ${formatCount(sides[0].length)} only by ${first.test} and ${formatCount(sides[1].length)} only by ${second.test}.`,
  };
  return [table];
}

function notationTable(results: TestCoverage[]): TableView {
  const rows = results.map(({ test, notation }) => [test, notation]);
  return {
    type: "table",
    title: "The tests in full",
    columns: [{ label: "Test" }, { label: "Notation", style: "code" }],
    rows,
  };
}

export function comparisonViews(all: TestCoverage[], medium: Medium): View[] {
  const results = all
    .filter(({ limitReached }) => !limitReached)
    .sort((first, second) => first.length - second.length);
  if (results.length === 0) return [];
  const front = paretoFront(results);
  const classes = [...new Set(results.flatMap(({ byClass }) => Object.keys(byClass)))];
  const point = ({ test, length, coverage }: TestCoverage): PlotPoint => ({
    x: length,
    y: coverage,
    label: test,
    selects: { subject: test },
  });
  const isTimed = results[0].seconds !== undefined;
  const stores = results.some(({ storageBits }) => storageBits !== undefined);
  const numbers = [
    "Length",
    ...(isTimed ? ["Time"] : []),
    ...(stores ? ["Storage (bits)"] : []),
    "Escapes",
    "Coverage",
    ...(results[0].runs ? ["Expected"] : []),
  ];
  return [
    {
      type: "plot",
      title: "Coverage against length",
      xLabel: "Operations for each address",
      yLabel: coverageLabel(results[0]),
      logarithmic: results[results.length - 1].length > 50 * results[0].length,
      series: [
        {
          name: "Other tests",
          style: "points",
          points: results.filter((result) => !front.includes(result)).map(point),
          labelled: true,
        },
        { name: "Pareto front", style: "steps", points: front.map(point), labelled: true },
      ],
    },
    {
      type: "heat-map",
      title: "Coverage of each class by each test (%)",
      columns: ["All", ...classes],
      rows: results.map((result) => ({
        label: `${result.test} · ${formatLength(result.length)}`,
        cells: [undefined, ...classes].map((group) => {
          const isCounted = group === undefined || Object.hasOwn(result.byClass, group);
          if (!isCounted) return { part: 0, whole: 0, summary: "cannot occur", isFaded: true };
          const { detected, total } = group === undefined ? result : result.byClass[group];
          return { part: detected, whole: total, selects: { subject: result.test, group } };
        }),
      })),
    },
    {
      type: "table",
      title: "Tests, best first",
      columns: [
        { label: "Test" },
        ...numbers.map((label) => ({ label, style: "number" as const })),
        { label: "Pareto front" },
      ],
      rows: ranked(results).map((result) => [
        result.test,
        formatLength(result.length),
        ...(result.seconds === undefined ? [] : [formatSeconds(result.seconds)]),
        ...(stores ? [result.storageBits === undefined ? "–" : formatCount(result.storageBits)] : []),
        formatCount(result.total - result.detected),
        formatPercent(result.coverage),
        ...(result.expectedCoverage === undefined ? [] : [formatPercent(result.expectedCoverage)]),
        front.includes(result) ? "yes" : "",
      ]),
    },
    ...(medium === "report" ? [notationTable(results)] : []),
    ...(all.length === 2 ? difference(all[0], all[1]) : []),
  ];
}
