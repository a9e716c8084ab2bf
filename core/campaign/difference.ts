/** What has changed from one round of a campaign to another, or from one run to another. */
import { compareOutcomes } from "../analysis/comparison.ts";
import { formatCount, plural } from "../analysis/format.ts";
import type { Outcomes } from "../analysis/outcome-rows.ts";
import type { RunSource } from "./merge.ts";
import type { Coverage, JobStanding, JobState } from "./model.ts";
import { pairSlots } from "./slots.ts";

export interface Side {
  run?: number;
  state: JobState;
  coverage?: Coverage;
}

export interface JobChange {
  job: string;
  /** One is absent if the job was added or removed. */
  before?: Side;
  after?: Side;
  gained: number;
  lost: number;
  /** Faults that only one of the two runs has. */
  added: number;
  removed: number;
  /** The first of those gained and lost. */
  gainedFaults: string[];
  lostFaults: string[];
}

export interface Difference {
  sentence: string;
  gained: number;
  lost: number;
  verdictsChanged: number;
  unchanged: number;
  changes: JobChange[];
}

export type Named = Pick<JobStanding, "slot" | "run" | "state" | "coverage"> & { title: string };

const FAULTS_NAMED = 1000;

/** Each subject beside the one of its name; a single one beside the other, whatever they are called. */
function pairsOf(before: Outcomes, after: Outcomes): [Outcomes, Outcomes][] {
  const [earlier, later] = [before.packed.subjects, after.packed.subjects];
  if (earlier.length === 1 && later.length === 1) return [[before, after]];
  return later.flatMap(({ name }, place): [Outcomes, Outcomes][] => {
    const other = earlier.findIndex((subject) => subject.name === name);
    return other < 0 ? [] : [[before.ofSubject(other), after.ofSubject(place)]];
  });
}

function changeOf(before: Named | undefined, after: Named | undefined, source: RunSource): JobChange {
  const sideOf = (job?: Named): Side | undefined =>
    job && { run: job.run, state: job.state, coverage: job.coverage };
  const comparisons =
    before?.coverage && after?.coverage && before.run !== after.run
      ? pairsOf(source.outcomes(before.run as number), source.outcomes(after.run as number)).map(
          (pair) => compareOutcomes(...pair).outcomes,
        )
      : [];
  const [gained, lost, added, removed] = ["gained", "lost", "new", "gone"].map((status) => {
    const pages = comparisons.map((outcomes) => outcomes.page({ status }, 0, FAULTS_NAMED));
    return {
      count: pages.reduce((sum, { matching }) => sum + matching, 0),
      names: pages.flatMap(({ rows }) => rows.map(({ item }) => item)).slice(0, FAULTS_NAMED),
    };
  });
  return {
    job: (after ?? before)?.title as string,
    before: sideOf(before),
    after: sideOf(after),
    gained: gained.count,
    lost: lost.count,
    added: added.count,
    removed: removed.count,
    gainedFaults: gained.names,
    lostFaults: lost.names,
  };
}

export function differenceOf(before: Named[], after: Named[], source: RunSource): Difference {
  const earlier = new Map(before.map((job) => [job.slot, job]));
  const pairs = pairSlots(
    [...earlier.keys()],
    after.map(({ slot }) => slot),
  );
  const kept = new Set(pairs.values());
  const all = [
    ...after.map((job) => changeOf(earlier.get(pairs.get(job.slot) as string), job, source)),
    ...before.filter(({ slot }) => !kept.has(slot)).map((job) => changeOf(job, undefined, source)),
  ];
  const changes = all.filter(
    (change) =>
      change.gained + change.lost + change.added + change.removed > 0 ||
      change.before?.state !== change.after?.state ||
      JSON.stringify(change.before?.coverage) !== JSON.stringify(change.after?.coverage),
  );
  const [gained, lost, added, removed] = (["gained", "lost", "added", "removed"] as const).map((key) =>
    changes.reduce((sum, change) => sum + change[key], 0),
  );
  const verdictsChanged = changes.filter(
    (change) => change.before && change.after && change.before.state !== change.after.state,
  ).length;
  const [newJobs, goneJobs] = [after.length - pairs.size, before.length - pairs.size];
  const clauses = [
    `${plural(gained, "fault")} gained and ${formatCount(lost)} lost`,
    added + removed > 0 && `${formatCount(added)} added to the lists and ${formatCount(removed)} removed`,
    `${plural(verdictsChanged, "verdict")} changed`,
    newJobs + goneJobs > 0 && `${plural(newJobs, "job")} added and ${formatCount(goneJobs)} removed`,
  ];
  const sentence =
    changes.length === 0 ? "No verdict and no fault has changed." : `${clauses.filter(Boolean).join("; ")}.`;
  return { sentence, gained, lost, verdictsChanged, unchanged: all.length - changes.length, changes };
}
