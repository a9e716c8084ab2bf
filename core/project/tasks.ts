/** What the pool and its workers say to each other. */
import type { MessagePort } from "node:worker_threads";
import type { PlanEntry, Request, Source } from "../analysis/contract.ts";
import type { Execution, FollowUp, FollowUpAnswers, Wanted } from "../analysis/execute.ts";
import type { View } from "../analysis/views.ts";

export type Task =
  | { type: "run"; request: Request; wanted: Wanted; threads: number }
  | { type: "follow-up"; request: Request; result: unknown; question: FollowUp }
  | { type: "check"; kind: string; source: Source }
  | { type: "review"; name: string; documents: { name: string; kind: string }[] };

export interface DocumentCheck {
  summary: string;
  warnings: string[];
}

export interface TaskResults {
  run: Execution;
  "follow-up": FollowUpAnswers[FollowUp["type"]];
  check: DocumentCheck;
  review: PlanEntry[];
}

/** Analyses are synchronous, so a worker polls shared flags and blocks while the host reads for it. */
export interface Assignment {
  task: Task;
  port: MessagePort;
  flags: Int32Array;
}

export const CANCELLED_FLAG = 0;
export const ANSWERED_FLAG = 1;
export const STOPPED_FLAG = 2;
export const PAUSED_FLAG = 3;
export const FLAG_COUNT = 4;

/** The host answers `fetch` with the bytes or undefined, and `names` with a list, each in a `Reply`. */
export type WorkerMessage =
  | { type: "started" }
  | { type: "found" }
  | { type: "progress"; fraction: number; soFar?: View[] }
  | { type: "fetch"; name: string }
  | { type: "names" };
