/** A run that shows why a verdict is what it is, as a result keeps it. */
export interface Witness {
  title: string;
  summary: string;
  /** Each is its events with spaces between. */
  steps: string[];
  /** The key of the state that it starts in, if that is not the initial one. */
  origin?: string;
  /** The connections that it needs a buffer in. */
  insert?: string[];
  /** The fault that the network has. */
  fault?: string;
  /** How many steps come before those that can repeat for ever. */
  loop?: number;
  /** When each step can happen, under bounded delays. */
  times?: number[];
  /** What to say at its last step, and whether that step is the failure. */
  ending?: string;
  isFailure?: boolean;
}
