/** The tests of one design together, as a sentence and views. */
import {
  formatCount,
  formatDecimal,
  formatPercent,
  listSome,
  percentOf,
  plural,
} from "../analysis/format.ts";
import type { OutcomeWording } from "../analysis/outcomes.ts";
import type { BarChartView, HeatMapView, TableView, View } from "../analysis/views.ts";
import type { Merged, Subset } from "./merge.ts";
import type { Coverage } from "./model.ts";
import { columnsOf } from "./views.ts";
import { coverageMetrics } from "./waivers.ts";

export interface MergedDesign {
  title: string;
  merged: Merged;
  subset: Subset;
  coverage: Coverage;
  wording: OutcomeWording;
}

const GROUPS_DRAWN = 20;
const TESTS_DRAWN = 24;

function formatCost(cost: number, { costUnit }: OutcomeWording): string {
  return costUnit === undefined ? plural(cost, "test") : formatDecimal(cost) + costUnit;
}

export function mergedSentence({ title, merged: { tests }, coverage, wording }: MergedDesign): string {
  const subject =
    tests.length === 1 ? `${tests[0].label} detects` : `${formatCount(tests.length)} tests together detect`;
  return `On ${title}, ${subject} ${formatCount(coverage.detected)} of ${plural(coverage.total, ...wording.item)}.`;
}

function testsTable({ merged: { tests }, subset, coverage, wording }: MergedDesign): TableView {
  return {
    type: "table",
    title: "What each test adds",
    columns: columnsOf(
      "Test",
      ["Cost", "number"],
      ["Detects", "number"],
      ["Raw", "number"],
      ["Only this test", "number"],
      "Cheapest subset",
    ),
    rows: tests.map(({ label, cost, detected, only }, index) => [
      label,
      formatCost(cost, wording),
      formatCount(detected),
      formatPercent(percentOf(detected, coverage.total)),
      formatCount(only),
      subset.chosen.includes(index) ? "✓ keep" : "",
    ]),
  };
}

/** Of many groups, those with the most faults left. */
function groupChart({
  merged: { tests, outcomes },
  subset,
  wording,
}: MergedDesign): BarChartView | HeatMapView {
  const counts = outcomes.counts().map((count, index) => ({ ...count, index }));
  const groups = counts
    .toSorted((one, other) => other.total - other.detected - (one.total - one.detected))
    .slice(0, GROUPS_DRAWN)
    .sort((one, other) => one.index - other.index);
  const title = `Raw coverage by ${wording.group[0]}${outcomes.packed.nested ? ", each without those inside it" : ""}${groups.length < counts.length ? `, of the ${groups.length} with the most left` : ""}`;
  const together = groups.map(({ group, detected, total }) => ({
    part: detected,
    whole: total,
    selects: { group },
  }));
  if (tests.length === 1)
    return {
      type: "bars",
      title,
      bars: together.map((share, place) => ({ ...share, label: groups[place].group })),
    };
  const drawn =
    tests.length > TESTS_DRAWN ? subset.chosen.slice(0, TESTS_DRAWN).map((test) => tests[test]) : tests;
  return {
    type: "heat-map",
    title: `${title} (%)`,
    columns: groups.map(({ group }) => group),
    rows: [
      ...drawn.map(({ label, byGroup }) => ({
        label,
        cells: groups.map(({ index, total }) => ({ part: byGroup[index], whole: total })),
      })),
      { label: "Together", cells: together },
    ],
  };
}

export function mergedViews(design: MergedDesign): View[] {
  const { merged, subset, coverage, wording } = design;
  const { tests } = merged;
  const whole = tests.reduce((sum, { cost }) => sum + cost, 0);
  const cheapest = {
    label: subset.optimal ? "Cheapest subset" : "Cheapest subset found",
    value: formatCost(subset.cost, wording),
    detail: `of ${formatCost(whole, wording)}: ${
      listSome(
        subset.chosen.map((test) => tests[test].label),
        3,
      ) || "none"
    }`,
  };
  return [
    {
      type: "metrics",
      metrics: [...coverageMetrics(coverage), ...(tests.length > 1 ? [cheapest] : [])],
      basis: merged.outcomes.packed.basis,
    },
    ...(tests.length > 1 ? [testsTable(design)] : []),
    groupChart(design),
  ];
}
