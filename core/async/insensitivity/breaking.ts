/** Turns a run on counters into the buffers that it needs, and a run of that extension. */
import { valueOf } from "../../engines/explorer/fields.ts";
import { withdrawnBy } from "../machine/events.ts";
import { Machine, type Move } from "../machine/machine.ts";
import { extended } from "../network/delays.ts";
import type { Connection } from "../network/model.ts";
import { type StaleMove, targetsSeeing } from "./counters.ts";

export interface Breaking {
  /** A connection stands once for each buffer in it. */
  insert: Connection[];
  extension: Machine;
  run: Int32Array[];
}

/** A run of the network itself, and then one move on stale values. */
export function endingIn(machine: Machine, run: Int32Array[], last: StaleMove): StaleMove[][] {
  const steps = run
    .slice(1)
    .map((end, step) => machine.movesBetween(run[step], end).map((move) => ({ ...move, stale: [] })));
  return [...steps, [last]];
}

/** A variable that a step disables moves all the same, if it has not yet seen that step. `violation` has single moves. */
export function lateMoveAfter(
  machine: Machine,
  connections: Connection[],
  violation: Int32Array[],
): StaleMove[][] {
  const [state, next] = violation.slice(-2);
  const [late] = withdrawnBy(machine, state, next);
  const pins = connections.filter(({ element }) => element === late.variable);
  const probe = machine.probe(pins.map(({ net }) => net));
  const [before, after] = [probe(state).slice(), probe(next)];
  return endingIn(machine, violation, {
    ...late,
    stale: pins.filter((_, index) => before[index] !== after[index]),
  });
}

/** For each step, how many changes of a connection its reader may have seen by then: as many as can be. */
function deliveriesOf(connection: Connection, run: StaleMove[][], changesBefore: number[]): number[] {
  const delivered: number[] = [];
  for (let step = run.length - 1, most = Infinity; step >= 0; step--) {
    const move = run[step].find(({ variable }) => variable === connection.element);
    most = Math.min(most, changesBefore[step]);
    if (move && (changesBefore[step] - most) % 2 !== Number(move.stale.includes(connection))) most--;
    delivered[step] = most;
  }
  return delivered;
}

export function breakingOf(machine: Machine, found: StaleMove[][]): Breaking {
  const states = [machine.initial];
  for (const moves of found) states.push(machine.stateAfter(states[states.length - 1], moves));
  const probe = machine.probe([...machine.network.nets.keys()]);
  const nets = states.map((state) => probe(state).slice());

  // The search sees stale values wherever it may, so a connection that the run can do without is taken out.
  const staleIn = (run: StaleMove[][]): Connection[] => [
    ...new Set(run.flat().flatMap(({ stale }) => stale)),
  ];
  const run = staleIn(found).reduce((kept, connection) => {
    const without = kept.map((moves) =>
      moves.map((move) => ({ ...move, stale: move.stale.filter((other) => other !== connection) })),
    );
    const holds = without.every((moves, step) =>
      moves.every(({ variable, target, stale }) =>
        targetsSeeing(machine, states[step], nets[step], variable, stale).includes(target),
      ),
    );
    return holds ? without : kept;
  }, found);

  const chains = staleIn(run).map((connection) => {
    let count = 0;
    const changes = nets.map(
      (values, step) =>
        (count += Number(step > 0 && values[connection.net] !== nets[step - 1][connection.net])),
    );
    const delivered = deliveriesOf(connection, run, changes);
    return {
      connection,
      delivered,
      length: delivered.reduce((most, seen, step) => Math.max(most, changes[step + 1] - seen), 1),
    };
  });
  const insert = chains.flatMap(({ connection, length }) => Array<Connection>(length).fill(connection));
  const extension = new Machine(extended(machine.network, insert));

  const concrete = [extension.initial];
  const take = (moves: Move[]): void =>
    void concrete.push(extension.stateAfter(concrete[concrete.length - 1], moves));
  const seen = chains.map(() => 0);
  run.forEach((moves, step) => {
    let first = machine.variables.length;
    chains.forEach(({ connection, delivered, length }, chain) => {
      const valueAt = (place: number): number =>
        place < 0
          ? nets[step][connection.net]
          : valueOf(concrete[concrete.length - 1], extension.variables[first + place]);
      // Each change moves up as far as it can without swallowing the one ahead, which leaves room for the next.
      for (let place = length - 1; place >= 0; place--) {
        const isLast = place === length - 1;
        const hasRoom = isLast ? seen[chain] < delivered[step] : valueAt(place) === valueAt(place + 1);
        if (valueAt(place) === valueAt(place - 1) || !hasRoom) continue;
        take([{ variable: first + place, target: valueAt(place - 1) }]);
        seen[chain] += Number(isLast);
        place = length;
      }
      first += length;
    });
    take(moves);
  });
  return { insert, extension, run: concrete };
}
