import type { View } from "../../analysis/views.ts";
import type { Failure, Inconsistency } from "../engine/run.ts";
import type { Cam } from "../model.ts";

export interface RunResult {
  test: string;
  memory: Cam;
  faults: string[];
  init: 0 | 1;
  cycles: number;
  consistent: boolean;
  firstInconsistent: number | null;
  inconsistency?: Inconsistency;
  passed: boolean;
  failures: Failure[];
  /** `failures` has fewer if they would be too long to list. */
  failureCount: number;
  contents: string[];
  valid: string;
  matchLines?: string[];
  /** The cycle of each of `matchLines`. */
  matchCycles?: number[];
  /** Pictures, made only for a run that is stored, shown or reported. */
  kept?: { views: View[] };
}
