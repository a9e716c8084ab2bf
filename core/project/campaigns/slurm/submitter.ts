/**
 * Runs a batch as Slurm job arrays. All that it knows is in the shared folder and in the queue, so a new submitter takes
 * over the tasks and the results of one that was killed.
 */
import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { FaultlineError, type Reply, toProblem } from "../../../analysis/errors.ts";
import { VERSION } from "../../../version.ts";
import { jobKey } from "../../job-key.ts";
import type { FinishedJob } from "../../jobs.ts";
import { builtFile } from "../../modules.ts";
import type { KeyedJob } from "../campaign.ts";
import type { Batch, Executor } from "../executor.ts";
import type { PlanDocument } from "../plan-documents.ts";
import { isStoreFailure } from "../runner.ts";
import { cancelArrays, listTasks, readLimits, SCRIPT, submitArray } from "./commands.ts";
import { SharedFolder } from "./folder.ts";

export interface SlurmOptions {
  /** Must have this path on every node. */
  folder: string;
  /** Further flags of sbatch. */
  flags: string[];
  maxMemory?: number;
  onNote(text: string): void;
}

interface Attempt {
  count: number;
  array: string;
  index: number;
  /** When it was first seen to be neither in the queue nor among the results. */
  missedAt?: number;
}

const MOST_ATTEMPTS = 3;
/** The controller is asked less often as the wait grows. */
const POLL_MS = { least: 500, most: 10_000, share: 0.05 };
/** A result may reach this machine after its task has left the queue. */
const LATE_RESULT_MS = 3000;
/** How long a controller may fail to answer, as it does while it restarts. */
const PATIENCE_MS = 10 * 60_000;

class Submitter {
  readonly #batch: Batch;
  readonly #options: SlurmOptions;
  readonly #folder: SharedFolder;
  readonly #open: Map<string, KeyedJob>;
  readonly #attempts = new Map<string, Attempt>();
  readonly #arrays = new Map<string, string[]>();
  #limits = { array: 0, queue: 0 };
  #lastNote = "";

  constructor(batch: Batch, options: SlurmOptions) {
    [this.#batch, this.#options] = [batch, options];
    this.#folder = new SharedFolder(options.folder);
    this.#open = new Map(batch.jobs.map((job) => [job.key, job]));
  }

  async run(): Promise<void> {
    const { signal } = this.#batch;
    if (this.#open.size > 0) {
      this.#limits = await readLimits();
      await this.#follow().catch(async (error: unknown) => {
        // Refused from the start, it leaves nothing for another submitter.
        if (
          this.#attempts.size === 0 &&
          this.#folder.resultKeys().size === 0 &&
          (await this.#queued()).size === 0
        )
          this.#folder.remove();
        throw error;
      });
    }
    if (isStoreFailure(signal)) return;
    const arrays = (await listTasks(this.#folder.arrayNames())).map(({ array }) => array);
    await cancelArrays([...new Set(arrays)]);
    this.#collect();
    this.#batch.flush();
    this.#folder.remove();
  }

  async #follow(): Promise<void> {
    const { signal } = this.#batch;
    const started = Date.now();
    let answeredAt = started;
    while (!signal.aborted) {
      // The queue first: a task writes its result before it leaves.
      const queued = await this.#queued().catch((error: unknown) => {
        if (Date.now() - answeredAt > PATIENCE_MS) throw error;
        this.#note(`${toProblem(error).message} Waiting for it.`);
      });
      this.#collect();
      if (queued) {
        answeredAt = Date.now();
        await this.#submit(this.#unattended(queued), queued.size);
      }
      if (this.#open.size === 0) return;
      const wait = Math.min(POLL_MS.most, Math.max(POLL_MS.least, (Date.now() - started) * POLL_MS.share));
      await sleep(wait, undefined, { signal }).catch(() => undefined);
    }
  }

  /** The keys of the jobs that have a task, and whether it runs. */
  async #queued(): Promise<Map<string, boolean>> {
    for (const name of this.#folder.arrayNames())
      if (!this.#arrays.has(name)) this.#arrays.set(name, this.#folder.array(name));
    const tasks = await listTasks([...this.#arrays.keys()]);
    return new Map(
      tasks.map(({ array, index, isRunning }) => [this.#arrays.get(array)?.[index] ?? "", isRunning]),
    );
  }

  #collect(): void {
    const results = this.#folder.resultKeys();
    for (const job of this.#open.values()) {
      const ending = results.has(job.key) ? this.#resultOf(job) : undefined;
      if (ending) this.#end(job, ending);
      else if (this.#batch.isSettled(job)) this.#open.delete(job.key);
    }
  }

  /** Undefined if the file is not this job's result, which is then run again. */
  #resultOf(job: KeyedJob): Reply<FinishedJob> | undefined {
    const { documents } = this.#batch;
    try {
      const ending = this.#folder.result(job.key);
      if ("problem" in ending) return ending;
      const { record } = ending.value;
      const items = record.inputs.map(({ origin, name }) =>
        origin === "document" ? documents.fetch(name) : undefined,
      );
      const isCurrent = record.inputs.every(
        ({ origin, hash }, index) => origin !== "document" || items[index]?.hash === hash,
      );
      if (jobKey(record) === job.key && isCurrent)
        return { value: { ...ending.value, revisions: items.map((item) => item?.stored) } };
    } catch (error) {
      this.#note(`The result of ${job.label} cannot be read: ${toProblem(error).message}`);
    }
    this.#folder.discardResult(job.key);
    return undefined;
  }

  #end(job: KeyedJob, ending: Reply<FinishedJob>): void {
    this.#open.delete(job.key);
    this.#batch.onEnd(job, ending);
  }

  /** The jobs that need a task: those that have had none, and those whose task was lost. */
  #unattended(queued: Map<string, boolean>): KeyedJob[] {
    return [...this.#open.values()].filter((job) => {
      this.#batch.onProgress(job, queued.get(job.key) ? 0 : undefined);
      const attempt = this.#attempts.get(job.key);
      if (queued.has(job.key)) return false;
      if (!attempt) return true;
      if (Date.now() - (attempt.missedAt ??= Date.now()) < LATE_RESULT_MS) return false;
      if (attempt.count < MOST_ATTEMPTS) return true;
      const log = this.#folder.logOf(attempt.array, attempt.index);
      const message = `Its Slurm task ended ${MOST_ATTEMPTS} times without a result.`;
      const hint = log
        ? `The last one printed: ${log}`
        : "It printed nothing. Check that the nodes see the shared folder, Node and Faultline under the same paths.";
      this.#end(job, { problem: { kind: "limit", message, hint } });
      return false;
    });
  }

  async #submit(jobs: KeyedJob[], alreadyQueued: number): Promise<void> {
    let [waiting, inQueue] = [jobs, alreadyQueued];
    while (waiting.length > 0 && inQueue < this.#limits.queue && !this.#batch.signal.aborted) {
      const some = waiting.slice(0, Math.min(this.#limits.array, this.#limits.queue - inQueue));
      try {
        await this.#submitArray(some);
      } catch (error) {
        // A site may limit the jobs of one user, and tells of it only by refusing.
        const isTooMany =
          error instanceof FaultlineError && /MaxSubmit|submit limit|temporarily un/i.test(error.message);
        if (!isTooMany || (inQueue === 0 && some.length === 1)) throw error;
        this.#limits.queue = Math.max(1, inQueue + Math.floor(some.length / 2));
        continue;
      }
      [waiting, inQueue] = [waiting.slice(some.length), inQueue + some.length];
    }
  }

  async #submitArray(jobs: KeyedJob[]): Promise<void> {
    const [folder, { documents }, { flags, maxMemory }] = [this.#folder, this.#batch, this.#options];
    // Each time, since another submitter of the campaign removes the folder when it is done.
    folder.create();
    folder.write(SCRIPT.name, SCRIPT.text);
    for (const { key, request, inputs } of jobs) {
      const items = inputs
        .filter(({ origin }) => origin === "document")
        .map(({ name }) => documents.fetch(name) as PlanDocument);
      const staged = items.map(({ name, bytes, hash }): [string, string] => [
        name,
        folder.putInput(bytes, hash),
      ]);
      folder.putJob(key, {
        request,
        version: VERSION,
        documents: staged,
        folders: documents.folders(),
        maxMemory,
      });
    }
    const array = `faultline-${randomUUID().slice(0, 13)}`;
    folder.putArray(
      array,
      jobs.map(({ key }) => key),
    );
    const command = [process.execPath, builtFile("node/cli.cjs"), "campaign", "task", folder.path, array];
    await submitArray(folder.path, array, jobs.length, command, flags);
    jobs.forEach(({ key, label }, index) => {
      const count = (this.#attempts.get(key)?.count ?? 0) + 1;
      if (count > 1) this.#note(`The task of ${label} was lost, and is submitted again.`);
      this.#attempts.set(key, { count, array, index });
    });
  }

  #note(text: string): void {
    if (text !== this.#lastNote) this.#options.onNote((this.#lastNote = text));
  }
}

export function slurmExecutor(options: SlurmOptions): Executor {
  return (batch) => new Submitter(batch, options).run();
}
