/** Finds chain constraints under which a model passes its checks: depth first, guided by counterexamples. */
import type { Budget } from "../../engines/budget.ts";
import { groupBy } from "../../engines/combinatorics.ts";
import { remembered } from "../../engines/memo.ts";
import type { Assessment, Counterexample } from "./assessment.ts";
import { spellChain } from "./chains.ts";
import type { Monitor } from "./monitor.ts";
import { shrunk } from "./shrinking.ts";
import { runOf, type SearchRequest, Trials } from "./trials.ts";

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

const SETS_OF_A_PLAIN_DESCENT = 2000;
const STATES_FOR_A_SECOND_TRY = 200_000;
const RUNS_KEPT = 32;

class Descent {
  /** Whether it has passed over a choice that it was not allowed. */
  wasCut = false;
  readonly #trials: Trials;
  readonly #takesDetours: boolean;
  readonly #ends = new Map<string, Monitor[] | DeadEnd>();

  /** If it `takesDetours`, those rank with the other candidates. */
  constructor(trials: Trials, takesDetours = false) {
    [this.#trials, this.#takesDetours] = [trials, takesDetours];
  }

  /** `departures` is how often, from here on, it may take another candidate than the best. */
  extend(chosen: Monitor[], assessment: Assessment, departures = Infinity): Monitor[] | DeadEnd {
    // The same set comes up in many orders.
    const key = [departures, ...chosen.map(({ chain }) => spellChain(chain)).sort()].join();
    const end = remembered(this.#ends, key, () => this.#choose(chosen, assessment, departures));
    return Array.isArray(end) ? end : { ...end, culprits: new Set(end.culprits) };
  }

  #choose(chosen: Monitor[], assessment: Assessment, departures: number): Monitor[] | DeadEnd {
    const [trials, counterexample] = [this.#trials, assessment.counterexample()];
    if (!counterexample) return chosen;
    const culprits = new Set(
      counterexample.check === "deadlock" ? trials.blockersAfter(counterexample.trace, chosen) : [],
    );
    const runs = [runOf(counterexample)];
    // A dead end in which the last choice had no part: only a choice that rules out one of its runs can do better.
    let inevitable: DeadEnd | undefined;
    let deeper: DeadEnd | undefined;
    for (const monitor of this.#ranked(runs[0], chosen, assessment)) {
      if (inevitable && !inevitable.runs.some((run) => trials.blocks(monitor, run))) continue;
      if (deeper && departures === 0) {
        this.wasCut = true;
        return { ...deeper, culprits: new Set(chosen) };
      }
      const next = trials.assess([...chosen, monitor], { freezes: assessment.freezes });
      if (next.freezes > assessment.freezes) {
        const { freeze } = next;
        const blockers = trials.blockersAfter(freeze, [...chosen, monitor]);
        // A freeze that was there all along, beyond the states that had been seen.
        if (!assessment.isWhole && blockers.length > 0 && !blockers.includes(monitor))
          return { chosen, counterexample, culprits: new Set(blockers), runs: [] };
        runs.push(freeze);
        for (const culprit of blockers) if (culprit !== monitor) culprits.add(culprit);
      } else if (trials.losesTrace(next)) {
        if (chosen.length > 0 && !trials.losesTrace(trials.assess([monitor])))
          chosen.forEach((own) => culprits.add(own));
      } else {
        const found = this.extend([...chosen, monitor], next, departures - Number(deeper !== undefined));
        if (Array.isArray(found)) return found;
        if (!found.culprits.delete(monitor)) inevitable = found;
        deeper ??= found;
        found.culprits.forEach((culprit) => culprits.add(culprit));
        runs.push(...found.runs.slice(0, RUNS_KEPT));
      }
    }
    return inevitable ?? { ...(deeper ?? { chosen, counterexample }), culprits, runs };
  }

  /**
   * Detours and long lead-ins come last. Constraints that plausible delays meet come first, since those do not contradict
   * each other. Among equals, the one that leaves the fewest violations; or, while the states are too many to count
   * those, the shortest, which forbids the most.
   */
  *#ranked(run: number[], chosen: Monitor[], { isWhole, freezes }: Assessment): Generator<Monitor> {
    const trials = this.#trials;
    const scoreOf = (monitor: Monitor): number =>
      isWhole
        ? trials.assess([...chosen, monitor], { freezes }).violations
        : monitor.slow.length + monitor.quick.length;
    const tiers = groupBy(
      trials.finder.along(run),
      ({ isDetour, leadIn }) => 2 * Number(isDetour && !this.#takesDetours) + Number(leadIn > 1),
    );
    for (const [, tier] of [...tiers].sort(([one], [other]) => one - other)) {
      for (const alike of groupBy(
        trials.admitted(tier, run),
        (monitor) => trials.marginOf(monitor) > 0,
      ).values()) {
        const scored = alike.map((monitor) => ({ monitor, score: scoreOf(monitor) }));
        for (const { monitor } of scored.sort((one, other) => one.score - other.score)) yield monitor;
      }
    }
  }
}

/** Plain backtracking gets lost below an early wrong choice. Harvey and Ginsberg's limited discrepancy search does not. */
function descend(trials: Trials, first: Assessment): Monitor[] | DeadEnd {
  let found = trials.within(SETS_OF_A_PLAIN_DESCENT, () => new Descent(trials).extend([], first));
  for (let departures = 1; !found; departures++) {
    const descent = new Descent(trials);
    const end = descent.extend([], first, departures);
    if (Array.isArray(end) || !descent.wasCut) found = end;
  }
  return found;
}

/** The constraints to add, of which none can be dropped; or why there are none. */
export function searchConstraints(request: SearchRequest, budget: Budget): Monitor[] | DeadEnd {
  const trials = new Trials(request, budget);
  const first = trials.assess([]);
  if (trials.losesTrace(first))
    return { chosen: [], counterexample: first.counterexample(), culprits: new Set(), runs: [] };
  const found = descend(trials, first);
  if (!Array.isArray(found)) return found;
  const smallest = shrunk(trials, found);
  if (smallest.length < 2 || trials.states > STATES_FOR_A_SECOND_TRY) return smallest;
  // A detour is a stronger constraint than one run needs, and so may serve for several.
  const second = trials.within(3 * trials.sets, () => {
    const other = new Descent(trials, true).extend([], first);
    return Array.isArray(other) ? shrunk(trials, other) : smallest;
  });
  return second && second.length < smallest.length && trials.hardestOf(second) >= trials.hardestOf(smallest)
    ? second
    : smallest;
}
