/** A sign-off report as one table. The `record` column says what a row is. */
import { formatDecimal } from "../../analysis/format.ts";
import { isDetection } from "../../analysis/outcomes.ts";
import { type Coverage, missesTarget } from "../../campaign/model.ts";
import { jobTitle } from "../../campaign/views.ts";
import { csvTable } from "../../text/csv.ts";
import type { SignOff } from "./model.ts";

const COLUMNS = [
  ...["record", "id", "subject", "name", "state", "text", "run", "target"],
  ...[
    "total",
    "detected",
    "waived",
    "raw_coverage",
    "coverage_after_waivers",
    "cost",
    "only",
    "author",
    "date",
    "sha256",
  ],
] as const;
type Row = Partial<Record<(typeof COLUMNS)[number], string | number>>;

function figuresOf(coverage: Coverage | undefined): Row {
  if (!coverage) return {};
  const { total, detected, waived, raw, afterWaivers } = coverage;
  return {
    total,
    detected,
    waived,
    raw_coverage: formatDecimal(raw, 6),
    coverage_after_waivers: formatDecimal(afterWaivers, 6),
  };
}

function* designRows(report: SignOff): Generator<Row> {
  for (const design of report.standing.designs) {
    const { title: subject, target } = design;
    const { merged, subset } = report.detailsOf(design);
    const state = target === undefined ? "done" : missesTarget(design) ? "failed" : "passed";
    yield {
      record: "design",
      subject,
      state,
      target,
      text: merged.outcomes.packed.basis,
      ...figuresOf(design.coverage),
    };
    for (const text of report.assumptionsOf(design.runs[0]))
      yield { record: "assumption", subject, text, run: design.runs[0] };
    for (const [index, { label: name, run, cost, detected, only }] of merged.tests.entries())
      yield {
        record: "test",
        subject,
        name,
        state: subset.chosen.includes(index) ? "needed" : "spare",
        run,
        detected,
        cost,
        only,
      };
    for (const row of merged.outcomes.rows())
      if (!isDetection(row))
        yield {
          record: "fault",
          subject,
          name: row.item,
          state: row.status,
          text: [row.group, row.detail].filter(Boolean).join(": "),
        };
  }
}

function* rowsOf(report: SignOff): Generator<Row> {
  const { standing, plan, runs } = report;
  yield {
    record: "campaign",
    subject: report.project,
    name: standing.name,
    state: standing.verdict.status,
    text: standing.verdict.sentence,
    date: report.createdAt,
  };
  yield { record: "plan", id: plan.revision, name: plan.name, sha256: plan.hash };
  for (const job of standing.jobs) {
    const { state, sentence: text, run, target } = job;
    yield {
      record: "job",
      subject: standing.entries[job.entry].analysis,
      name: jobTitle(standing, job),
      state,
      text,
      run,
      target,
      ...figuresOf(job.coverage),
    };
    for (const premise of run === undefined ? [] : report.premisesOf(run))
      yield { record: "assumption", subject: jobTitle(standing, job), text: premise, run };
  }
  for (const {
    severity,
    state,
    where,
    title,
    faults,
    runs: [run],
  } of standing.findings)
    yield {
      record: "finding",
      subject: where,
      name: severity,
      state,
      text: title,
      run,
      total: faults?.count,
    };
  for (const { type, id, where, title, state, text, author, writtenAt } of standing.notes)
    yield { record: type, id, subject: where, name: title, state, text, author, date: writtenAt };
  for (const { id: run, analysis, version, status, command, startedAt, inputs } of runs) {
    yield {
      record: "run",
      subject: analysis,
      name: `Faultline ${version}`,
      state: status,
      text: command,
      run,
      date: startedAt,
    };
    for (const { role, name, origin, revision, hash } of inputs)
      yield { record: "input", id: revision, subject: role, name, state: origin, run, sha256: hash };
  }
  yield* designRows(report);
}

export function signOffTable(report: SignOff): Iterable<string> {
  return csvTable(COLUMNS, rowsOf(report));
}
