/** A campaign as views, which the window, the terminal and the report share. */
import {
  capitalised,
  formatCount,
  formatInstant,
  formatPercent,
  percentOf,
  plural,
} from "../analysis/format.ts";
import type { Column, HeatCell, HeatMapView, MetricsView, PlotView, TableView } from "../analysis/views.ts";
import { groupBy } from "../engines/combinatorics.ts";
import { targetsOf } from "./assessment.ts";
import type { Difference, Side } from "./difference.ts";
import { describeOpen } from "./findings.ts";
import {
  type Coverage,
  type DesignStanding,
  FAILING_STATES,
  type Finding,
  type JobStanding,
  type JobState,
  missesTarget,
  type Note,
  type Standing,
  type TrendPoint,
} from "./model.ts";

export const STATE_LABELS: Record<JobState, string> = {
  passed: "Met",
  done: "Done",
  waived: "Met by waiver",
  noted: "Noted",
  failed: "Missed",
  error: "Error",
  limit: "Limit",
  stale: "Stale",
  pending: "Not run",
};

const MARKS: Record<JobState, Pick<HeatCell, "mark" | "tone" | "isFaded">> = {
  passed: { mark: "✓", tone: "good" },
  done: {},
  waived: { mark: "✓*", tone: "good" },
  noted: { mark: "!", tone: "neutral" },
  failed: { mark: "✗", tone: "bad" },
  error: { mark: "✗", tone: "bad" },
  limit: { mark: "✗", tone: "bad" },
  stale: { mark: "stale", isFaded: true },
  pending: { isFaded: true },
};

export const HEAT_LEGEND =
  "Raw coverage, then after waivers where that differs. ✓ target met, ✓* met by waiver, ✗ missed or no verdict, ! noted.";

/** More columns than this are wrapped, or become the rows. */
const MOST_COLUMNS = 8;
const NONE = "–";

export function columnsOf(...labels: (string | [string, Column["style"]])[]): Column[] {
  return labels.map((label) =>
    typeof label === "string" ? { label } : { label: label[0], style: label[1] },
  );
}

const STATE_COLUMN: Column = { label: "State", isToned: true };
const SEVERITY_TONES = { error: "bad", warning: "neutral", note: undefined } as const;
const NOTE_TONES = { active: "good", lapsed: "bad", renewed: undefined, withdrawn: undefined } as const;
const COVERAGE_COLUMNS = columnsOf(["Raw", "number"], ["After waivers", "number"]);

function coverageCells(coverage: Coverage | undefined): string[] {
  return coverage ? [coverage.raw, coverage.afterWaivers].map(formatPercent) : [NONE, NONE];
}

function targetCell(target: number | undefined): string {
  return target === undefined ? NONE : formatPercent(target);
}

export function jobTitle({ entries }: Pick<Standing, "entries">, { entry, label }: JobStanding): string {
  return `${entries[entry].title}: ${label}`;
}

export function summaryMetrics(standing: Standing): MetricsView {
  const { counts, findings, notes } = standing;
  const { met, missed } = targetsOf(standing);
  const open = findings.filter(({ state }) => state !== "waived");

  const [active, lapsed] = ["active", "lapsed"].map(
    (wanted) => notes.filter(({ type, state }) => type === "waiver" && state === wanted).length,
  );
  const rest = (["reused", "stale", "errors"] as const).flatMap((key) =>
    counts[key] > 0 ? [`${formatCount(counts[key])} ${key === "errors" ? "without a verdict" : key}`] : [],
  );
  return {
    type: "metrics",
    metrics: [
      {
        label: "Jobs done",
        value: `${formatCount(counts.done)} of ${formatCount(counts.jobs)}`,
        detail: rest.join(", "),
      },
      { label: "Targets met", value: formatCount(met), tone: met > 0 && missed === 0 ? "good" : undefined },
      { label: "Targets missed", value: formatCount(missed), tone: missed > 0 ? "bad" : undefined },
      { label: "Open findings", value: formatCount(open.length), detail: describeOpen(findings) },
      {
        label: "Waivers",
        value: formatCount(active),
        detail: lapsed > 0 ? `and ${formatCount(lapsed)} lapsed` : "",
        tone: lapsed > 0 ? "bad" : undefined,
      },
    ],
  };
}

function heatCell(job: JobStanding, index: number, isRunning: boolean): HeatCell {
  const { coverage, state, sentence } = job;
  const figures = coverage && [...new Set(coverageCells(coverage))].join(" → ");
  const word = state === "passed" ? "pass" : state === "failed" ? "fail" : STATE_LABELS[state].toLowerCase();
  return {
    part: coverage?.detected ?? 0,
    whole: coverage?.total ?? 0,
    ...MARKS[state],
    text: figures ?? (state === "stale" ? "" : word),
    ...(isRunning && { text: "running…", mark: undefined }),
    summary: `${STATE_LABELS[state]}. ${sentence}`,
    selects: { job: index },
  };
}

/** For each entry of the plan. One axis of its matrix gives the columns, and the others together the rows. */
export function heatMaps(
  { entries, jobs }: Pick<Standing, "entries" | "jobs">,
  running: string[] = [],
): HeatMapView[] {
  const numbered = jobs.map((job, index) => ({
    ...job,
    cell: heatCell(job, index, running.includes(job.slot)),
  }));
  const byEntry = [...groupBy(numbered, ({ entry }) => entry).values()];
  const singles = byEntry.filter((own) => own.length === 1).flat();
  const maps = byEntry
    .filter((own) => own.length > 1)
    .map((own): HeatMapView => {
      const axes = own[0].coordinates.map((_, axis) => [
        ...new Set(own.map(({ coordinates }) => coordinates[axis])),
      ]);
      const across = axes.findLastIndex(
        ({ length }) => length <= MOST_COLUMNS && (length > 1 || axes.length > 1),
      );
      const rows = groupBy(own, ({ coordinates }) =>
        coordinates.filter((_, axis) => axis !== across).join(" · "),
      );
      return {
        type: "heat-map",
        title: entries[own[0].entry].title,
        columns: across < 0 ? [""] : axes[across],
        rows: [...rows].map(([label, members]) => ({ label, cells: members.map(({ cell }) => cell) })),
      };
    });
  if (singles.length === 0) return maps;
  const rows = singles.map((job) => ({ label: jobTitle({ entries }, job), cells: [job.cell] }));
  return [
    ...maps,
    { type: "heat-map", title: maps.length > 0 ? "Single jobs" : "Jobs", columns: [""], rows },
  ];
}

/** Those that stand in the way come first. */
export function byGravity(jobs: JobStanding[]): JobStanding[] {
  const rank = ({ state }: JobStanding): number =>
    FAILING_STATES.includes(state) ? 0 : state === "passed" || state === "done" ? 2 : 1;
  return jobs.toSorted((one, other) => rank(one) - rank(other));
}

export function jobsTable(standing: Standing, jobs: JobStanding[], title: string): TableView {
  return {
    type: "table",
    title,
    columns: [
      { label: "Job" },
      STATE_COLUMN,
      ...columnsOf(["Target", "number"]),
      ...COVERAGE_COLUMNS,
      ...columnsOf(["Run", "number"]),
    ],
    tones: jobs.map(({ state }) => (state === "stale" ? "neutral" : MARKS[state].tone)),
    rows: jobs.map((job) => [
      jobTitle(standing, job),
      STATE_LABELS[job.state],
      targetCell(job.target),
      ...coverageCells(job.coverage),
      String(job.run ?? NONE),
    ]),
  };
}

function designState(design: DesignStanding): string {
  if (design.target === undefined) return NONE;
  return STATE_LABELS[
    missesTarget(design) ? "failed" : design.coverage.raw < design.target ? "waived" : "passed"
  ];
}

export function designsTable({ designs }: Pick<Standing, "designs">): TableView {
  const hasTargets = designs.some(({ target }) => target !== undefined);
  return {
    type: "table",
    title: "Coverage of each design, with its tests merged",
    columns: [
      ...columnsOf("Design and faults", ["Tests", "number"], ["Faults", "number"], ["Waived", "number"]),
      ...COVERAGE_COLUMNS,
      ...(hasTargets ? [...columnsOf(["Target", "number"]), STATE_COLUMN] : []),
    ],
    tones: designs.map((design) =>
      design.target === undefined ? undefined : missesTarget(design) ? "bad" : "good",
    ),
    rows: designs.map((design) => [
      design.title,
      ...[design.tests, design.coverage.total, design.coverage.waived].map(formatCount),
      ...coverageCells(design.coverage),
      ...(hasTargets ? [targetCell(design.target), designState(design)] : []),
    ]),
  };
}

export function severityLabel({ severity, state }: Finding): string {
  return capitalised(severity) + { open: "", waived: ", waived", lapsed: ", waiver lapsed" }[state];
}

export function findingsTable(findings: Finding[], title: string): TableView {
  return {
    type: "table",
    title,
    columns: [
      ...columnsOf(["No.", "number"]),
      { label: "Severity", isToned: true },
      ...columnsOf("Where", "Finding"),
    ],
    tones: findings.map(({ severity }) => SEVERITY_TONES[severity]),
    rows: findings.map((finding, index) => [
      String(index + 1),
      severityLabel(finding),
      finding.where,
      finding.title,
    ]),
  };
}

export function notesTable(notes: Note[], type: Note["type"]): TableView {
  const [own, isWaiver] = [notes.filter((note) => note.type === type), type === "waiver"];
  return {
    type: "table",
    title: isWaiver ? "Waivers" : "Comments",
    columns: [
      ...columnsOf(["Id", "number"], "About", "By", "Date", isWaiver ? "Reason" : "Comment"),
      ...(isWaiver ? [STATE_COLUMN] : []),
    ],
    tones: own.map(({ state }) => NOTE_TONES[state]),
    rows: own.map(({ id, title, where, author, writtenAt, text, state, cause }) => [
      String(id),
      `${title} (${where})`,
      author,
      writtenAt.slice(0, 10),
      text,
      ...(isWaiver ? [[capitalised(state), cause].filter(Boolean).join(". ")] : []),
    ]),
  };
}

export function trendPlot(trend: TrendPoint[]): PlotView {
  const hasCoverage = trend.some(({ coverage }) => coverage);
  const pointsOf = (
    valueOf: (point: TrendPoint) => number | undefined,
  ): PlotView["series"][number]["points"] =>
    trend.flatMap((point) => {
      const y = valueOf(point);
      return y === undefined ? [] : [{ x: point.number, y, label: `Round ${point.number}` }];
    });
  return {
    type: "plot",
    title: hasCoverage ? "Coverage by round, over all jobs" : "Jobs passed by round",
    xLabel: "Round",
    yLabel: hasCoverage ? "Coverage" : "Passed",
    fitted: true,
    series: hasCoverage
      ? [
          {
            name: "After waivers",
            style: "points",
            points: pointsOf(({ coverage }) => coverage?.afterWaivers),
          },
          { name: "Raw", style: "line", points: pointsOf(({ coverage }) => coverage?.raw) },
        ]
      : [{ name: "Passed", style: "line", points: pointsOf(({ passed, jobs }) => percentOf(passed, jobs)) }],
  };
}

export function trendTable(trend: TrendPoint[]): TableView {
  return {
    type: "table",
    title: "Rounds",
    columns: [
      ...columnsOf(
        ["Round", "number"],
        "Started",
        ["Jobs", "number"],
        ["Passed", "number"],
        ["Failed", "number"],
      ),
      ...COVERAGE_COLUMNS,
    ],
    rows: trend.map(({ number, startedAt, jobs, passed, failed, coverage }) => [
      String(number),
      formatInstant(startedAt),
      ...[jobs, passed, failed].map(formatCount),
      ...coverageCells(coverage),
    ]),
  };
}

export function differenceTable({ changes, unchanged }: Difference): TableView {
  const change = (before: string, after: string): string =>
    before === after ? after : `${before} → ${after}`;
  const stateOf = (side?: Side): string => (side ? STATE_LABELS[side.state] : "Absent");
  return {
    type: "table",
    title: "Changes",
    columns: [
      ...columnsOf("Job", "State"),
      ...COVERAGE_COLUMNS,
      ...columnsOf(["Gained", "number"], ["Lost", "number"]),
    ],
    rows: changes.map(({ job, before, after, gained, lost }) => [
      job,
      change(stateOf(before), stateOf(after)),
      ...coverageCells(before?.coverage).map((cell, place) =>
        change(cell, coverageCells(after?.coverage)[place]),
      ),
      formatCount(gained),
      formatCount(lost),
    ]),
    footnote: unchanged > 0 ? `${plural(unchanged, "job")} unchanged.` : undefined,
  };
}
