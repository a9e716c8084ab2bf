import type { FoundRun } from "../../analysis/runs.ts";

/** A run of a network, with what it takes to repeat it. */
export interface Witness extends FoundRun {
  /** The key of the state that it starts in, if that is not the initial one. */
  origin?: string;
  /** The connections that it needs a buffer in. */
  insert?: string[];
  /** The fault that the network has. */
  fault?: string;
  /** When each step can happen, under bounded delays. */
  times?: number[];
  /** What to say at its last step, and whether that step is the failure. */
  ending?: string;
  isFailure?: boolean;
}
