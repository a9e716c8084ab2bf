/** What no gate circuit can do, after Brzozowski and Ebergen, "On the Delay-Sensitivity of Gate Networks". */
import { groupBy, range } from "../../engines/combinatorics.ts";
import { type Behaviour, outputsEnabledIn } from "./behaviour.ts";

/** An output answers one of two flips of an input, and not the other: `hold` the first, and `late` the second. */
export type Obstruction = "hold" | "late";

export function stableStates(behaviour: Behaviour): number[] {
  return range(behaviour.states.length).filter((state) => outputsEnabledIn(behaviour, state).length === 0);
}

function codeOf({ states }: Behaviour, state: number): string {
  return states[state].changed.join("");
}

/** Why it is not simple deterministic, if it is not. */
export function complicationOf(behaviour: Behaviour): string | undefined {
  const { states } = behaviour;
  const stable = new Set(stableStates(behaviour));
  const twins = [...groupBy(states.keys(), (state) => codeOf(behaviour, state)).values()].find(
    ({ length }) => length > 1,
  );
  if (twins) return `${states[twins[0]].name} and ${states[twins[1]].name} have the same signal values`;
  if (!stable.has(0)) return "the initial state is not stable";
  const busy = states.find(
    ({ edges }, state) => !stable.has(state) && (edges.size > 1 || !stable.has([...edges.values()][0])),
  );
  return busy && `${busy.name} is not stable, and has more to do than to change one output`;
}

/** Whether a stable state reaches another with the same inputs and other outputs. */
export function isNontrivial(behaviour: Behaviour, checkpoint: () => void): boolean {
  const { signals, states } = behaviour;
  const inputsOf = (state: number): string =>
    states[state].changed.filter((_, signal) => signals[signal].isInput).join("");
  return [...groupBy(stableStates(behaviour), inputsOf).values()].some((alike) => {
    const byOutputs = [...groupBy(alike, (state) => codeOf(behaviour, state)).values()];
    return (
      byOutputs.length > 1 &&
      byOutputs.some((starts) => {
        checkpoint();
        const reached = new Set(starts);
        for (const state of reached) for (const next of states[state].edges.values()) reached.add(next);
        return byOutputs.some((others) => others !== starts && others.some((state) => reached.has(state)));
      })
    );
  });
}

/** The signals of a shortest path from the initial state. States are numbered by their distance. */
export function pathTo({ states }: Behaviour, goal: number): number[] {
  const ways = new Map<number, [state: number, signal: number]>();
  states.forEach(({ edges }, state) =>
    edges.forEach((next, signal) => ways.has(next) || ways.set(next, [state, signal])),
  );
  const path: number[] = [];
  for (let at = goal; at !== 0;) {
    const [state, signal] = ways.get(at) as [number, number];
    path.push(signal);
    at = state;
  }
  return path.reverse();
}

/** Of a simple deterministic behaviour: the stable state at which each is first met, and the signals that change from there. */
export function obstructionsOf(behaviour: Behaviour): Map<Obstruction, { start: number; signals: number[] }> {
  const { states } = behaviour;
  const flipped = (state: number, input: number): { answer: number[]; end: number } | undefined => {
    const next = states[state].edges.get(input);
    if (next === undefined) return undefined;
    const answer = outputsEnabledIn(behaviour, next);
    return { answer, end: states[next].edges.get(answer[0]) ?? next };
  };
  const found = new Map<Obstruction, { start: number; signals: number[] }>();
  for (const start of stableStates(behaviour)) {
    for (const input of states[start].edges.keys()) {
      const first = flipped(start, input);
      const second = first && flipped(first.end, input);
      if (!first || !second || first.answer[0] === second.answer[0]) continue;
      const path = { start, signals: [input, ...first.answer, input, ...second.answer] };
      if (first.answer.length > 0 && !found.has("hold")) found.set("hold", path);
      if (second.answer.length > 0 && !found.has("late")) found.set("late", path);
    }
  }
  return found;
}
