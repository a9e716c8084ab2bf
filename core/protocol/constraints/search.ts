/** Finds chain constraints under which a model passes its checks: depth first, guided by counterexamples. */
import { formatCount } from "../../analysis/format.ts";
import { type Budget, ifItFits, OutOfRoom } from "../../engines/budget.ts";
import { groupBy } from "../../engines/combinatorics.ts";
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

const MOST_SETS = 50_000;
const STATES_FOR_A_SECOND_TRY = 200_000;
const RUNS_KEPT = 32;
/** The states that may be spent on making a sufficient set smaller. */
const STATES_TO_SHRINK = 1_500_000;

/** A race may begin in one turn of a cycle and end in the next. */
function runOf({ trace, loop = trace.length }: Counterexample): number[] {
  return [...trace, ...trace.slice(loop), ...trace.slice(loop)];
}

export class ConstraintSearch {
  readonly #request: SearchRequest;
  readonly #budget: Budget;
  readonly #monitorOf: (chain: Chain) => Monitor;
  readonly #marginOf: (monitor: Monitor) => number;
  readonly #plain: Stepper;
  readonly #finder: CandidateFinder;
  /** Whether a detour ranks with the others. */
  #takesDetours = false;
  #mostSets = MOST_SETS;
  #sets = 0;
  #states = 0;

  constructor(request: SearchRequest, budget: Budget) {
    const { model } = request.gates;
    [this.#request, this.#budget] = [request, budget];
    [this.#monitorOf, this.#marginOf, this.#plain] = [
      monitorMaker(model),
      marginsIn(model),
      new Stepper(request.gates, []),
    ];
    this.#finder = new CandidateFinder(this.#plain, request.checks.has("hazard"));
  }

  /** The constraints to add, of which none can be dropped; or why there are none. */
  run(): Monitor[] | DeadEnd {
    const first = this.#assess([]);
    if (this.#losesTrace(first))
      return { chosen: [], counterexample: first.counterexample(), culprits: new Set(), runs: [] };
    const found = this.#extend([], first);
    if (!Array.isArray(found)) return found;
    const smallest = this.#shrunk(found);
    if (smallest.length < 2 || this.#states > STATES_FOR_A_SECOND_TRY) return smallest;
    // A detour is a stronger constraint than one run needs, and so may serve for several.
    [this.#takesDetours, this.#mostSets] = [true, 4 * this.#sets];
    const second = ifItFits(() => {
      const other = this.#extend([], first);
      return Array.isArray(other) ? this.#shrunk(other) : smallest;
    });
    const isBetter =
      second && second.length < smallest.length && this.#hardestOf(second) >= this.#hardestOf(smallest);
    return isBetter ? second : smallest;
  }

  /** A tie counts as no harder than a lead. */
  #hardestOf(monitors: Monitor[]): number {
    return Math.min(0, ...monitors.map(this.#marginOf));
  }

  #assess(chosen: Monitor[], tolerance: Tolerance = {}): Assessment {
    const { gates, given, checks } = this.#request;
    if (++this.#sets > this.#mostSets)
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
    this.#states += assessment.states;
    return assessment;
  }

  #losesTrace(assessment: Assessment): boolean {
    return this.#request.keepsComplete && assessment.hasLostTrace();
  }

  /** Replaying a run costs next to nothing, so it comes before any search. */
  #blocks(monitor: Monitor, run: number[]): boolean {
    const stepper = new Stepper(this.#request.gates, [monitor]);
    stepper.follow(run);
    return stepper.blocker !== undefined;
  }

  /** Those of the constraints that block an event at the end of a run. */
  #blockersAfter(run: number[], chosen: Monitor[]): Monitor[] {
    const due = this.#plain.dueIn(this.#plain.follow(run)[run.length]);
    return chosen.filter((monitor) => due.some((event) => this.#blocks(monitor, [...run, event])));
  }

  /** Those that rule the run out, the easiest first. */
  #admitted(candidates: Candidate[], run: number[]): Monitor[] {
    return [...new Map(candidates.map(({ chain }) => [spellChain(chain), chain]))]
      .flatMap(([text, chain]) => (this.#request.rejected.has(text) ? [] : [this.#monitorOf(chain)]))
      .filter((monitor) => this.#blocks(monitor, run))
      .sort((one, other) => this.#marginOf(other) - this.#marginOf(one));
  }

  /**
   * Detours and long lead-ins come last. Constraints that plausible delays meet come first, since those do not contradict
   * each other. Among equals, the one that leaves the fewest violations; or, while the states are too many to count
   * those, the shortest, which forbids the most.
   */
  *#ranked(run: number[], chosen: Monitor[], { isWhole, freezes }: Assessment): Generator<Monitor> {
    const scoreOf = (monitor: Monitor): number =>
      isWhole
        ? this.#assess([...chosen, monitor], { freezes }).violations
        : monitor.slow.length + monitor.quick.length;
    const tiers = groupBy(
      this.#finder.along(run),
      ({ isDetour, leadIn }) => 2 * Number(isDetour && !this.#takesDetours) + Number(leadIn > 1),
    );
    for (const [, tier] of [...tiers].sort(([one], [other]) => one - other)) {
      for (const alike of groupBy(
        this.#admitted(tier, run),
        (monitor) => this.#marginOf(monitor) > 0,
      ).values()) {
        const scored = alike.map((monitor) => ({ monitor, score: scoreOf(monitor) }));
        for (const { monitor } of scored.sort((one, other) => one.score - other.score)) yield monitor;
      }
    }
  }

  #extend(chosen: Monitor[], assessment: Assessment): Monitor[] | DeadEnd {
    const counterexample = assessment.counterexample();
    if (!counterexample) return chosen;
    const { check, trace } = counterexample;
    const culprits = new Set(check === "deadlock" ? this.#blockersAfter(trace, chosen) : []);
    const runs = [runOf(counterexample)];
    // A dead end in which the last choice had no part: only a choice that rules out one of its runs can do better.
    let inevitable: DeadEnd | undefined;
    let deeper: DeadEnd | undefined;
    for (const monitor of this.#ranked(runs[0], chosen, assessment)) {
      if (inevitable && !inevitable.runs.some((run) => this.#blocks(monitor, run))) continue;
      const next = this.#assess([...chosen, monitor], { freezes: assessment.freezes });
      if (next.freezes > assessment.freezes) {
        const { freeze } = next;
        const blockers = this.#blockersAfter(freeze, [...chosen, monitor]);
        // A freeze that was there all along, beyond the states that had been seen.
        if (!assessment.isWhole && blockers.length > 0 && !blockers.includes(monitor))
          return { chosen, counterexample, culprits: new Set(blockers), runs: [] };
        runs.push(freeze);
        for (const culprit of blockers) if (culprit !== monitor) culprits.add(culprit);
      } else if (this.#losesTrace(next)) {
        if (chosen.length > 0 && !this.#losesTrace(this.#assess([monitor])))
          chosen.forEach((own) => culprits.add(own));
      } else {
        const found = this.#extend([...chosen, monitor], next);
        if (Array.isArray(found)) return found;
        if (!found.culprits.delete(monitor)) inevitable = found;
        deeper ??= found;
        found.culprits.forEach((culprit) => culprits.add(culprit));
        runs.push(...found.runs.slice(0, RUNS_KEPT));
      }
    }
    return inevitable ?? { ...(deeper ?? { chosen, counterexample }), culprits, runs };
  }

  #counterexampleOf(chosen: Monitor[]): Counterexample | undefined {
    return this.#assess(chosen, { violations: 0 }).counterexample();
  }

  #irredundant(found: Monitor[]): Monitor[] {
    let kept = found;
    for (let before = Infinity; kept.length < before;) {
      before = kept.length;
      for (const monitor of kept.toSorted((one, other) => this.#marginOf(one) - this.#marginOf(other))) {
        const others = kept.filter((other) => other !== monitor);
        if (!this.#counterexampleOf(others)) kept = others;
      }
    }
    return kept;
  }

  /** A set with one constraint in place of two, which is no harder to meet than the hardest so far. */
  #merged(found: Monitor[], isSpent: () => boolean): Monitor[] | undefined {
    const hardest = this.#hardestOf(found);
    const needs = new Map(
      found.map((monitor) => [
        monitor,
        runOf(this.#counterexampleOf(found.filter((other) => other !== monitor)) as Counterexample),
      ]),
    );
    for (const [monitor, run] of needs) {
      const near = this.#finder.along(run).filter(({ leadIn }) => leadIn <= 1);
      for (const candidate of this.#admitted(near, run)) {
        if (this.#marginOf(candidate) < hardest) break;
        for (const [second, other] of needs) {
          if (isSpent()) return undefined;
          if (second === monitor || !this.#blocks(candidate, other)) continue;
          const smaller = [...found.filter((own) => own !== monitor && own !== second), candidate];
          const assessment = this.#assess(smaller, { violations: 0 });
          if (!assessment.counterexample() && !this.#losesTrace(assessment)) return smaller;
        }
      }
    }
    return undefined;
  }

  #shrunk(found: Monitor[]): Monitor[] {
    let smallest = this.#irredundant(found);
    const [states, sets] = [this.#states + STATES_TO_SHRINK, (this.#sets + this.#mostSets) / 2];
    const isSpent = (): boolean => this.#states > states || this.#sets > sets;
    for (let merged; smallest.length > 1 && (merged = this.#merged(smallest, isSpent));)
      smallest = this.#irredundant(merged);
    return smallest;
  }
}
