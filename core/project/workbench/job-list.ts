/** The jobs that a window shows below its tabs, with their progress and a way to cancel each. */
import { toProblem } from "../../analysis/errors.ts";
import { Pause } from "../pause.ts";
import type { TaskControl } from "../pool.ts";
import type { Job } from "./api.ts";

const FINISHED_JOBS_KEPT = 20;
/** A preview that ends sooner is not worth a flicker in the list. */
const QUIET_MS = 400;

interface Entry {
  job: Job;
  controller: AbortController;
  stopper: AbortController;
  pause: Pause;
  visible: boolean;
}

export interface JobOptions {
  title: string;
  /** Listed only while it runs, and only if it takes a while. */
  transient: boolean;
  /** A first cancel only stops it, so that what it has found is kept. */
  keepsBest?: boolean;
  controller?: AbortController;
  channel?: string;
  plan?: string;
}

export class JobList {
  readonly #onChange: (jobs: Job[]) => void;
  #entries: Entry[] = [];
  #nextId = 1;

  constructor(onChange: (jobs: Job[]) => void) {
    this.#onChange = onChange;
  }

  list(): Job[] {
    return this.#entries.filter(({ visible }) => visible).map(({ job }) => ({ ...job }));
  }

  async track<Value>(
    options: JobOptions,
    work: (control: TaskControl, job: Job, update: (change: Partial<Job>) => void) => Promise<Value>,
  ): Promise<Value> {
    const {
      title,
      transient,
      channel,
      plan,
      keepsBest = false,
      controller = new AbortController(),
    } = options;
    const entry: Entry = {
      job: { id: this.#nextId++, title, status: "running", channel, plan, keepsBest },
      controller,
      stopper: new AbortController(),
      pause: new Pause(),
      visible: !transient,
    };
    const update = (change: Partial<Job>): void => {
      Object.assign(entry.job, change);
      if (entry.visible) this.#onChange(this.list());
    };
    const timer = setTimeout(() => {
      entry.visible = true;
      update({});
    }, QUIET_MS);
    this.#entries.push(entry);
    update({});
    let ending: Partial<Job> = { status: "done" };
    try {
      return await work(
        {
          signal: controller.signal,
          stop: entry.stopper.signal,
          pause: entry.pause,
          onProgress: (progress, soFar) => update({ progress, soFar }),
        },
        entry.job,
        update,
      );
    } catch (error) {
      const problem = toProblem(error);
      ending = problem.kind === "cancelled" ? { status: "cancelled" } : { status: "failed", problem };
      throw error;
    } finally {
      clearTimeout(timer);
      const tooOld = this.#entries
        .filter(({ job }) => job.status !== "running")
        .slice(0, -FINISHED_JOBS_KEPT);
      this.#entries = this.#entries.filter(
        (other) => !tooOld.includes(other) && !(transient && other === entry),
      );
      update({ ...ending, soFar: undefined });
    }
  }

  stop(id: number): void {
    this.#entries.find(({ job }) => job.id === id)?.stopper.abort();
  }

  pause(id: number, isPaused: boolean): void {
    this.#entries.find(({ job }) => job.id === id)?.pause.set(isPaused);
  }

  cancel(id: number): void {
    const entry = this.#entries.find(({ job }) => job.id === id);
    if (entry?.job.keepsBest && !entry.stopper.signal.aborted) entry.stopper.abort();
    else entry?.controller.abort();
  }

  /** Cancels all jobs and forgets them. */
  clear(): void {
    for (const { controller } of this.#entries) controller.abort();
    this.#entries = [];
  }
}
