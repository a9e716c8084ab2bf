/** Tries sets of constraints on a model, and counts what that has cost. */
import { formatCount } from "../../analysis/format.ts";
import { type Budget, OutOfRoom } from "../../engines/budget.ts";
import { remembered } from "../../engines/memo.ts";
import type { CompiledGates } from "../engine/gates.ts";
import { Stepper } from "../engine/stepper.ts";
import type { Check } from "../engine/survey.ts";
import { Assessment, type Counterexample, type Tolerance } from "./assessment.ts";
import { type Candidate, CandidateFinder } from "./candidates.ts";
import { type Chain, spellChain } from "./chains.ts";
import { marginsIn } from "./margin.ts";
import { type Monitor, monitorMaker } from "./monitor.ts";

export interface SearchRequest {
  gates: CompiledGates;
  given: Monitor[];
  checks: Set<Check>;
  keepsComplete: boolean;
  /** Constraints, as they are spelt, that must not be used. */
  rejected: Set<string>;
}

const MOST_SETS = 50_000;

/** A race may begin in one turn of a cycle and end in the next. */
export function runOf({ trace, loop = trace.length }: Counterexample): number[] {
  return [...trace, ...trace.slice(loop), ...trace.slice(loop)];
}

export class Trials {
  sets = 0;
  states = 0;
  mostSets = MOST_SETS;
  readonly finder: CandidateFinder;
  readonly marginOf: (monitor: Monitor) => number;
  readonly #request: SearchRequest;
  readonly #budget: Budget;
  readonly #monitorOf: (chain: Chain) => Monitor;
  readonly #plain: Stepper;
  readonly #monitors = new Map<string, Monitor>();

  constructor(request: SearchRequest, budget: Budget) {
    const { model } = request.gates;
    [this.#request, this.#budget, this.#plain] = [request, budget, new Stepper(request.gates, [])];
    [this.#monitorOf, this.marginOf] = [monitorMaker(model), marginsIn(model)];
    this.finder = new CandidateFinder(this.#plain, request.checks.has("hazard"));
  }

  assess(chosen: Monitor[], tolerance: Tolerance = {}): Assessment {
    const { gates, given, checks } = this.#request;
    if (++this.sets > this.mostSets)
      throw new OutOfRoom(
        `The search was cut short after ${formatCount(MOST_SETS)} sets of constraints.`,
        "Give some constraints with --constraints, or verify smaller blocks.",
      );
    this.#budget.tick(0, 0);
    const assessment = new Assessment(
      new Stepper(gates, [...given, ...chosen]),
      checks,
      this.#budget,
      tolerance,
    );
    this.states += assessment.states;
    return assessment;
  }

  /** Undefined if the work needs more than so many further sets. */
  within<Value>(sets: number, work: () => Value): Value | undefined {
    const before = this.mostSets;
    this.mostSets = Math.min(before, this.sets + sets);
    try {
      return work();
    } catch (error) {
      if (this.sets > this.mostSets && error instanceof OutOfRoom) return undefined;
      throw error;
    } finally {
      this.mostSets = before;
    }
  }

  losesTrace(assessment: Assessment): boolean {
    return this.#request.keepsComplete && assessment.hasLostTrace();
  }

  /** Replaying a run costs next to nothing, so it comes before any search. */
  blocks(monitor: Monitor, run: number[]): boolean {
    const stepper = new Stepper(this.#request.gates, [monitor]);
    stepper.follow(run);
    return stepper.blocker !== undefined;
  }

  /** Those of the constraints that block an event at the end of a run. */
  blockersAfter(run: number[], chosen: Monitor[]): Monitor[] {
    const due = this.#plain.dueIn(this.#plain.follow(run)[run.length]);
    return chosen.filter((monitor) => due.some((event) => this.blocks(monitor, [...run, event])));
  }

  /** Those that rule the run out, the easiest first. */
  admitted(candidates: Candidate[], run: number[]): Monitor[] {
    return [...new Map(candidates.map(({ chain }) => [spellChain(chain), chain]))]
      .flatMap(([text, chain]) =>
        this.#request.rejected.has(text)
          ? []
          : [remembered(this.#monitors, text, () => this.#monitorOf(chain))],
      )
      .filter((monitor) => this.blocks(monitor, run))
      .sort((one, other) => this.marginOf(other) - this.marginOf(one));
  }

  /** The least margin, where a tie counts as no harder than a lead. */
  hardestOf(monitors: Monitor[]): number {
    return Math.min(0, ...monitors.map(this.marginOf));
  }
}
