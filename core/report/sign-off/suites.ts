/** A sign-off report as JUnit suites. A case fails exactly if it fails the campaign. */
import { formatCount, formatPercent } from "../../analysis/format.ts";
import { type Coverage, type JobState, missesTarget } from "../../campaign/model.ts";
import { STATE_LABELS } from "../../campaign/views.ts";
import { groupBy } from "../../engines/combinatorics.ts";
import type { Case, Suite } from "../junit.ts";
import type { SignOff } from "./model.ts";

const ENDINGS: Partial<Record<JobState, Case["ending"]>> = {
  failed: "failure",
  error: "error",
  limit: "error",
  stale: "skipped",
  pending: "skipped",
};

function describeCoverage({ raw, afterWaivers, waived }: Coverage): string {
  return `Coverage ${formatPercent(raw)} raw, ${formatPercent(afterWaivers)} after waivers (${formatCount(waived)} waived).`;
}

export function signOffSuites({ standing, runs, plan, createdAt, version }: SignOff): Suite[] {
  const byId = new Map(runs.map((run) => [run.id, run]));
  const suites = [...groupBy(standing.jobs, ({ entry }) => entry)].map(([entry, jobs]): Suite => {
    const { title, analysis } = standing.entries[entry];
    const cases = jobs.map(({ label, state, sentence, coverage, run: id = 0 }): Case => {
      const run = byId.get(id);
      return {
        name: label,
        className: `${standing.name}.${title}`,
        message: `${STATE_LABELS[state]}. ${sentence}`,
        details: [
          ...(coverage ? [describeCoverage(coverage)] : []),
          ...(run ? [run.command, ...run.inputs.map(({ name, hash }) => `${name} sha256:${hash}`)] : []),
        ],
        seconds: run?.seconds,
        ending: ENDINGS[state],
      };
    });
    return { name: title, startedAt: createdAt, properties: [["analysis", analysis]], cases };
  });
  const findings = groupBy(standing.findings, ({ where }) => where);
  const designs = standing.designs.map((design): Case => ({
    name: design.title,
    className: `${standing.name}.Merged coverage`,
    message:
      describeCoverage(design.coverage) +
      (design.target === undefined ? "" : ` The target is ${formatPercent(design.target)}.`),
    details: (findings.get(design.title) ?? []).map(
      ({ severity, state, title }) => `${severity}, ${state}: ${title}`,
    ),
    ending: missesTarget(design) ? "failure" : undefined,
  }));
  const properties: Suite["properties"] = [
    ["version", `Faultline ${version}`],
    ["plan", `${plan.name} sha256:${plan.hash}`],
    ["verdict", standing.verdict.sentence],
    ...standing.notes.map(({ type, id, state, title, where, author, writtenAt, text }): [string, string] => [
      `${type}.${id}`,
      `${state}; ${title} (${where}); ${author}, ${writtenAt.slice(0, 10)}: ${text}`,
    ]),
  ];
  return [
    ...suites,
    { name: "Merged coverage and waivers", startedAt: createdAt, properties, cases: designs },
  ];
}
