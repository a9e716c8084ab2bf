/** Cycles of internal events on decision diagrams. */
import { type Layers, singletonOf } from "../../engines/bdd/layers.ts";
import { FALSE } from "../../engines/bdd/manager.ts";
import { forgetting } from "../../engines/bdd/quantify.ts";
import { imageOf, preimageOf } from "../../engines/bdd/reachability.ts";
import type { Budget } from "../../engines/budget.ts";
import { cycleThrough, internalSystemOf, SHORTEST_CYCLE } from "./cycles.ts";
import type { Stepper } from "./stepper.ts";
import type { Survey } from "./survey.ts";
import type { NetEvent, SignalSets, SymbolicModel } from "./symbolic-model.ts";

/** The states from which a shorter run is tried, once there is one. */
const MOST_CANDIDATES = 500;

/**
 * A signal on a cycle both rises and falls while all that is not on it stands still. Dropping those that cannot, one
 * after another, settles a pipeline at once, where the fixed point would take a round for each event of its longest run.
 */
function possiblyCycling({ bdd, encoding }: SymbolicModel, internals: SignalSets[]): NetEvent[] {
  const left = new Set(internals);
  for (let before = Infinity; left.size < before;) {
    before = left.size;
    for (const signal of left) {
      const still = forgetting(
        bdd,
        [...left].flatMap(({ events }) => events.flatMap(({ flips }) => flips)),
      );
      const [rises, falls] = [0, 1].map((value) =>
        still(bdd.and(signal.ready, encoding.has(signal.net, value))),
      );
      if (bdd.and(rises, falls) === FALSE) left.delete(signal);
    }
  }
  return [...left].flatMap(({ events }) => events);
}

export function findLivelock(
  symbolic: SymbolicModel,
  { reached, layers, internals }: { reached: number; layers: Layers<NetEvent>; internals: SignalSets[] },
  stepper: Stepper,
  survey: Survey,
  budget: Budget,
): void {
  const { bdd } = symbolic;
  const events = possiblyCycling(symbolic, internals);
  // The greatest set in which every state has a step in and a step out. It holds every cycle.
  let candidates = reached;
  for (let before = FALSE; before !== candidates;) {
    before = candidates;
    for (const step of [preimageOf, imageOf]) {
      const set = candidates;
      candidates = bdd.and(set, bdd.any(events.map((event) => step(bdd, set, event))));
    }
  }
  const system = internalSystemOf(stepper);
  for (let tried = 0; tried < MOST_CANDIDATES; tried += survey.traces.livelock ? 1 : 0) {
    const shortest = survey.traces.livelock?.length ?? Infinity;
    const run = layers.runTo(candidates, shortest - SHORTEST_CYCLE - 1);
    if (!run) return;
    const way = run.events.map(({ net }) => net);
    candidates = bdd.without(candidates, singletonOf(bdd, run.states[way.length]));
    const cycle = cycleThrough(system, stepper.follow(way)[way.length], shortest - way.length - 1, budget);
    if (cycle) [survey.traces.livelock, survey.loop] = [[...way, ...stepper.eventsAlong(cycle)], way.length];
  }
}
