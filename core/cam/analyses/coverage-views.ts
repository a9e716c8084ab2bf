/** What `cam coverage` shows of a result. */
import { capitalised, formatCount, formatPercent, listSome, plural } from "../../analysis/format.ts";
import type {
  BarChartView,
  HeatCell,
  HeatMapView,
  Medium,
  MetricsView,
  Selection,
  TableView,
  View,
} from "../../analysis/views.ts";
import { groupBy } from "../../engines/combinatorics.ts";
import { type Reason, REASONS } from "../grading/outcome.ts";
import type { Init } from "../model.ts";
import { typeOf } from "../pictures/places.ts";
import type { CoverageResult, MatrixCoverage, SuiteCoverage, Tally } from "./coverage-result.ts";
import { bestAddition, worthTable } from "./output-worth.ts";
import { describeCam, describeSize } from "./wording.ts";

/** The item under which the selected escapes are explained. No fault has this name. */
export const SELECTED_ESCAPES = "@escapes";

const MOST_TYPES = { window: 16, terminal: 24, report: 60 };
const MOST_LISTED = { terminal: 12, report: 200 };
const MOST_TERMINAL_COLUMNS = 8;
const MEANINGS: Record<Reason, string> = {
  "never sensitised": "The test never applies what the fault needs",
  overwritten: "A cell goes wrong, and is written again before anything looks at it",
  "not observable": "The error reaches nothing that is checked",
  "hidden by another word": "One word's match is taken wrongly, but the other words decide the outputs",
};

type Tallies = [name: string, tally: Tally][];

function withFaults(tallies: Record<string, Tally>): Tallies {
  return Object.entries(tallies).filter(([, { total }]) => total > 0);
}

function describeRuns(init: Init): string {
  return init === "any" ? "every power-up" : `power-up to all ${init}s only`;
}

function tallyTable(title: string, heading: string, tallies: Tallies, footnote?: string): TableView {
  const labels = ["Faults", "Detected", "Escapes", "Potential", "Coverage"];
  return {
    type: "table",
    title,
    columns: [{ label: heading }, ...labels.map((label) => ({ label, style: "number" as const }))],
    rows: tallies.map(([name, { total, detected, potential, coverage }]) => [
      name,
      ...[total, detected, total - detected, potential].map(formatCount),
      total === 0 ? "–" : formatPercent(coverage),
    ]),
    footnote,
  };
}

function bars(title: string, tallies: Tallies, selects: (name: string) => Selection): BarChartView {
  return {
    type: "bars",
    title,
    bars: tallies.map(([label, { detected, total }]) => ({
      label,
      part: detected,
      whole: total,
      selects: selects(label),
    })),
  };
}

/** All of a few types; of many, those with escapes, and of too many the worst. */
function typesToShow(all: Tallies, most: number): [title: string, shown: Tallies] {
  if (all.length <= most) return ["Coverage by type", all];
  const open = all.filter(([, { detected, total }]) => detected < total);
  if (open.length <= most)
    return [`The ${formatCount(open.length)} of ${plural(all.length, "type")} with escapes`, open];
  const worst = open.toSorted(([, one], [, other]) => one.coverage - other.coverage).slice(0, most);
  return [`The worst ${most} of ${plural(open.length, "type")} with escapes`, worst];
}

export function typeBars(all: Tallies, within: Selection = {}): View[] {
  const [title, shown] = typesToShow(all, within.group === undefined ? MOST_TYPES.window : MOST_TYPES.report);
  return shown.length === 0 ? [] : [bars(title, shown, (type) => ({ ...within, type }))];
}

function metricsOf(result: SuiteCoverage): MetricsView {
  const { total, detected, potential, cycles, redundant, memory, init } = result;
  const metrics: MetricsView["metrics"] = [
    {
      label: result.limitReached ? "Coverage so far" : "Coverage",
      value: formatPercent(result.coverage),
      detail: `${formatCount(detected)} of ${plural(total, "fault")}`,
    },
    {
      label: "Escapes",
      value: formatCount(total - detected),
      detail: potential > 0 ? `${formatCount(potential)} fail in some runs` : undefined,
      tone: detected === total ? "good" : "bad",
    },
    {
      label: "Cycles",
      value: formatCount(cycles),
      detail: redundant && `${formatCount(redundant.length)} redundant`,
    },
  ];
  const best = bestAddition(result.kept?.worths ?? []);
  if (best)
    metrics.push({
      label: "Best further output",
      value: best.output,
      detail: `detects ${formatCount(best.buys)} more`,
    });
  return { type: "metrics", metrics, basis: `${describeCam(memory)}; ${describeRuns(init)}` };
}

function reasonTable({ byReason, reasons }: SuiteCoverage, medium: Medium): TableView[] {
  const present = REASONS.filter((reason) => byReason[reason] > 0);
  const examples = present.map((reason) => Object.keys(reasons).find((id) => reasons[id] === reason));
  const table: TableView = {
    type: "table",
    title: "Why faults escape",
    columns: [
      { label: "Reason" },
      { label: "Escapes", style: "number" },
      { label: "Such as", style: "code" },
      { label: "Meaning" },
    ],
    rows: present.map((reason, place) => [
      capitalised(reason),
      formatCount(byReason[reason]),
      examples[place] ?? "",
      MEANINGS[reason],
    ]),
    items: medium === "window" && examples.every(Boolean) ? (examples as string[]) : undefined,
  };
  return present.length === 0 ? [] : [table];
}

/** A row for each type and reason, with its sites. */
function escapeTable(
  { escapes, reasons, truncated }: SuiteCoverage,
  medium: "terminal" | "report",
): TableView[] {
  const groups = [...groupBy(escapes, (id) => `${typeOf(id)} ${reasons[id]}`).values()];
  const shown = groups.slice(0, MOST_LISTED[medium]);
  const rest = groups.slice(shown.length).reduce((sum, { length }) => sum + length, 0);
  const notes = [
    rest > 0 &&
      `And ${formatCount(rest)} more, which ${medium === "terminal" ? "--json" : "the CSV report"} lists.`,
    truncated && `Only the first ${formatCount(escapes.length)} escapes are counted here.`,
  ];
  const table: TableView = {
    type: "table",
    title: "Escapes",
    columns: [{ label: "Type", style: "code" }, { label: "Reason" }, { label: "Sites", style: "code" }],
    rows: shown.map((ids) => [
      typeOf(ids[0]),
      reasons[ids[0]],
      listSome(
        ids.map((id) => id.split("@").at(1) ?? "–"),
        medium === "terminal" ? 5 : 12,
      ),
    ]),
    footnote: notes.filter(Boolean).join(" "),
  };
  return shown.length === 0 ? [] : [table];
}

function suiteViews(result: SuiteCoverage, medium: Medium): View[] {
  const { kept, redundant, total } = result;
  const metrics = metricsOf(result);
  const [libraries, types] = [withFaults(result.byLibrary), withFaults(result.byType)];
  const libraryBars =
    libraries.length > 1 ? [bars("Coverage by library", libraries, (group) => ({ group }))] : [];
  const worths = kept?.worths ? [worthTable(kept.worths, total)] : [];
  const cycles: View[] = redundant?.length
    ? [
        {
          type: "notes",
          title: "Redundant cycles",
          notes: [`Any one of these can be left out: ${listSome(redundant.map(String), 200)}.`],
        },
      ]
    : [];
  if (medium === "window") {
    const drill: View = {
      type: "drill",
      item: SELECTED_ESCAPES,
      views: [...typeBars(types), ...(kept?.views ?? [])],
    };
    return [metrics, ...libraryBars, drill, ...worths, ...reasonTable(result, medium), ...cycles];
  }
  const [title, shown] = typesToShow(types, MOST_TYPES[medium]);
  return [
    metrics,
    ...libraryBars,
    tallyTable("Faults by library", "Library", Object.entries(result.byLibrary)),
    ...(shown.length > 0 ? [tallyTable(title, "Type", shown)] : []),
    ...cycles,
    ...worths,
    ...reasonTable(result, medium),
    ...(medium === "report" ? (kept?.stills ?? []) : []),
    ...escapeTable(result, medium),
    // A terminal leaves out the basis of the figures.
    ...(medium === "terminal"
      ? [{ type: "notes" as const, title: "Assumptions", notes: [`${metrics.basis}.`] }]
      : []),
  ];
}

function librariesOf({ matrix }: MatrixCoverage): string[] {
  return [...new Set(Object.values(matrix).flatMap((tallies) => Object.keys(tallies)))];
}

function heatMap(result: MatrixCoverage): HeatMapView {
  const libraries = librariesOf(result);
  const cellOf = ({ detected, total }: Tally, selects: Selection): HeatCell =>
    total === 0
      ? { part: 0, whole: 0, text: "–", isFaded: true, summary: "no such faults in its memory" }
      : { part: detected, whole: total, selects };
  return {
    type: "heat-map",
    title: "Coverage (%) of each library by each test",
    columns: ["All", ...libraries],
    rows: Object.entries(result.matrix).map(([subject, tallies]) => ({
      label: subject,
      cells: [
        cellOf(result.byTest[subject], { subject }),
        ...libraries.map((group) => cellOf(tallies[group], { subject, group })),
      ],
    })),
  };
}

/** The heat map as text, in slices that fit a terminal. */
function matrixTables(result: MatrixCoverage): TableView[] {
  const slices = groupBy(librariesOf(result).entries(), ([place]) =>
    Math.floor(place / MOST_TERMINAL_COLUMNS),
  );
  return [...slices.values()].map((slice, place) => ({
    type: "table",
    title: place === 0 ? "Coverage by library" : "Coverage by library, continued",
    columns: [{ label: "Test" }, ...slice.map(([, label]) => ({ label, style: "number" as const }))],
    rows: Object.entries(result.matrix).map(([test, tallies]) => [
      test,
      ...slice.map(([, library]) =>
        tallies[library].total === 0 ? "–" : formatPercent(tallies[library].coverage),
      ),
    ]),
  }));
}

function matrixViews(result: MatrixCoverage, medium: Medium): View[] {
  const tests = Object.entries(result.byTest);
  const skipped =
    result.skipped.length > 0 ? ` Skipped, as they need another size: ${result.skipped.join(", ")}.` : "";
  const basis = `${describeSize(result)}; ${describeRuns(result.init)}. Each test has its own settings, unless a design or an option gives them.${skipped}`;
  const table = tallyTable("Each test over all the libraries", "Test", tests, basis);
  table.columns.push({ label: "Cycles", style: "number" });
  tests.forEach(([, { cycles }], row) => table.rows[row].push(formatCount(cycles)));
  if (tests.length === 0) return [table];
  if (medium === "terminal") return [...matrixTables(result), table];
  return [
    heatMap(result),
    ...(medium === "window" ? [{ type: "drill" as const, item: SELECTED_ESCAPES, views: [] }] : []),
    table,
  ];
}

export function coverageViews(result: CoverageResult, medium: Medium): View[] {
  return "matrix" in result ? matrixViews(result, medium) : suiteViews(result, medium);
}
