/** The connections in which buffers alone make a network unsafe. */
import type { Budget } from "../../engines/budget.ts";
import { groupBy } from "../../engines/combinatorics.ts";
import type { Machine } from "../machine/machine.ts";
import { graphFrom, type RaceModel, Steps } from "../machine/steps.ts";
import type { Connection } from "../network/model.ts";
import { endingIn } from "./breaking.ts";
import { CounterSearch, SAFETY, type StaleMove, targetsSeeing } from "./counters.ts";

export type OnCritical = (connection: Connection, run: StaleMove[][]) => void;

/**
 * Most critical connections fail at once: the reader can stray if it misses only the latest change. One search of the
 * network's own states finds all of those, far quicker than a search on counters for each. Returns the others.
 */
function findEvident(
  machine: Machine,
  connections: Connection[],
  budget: Budget,
  onCritical: OnCritical,
): Connection[] {
  const [steps, graph] = [new Steps(machine, "gsw"), graphFrom(machine, "gsw", [machine.initial], budget)];
  const probe = machine.probe([...machine.network.nets.keys()]);
  const before = new Uint8Array(machine.network.nets.length);
  const open = new Set(connections);
  let byNet = [...groupBy(open, ({ net }) => net)];
  graph.explore((state, emit, index) => {
    before.set(probe(state));
    steps.expand(state, (next) => {
      emit(next);
      const nets = probe(next);
      for (const [net, readers] of byNet) {
        if (nets[net] === before[net]) continue;
        for (const connection of readers) {
          const variable = connection.element;
          const stale = targetsSeeing(machine, next, nets, variable, [connection]);
          const target = stale.find((own) => !targetsSeeing(machine, next, nets, variable, []).includes(own));
          if (target === undefined) continue;
          open.delete(connection);
          byNet = [...groupBy(open, (other) => other.net)];
          onCritical(
            connection,
            endingIn(machine, [...graph.runTo(index), next], { variable, target, stale: [connection] }),
          );
        }
      }
    });
    return open.size === 0;
  });
  return [...open];
}

/** Tells of each as it is found, so that a limit loses none. */
export function findCritical(
  machine: Machine,
  connections: Connection[],
  race: RaceModel,
  budget: Budget,
  onCritical: OnCritical,
): void {
  for (const connection of findEvident(machine, connections, budget, onCritical)) {
    const run = new CounterSearch(machine, [connection], race, SAFETY, budget).breakingRun();
    if (run) onCritical(connection, run);
  }
}
