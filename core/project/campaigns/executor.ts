/** What runs a campaign's jobs. It never touches the project: the runner alone writes there. */
import { availableParallelism } from "node:os";
import { type Reply, toReply } from "../../analysis/errors.ts";
import { type FinishedJob, runJob } from "../jobs.ts";
import type { Pause } from "../pause.ts";
import { type Pool, type PoolOptions, withPool } from "../pool.ts";
import type { KeyedJob } from "./campaign.ts";
import type { PlanDocuments } from "./plan-documents.ts";

export interface Batch {
  /** No two have one key. */
  jobs: KeyedJob[];
  documents: PlanDocuments;
  signal: AbortSignal;
  pause: Pause;
  /** Whether the project has its result by now, from this process or another. It then needs no `onEnd`. */
  isSettled(job: KeyedJob): boolean;
  /** Without a fraction, it is no longer running. */
  onProgress(job: KeyedJob, fraction?: number): void;
  onEnd(job: KeyedJob, ending: Reply<FinishedJob>): void;
  /** Stores all that has ended, or throws. */
  flush(): void;
}

/** Resolves when every job has ended, or soon after a cancel. */
export type Executor = (batch: Batch) => Promise<void>;

/** With a pool of its own, so that a window's previews never wait for a campaign. */
export function localExecutor({ threads = availableParallelism(), ...options }: PoolOptions): Executor {
  return async (batch) => {
    const { jobs, documents, signal, pause } = batch;
    if (jobs.length === 0) return;
    const lanes = Math.min(threads, jobs.length);
    const queue = jobs.values();
    const control = { shelf: documents, isShown: true, threads: Math.floor(threads / lanes), signal, pause };
    const work = async (pool: Pool): Promise<void> => {
      for (const job of queue) {
        await pause.passed(signal);
        if (signal.aborted) return;
        if (batch.isSettled(job)) continue;
        const onProgress = (fraction: number): void => batch.onProgress(job, fraction);
        onProgress(0);
        const ending = await toReply(() => runJob(pool, job.request, { ...control, onProgress }));
        if ("value" in ending || ending.problem.kind !== "cancelled") batch.onEnd(job, ending);
      }
    };
    await withPool({ ...options, threads: lanes }, (pool) =>
      Promise.all(Array.from({ length: lanes }, () => work(pool))),
    );
  };
}
