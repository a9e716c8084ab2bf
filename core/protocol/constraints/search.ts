/** Finds chain constraints under which a model passes its checks: depth first, guided by counterexamples. */
import { limitError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import type { Budget } from "../../engines/budget.ts";
import type { CompiledGates } from "../engine/gates.ts";
import { Stepper } from "../engine/stepper.ts";
import type { Check } from "../engine/survey.ts";
import { Assessment, type Counterexample } from "./assessment.ts";
import { candidatesAlong } from "./candidates.ts";
import { spellChain } from "./chains.ts";
import { type Monitor, monitorMaker } from "./monitor.ts";

export interface SearchRequest {
  gates: CompiledGates;
  given: Monitor[];
  checks: Set<Check>;
  keepsComplete: boolean;
  /** Constraints, as they are spelt, that must not be used. */
  rejected: Set<string>;
}

/** Why a set of constraints leads nowhere. */
export interface DeadEnd {
  /** The constraints under which the counterexample stands. */
  chosen: Monitor[];
  /** Absent if no timing gives the implementation all the traces of its specification. */
  counterexample?: Counterexample;
  /** The earlier choices that have a part in it, and the runs that another choice could have ruled out. */
  culprits: Set<Monitor>;
  runs: number[][];
}

interface Option {
  monitor: Monitor;
  violations: number;
}

/** How many events before the last common one a candidate may begin. The second list is tried if the first fails. */
const LEAD_INS = [
  [0, 1],
  [2, 3, 4, 6],
];
const MOST_SETS = 20_000;

export class ConstraintSearch {
  /** The sets of constraints that have been explored. */
  tried = 0;
  readonly #request: SearchRequest;
  readonly #budget: Budget;
  readonly #monitorOf: ReturnType<typeof monitorMaker>;
  readonly #inputs: Set<number>;

  constructor(request: SearchRequest, budget: Budget) {
    [this.#request, this.#budget] = [request, budget];
    this.#monitorOf = monitorMaker(request.gates.model);
    this.#inputs = new Set(request.gates.model.inputs);
  }

  /** The constraints to add, of which none can be dropped; or why there are none. */
  run(): Monitor[] | DeadEnd {
    const first = this.#assess([]);
    if (this.#request.keepsComplete && first.missingTrace())
      return { chosen: [], counterexample: first.counterexample(), culprits: new Set(), runs: [] };
    const found = this.#extend([], first);
    return Array.isArray(found) ? this.#irredundant(found) : found;
  }

  #stepper(chosen: Monitor[]): Stepper {
    return new Stepper(this.#request.gates, [...this.#request.given, ...chosen]);
  }

  #assess(chosen: Monitor[], mostFreezes?: number): Assessment {
    if (++this.tried > MOST_SETS)
      throw limitError(
        `The search was cut short after ${formatCount(MOST_SETS)} sets of constraints.`,
        "Give some constraints with --constraints, or verify smaller blocks.",
      );
    this.#budget.tick(0, 0);
    return new Assessment(this.#stepper(chosen), this.#request.checks, this.#budget, mostFreezes);
  }

  /** Replaying a run costs next to nothing, so it comes before any search. */
  #blocks(monitor: Monitor, run: number[]): boolean {
    const stepper = new Stepper(this.#request.gates, [monitor]);
    stepper.follow(run);
    return stepper.blocker !== undefined;
  }

  /** Those of the constraints that block an event at the end of a run. */
  #blockersAfter(run: number[], chosen: Monitor[]): Monitor[] {
    const plain = this.#stepper([]);
    const due = plain.dueIn(plain.follow(run).at(-1) as Int32Array);
    return chosen.filter((monitor) => due.some((event) => this.#blocks(monitor, [...run, event])));
  }

  /** The more, the easier it is to meet: the environment is slow, and so is a long chain. */
  #easeOf({ slow, quick }: Monitor): number {
    const waits = (chain: number[]): number => chain.slice(1).filter((net) => this.#inputs.has(net)).length;
    return 4 * (waits(slow) - waits(quick)) + slow.length - quick.length;
  }

  /** The candidates that rule the run out and freeze nothing, the best first. The others go into the dead end. */
  #optionsFor(run: number[], leadIns: number[], freezes: number, end: DeadEnd): Option[] {
    const chains = new Map(
      candidatesAlong(this.#stepper([]), run, leadIns).map((chain) => [spellChain(chain), chain]),
    );
    const options = [...chains].flatMap(([text, chain]): Option[] => {
      const monitor = this.#monitorOf(chain);
      if (this.#request.rejected.has(text) || !this.#blocks(monitor, run)) return [];
      const assessment = this.#assess([...end.chosen, monitor], freezes);
      if (assessment.freezes <= freezes) return [{ monitor, violations: assessment.violations }];
      const { freeze } = assessment;
      end.runs.push(freeze);
      for (const culprit of this.#blockersAfter(freeze, end.chosen)) end.culprits.add(culprit);
      return [];
    });
    return options.sort(
      (one, other) =>
        one.violations - other.violations || this.#easeOf(other.monitor) - this.#easeOf(one.monitor),
    );
  }

  #extend(chosen: Monitor[], assessment: Assessment): Monitor[] | DeadEnd {
    const counterexample = assessment.counterexample();
    if (!counterexample) return chosen;
    const { check, trace, loop = trace.length } = counterexample;
    // A race may begin in one turn of a cycle and end in the next.
    const run = [...trace, ...trace.slice(loop), ...trace.slice(loop)];
    const culprits = new Set(check === "deadlock" ? this.#blockersAfter(trace, chosen) : []);
    const end: DeadEnd = { chosen, counterexample, culprits, runs: [run] };
    // A dead end in which the last choice had no part: only a choice that rules out one of its runs can do better.
    let inevitable: DeadEnd | undefined;
    let deeper: DeadEnd | undefined;
    for (const leadIns of LEAD_INS) {
      for (const { monitor } of this.#optionsFor(run, leadIns, assessment.freezes, end)) {
        if (inevitable && !inevitable.runs.some((other) => this.#blocks(monitor, other))) continue;
        const next = this.#assess([...chosen, monitor]);
        if (this.#request.keepsComplete && next.missingTrace()) {
          if (chosen.length > 0 && !this.#assess([monitor]).missingTrace())
            chosen.forEach((own) => culprits.add(own));
          continue;
        }
        const found = this.#extend([...chosen, monitor], next);
        if (Array.isArray(found)) return found;
        if (!found.culprits.delete(monitor)) inevitable = found;
        deeper ??= found;
        found.culprits.forEach((culprit) => culprits.add(culprit));
        end.runs = [...end.runs, ...found.runs];
      }
      if (inevitable) return inevitable;
    }
    return deeper ? { ...deeper, culprits, runs: end.runs } : end;
  }

  #irredundant(found: Monitor[]): Monitor[] {
    let kept = found;
    for (let before = Infinity; kept.length < before;) {
      before = kept.length;
      for (const monitor of kept) {
        const others = kept.filter((other) => other !== monitor);
        if (!this.#assess(others).counterexample()) kept = others;
      }
    }
    return kept;
  }
}
