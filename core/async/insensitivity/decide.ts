/** Decides strong delay-insensitivity: by the theorems of Brzozowski and Zhang where they apply, else on counters. */
import { FaultlineError } from "../../analysis/errors.ts";
import { type Budget, capped, ifItFits } from "../../engines/budget.ts";
import { driversOf } from "../../netlist/atomic/model.ts";
import { surveyOf } from "../explore/choose.ts";
import type { Survey } from "../explore/survey.ts";
import { Display } from "../machine/display.ts";
import { Machine } from "../machine/machine.ts";
import type { RaceModel } from "../machine/steps.ts";
import { completed } from "../network/delays.ts";
import { type Connection, connectionsOf } from "../network/model.ts";
import { type Breaking, breakingOf, lateMoveAfter } from "./breaking.ts";
import { CounterSearch, type Monitor, SAFETY, type StaleMove } from "./counters.ts";
import { findCritical } from "./critical.ts";
import { Extension, traceMonitor } from "./extension.ts";

export type Decider = "theorem2" | "theorem4" | "theorem5" | "coverability";

/** What a trial may take: the search for a shorter run of a witness, or a first look at the counters or the completion. */
const [QUICK_STATES, QUICK_STEPS, QUICK_OPERATIONS] = [50_000, 500_000, 2 ** 22];

export class Insensitivity {
  readonly connections: Connection[];
  readonly #machine: Machine;
  readonly #budget: Budget;
  readonly #isExplicit: boolean;
  /** An input never changes, so a buffer after it never moves. */
  readonly #live: Connection[];

  /** The network has no instantaneous gates, so its variables are its elements. */
  constructor(machine: Machine, budget: Budget, isExplicit: boolean) {
    this.connections = connectionsOf(machine.network);
    this.#machine = machine;
    this.#budget = budget;
    this.#isExplicit = isExplicit;
    const drivers = driversOf(machine.network);
    this.#live = this.connections.filter(({ net }) => drivers[net] >= 0);
  }

  /** A shortest run that shows that a network is not quasi semi-modular, under either race model. */
  violationIn(machine: Machine): Int32Array[] | undefined {
    const { violation, limit } = this.#survey(machine, this.#budget, this.#isExplicit);
    if (limit) throw new FaultlineError(limit);
    return violation;
  }

  /** The verdict is the same under both race models, so single moves decide it. */
  decide(violation: Int32Array[] | undefined, isDense: boolean): { decidedBy: Decider; breaking?: Breaking } {
    const machine = this.#machine;
    if (violation)
      return {
        decidedBy: "theorem2",
        breaking: this.#unsafe(lateMoveAfter(machine, this.connections, violation), "gsw"),
      };
    if (isDense) return { decidedBy: "theorem4" };
    const completion = new Machine(completed(machine.network));
    const glance = this.#survey(
      completion,
      capped(this.#budget, Infinity, QUICK_OPERATIONS),
      this.#isExplicit,
    );
    const onCounters = (budget: Budget): { run?: StaleMove[][] } => ({
      run: this.#search(this.#live, "gsw", SAFETY, budget),
    });
    let early: { run?: StaleMove[][] } | undefined;
    if (glance.isComplete) return { decidedBy: "theorem5" };
    if (!glance.violation) {
      // The completion can be far larger than the counters, and an unsafe extension rules its theorem out.
      early = ifItFits(() => onCounters(capped(this.#budget, QUICK_STATES, QUICK_STEPS)));
      const survey = early?.run ? undefined : this.#survey(completion, this.#budget, this.#isExplicit);
      if (survey?.isComplete) return { decidedBy: "theorem5" };
      // Where memory is the limit, the counters may still give the answer.
      if (survey?.limit && this.#isExplicit) throw new FaultlineError(survey.limit);
    }
    const { run } = early ?? onCounters(this.#budget);
    return { decidedBy: "coverability", breaking: run && this.#unsafe(run, "gsw") };
  }

  /** An extension and a run of it whose names are no trace of the network. */
  foreignTrace(race: RaceModel): Breaking | undefined {
    const run = this.#search(this.#live, race, traceMonitor(this.#machine, race, this.#budget), this.#budget);
    return run && breakingOf(this.#machine, run);
  }

  /** Tells of each critical connection, with what makes the extension that shows it. */
  findCritical(race: RaceModel, onCritical: (connection: Connection, show: () => Breaking) => void): void {
    findCritical(this.#machine, this.#live, race, this.#budget, (connection, run) =>
      onCritical(connection, () => this.#unsafe(run, race)),
    );
  }

  #survey(machine: Machine, budget: Budget, isExplicit: boolean): Survey {
    const request = {
      machine,
      display: new Display(machine, []),
      stopsAtViolation: true,
      stopsAtForbidden: false,
      wantsClasses: false,
    };
    return surveyOf(request, "gsw", budget, isExplicit);
  }

  #search(
    delayed: Connection[],
    race: RaceModel,
    monitor: Monitor,
    budget: Budget,
  ): StaleMove[][] | undefined {
    return new CounterSearch(this.#machine, delayed, race, monitor, budget).breakingRun();
  }

  /** The run has the fewest moves of the network's own; in a small extension the buffers' moves are the fewest too. */
  #unsafe(run: StaleMove[][], race: RaceModel): Breaking {
    const breaking = breakingOf(this.#machine, run);
    const quick = capped(this.#budget, QUICK_STATES, QUICK_STEPS);
    return {
      ...breaking,
      run:
        ifItFits(() => new Extension(this.#machine, breaking.extension, race, quick).unsafeRun()) ??
        breaking.run,
    };
  }
}
