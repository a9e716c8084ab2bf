/** What either engine finds out about the states that a network can reach. */
import type { Problem } from "../../analysis/errors.ts";
import type { Condition } from "../machine/condition.ts";
import { type Display, Listing } from "../machine/display.ts";
import type { Machine } from "../machine/machine.ts";

export interface SurveyRequest {
  machine: Machine;
  display: Display;
  forbidden?: Condition;
  stopsAtViolation: boolean;
  stopsAtForbidden: boolean;
  /** Whether to count the steps of `gmw` although only single moves are followed. */
  countsSets: boolean;
  wantsClasses: boolean;
}

export class Survey {
  readonly engine: "explicit" | "symbolic";
  /** False if it stopped at a violation or a limit. The counts are then only of what it saw. */
  isComplete = false;
  limit: Problem | undefined;
  states = 0n;
  transitions = 0n;
  readonly stable: Listing;
  readonly violating: Listing;
  readonly disabled = new Set<number>();
  isDeterministic = true;
  /** Whether the excitation of a waiting variable ever gains a member. */
  grows = false;
  terminalClasses: number | undefined;
  /** Shortest runs: through a step that disables a variable, to a forbidden state, and to a stable one. */
  violation: Int32Array[] | undefined;
  forbiddenRun: Int32Array[] | undefined;
  stableRun: Int32Array[] | undefined;

  constructor(engine: Survey["engine"], display: Display) {
    this.engine = engine;
    this.stable = new Listing(display);
    this.violating = new Listing(display);
  }
}
