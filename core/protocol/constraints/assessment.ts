/**
 * How far a set of constraints is from sufficient. The search stops at each violation, so it sees only the orderly
 * states, which are few; those beyond a hazard are many.
 */
import type { Budget } from "../../engines/budget.ts";
import type { StateGraph } from "../../engines/explorer/graph.ts";
import { StateSet } from "../../engines/explorer/state-set.ts";
import { surveyModel } from "../engine/choose.ts";
import { explicitHistories, missingTraceIn } from "../engine/completeness.ts";
import { graphFor, type Spot, traceTo } from "../engine/explicit.ts";
import type { Report, Stepper } from "../engine/stepper.ts";
import type { Check } from "../engine/survey.ts";
import { whole } from "../engine/turns.ts";

export interface Counterexample {
  check: Check;
  trace: number[];
  loop?: number;
}

/** An assessment gives up once it has found more. */
export interface Tolerance {
  freezes?: number;
  violations?: number;
}

/** Past the first it stops once it has a violation. Past the second it leaves the decision to a full survey. */
const [STATES_SCORED, STATES_SEARCHED] = [4000, 60_000];

export class Assessment {
  /** Both count a state once, whatever the positions of the monitors, so that no constraint can raise the first. */
  violations = 0;
  /** The deadlocks in which an event is blocked. */
  freezes = 0;
  /** Whether the counts are of all the states. */
  readonly isWhole: boolean;
  readonly states: number;
  readonly #stepper: Stepper;
  readonly #checks: Set<Check>;
  readonly #budget: Budget;
  readonly #graph: StateGraph;
  #first: (Spot & { check: Check }) | undefined;
  #lastFreeze: Spot | undefined;

  constructor(
    stepper: Stepper,
    checks: Set<Check>,
    budget: Budget,
    { freezes = Infinity, violations = Infinity }: Tolerance,
  ) {
    [this.#stepper, this.#checks, this.#budget] = [stepper, checks, budget];
    this.#graph = graphFor(stepper, budget);
    const seen = new StateSet(stepper.plainWords + 1, budget);
    const key = new Int32Array(stepper.words + 1);
    const isEnded = this.#graph.explore((state, emit, index) => {
      stepper.scan(
        state,
        (next) => emit(next),
        (finding, event) => {
          if (finding === "end" || !checks.has(finding)) return false;
          this.#first ??= { check: finding, index, event };
          key.set(state);
          key[stepper.plainWords] = finding === "stall" ? -2 : event;
          if (seen.size === seen.add(key) && finding === "deadlock" && stepper.dueCount > 0) {
            this.freezes++;
            this.#lastFreeze = { index, event };
          }
          return true;
        },
      );
      return (
        this.freezes > freezes ||
        seen.size > violations ||
        index > (seen.size > 0 ? STATES_SCORED : STATES_SEARCHED)
      );
    });
    [this.violations, this.isWhole, this.states] = [seen.size, isEnded === undefined, this.#graph.size];
  }

  /** The run into the last freeze that was found. */
  get freeze(): number[] {
    return traceTo(this.#stepper, this.#graph, this.#lastFreeze as Spot);
  }

  /** A short one, if any is left. */
  counterexample(): Counterexample | undefined {
    const [stepper, first, wantsLivelock] = [this.#stepper, this.#first, this.#checks.has("livelock")];
    if (first) return { check: first.check, trace: traceTo(stepper, this.#graph, first) };
    if (this.isWhole && !wantsLivelock) return undefined;
    const { traces, loop } = whole(
      surveyModel({ stepper, wantsLivelock, wantsMissing: () => false }, this.#budget),
    );
    return [...this.#checks]
      .flatMap((check) =>
        traces[check] ? [{ check, trace: traces[check], loop: check === "livelock" ? loop : undefined }] : [],
      )
      .sort((one, other) => one.trace.length - other.trace.length)
      .at(0);
  }

  /** Whether a trace of the specification is known to be lost for good: further constraints only take more away. */
  hasLostTrace(): boolean {
    return (this.isWhole || this.violations === 0) && this.#missingTrace() !== null;
  }

  #missingTrace(): number[] | null {
    const stepper = this.#stepper;
    if (!this.isWhole)
      return (
        whole(surveyModel({ stepper, wantsLivelock: false, wantsMissing: () => true }, this.#budget))
          .missing ?? null
      );
    const stops: Report = (finding) => finding !== "end" && this.#checks.has(finding);
    return missingTraceIn(explicitHistories(stepper, this.#graph.states, stops, this.#budget), this.#budget);
  }
}
