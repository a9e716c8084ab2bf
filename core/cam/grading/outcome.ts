/** What becomes of one fault under one test, as a small number. */

/** Why a run passes although the fault is there, from the least to the most that the fault achieved. */
export const REASONS = [
  "never sensitised",
  "overwritten",
  "not observable",
  "hidden by another word",
] as const;
export type Reason = (typeof REASONS)[number];
export const [NEVER_SENSITISED, OVERWRITTEN, NOT_OBSERVABLE, HIDDEN] = [0, 1, 2, 3];

export const DETECTED = 0;
export const OUTCOME_COUNT = 1 + 2 * REASONS.length;
/** A shortcut could not tell. */
export const UNDECIDED = OUTCOME_COUNT;

/** A potential escape is one that some other run shows. */
export function escape(reason: number, isPotential: boolean): number {
  return 1 + 2 * reason + Number(isPotential);
}

export function isPotential(outcome: number): boolean {
  return outcome !== DETECTED && outcome % 2 === 0;
}

export function reasonOf(outcome: number): Reason {
  return REASONS[(outcome - 1) >> 1];
}

export interface Judgement {
  outcome: number;
  /** The index of an operation by which every run has failed, if one is known. */
  failedAt?: number;
}
