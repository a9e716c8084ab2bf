/** The graph of a race: all of it, or shortest runs to its endings and the states nearest to its start. */
import { formatCount, listSome } from "../../analysis/format.ts";
import type { StateGraphView, StateKind } from "../../analysis/run-view.ts";
import type { Race } from "../strict/race.ts";

const [MOST_STATES, MOST_SEARCHED, MOST_EDGES, SHORT_NAME] = [32, 5000, 160, 4];

export interface DrawnRace {
  graph: StateGraphView;
  /** For each node, the key states of a shortest run to it. */
  runs: string[][];
}

export function drawnRace(race: Race, keyNodes: string[]): DrawnRace {
  const { reachable, transient, outcome, stable, undefinedAt, nameOf, successorsOf } = race;
  const parents = new Map([[0, -1]]);
  for (const [state] of parents) {
    if (parents.size >= Math.min(reachable, MOST_SEARCHED)) break;
    for (const next of successorsOf(state)) if (!parents.has(next)) parents.set(next, state);
  }
  const runTo = (state: number): number[] => {
    const run: number[] = [];
    for (let own = state; own >= 0; own = parents.get(own) as number) run.unshift(own);
    return run;
  };
  const kinds = new Map<string, StateKind>([
    ...transient.map((name) => [name, "transient"] as const),
    ...outcome.map((name) => [name, "oscillating"] as const),
    ...stable.map((name) => [name, "stable"] as const),
  ]);
  const stuck = undefinedAt?.run.at(-1);
  const found = [...parents.keys()];
  const endings = found.filter((state) => kinds.get(nameOf(state)) === "stable" || nameOf(state) === stuck);
  const kept = new Set([0]);
  for (const state of [...endings, ...found.filter((own) => kinds.has(nameOf(own))), ...found]) {
    if (kept.size >= MOST_STATES) break;
    for (const own of runTo(state)) kept.add(own);
  }
  const [states, isNamed] = [[...kept], keyNodes.every(({ length }) => length <= SHORT_NAME)];
  const flipsOf = (from: number, to: number): number[] => {
    const [one, other] = [nameOf(from), nameOf(to)];
    return [...keyNodes.keys()].filter((place) => one[place] !== other[place]);
  };
  const successors = states.map((state) => successorsOf(state).filter((next) => next !== state));
  const all = states.flatMap((state, from) =>
    successors[from]
      .filter((next) => kept.has(next))
      .map((next) => ({ from, to: states.indexOf(next), flips: flipsOf(state, next) })),
  );
  const edges =
    all.length <= MOST_EDGES
      ? all
      : all.filter(({ from, to, flips }) => flips.length === 1 || parents.get(states[to]) === states[from]);
  const notes = [
    `The digits are ${listSome(keyNodes, 16) || "none, as the cell has no key nodes"}; one that is excited is underlined. The start is framed.`,
    !isNamed && "A step is labelled with the places of the digits that it flips.",
    stuck !== undefined && `The race is undefined in ${stuck}.`,
    kept.size < reachable &&
      `${kept.size} of ${formatCount(reachable)} states are drawn, and +n counts the successors left out.`,
    edges.length < all.length && "Most steps that flip several digits are left out.",
  ];
  const graph: StateGraphView = {
    title: "Any delays (GMW)",
    nodes: states.map((state, node) => ({
      id: String(state),
      label: nameOf(state),
      excited: [...new Set(successors[node].slice(0, 4096).flatMap((next) => flipsOf(state, next)))],
      kind: kinds.get(nameOf(state)) ?? (undefinedAt ? "unstable" : "passing"),
      violates: false,
      hidden: successors[node].filter((next) => !kept.has(next)).length,
      detail: "",
    })),
    edges: edges.map(({ from, to, flips }) => ({
      from,
      to,
      label: flips.map((place) => (isNamed ? keyNodes[place] : place + 1)).join(" "),
    })),
    footnote: notes.filter(Boolean).join(" "),
  };
  return { graph, runs: states.map((state) => runTo(state).map(nameOf)) };
}
