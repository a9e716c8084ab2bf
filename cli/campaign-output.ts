/** Where a campaign stands, as JSON, as text and as an exit code. */
import { formatProblem } from "../core/analysis/errors.ts";
import { plural } from "../core/analysis/format.ts";
import type { TableView } from "../core/analysis/views.ts";
import { targetsOf } from "../core/campaign/assessment.ts";
import type { Standing } from "../core/campaign/model.ts";
import {
  byGravity,
  designsTable,
  findingsTable,
  jobsTable,
  jobTitle,
  notesTable,
  summaryMetrics,
} from "../core/campaign/views.ts";
import { terminalText } from "../core/report/terminal.ts";
import { EXIT, type JsonFlag, print, printNote } from "./output.ts";

const ROWS_PRINTED = 40;

function jsonOf(standing: Standing): object {
  const { name, counts, verdict, entries, jobs, designs, findings, notes } = standing;
  return {
    name,
    ...counts,
    targets: targetsOf(standing),
    verdict,
    results: jobs.map((job) => {
      const { state, run, reused = false, sentence, target, coverage, problem: error } = job;
      return {
        job: jobTitle(standing, job),
        analysis: entries[job.entry].analysis,
        state,
        run,
        reused,
        sentence,
        target,
        coverage,
        error,
      };
    }),
    designs,
    findings: findings.map(({ severity, state, where, title, runs, faults }) => ({
      severity,
      state,
      where,
      title,
      runs,
      faults,
    })),
    waivers: notes.filter(({ type }) => type === "waiver"),
  };
}

function cut(table: TableView): TableView[] {
  const left = table.rows.length - ROWS_PRINTED;
  if (table.rows.length === 0) return [];
  return [
    left <= 0
      ? table
      : {
          ...table,
          rows: table.rows.slice(0, ROWS_PRINTED),
          footnote: `${plural(left, "more row")}; --json gives all.`,
        },
  ];
}

export function printStanding(flags: JsonFlag, standing: Standing): void {
  const { name, verdict, jobs, findings, notes } = standing;
  const tables = (): TableView[] => [
    jobsTable(standing, jobs.length > ROWS_PRINTED ? byGravity(jobs) : jobs, "Jobs"),
    designsTable(standing),
    findingsTable(
      findings.filter(({ state }) => state !== "waived"),
      "Open findings",
    ),
    notesTable(notes, "waiver"),
  ];
  print(flags, jsonOf(standing), () =>
    terminalText([summaryMetrics(standing), ...tables().flatMap(cut)], `${name}: ${verdict.sentence}`),
  );
}

/** Each once, since one broken file fails every job that reads it. */
export function printErrors({ jobs }: Standing): void {
  const errors = new Set(jobs.flatMap(({ problem }) => (problem ? [formatProblem(problem)] : [])));
  for (const error of [...errors].slice(0, ROWS_PRINTED)) printNote(error);
}

/** A missed target comes first. Otherwise, the code that the first job without a verdict would have had by itself. */
export function exitCodeOf(standing: Standing): number {
  if (targetsOf(standing).missed > 0) return EXIT.violated;
  const { jobs, counts } = standing;
  const problem = jobs.find((job) => job.problem)?.problem;
  if (problem) return EXIT[problem.kind];
  if (counts.errors > 0) return EXIT.limit;
  // Another program has deleted a run, or renamed its document, since it was stored.
  return counts.done < counts.jobs ? EXIT.violated : EXIT.ok;
}
