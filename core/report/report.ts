/** What a report is made from, and the facts about a run that every format states. */
import type { Analysis, Verdict } from "../analysis/contract.ts";
import { formatInstant, formatSeconds } from "../analysis/format.ts";
import { type RecordedInput, repeatCommand, type Run, type RunRecord } from "../analysis/record.ts";
import type { TableView, View } from "../analysis/views.ts";

export interface ReportEntry extends Run {
  analysis: Analysis;
}

export interface Report {
  project?: string;
  /** The version that writes the report; each run has its own too. */
  version: string;
  createdAt: string;
  entries: ReportEntry[];
}

export const VERDICT_LABELS: Record<Verdict["status"], string> = {
  pass: "Pass",
  fail: "Fail",
  none: "Result",
};

export function describeTiming({ startedAt, seconds, version }: Omit<RunRecord, "result">): string {
  return `Ran ${formatInstant(startedAt)} in ${formatSeconds(seconds)}, with Faultline ${version}.`;
}

export function entryTitle({ analysis, record }: ReportEntry): string {
  return record.id === undefined ? analysis.title : `Run ${record.id}: ${analysis.title}`;
}

function describeOrigin({ origin, revision }: RecordedInput): string {
  if (origin !== "document") return origin;
  return revision === undefined ? "file" : `revision ${revision}`;
}

export function inputsTable({ inputs }: Pick<RunRecord, "inputs">): TableView {
  return {
    type: "table",
    title: "Inputs",
    columns: [{ label: "Input" }, { label: "Name" }, { label: "From" }, { label: "SHA-256", style: "code" }],
    rows: inputs.map((input) => [input.role, input.name, describeOrigin(input), input.hash]),
  };
}

/** What a reader must know before trusting the figures. */
export function cautionsOf({ stale, limit, warnings }: Omit<RunRecord, "result">): string[] {
  return [
    ...(stale ? ["This run is stale: one of its documents has changed since."] : []),
    ...(limit ? [`${limit.message} ${limit.hint ?? ""}`.trim()] : []),
    ...warnings,
  ];
}

type Property = [record: string, name: string, value: string, detail?: string];

/** The facts of a run as name and value, for the formats that machines read. */
export function propertiesOf({ analysis, record, addenda = [] }: ReportEntry, views: View[]): Property[] {
  const numbered = (kind: string, name: string, values: string[]): Property[] =>
    values.map((value, index) => [kind, `${name} ${index + 1}`, value]);
  return [
    ["run", "analysis", record.analysis],
    ["run", "version", `Faultline ${record.version}`],
    ["run", "started", record.startedAt],
    ["run", "command", repeatCommand(analysis, record)],
    ["verdict", record.verdict.status, record.verdict.sentence],
    ...numbered("run", "caution", cautionsOf(record)),
    ...record.inputs.map(({ name, hash }): Property => ["input", name, `sha256:${hash}`]),
    ...[...views, ...addenda].flatMap((view) => {
      if (view.type === "notes") return numbered("note", view.title, view.notes);
      return view.type === "metrics"
        ? view.metrics.map(({ label, value, detail }): Property => [
            "metric",
            label,
            value,
            [detail, view.basis].filter(Boolean).join(". "),
          ])
        : [];
    }),
  ];
}
