/** The entry point of a worker thread. */
import { receiveMessageOnPort, resourceLimits, workerData } from "node:worker_threads";
import { fromReply, type Reply, toReply } from "../analysis/errors.ts";
import { execute, followUp, type Host } from "../analysis/execute.ts";
import { areas, loadAnalysis, loadDocumentKind } from "../catalog.ts";
import { decodeText } from "../text/decode.ts";
import { HelperThreads, isHelper, runHelper } from "./helper-threads.ts";
import { checksFor } from "./campaigns/checks.ts";
import {
  ANSWERED_FLAG,
  type Assignment,
  CANCELLED_FLAG,
  PAUSED_FLAG,
  STOPPED_FLAG,
  type Task,
  type TaskResults,
  type WorkerMessage,
} from "./tasks.ts";

if (isHelper(workerData)) void runHelper(workerData);
else if (typeof workerData === "string") preload(workerData);

function preload(analysis: string): void {
  void areas.find(({ name }) => analysis.startsWith(`${name} `))?.load(analysis);
}

function hostOf({ port, flags }: Assignment): Host {
  const tell = (message: WorkerMessage): void => port.postMessage(message);
  const ask = <Answer>(message: WorkerMessage): Answer => {
    Atomics.store(flags, ANSWERED_FLAG, 0);
    tell(message);
    // The notification for the question before may come late, so only the flag counts.
    while (Atomics.load(flags, ANSWERED_FLAG) === 0) Atomics.wait(flags, ANSWERED_FLAG, 0);
    return fromReply(receiveMessageOnPort(port)?.message as Reply<Answer>);
  };
  tell({ type: "started" });
  return {
    documents: {
      read(name) {
        const bytes = ask<Uint8Array | undefined>({ type: "fetch", name });
        return bytes && { name, text: decodeText(name, bytes) };
      },
      names: () => ask<string[]>({ type: "names" }),
    },
    megabytes: resourceLimits.maxOldGenerationSizeMb as number,
    isCancelled: () => Atomics.load(flags, CANCELLED_FLAG) !== 0,
    isStopped: () => Atomics.load(flags, STOPPED_FLAG) !== 0,
    waitIfPaused() {
      if (Atomics.load(flags, PAUSED_FLAG) === 0) return 0;
      const from = Date.now();
      while (Atomics.load(flags, PAUSED_FLAG) !== 0) Atomics.wait(flags, PAUSED_FLAG, 1);
      return Date.now() - from;
    },
    onProgress: (fraction, soFar) => tell({ type: "progress", fraction, soFar }),
    onFound: () => tell({ type: "found" }),
  };
}

async function perform(task: Task, host: Host): Promise<TaskResults[Task["type"]]> {
  if (task.type === "check") {
    const warnings: string[] = [];
    const summary = (await loadDocumentKind(task.kind)).check(task.source, (warning) =>
      warnings.push(warning),
    );
    return { summary, warnings };
  }
  if (task.type === "review") return checksFor(task.name, task.documents, host);
  const analysis = await loadAnalysis(task.request.analysis);
  if (task.type === "follow-up") return followUp(analysis, task.request, task.result, host, task.question);
  await analysis.prepare?.(task.request);
  const helpers = new HelperThreads(analysis.name.split(" ")[0], task.threads - 1);
  try {
    return execute(analysis, task.request, { ...host, recruit: helpers.recruit }, task.wanted);
  } finally {
    helpers.dismiss();
  }
}

export default function work(assignment: Assignment): Promise<Reply<TaskResults[Task["type"]]>> {
  return toReply(() => perform(assignment.task, hostOf(assignment)));
}
