/** Runs tasks on worker threads. A crash, a cancel or a limit ends that task with its reason, and nothing else. */
import { availableParallelism } from "node:os";
import { MessageChannel } from "node:worker_threads";
import type { Piscina } from "piscina";
import {
  cancelledError,
  FaultlineError,
  fromReply,
  limitError,
  type Reply,
  timeLimitError,
  toReply,
} from "../analysis/errors.ts";
import type { View } from "../analysis/views.ts";
import { loadModule, WORKER_FILE } from "./modules.ts";
import type { Pause } from "./pause.ts";
import type { Shelf } from "./shelf.ts";
import {
  ANSWERED_FLAG,
  type Assignment,
  CANCELLED_FLAG,
  FLAG_COUNT,
  PAUSED_FLAG,
  STOPPED_FLAG,
  type Task,
  type TaskResults,
  type WorkerMessage,
} from "./tasks.ts";

export interface PoolOptions {
  threads?: number;
  /** The heap of each worker, in megabytes. */
  maxMemory?: number;
  /** The analysis to load as the worker starts. */
  preload?: string;
  workerFile?: string;
}

export interface TaskControl {
  shelf?: Shelf;
  signal?: AbortSignal;
  /** Ends the task as a limit would, with what is known so far. */
  stop?: AbortSignal;
  /** Holds the task at its next checkpoint. Its time limit waits too. */
  pause?: Pause;
  onProgress?: (fraction: number, soFar?: View[]) => void;
}

export const DEFAULT_MAX_MEMORY = 4096;
/** How long a task may take to stop by itself before its thread is ended. */
const GRACE_MS = 1500;
/** At a time limit it may take longer, to check what it has found so far. */
const WIND_UP_MS = 5000;
const IDLE_MS = 60_000;

export class Pool {
  readonly #workers: Piscina;
  readonly #maxMemory: number;

  constructor({ threads, maxMemory = DEFAULT_MAX_MEMORY, preload, workerFile }: PoolOptions = {}) {
    const { Piscina } = loadModule<typeof import("piscina")>("piscina");
    this.#maxMemory = maxMemory;
    this.#workers = new Piscina({
      filename: workerFile ?? WORKER_FILE,
      workerData: preload,
      minThreads: 1,
      // Two at least, so that one long job does not hold up an editor.
      maxThreads: threads ?? Math.max(2, availableParallelism()),
      idleTimeout: IDLE_MS,
      resourceLimits: { maxOldGenerationSizeMb: maxMemory },
    });
    // A worker that dies while idle is replaced; no task is there to be told.
    this.#workers.on("error", () => undefined);
  }

  async perform<Kind extends Task>(
    task: Kind,
    { shelf, signal, stop, pause, onProgress }: TaskControl = {},
  ): Promise<TaskResults[Kind["type"]]> {
    if (signal?.aborted) throw cancelledError();
    const { port1: port, port2: workerPort } = new MessageChannel();
    const flags = new Int32Array(new SharedArrayBuffer(FLAG_COUNT * Int32Array.BYTES_PER_ELEMENT));
    const force = new AbortController();
    let grace: NodeJS.Timeout | undefined;
    let deadline: NodeJS.Timeout | undefined;
    const now = (): number => pause?.activeMs ?? performance.now();
    const forceAt = (instant: number, reason: Error): void => {
      if (now() >= instant) force.abort(reason);
      else deadline = setTimeout(() => forceAt(instant, reason), instant - now());
    };
    const requestStop = (): void => void Atomics.store(flags, STOPPED_FLAG, 1);
    const followPause = (): void => {
      Atomics.store(flags, PAUSED_FLAG, Number(pause?.isPaused === true && !signal?.aborted));
      Atomics.notify(flags, PAUSED_FLAG);
    };
    const cancel = (): void => {
      Atomics.store(flags, CANCELLED_FLAG, 1);
      followPause();
      grace = setTimeout(() => force.abort(cancelledError()), GRACE_MS);
    };
    const answer = async (question: () => unknown): Promise<void> => {
      port.postMessage(await toReply(question));
      Atomics.store(flags, ANSWERED_FLAG, 1);
      Atomics.notify(flags, ANSWERED_FLAG);
    };
    const timeLimit = "request" in task ? Number(task.request.options.timeLimit) : NaN;
    port.on("message", (message: WorkerMessage) => {
      if (message.type === "progress") onProgress?.(message.fraction, message.soFar);
      else if (message.type === "found") clearTimeout(deadline);
      else if (message.type === "fetch") void answer(() => shelf?.fetch(message.name)?.bytes);
      else if (message.type === "names") void answer(() => shelf?.names() ?? []);
      else if (timeLimit > 0) forceAt(now() + timeLimit * 1000 + WIND_UP_MS, timeLimitError(timeLimit));
    });
    signal?.addEventListener("abort", cancel);
    if (stop?.aborted) requestStop();
    stop?.addEventListener("abort", requestStop);
    const unfollow = pause?.subscribe(followPause);
    followPause();
    try {
      const assignment: Assignment = { task, port: workerPort, flags };
      const reply = (await this.#workers.run(assignment, {
        transferList: [workerPort],
        signal: force.signal,
      })) as Reply<TaskResults[Kind["type"]]>;
      if (signal?.aborted) throw cancelledError();
      return fromReply(reply);
    } catch (error) {
      throw force.signal.aborted ? force.signal.reason : this.#explain(error);
    } finally {
      [grace, deadline].forEach(clearTimeout);
      unfollow?.();
      signal?.removeEventListener("abort", cancel);
      stop?.removeEventListener("abort", requestStop);
      port.close();
    }
  }

  close(): Promise<void> {
    return this.#workers.destroy();
  }

  #explain(error: unknown): FaultlineError {
    if (error instanceof FaultlineError) return error;
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === "ERR_WORKER_OUT_OF_MEMORY") {
      return limitError(
        `The job needs more than ${this.#maxMemory} MB of memory.`,
        "Raise the limit with --max-memory.",
      );
    }
    return new FaultlineError({ kind: "internal", message: `The job's thread stopped: ${message}` });
  }
}

export async function withPool<Value>(
  options: PoolOptions,
  action: (pool: Pool) => Promise<Value>,
): Promise<Value> {
  const pool = new Pool(options);
  try {
    return await action(pool);
  } finally {
    await pool.close();
  }
}
