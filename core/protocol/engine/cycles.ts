/** Cycles of internal events. */
import type { Budget } from "../../engines/budget.ts";
import { StateGraph, type System } from "../../engines/explorer/graph.ts";
import { internalsOf } from "../model/model.ts";
import type { Stepper } from "./stepper.ts";

/** A signal must change twice to be as it was. */
export const SHORTEST_CYCLE = 2;

export function internalSystemOf(stepper: Stepper): System {
  const internals = internalsOf(stepper.model);
  const isInternal = stepper.model.nets.map((_, net) => internals.has(net));
  const next = new Int32Array(stepper.words);
  return {
    words: stepper.words,
    expand(state, emit) {
      stepper.prepare(state);
      for (let index = 0; index < stepper.ownEvents; index++) {
        const event = stepper.due[index];
        if (isInternal[event] && stepper.take(state, event, next) === "taken") emit(next);
      }
    },
  };
}

/** The states of a shortest cycle from a state back to it, if one has at most so many events. */
export function cycleThrough(
  system: System,
  root: Int32Array,
  longest: number,
  budget: Budget,
): Int32Array[] | undefined {
  const graph = new StateGraph(system, [root], budget);
  let [length, layerEnd, closes] = [1, 1, false];
  const last = graph.explore((state, emit, index) => {
    if (index === layerEnd) [length, layerEnd] = [length + 1, graph.size];
    if (length > longest) return true;
    system.expand(state, (next) => {
      closes ||= graph.states.find(next) === 0;
      emit(next);
    });
    return closes;
  });
  return closes ? [...graph.runTo(last as number), root] : undefined;
}
