/** Checks a model state by state, breadth first. */
import type { Budget } from "../../engines/budget.ts";
import { findComponents } from "../../engines/explorer/components.ts";
import { StateGraph } from "../../engines/explorer/graph.ts";
import { IntList } from "../../engines/int-list.ts";
import { internalsOf } from "../model/model.ts";
import { explicitHistories, missingTraceIn } from "./completeness.ts";
import { cycleThrough, internalSystemOf, SHORTEST_CYCLE } from "./cycles.ts";
import type { Report, Stepper } from "./stepper.ts";
import type { Check, Survey, SurveyRequest } from "./survey.ts";

/** A state, and the event from it if that is what offends. */
export interface Spot {
  index: number;
  event: number;
}

/** To explore with a visitor, since its system has no steps of its own. */
export function graphFor({ words, initial }: Stepper, budget: Budget): StateGraph {
  return new StateGraph({ words, expand: () => undefined }, [initial], budget);
}

export function traceTo(stepper: Stepper, graph: StateGraph, { index, event }: Spot): number[] {
  return [...stepper.eventsAlong(graph.runTo(index)), ...(event < 0 ? [] : [event])];
}

/** Of all the ways to a cycle and once round it, a shortest. `layerEnds` tell the depth of each state. */
function findLivelock(
  stepper: Stepper,
  graph: StateGraph,
  layerEnds: Int32Array,
  survey: Survey,
  budget: Budget,
): void {
  const [system, { states }] = [internalSystemOf(stepper), graph];
  const state = new Int32Array(stepper.words);
  const isOnCycle = new Uint8Array(states.size);
  const componentOf = findComponents(
    states.size,
    (index, visit) => {
      if (index % 4096 === 0) budget.tick(0, 0);
      system.expand(states.read(index, state), (next) => visit(states.find(next)));
    },
    (members) => members.length > 1 && members.forEach((member) => (isOnCycle[member] = 1)),
  );
  let best: { index: number; cycle: Int32Array[]; length: number } | undefined;
  for (
    let [index, depth] = [0, 0];
    index < states.size && depth + SHORTEST_CYCLE < (best?.length ?? Infinity);
    index++
  ) {
    if (index === layerEnds[depth]) depth++;
    if (!isOnCycle[index]) continue;
    // A cycle through an earlier state has been tried from there.
    const isOpen = (other: number): boolean => other >= index && componentOf[other] === componentOf[index];
    const within = {
      words: system.words,
      expand: (from: Int32Array, emit: (next: Int32Array) => void) =>
        system.expand(from, (next) => isOpen(states.find(next)) && emit(next)),
    };
    budget.tick(0, 0);
    const cycle = cycleThrough(within, states.read(index), (best?.length ?? Infinity) - depth - 1, budget);
    if (cycle) best = { index, cycle, length: depth + cycle.length - 1 };
  }
  if (!best) return;
  const way = stepper.eventsAlong(graph.runTo(best.index));
  [survey.traces.livelock, survey.loop] = [[...way, ...stepper.eventsAlong(best.cycle)], way.length];
}

export function surveyExplicitly(request: SurveyRequest, survey: Survey, budget: Budget): void {
  const { stepper } = request;
  const graph = graphFor(stepper, budget);
  const spots = new Map<Check, Spot>();
  const layerEnds = new IntList();
  let current = 0;
  const report: Report = (finding, event, gate) => {
    if (finding === "end") survey.terminates = true;
    else if (!spots.has(finding)) spots.set(finding, { index: current, event });
    if (gate >= 0) survey.hazards.add(gate);
  };
  let onStep: (next: Int32Array) => void;
  try {
    graph.explore((state, emit, index) => {
      if (index === 0) onStep = (next) => emit(next);
      if (index === 0 || index === layerEnds.items[layerEnds.length - 1]) layerEnds.push(graph.size);
      current = index;
      stepper.scan(state, onStep, report);
    });
  } finally {
    survey.states = BigInt(graph.size);
    spots.forEach((spot, check) => (survey.traces[check] = traceTo(stepper, graph, spot)));
  }
  if (request.wantsLivelock && internalsOf(stepper.model).size > 0)
    findLivelock(stepper, graph, layerEnds.view(), survey, { ...budget, steps: Infinity });
  survey.isWhole = true;
  if (request.wantsMissing(survey))
    survey.missing = missingTraceIn(
      explicitHistories(stepper, graph.states, () => false, budget),
      budget,
    );
}
