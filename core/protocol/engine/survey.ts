/** What either engine finds out about a model. */
import type { Stepper } from "./stepper.ts";

export const CHECKS = ["conformance", "hazard", "deadlock", "stall", "livelock"] as const;
export type Check = (typeof CHECKS)[number];

export interface Survey {
  states: bigint;
  /** Whether every state has been seen, so that a check with no trace holds. */
  isWhole: boolean;
  /** For each check that fails, a shortest run. */
  traces: Partial<Record<Check, number[]>>;
  /** How many events of the livelock's run come before its cycle. */
  loop?: number;
  hazards: Set<number>;
  terminates: boolean;
  /** A shortest trace of the specification that the implementation does not have; null if there is none. */
  missing?: number[] | null;
}

export interface SurveyRequest {
  stepper: Stepper;
  wantsLivelock: boolean;
  /** Whether to look for a missing trace, given what else has been found. */
  wantsMissing(survey: Survey): boolean;
}

export function blankSurvey(): Survey {
  return { states: 0n, isWhole: false, traces: {}, hazards: new Set(), terminates: false };
}
