/** Whether an implementation has every trace of its specification. */
import type { Budget } from "../../engines/budget.ts";
import { StateGraph } from "../../engines/explorer/graph.ts";
import { StateSet } from "../../engines/explorer/state-set.ts";
import { NO_SUBSET, SubsetAutomaton } from "../../engines/explorer/subsets.ts";
import type { Party } from "../model/model.ts";
import type { Report, Stepper } from "./stepper.ts";

/** The sets of states that are possible after a visible history. All the members of one agree on the specification. */
export interface Histories {
  first: number;
  allowedIn(subset: number): number[];
  /** `NO_SUBSET` if no member can make the event. */
  after(subset: number, event: number): number;
}

export function missingTraceIn(histories: Histories, budget: Budget): number[] | null {
  const graph = new StateGraph(
    {
      words: 1,
      expand: ([subset], emit) =>
        histories.allowedIn(subset).forEach((event) => emit(Int32Array.of(histories.after(subset, event)))),
    },
    [Int32Array.of(histories.first)],
    budget,
  );
  const found = graph.find(([subset]) => subset === NO_SUBSET);
  if (found === undefined) return null;
  const run = graph.runTo(found).map(([subset]) => subset);
  return run
    .slice(1)
    .map(
      (next, step) =>
        histories.allowedIn(run[step]).find((event) => histories.after(run[step], event) === next) as number,
    );
}

/** Of states that have all been found, with the steps that `report` does not leave out. */
export function explicitHistories(
  stepper: Stepper,
  states: StateSet,
  report: Report,
  budget: Budget,
): Histories {
  const specification = stepper.model.specification as Party;
  const visible = new Set(specification.nets);
  let visits = 0;
  const subsets = new SubsetAutomaton<number>((index, visit) => {
    if (++visits % 4096 === 0) budget.tick(0, 0);
    stepper.scan(
      states.read(index),
      (next, event) => visit(visible.has(event) ? event : undefined, states.find(next)),
      report,
    );
  }, budget);
  return {
    first: 0,
    allowedIn: (subset) => stepper.allowedBy(specification, states.read(subsets.membersOf(subset)[0])),
    after: (subset, event) => subsets.after(subset, event),
  };
}

const MOST_STATES_FOR_A_PICTURE = 200_000;

/** A run whose visible events are these, for a picture. It goes depth first, and stays empty if it finds none soon. */
export function runShowing(stepper: Stepper, seen: number[], budget: Budget): number[] {
  const visible = new Set(stepper.model.specification?.nets);
  const known = new StateSet(stepper.words + 1, { ...budget, states: Infinity });
  interface Reached {
    state: Int32Array;
    matched: number;
    event?: number;
    from?: Reached;
  }
  const pending: Reached[] = [{ state: stepper.initial, matched: 0 }];
  for (let at = pending.pop(); at && known.size < MOST_STATES_FOR_A_PICTURE; at = pending.pop()) {
    const from = at;
    if (from.matched === seen.length) {
      const run: number[] = [];
      for (let back: Reached | undefined = from; back?.event !== undefined; back = back.from)
        run.push(back.event);
      return run.reverse();
    }
    const steps: Reached[] = [];
    const consider = (next: Int32Array, event: number): void => {
      const matched = from.matched + Number(visible.has(event));
      if (
        (matched === from.matched || event === seen[from.matched]) &&
        known.size === known.add(Int32Array.of(...next, matched))
      )
        steps.push({ state: next.slice(), matched, event, from });
    };
    stepper.scan(from.state, consider, () => false);
    pending.push(...steps.sort((one, other) => one.matched - other.matched));
  }
  return [];
}
