/** Where a campaign stands now, where it stood in each round, and what has changed between two. */
import { inputError } from "../../analysis/errors.ts";
import { plural } from "../../analysis/format.ts";
import { Assessor, countsOf } from "../../campaign/assessment.ts";
import { type Difference, differenceOf, type Named } from "../../campaign/difference.ts";
import type {
  Coverage,
  EntryStanding,
  JobEnding,
  JobStanding,
  Standing,
  TrendPoint,
} from "../../campaign/model.ts";
import { pairSlots } from "../../campaign/slots.ts";
import { jobTitle } from "../../campaign/views.ts";
import { coverageOf } from "../../campaign/waivers.ts";
import type { DocumentRow } from "../store/documents.ts";
import type { Project } from "../store/project.ts";
import type { StoredRound } from "../store/rounds.ts";
import type { Campaign } from "./campaign.ts";
import { StoredEvidence } from "./evidence.ts";
import { reusableRun } from "./runner.ts";

const ROUNDS_IN_A_TREND = 30;

/** Each job with its run on the present inputs; or else with the error that those gave, or its last run as stale. */
export function endingsOf(project: Project, campaign: Campaign): JobEnding[] {
  const { rounds } = project;
  const latest = new Map(rounds.jobsOf(rounds.list(campaign.plan).at(-1)).map((job) => [job.slot, job]));
  const earlier = rounds.latestRuns(campaign.plan);
  const pairs = pairSlots(
    [...earlier.keys()],
    campaign.jobs.map(({ slot }) => slot),
  );
  return campaign.jobs.map((planned) => {
    const { entry, slot, label, coordinates, key } = planned;
    const job = { entry, slot, label, coordinates };
    const [run, tried] = [reusableRun(project, campaign, planned), latest.get(slot)];
    if (run !== undefined) return { ...job, run, reused: tried?.key !== key || tried.reused };
    if (tried?.key === key && tried.problem) return { ...job, problem: tried.problem };
    return { ...job, run: earlier.get(pairs.get(slot) ?? "")?.run, stale: true };
  });
}

export async function standingOf(
  project: Project,
  campaign: Campaign,
  evidence = new StoredEvidence(project),
): Promise<Standing> {
  const endings = project.consistently(() => endingsOf(project, campaign));
  const slots = new Set(endings.map(({ slot }) => slot));
  const former =
    project.notes.version() === 0
      ? []
      : [...project.rounds.latestRuns(campaign.plan)].flatMap(([slot, { run }]) =>
          slots.has(slot) ? [] : [run],
        );
  await evidence.load([...endings.map(({ run }) => run), ...former]);
  return project.consistently(() =>
    new Assessor(evidence, campaign.entries, project.notes.list()).standing(campaign.name, endings, former),
  );
}

/** For a plan that can no longer run: its latest round, all of it stale. */
export async function lastStandingOf(project: Project, plan: DocumentRow): Promise<Standing | undefined> {
  const round = project.rounds.list(plan).at(-1);
  if (!round) return undefined;
  const endings = project.rounds.jobsOf(round).map((job) => ({ ...job, stale: true, reused: false }));
  const evidence = await new StoredEvidence(project).load(endings.map(({ run }) => run));
  return new Assessor(evidence, round.entries, project.notes.list()).standing(plan.name, endings);
}

async function judged(
  project: Project,
  entries: EntryStanding[],
  endings: JobEnding[],
  evidence: StoredEvidence,
): Promise<JobStanding[]> {
  await evidence.load(endings.map(({ run }) => run));
  const assessor = new Assessor(evidence, entries, project.notes.list());
  return project.consistently(() => endings.map((ending) => assessor.job(ending)));
}

/** Of the latest rounds. Each is judged with the waivers that hold for the texts that it had. */
export async function trendOf(
  project: Project,
  plan: DocumentRow,
  evidence = new StoredEvidence(project),
): Promise<TrendPoint[]> {
  const trend: TrendPoint[] = [];
  for (const round of project.rounds.list(plan).slice(-ROUNDS_IN_A_TREND)) {
    const standings = await judged(project, round.entries, project.rounds.jobsOf(round), evidence);
    const { jobs, passed, failed } = countsOf(standings);
    const coverages = standings.flatMap(({ coverage }) => coverage ?? []);
    const sum = (key: keyof Coverage): number =>
      coverages.reduce((total, coverage) => total + coverage[key], 0);
    const coverage =
      coverages.length > 0 ? coverageOf(sum("total"), sum("detected"), sum("waived")) : undefined;
    trend.push({ number: round.number, startedAt: round.startedAt, jobs, passed, failed, coverage });
  }
  return trend;
}

/** A negative number counts from the latest, which is -1. */
export function findRound(project: Project, plan: DocumentRow, number: number): StoredRound {
  const rounds = project.rounds.list(plan);
  const round = number < 0 ? rounds.at(number) : rounds.find((candidate) => candidate.number === number);
  if (round) return round;
  const lack = number < 0 ? "too few rounds to compare" : `no round ${number}`;
  throw inputError(
    `${plan.name} has ${lack}.`,
    `It has had ${plural(rounds.length, "round")}. A round begins when it runs after a change.`,
  );
}

export async function compareRounds(
  project: Project,
  rounds: [before: StoredRound, after: StoredRound],
  evidence = new StoredEvidence(project),
): Promise<Difference> {
  const sides: Named[][] = [];
  for (const round of rounds) {
    const jobs = await judged(project, round.entries, project.rounds.jobsOf(round), evidence);
    sides.push(jobs.map((job) => ({ ...job, title: jobTitle(round, job) })));
  }
  return differenceOf(sides[0], sides[1], evidence);
}

export async function compareRuns(
  project: Project,
  runs: [before: number, after: number],
): Promise<Difference> {
  const evidence = new StoredEvidence(project);
  const entry: EntryStanding = { title: "", analysis: "", severity: "error" };
  const endings = runs.map((run) => ({ entry: 0, slot: "", label: "", coordinates: [], run }));
  const title = `Run ${runs[0]} to run ${runs[1]}`;
  const [before, after] = (await judged(project, [entry], endings, evidence)).map((job) => [
    { ...job, title },
  ]);
  return differenceOf(before, after, evidence);
}
