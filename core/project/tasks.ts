/** What the pool and its workers say to each other. */
import type { MessagePort } from "node:worker_threads";
import type { OutcomeKey, Request, Source } from "../analysis/contract.ts";
import type { Execution } from "../analysis/execute.ts";
import type { View } from "../analysis/views.ts";

export type Task =
  | { type: "run"; request: Request; withOutcomes: boolean }
  | { type: "explain"; request: Request; outcome: OutcomeKey }
  | { type: "check"; kind: string; source: Source };

export interface DocumentCheck {
  summary: string;
  warnings: string[];
}

export interface TaskResults {
  run: Execution;
  explain: View[];
  check: DocumentCheck;
}

/** Analyses are synchronous, so a worker polls shared flags and blocks while the host reads for it. */
export interface Assignment {
  task: Task;
  port: MessagePort;
  flags: Int32Array;
}

export const CANCELLED_FLAG = 0;
export const ANSWERED_FLAG = 1;

/** The host answers `fetch` with the bytes or undefined, and `names` with a list, each in a `Reply`. */
export type WorkerMessage =
  | { type: "started" }
  | { type: "progress"; fraction: number }
  | { type: "fetch"; name: string }
  | { type: "names" };
