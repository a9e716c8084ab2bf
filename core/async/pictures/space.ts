/** The states around a run: all that can follow, with the inputs held, from its start and from each change of an input. */
import { type Budget, capped, ifItFits } from "../../engines/budget.ts";
import type { Classes } from "../../engines/explorer/classes.ts";
import type { StateGraph } from "../../engines/explorer/graph.ts";
import type { Display } from "../machine/display.ts";
import { inputEventsBetween, keyOf } from "../machine/events.ts";
import type { Machine } from "../machine/machine.ts";
import { classesOf, graphFrom, type RaceModel } from "../machine/steps.ts";
import type { Network } from "../network/model.ts";

/** A network as a run is shown on it. */
export interface Stage {
  machine: Machine;
  display: Display;
  race: RaceModel;
  budget: Budget;
  /** Equal for stages with the same state graph. */
  key: string;
  /** Without its added buffers, and the connections that the user has put those in. Absent if none can be added. */
  delays?: { original: Network; names: string[] };
  critical?: string[];
}

export interface StateSpace {
  graph: StateGraph;
  /** Absent if the graph is too large to be explored to its end. */
  classes?: Classes;
}

/** For any picture, and for a question that needs the whole graph. */
const GLANCE = { states: 30_000, steps: 400_000 };
const SEARCH = { states: 6_000_000, steps: 100_000_000 };

/** A large graph takes seconds to explore, and is asked about again at each click. */
let latest: { key: string; space: StateSpace; budget: Budget } | undefined;

export function spaceAround(
  { machine, race, budget, key: stage }: Stage,
  run: Int32Array[],
  isSearched: boolean,
): StateSpace {
  const roots = run.filter(
    (state, step) => step === 0 || inputEventsBetween(machine, run[step - 1], state).length > 0,
  );
  const key = JSON.stringify([stage, race, roots.map((root) => keyOf(machine, root))]);
  if (latest?.key === key) {
    latest.budget.tick = budget.tick;
    return latest.space;
  }
  const { states, steps } = isSearched ? SEARCH : GLANCE;
  const own = capped(
    { ...budget, states: Infinity },
    Math.max(roots.length, states / Math.ceil(machine.words / 8)),
    steps / Math.ceil(machine.words / 8),
  );
  if (isSearched) latest = undefined;
  const graph = graphFrom(machine, race, roots, own);
  const space = { graph, classes: ifItFits(() => (graph.explore(), classesOf(machine, graph))) };
  if (isSearched && graph.size > GLANCE.states) latest = { key, space, budget: own };
  return space;
}
