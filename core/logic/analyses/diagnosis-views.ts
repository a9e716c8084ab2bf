/** The result of a diagnosis, and one candidate beside the fail log. */
import type { OutcomeKey } from "../../analysis/contract.ts";
import { formatCount } from "../../analysis/format.ts";
import type { MatchGridView, Medium, TableView, View } from "../../analysis/views.ts";
import { observedNames } from "../patterns/layout.ts";
import type { Patterns } from "../patterns/patterns.ts";
import { type FailingBit, failingBits } from "../simulation/responses.ts";
import type { Basis } from "./assumptions.ts";
import { faultSchematic, type Story } from "./fault-views.ts";
import { namesTable } from "./names-table.ts";
import type { Setup } from "./setup.ts";
import { stimulusAt } from "./witness.ts";

export interface DiagnosisResult extends Basis {
  patterns: number;
  failingPatterns: number;
  failingBits: number;
  /** Every member of the classes that give the log and nothing else. */
  exact: string[];
  candidates: { fault: string; explained: number; missed: number; extra: number }[];
  explainedPatterns: number;
  multipletSize: number;
  multiplet: string[];
  /** The pictures of the best candidate. */
  kept?: { best: View[] };
}

const [MOST_PATTERNS, MOST_OBSERVED] = [60, 30];
const MOST_MARKED = 10;

function keyOf({ pattern, observed }: FailingBit): string {
  return `${pattern} ${observed}`;
}

function faultsTable(title: string, names: string[]): TableView[] {
  return namesTable(title, names, "", "Fault").map((table) => ({ ...table, items: names }));
}

export function diagnosisViews(result: DiagnosisResult, medium: Medium): View[] {
  const { candidates, exact, multiplet, assumptions } = result;
  const table: TableView = {
    type: "table",
    title: "Candidates",
    columns: [
      { label: "Rank", style: "number" },
      { label: "Fault", style: "code" },
      ...["Explained", "Missed", "Extra"].map((label) => ({ label, style: "number" }) as const),
    ],
    rows: candidates.map(({ fault, explained, missed, extra }, rank) => [
      String(rank + 1),
      fault,
      ...[explained, missed, extra].map(formatCount),
    ]),
    items: candidates.map(({ fault }) => fault),
    footnote:
      "Explained: failing bits that it predicts. Missed: failing bits that it does not. Extra: bits that it predicts and that passed.",
  };
  const metrics = [
    {
      label: "Failing patterns",
      value: formatCount(result.failingPatterns),
      detail: `of ${formatCount(result.patterns)}`,
    },
    { label: "Failing bits", value: formatCount(result.failingBits) },
    { label: "Exact matches", value: formatCount(exact.length) },
    {
      label: "Explained patterns",
      value: formatCount(result.explainedPatterns),
      detail: `by ${formatCount(result.multipletSize)} of the faults`,
    },
  ];
  return [
    { type: "metrics", metrics },
    ...(candidates.length > 0 ? [table] : []),
    ...(medium === "report" ? (result.kept?.best ?? []) : []),
    ...faultsTable("Exact matches", result.failingBits > 0 ? exact : []),
    ...faultsTable("The fewest faults that explain those patterns", exact.length === 0 ? multiplet : []),
    { type: "notes", title: "Assumptions", notes: assumptions },
  ];
}

function matchGrid(
  title: string,
  log: FailingBit[],
  predicted: FailingBit[],
  names: string[],
): MatchGridView {
  const [logged, foreseen] = [log, predicted].map((bits) => new Set(bits.map(keyOf)));
  // What failed comes before what was only predicted, if some must be left out.
  const [patterns, observed] = (["pattern", "observed"] as const).map((part) => [
    ...new Set([...log, ...predicted].map((bit) => bit[part])),
  ]);
  const [columns, rows] = [patterns.slice(0, MOST_PATTERNS), observed.slice(0, MOST_OBSERVED)].map((shown) =>
    shown.sort((one, other) => one - other),
  );
  const cellOf = (bit: FailingBit): string =>
    ".xme"[Number(foreseen.has(keyOf(bit))) + 2 * Number(logged.has(keyOf(bit)))];
  const isWhole = columns.length === patterns.length && rows.length === observed.length;
  return {
    type: "match-grid",
    title,
    rowLabel: "Observed",
    columnLabel: "Pattern",
    columns: columns.map((pattern) => String(pattern + 1)),
    rows: rows.map((row) => ({
      label: names[row],
      cells: columns.map((pattern) => cellOf({ pattern, observed: row })).join(""),
    })),
    footnote: isWhole
      ? undefined
      : `${columns.length} of ${formatCount(patterns.length)} patterns and ${rows.length} of ${formatCount(observed.length)} observed values are shown.`,
  };
}

/** The candidate under the first failing pattern that it explains, with the others marked by their ranks. */
export function explainCandidate(
  setup: Setup,
  patterns: Patterns,
  log: FailingBit[],
  { candidates }: DiagnosisResult,
  outcome: OutcomeKey,
): View[] {
  const { item } = outcome;
  const fault = setup.faultNamed(item, "The result");
  const predicted = failingBits(setup.trial(patterns, [fault]), setup.context.checkpoint);
  const logged = new Set(log.map(keyOf));
  const shown =
    (predicted.find((bit) => logged.has(keyOf(bit))) ?? predicted.at(0) ?? { pattern: 0 }).pattern + 1;
  const marks = candidates.slice(0, MOST_MARKED).flatMap(({ fault: name }, rank) =>
    name === item
      ? []
      : [
          {
            place: setup.faults.model.placeOf(setup.faultNamed(name, "The result")),
            label: `#${rank + 1}`,
          },
        ],
  );
  const others = marks.length > 0 ? " The other candidates are marked by rank." : "";
  const story: Story = {
    stimulus: stimulusAt(setup, patterns, shown, fault),
    sentence: (failing) =>
      `Pattern ${formatCount(shown)} would ${failing ? `fail at ${failing}` : "pass"}.${others}`,
    marks,
  };
  return [
    faultSchematic(setup, fault, story, outcome),
    matchGrid(`${item} against the log`, log, predicted, observedNames(setup.layout)),
  ];
}
