/** Judges a campaign's jobs by their runs and the project's waivers. Nothing here is stored, so a waiver counts at once. */
import type { Verdict } from "../analysis/contract.ts";
import { formatCount, plural } from "../analysis/format.ts";
import type { OutcomeWording } from "../analysis/outcomes.ts";
import { groupBy } from "../engines/combinatorics.ts";
import { describeOpen, faultFindings, inOrder, mergedTargetFinding } from "./findings.ts";
import type { Merged, RunSource } from "./merge.ts";
import {
  type Counts,
  type Coverage,
  type DesignStanding,
  type EntryStanding,
  FAILING_STATES,
  type Finding,
  type JobEnding,
  type JobStanding,
  type JobState,
  missesTarget,
  PASSING_STATES,
  type RunFacts,
  type Standing,
} from "./model.ts";
import type { Scope } from "./scopes.ts";
import { aboutWarning, coverageOf, NoteIndex, type StoredNote, VERDICT, worstCoverage } from "./waivers.ts";

export interface Evidence extends RunSource {
  scopes(run: number): { design: Scope; verdict: Scope };
  merged(runs: number[]): Merged;
}

export function countsOf(jobs: JobStanding[]): Counts {
  const count = (...states: JobState[]): number => jobs.filter(({ state }) => states.includes(state)).length;
  const [passed, failed] = [count(...PASSING_STATES), count(...FAILING_STATES)];
  return {
    jobs: jobs.length,
    done: passed + failed,
    reused: jobs.filter(({ reused }) => reused).length,
    passed,
    failed,
    errors: count("error", "limit"),
    stale: count("stale"),
    pending: count("pending"),
  };
}

/** The verdicts that jobs were held to, and the merged targets. */
export function targetsOf({ jobs, designs }: Pick<Standing, "jobs" | "designs">): {
  met: number;
  missed: number;
} {
  const merged = designs.filter(({ target }) => target !== undefined);
  const missed = merged.filter(missesTarget).length;
  return {
    met: jobs.filter(({ state }) => state === "passed" || state === "waived").length + merged.length - missed,
    missed: jobs.filter(({ state }) => state === "failed").length + missed,
  };
}

function verdictOf(counts: Counts, jobs: JobStanding[], designs: DesignStanding[]): Verdict {
  const { met, missed } = targetsOf({ jobs, designs });
  const { errors, stale, pending } = counts;
  const waived =
    jobs.filter(({ state }) => state === "waived").length +
    designs.filter((design) => !missesTarget(design) && design.coverage.raw < (design.target ?? 0)).length;
  const has = (count: number, one: string, many: string): string | false =>
    count > 0 && `${plural(count, "job")} ${count === 1 ? one : many}`;
  const troubles = [
    missed > 0 &&
      (met + missed === 1
        ? "The one target is missed"
        : `${formatCount(missed)} of ${plural(met + missed, "target")} ${missed === 1 ? "is" : "are"} missed`),
    has(errors, "gave no verdict", "gave no verdict"),
    has(stale, "is stale", "are stale"),
    has(pending, "has not run", "have not run"),
  ].filter(Boolean);
  if (troubles.length > 0)
    return { status: missed + errors > 0 ? "fail" : "none", sentence: `${troubles.join("; ")}.` };
  if (met === 0)
    return { status: "none", sentence: `${plural(counts.jobs, "job")} ran, with no target to meet.` };
  const all =
    met === 1
      ? "The one target is met"
      : met === 2
        ? "Both targets are met"
        : `All ${formatCount(met)} targets are met`;
  return {
    status: "pass",
    sentence: `${all}${waived === 0 ? "" : met === 1 ? ", by waiver" : `, ${formatCount(waived)} of them by waiver`}.`,
  };
}

export class Assessor {
  readonly #evidence: Evidence;
  readonly #entries: EntryStanding[];
  readonly #notes: NoteIndex;

  constructor(evidence: Evidence, entries: EntryStanding[], notes: StoredNote[]) {
    this.#evidence = evidence;
    this.#entries = entries;
    this.#notes = new NoteIndex(notes);
  }

  /** `former` are the runs of jobs that the plan no longer has. */
  standing(name: string, endings: JobEnding[], former: number[] = []): Standing {
    const jobs = endings.map((ending) => this.job(ending));
    const current = jobs.filter(({ run, state }) => run !== undefined && state !== "stale");
    const designs = this.#designs(current);
    const findings = [
      ...jobs.flatMap((job) => this.#jobFinding(job) ?? []),
      ...designs.flatMap(({ findings: own }) => own),
      ...this.#warnings(current),
    ];
    const [counts, standings] = [countsOf(jobs), designs.map(({ design }) => design)];
    const [verdict, ordered] = [verdictOf(counts, jobs, standings), inOrder(findings)];
    const noted = jobs.filter(({ state }) => state === "noted").length;
    const lesser =
      noted === 0 ? "" : ` ${plural(noted, "further job")} failed, with a severity that does not count.`;
    return {
      name,
      counts,
      verdict: {
        ...verdict,
        sentence: `${verdict.sentence}${lesser} Open findings: ${describeOpen(ordered) || "none"}.`,
      },
      entries: this.#entries,
      jobs,
      designs: standings,
      findings: ordered,
      notes: [
        ...this.#notes.listed(),
        ...this.#notes.leftBehind(former.flatMap((run) => Object.values(this.#evidence.scopes(run)))),
      ],
    };
  }

  job({ stale, ...job }: JobEnding): JobStanding {
    if (job.run === undefined)
      return {
        ...job,
        state: job.problem ? "error" : "pending",
        sentence: job.problem?.message ?? "It has not run.",
      };
    const facts = this.#evidence.facts(job.run);
    const target = facts.options.require as number | undefined;
    const coverage = this.#coverage(facts);
    const isWaived =
      this.#notes.of(this.#evidence.scopes(facts.id).verdict).stateOf(VERDICT) === "waived" ||
      (coverage !== undefined &&
        coverage.waived > 0 &&
        target !== undefined &&
        !missesTarget({ coverage, target }));
    const state = stale ? "stale" : this.#stateOf(facts, isWaived, this.#entries[job.entry]);
    const sentence = [facts.limit?.message, facts.verdict.sentence].filter(Boolean).join(" ");
    return { ...job, state, sentence, target, coverage };
  }

  #stateOf(
    { verdict, status, tally, options }: RunFacts,
    isWaived: boolean,
    { severity, requireMerged }: EntryStanding,
  ): JobState {
    // Full coverage that nobody asked for is no target met.
    if (verdict.status === "pass") return tally && options.require === undefined ? "done" : "passed";
    if (verdict.status === "none" && status === "done") return "done";
    if (isWaived) return "waived";
    // A merged target cannot be judged without the whole run, whatever the severity.
    if (status === "limit" && requireMerged !== undefined) return "limit";
    if (severity !== "error") return "noted";
    return verdict.status === "fail" ? "failed" : "limit";
  }

  /** A run that stopped at a limit has graded only some of its faults, so it has no coverage. */
  #coverage({ id, tally, status }: RunFacts): Coverage | undefined {
    const notes = this.#notes.of(this.#evidence.scopes(id).design);
    if (!tally || status !== "done") return undefined;
    return notes.all.some(({ type }) => type === "waiver")
      ? worstCoverage(notes.apply(this.#evidence.outcomes(id)))
      : coverageOf(tally.total, tally.detected);
  }

  #whereOf({ entry, label }: JobStanding): string {
    return `${this.#entries[entry].title}: ${label}`;
  }

  #jobFinding(job: JobStanding): Finding | undefined {
    const { run, state, sentence: title, problem } = job;
    const where = this.#whereOf(job);
    if (state === "error")
      return { severity: "error", state: "open", where, title, runs: [], problem, notes: [] };
    const isListed =
      ["failed", "noted", "limit", "waived"].includes(state) ||
      (state === "done" && this.#entries[job.entry].severity === "note");
    if (run === undefined || !isListed) return undefined;
    const notes = this.#notes.of(this.#evidence.scopes(run).verdict);
    return {
      severity: this.#entries[job.entry].severity,
      state: state === "waived" ? state : notes.stateOf(VERDICT),
      where,
      title,
      runs: [run],
      about: VERDICT,
      notes: notes.on(VERDICT).map(({ id }) => id),
    };
  }

  #designs(jobs: JobStanding[]): { design: DesignStanding; findings: Finding[] }[] {
    const evidence = this.#evidence;
    const groups = groupBy(
      jobs.filter(({ coverage }) => coverage),
      ({ run = 0 }) => {
        const { key, basis } = evidence.scopes(run).design;
        return [key, basis, evidence.facts(run).tally?.list].join();
      },
    );
    return [...groups.values()].map((members) => {
      const runs = [...new Set(members.map(({ run = 0 }) => run))];
      const scope = evidence.scopes(runs[0]).design;
      const [merged, notes] = [evidence.merged(runs), this.#notes.of(scope)];
      const outcomes = notes.apply(merged.outcomes);
      const targets = new Set(members.flatMap(({ entry }) => this.#entries[entry].requireMerged ?? []));
      const design: DesignStanding = {
        title: scope.title,
        runs,
        tests: merged.tests.length,
        coverage: worstCoverage(outcomes),
        target: targets.size > 0 ? Math.max(...targets) : undefined,
      };
      const wording = evidence.analysis(evidence.facts(runs[0]).analysis).outcomeWording as OutcomeWording;
      const faults = faultFindings(design, outcomes, wording, notes);
      return { design, findings: missesTarget(design) ? [mergedTargetFinding(design), ...faults] : faults };
    });
  }

  /** Each once for its design, however many jobs met it. */
  #warnings(jobs: JobStanding[]): Finding[] {
    const findings = new Map<string, Finding>();
    for (const { run = 0 } of jobs) {
      const scope = this.#evidence.scopes(run).design;
      for (const title of this.#evidence.facts(run).warnings) {
        const [about, notes] = [aboutWarning(title), this.#notes.of(scope)];
        const finding: Finding = {
          severity: "note",
          state: notes.stateOf(about),
          where: scope.title,
          title,
          runs: [run],
          about,
          notes: notes.on(about).map(({ id }) => id),
        };
        if (!findings.has(scope.key + about)) findings.set(scope.key + about, finding);
      }
    }
    return [...findings.values()];
  }
}
