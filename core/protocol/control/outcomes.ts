/** What the runs from each initial state end with: whether they agree, and whether they meet what is to be ensured. */
import { findComponents } from "../../engines/explorer/components.ts";
import type { ControlRun, ControlSpace } from "./space.ts";

/** In place of the one final state that a state can lead to, up to the registers that matter. */
const [NONE, SEVERAL] = [-1, -2];

function endsOf({ graph, machine, successors }: ControlSpace, registers: number[]): Int32Array {
  const ends = new Int32Array(graph.size).fill(NONE);
  const keyOf = (index: number): string => {
    const values = machine.valuesIn(graph.states.read(index));
    return registers.map((register) => values[register]).join();
  };
  const state = new Int32Array(machine.words);
  findComponents(graph.size, successors, (members) => {
    let end = machine.hasEnded(graph.states.read(members[0], state)) ? members[0] : NONE;
    for (const member of members)
      successors(member, (next) => {
        const other = ends[next];
        if (other === NONE || other === end || end === SEVERAL) return;
        if (end === NONE) end = other;
        else if (other === SEVERAL || keyOf(other) !== keyOf(end)) end = SEVERAL;
      });
    for (const member of members) ends[member] = end;
  });
  return ends;
}

/** Two runs from one initial state that end with different observed values. */
export function disagreementIn(space: ControlSpace): ControlRun[] | undefined {
  const { machine, graph } = space;
  const root = endsOf(space, machine.net.observed).subarray(0, space.roots).indexOf(SEVERAL);
  if (root < 0) return undefined;
  const outcomeOf = (index: number): string | undefined => {
    const state = graph.states.read(index);
    const values = machine.valuesIn(state);
    return machine.hasEnded(state)
      ? machine.net.observed.map((register) => values[register]).join()
      : undefined;
  };
  const first = space.pathFrom(root, (index) => outcomeOf(index) !== undefined) as number[];
  const known = [undefined, outcomeOf(first[first.length - 1])];
  const second = space.pathFrom(root, (index) => !known.includes(outcomeOf(index))) as number[];
  return [first, second].map((path) => space.runThrough(path));
}

/** A shortest run, from any initial state, to an outcome that breaks a requirement. */
export function wrongRunIn(space: ControlSpace): ControlRun | undefined {
  const { machine, graph } = space;
  const { requirements } = machine.net;
  const ends = endsOf(space, [...new Set(requirements.flatMap(({ reads }) => [...reads]))]);
  let shortest: number[] | undefined;
  for (let root = 0; root < space.roots; root++) {
    const old = machine.valuesIn(graph.states.read(root));
    const isWrong = (index: number): boolean => {
      const state = graph.states.read(index);
      const values = machine.hasEnded(state) ? machine.valuesIn(state) : undefined;
      return values !== undefined && requirements.some(({ evaluate }) => evaluate(values, old) === 0n);
    };
    if (ends[root] === NONE || (ends[root] !== SEVERAL && !isWrong(ends[root]))) continue;
    shortest = space.pathFrom(root, isWrong, (shortest?.length ?? Infinity) - 2) ?? shortest;
  }
  return shortest && space.runThrough(shortest);
}
