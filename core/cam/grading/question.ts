import type { Init } from "../model.ts";
import type { Responses, Trace } from "../test/trace.ts";

/** What a fault is graded against. It is detected if no run gives the wanted value at every check. */
export interface Question {
  trace: Trace;
  init: Init;
  /** By the index of an operation, the values that are wanted in place of the fault-free ones: a fail log. */
  logged: Map<number, Responses>;
  /** Whether to find out why each escape escapes. */
  explains: boolean;
  checkpoint: () => void;
}
