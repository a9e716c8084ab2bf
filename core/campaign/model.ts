/** Where a campaign stands, as plain data for the window, the command and the report. */
import type { Severity, Verdict } from "../analysis/contract.ts";
import type { Problem } from "../analysis/errors.ts";
import type { RunRecord } from "../analysis/record.ts";

export interface CampaignJob {
  /** The index of the plan's entry. */
  entry: number;
  /** The same for this job in every round, whatever becomes of its documents. See `slots.ts`. */
  slot: string;
  label: string;
  /** Its value on each axis of the matrix. */
  coordinates: string[];
}

/** A job with what has become of it, if anything. */
export interface JobEnding extends CampaignJob {
  run?: number;
  /** The run was made from other inputs, options or another version. */
  stale?: boolean;
  reused?: boolean;
  problem?: Problem;
}

/** All of a run that is quick to read. */
export interface RunFacts extends Omit<RunRecord, "result" | "id" | "stale"> {
  id: number;
  /** Of its subject with the fewest detections. `list` is the hash of the faults' names. */
  tally?: { total: number; detected: number; list: string };
}

export interface Coverage {
  total: number;
  detected: number;
  /** Of those that are not detected. They leave the total for `afterWaivers`. */
  waived: number;
  raw: number;
  afterWaivers: number;
}

/**
 * `done` has no verdict, `waived` fails but for its waivers, `noted` fails with a severity below an error, and `limit`
 * has no verdict within its limits.
 */
export type JobState =
  "passed" | "done" | "waived" | "noted" | "failed" | "error" | "limit" | "stale" | "pending";

export const PASSING_STATES: JobState[] = ["passed", "done", "waived", "noted"];
export const FAILING_STATES: JobState[] = ["failed", "error", "limit"];

export interface JobStanding extends Omit<JobEnding, "stale"> {
  state: JobState;
  sentence: string;
  target?: number;
  coverage?: Coverage;
}

export interface EntryStanding {
  title: string;
  analysis: string;
  severity: Severity;
  requireMerged?: number;
}

/** One design with one list of faults, under all the tests that the campaign has for it. */
export interface DesignStanding {
  title: string;
  runs: number[];
  tests: number;
  coverage: Coverage;
  target?: number;
}

export type Waivable = "open" | "waived" | "lapsed";

export interface Finding {
  severity: Severity;
  state: Waivable;
  /** The job or the design. */
  where: string;
  title: string;
  /** The run, or the runs merged, that show it. A job that could not run has none. */
  runs: number[];
  /** What a note on it is about, unless it is a set of faults. */
  about?: string;
  /** The faults that it stands for, and the first of them. */
  faults?: { group?: string; status?: string; count: number; first: string };
  problem?: Problem;
  /** The ids of its waivers and comments. */
  notes: number[];
}

export interface Note {
  id: number;
  type: "waiver" | "comment";
  /** The design, or the job, in words. */
  where: string;
  /** What it is about, in words. */
  title: string;
  author: string;
  writtenAt: string;
  text: string;
  /** `renewed` has lapsed, and later waivers cover all that it did. */
  state: "active" | "lapsed" | "renewed" | "withdrawn";
  /** Why it is no longer active. */
  cause?: string;
}

export interface Counts {
  jobs: number;
  /** Those that have ended on the present inputs: the passed and the failed. */
  done: number;
  reused: number;
  passed: number;
  failed: number;
  /** Of the failed: those that gave no verdict, for an error or a limit. */
  errors: number;
  stale: number;
  pending: number;
}

export interface Standing {
  name: string;
  counts: Counts;
  verdict: Verdict;
  entries: EntryStanding[];
  jobs: JobStanding[];
  designs: DesignStanding[];
  findings: Finding[];
  notes: Note[];
}

/** One execution of a campaign. Running it again unchanged goes on with the same round. */
export interface Round {
  /** From 1. */
  number: number;
  startedAt: string;
}

export interface TrendPoint extends Round, Pick<Counts, "jobs" | "passed" | "failed"> {
  /** Summed over the jobs that grade faults. */
  coverage?: Coverage;
}

export function missesTarget({ coverage, target }: Pick<DesignStanding, "coverage" | "target">): boolean {
  return target !== undefined && coverage.afterWaivers < target;
}
