/**
 * Runs what a campaign lacks. Jobs that end close together are stored in one transaction, since a sync to the disk
 * takes longer than a small job; a job counts as done only once it is stored.
 */
import { setMaxListeners } from "node:events";
import { cancelledError, type Reply, toProblem } from "../../analysis/errors.ts";
import type { CampaignProgress } from "../../campaign/progress.ts";
import { groupBy } from "../../engines/combinatorics.ts";
import type { FinishedJob } from "../jobs.ts";
import { Pause } from "../pause.ts";
import type { Project } from "../store/project.ts";
import type { Campaign, CheckedPlan, KeyedJob } from "./campaign.ts";
import type { Executor } from "./executor.ts";
import { ProgressMeter } from "./progress.ts";

export interface CampaignControl {
  signal?: AbortSignal;
  pause?: Pause;
  onProgress?: (progress: CampaignProgress) => void;
}

const STORING_INTERVAL_MS = 100;

/** The run that already has this job's result, if any. */
export function reusableRun(
  { runs }: Project,
  { documents }: CheckedPlan,
  { key }: KeyedJob,
): number | undefined {
  return runs
    .withKey(key)
    .find(({ included }) => included.every(({ name, hash }) => documents.fetch(name)?.hash === hash))?.id;
}

class Runner {
  readonly #project: Project;
  readonly #campaign: Campaign;
  readonly #round: number;
  /** The positions of the jobs that are not stored yet, by key. */
  readonly #waiting: Map<string, number[]>;
  /** Without an ending if another process has stored it. */
  readonly #ended = new Map<KeyedJob, Reply<FinishedJob> | undefined>();
  readonly meter: ProgressMeter;

  constructor(project: Project, campaign: Campaign, pause: Pause) {
    [this.#project, this.#campaign] = [project, campaign];
    const { plan, entries } = campaign;
    const [round, missing, earlier] = project.atomically(() => {
      const jobs = campaign.jobs.map((job) => ({ ...job, run: reusableRun(project, campaign, job) }));
      const positions = [...jobs.keys()].filter((position) => jobs[position].run === undefined);
      return [project.rounds.begin(plan, entries, jobs), positions, project.rounds.latestRuns(plan)] as const;
    });
    this.#round = round;
    this.#waiting = groupBy(missing, (position) => campaign.jobs[position].key);
    const slots = missing.map((position) => campaign.jobs[position].slot);
    const seconds = new Map(slots.map((slot) => [slot, earlier.get(slot)?.seconds]));
    this.meter = new ProgressMeter(
      campaign.jobs.length,
      campaign.jobs.length - missing.length,
      seconds,
      pause,
    );
  }

  /** The longest first, so that no core is left alone with one at the end. */
  get jobs(): KeyedJob[] {
    return [...this.#waiting.values()]
      .map(([position]) => this.#campaign.jobs[position])
      .sort((one, other) => this.meter.weightOf(other.slot) - this.meter.weightOf(one.slot));
  }

  isSettled(job: KeyedJob): boolean {
    if (reusableRun(this.#project, this.#campaign, job) === undefined) return false;
    this.end(job, undefined);
    return true;
  }

  end(job: KeyedJob, ending: Reply<FinishedJob> | undefined): void {
    this.meter.advance(job.slot, undefined);
    if (this.#waiting.has(job.key)) this.#ended.set(job, ending);
  }

  flush(): void {
    if (this.#ended.size === 0) return;
    const project = this.#project;
    project.atomically(() => {
      for (const [job, ending] of this.#ended) {
        const run =
          reusableRun(project, this.#campaign, job) ??
          (ending && "value" in ending ? project.runs.add(ending.value) : undefined);
        const problem = run === undefined && ending && "problem" in ending ? ending.problem : undefined;
        for (const position of this.#waiting.get(job.key) ?? [])
          project.rounds.end(this.#round, position, { run, problem });
      }
    });
    for (const { key } of this.#ended.keys()) {
      for (const position of this.#waiting.get(key) ?? [])
        this.meter.finish(this.#campaign.jobs[position].slot);
      this.#waiting.delete(key);
    }
    this.#ended.clear();
  }
}

/** Throws if it is cancelled or the project cannot be written; what was stored by then stays. */
export async function runCampaign(
  project: Project,
  campaign: Campaign,
  executor: Executor,
  { signal, pause = new Pause(), onProgress }: CampaignControl = {},
): Promise<void> {
  const runner = new Runner(project, campaign, pause);
  const failure = new AbortController();
  const ended = AbortSignal.any([failure.signal, ...(signal ? [signal] : [])]);
  setMaxListeners(0, ended);
  const store = (): void => {
    runner.flush();
    onProgress?.(runner.meter.progress);
  };
  const timer = setInterval(() => {
    try {
      store();
    } catch (error) {
      clearInterval(timer);
      // What cannot be stored is not worth computing, and its tasks on a cluster are for the next submitter.
      failure.abort(error);
    }
  }, STORING_INTERVAL_MS);
  try {
    store();
    await executor({
      jobs: runner.jobs,
      documents: campaign.documents,
      signal: ended,
      pause,
      isSettled: (job) => runner.isSettled(job),
      onProgress: (job, fraction) => runner.meter.advance(job.slot, fraction),
      onEnd: (job, ending) => runner.end(job, ending),
      flush: store,
    });
  } finally {
    clearInterval(timer);
    if (!failure.signal.aborted) store();
  }
  if (failure.signal.aborted) throw failure.signal.reason;
  if (signal?.aborted) throw cancelledError();
}

/** Whether a batch has ended for want of a store, and not by the user's wish. */
export function isStoreFailure(signal: AbortSignal): boolean {
  return signal.aborted && toProblem(signal.reason).kind === "input";
}
