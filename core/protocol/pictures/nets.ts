/** Petri nets and automata as views, with their tokens at any step. */
import { formatCount } from "../../analysis/format.ts";
import type { NetNode, NetState, NetView } from "../../analysis/net-view.ts";
import { groupBy, range } from "../../engines/combinatorics.ts";
import { isImplicit } from "../../netlist/stg.ts";
import type { TokenGame } from "../../netlist/token-game.ts";
import { after, type Automaton, NO_STATE } from "../commands/automaton.ts";

/** A thing with states, and with moves that are numbered as it likes. */
export interface NetPicture<State> {
  view: NetView;
  /** `moves` are those on offer, each with its step; `fired` is the one that has led here. */
  at(state: State, moves: [move: number, event: string][], fired?: number): NetState;
}

interface Edge {
  move: number;
  label: string;
  to: number;
}

const [MOST_STATES, MOST_NODES] = [40, 500];

/** Of a larger automaton it draws the states that a run visits, the last first, and those next to them. */
function statesPicture(
  title: string,
  size: number,
  edgesOf: (state: number) => Edge[],
  nameOf: (state: number) => string,
  visited: number[],
): NetPicture<number> {
  const drawn = new Set(
    size <= MOST_STATES
      ? visited.slice(0, 1)
      : [...new Set(visited.toReversed())].slice(0, MOST_STATES / 2).reverse(),
  );
  for (const state of drawn) for (const { to } of edgesOf(state)) if (drawn.size < MOST_STATES) drawn.add(to);
  const nodeOf = new Map([...drawn].map((state, node) => [state, node]));
  const edges = [...drawn].flatMap((from) =>
    edgesOf(from).flatMap((edge) => (drawn.has(edge.to) ? [{ ...edge, from }] : [])),
  );
  return {
    view: {
      title,
      nodes: [...drawn].map((state) => ({ kind: "state", label: nameOf(state) })),
      arcs: edges.map(({ from, to, label }) => ({
        from: nodeOf.get(from) as number,
        to: nodeOf.get(to) as number,
        label,
      })),
      footnote:
        size > MOST_STATES
          ? `${drawn.size} of ${formatCount(size)} states, near the end of the run.`
          : undefined,
    },
    at: (state, moves) => ({
      tokens: nodeOf.has(state) ? [[nodeOf.get(state) as number, 1]] : [],
      enabled: moves.flatMap(([move, event]) => {
        const arc = edges.findIndex((edge) => edge.from === state && edge.move === move);
        return arc < 0 ? [] : [{ arc, event }];
      }),
    }),
  };
}

/** A move is a symbol. */
export function automatonPicture(title: string, automaton: Automaton, visited: number[]): NetPicture<number> {
  const { symbols, inputs, outputs, accepting } = automaton;
  const spell = (name: string): string =>
    !inputs.has(name) ? `${name}!` : outputs.has(name) ? `!${name}?` : `${name}?`;
  const edgesOf = (state: number): Edge[] =>
    symbols
      .map((name, move) => ({ move, label: spell(name), to: after(automaton, state, move) }))
      .filter(({ to }) => to !== NO_STATE);
  const isClosed = !accepting.includes(0);
  const nameOf = (state: number): string => `${state}${isClosed || !accepting[state] ? "" : " ✓"}`;
  return statesPicture(title, automaton.size, edgesOf, nameOf, visited);
}

/**
 * The nodes in an order in which a token could first reach them, which the layout follows from the top down. `needsAll`
 * says whether a node waits for all that lead to it.
 */
export function inOrderOfFlow(
  count: number,
  arcs: NetView["arcs"],
  marked: number[],
  needsAll: (node: number) => boolean,
): number[] {
  const leaving = groupBy(arcs, ({ from }) => from);
  const waiting = range(count).map(() => 0);
  for (const { to } of arcs) waiting[to]++;
  const order = new Set<number>();
  // What is never reached comes last.
  for (const seeds of [marked, ...range(count).map((node) => [node])]) {
    const added = new Set(seeds.filter((node) => !order.has(node)));
    for (const node of added) {
      order.add(node);
      for (const { to } of leaving.get(node) ?? [])
        if ((--waiting[to] === 0 || !needsAll(to)) && !order.has(to)) added.add(to);
    }
  }
  return [...order];
}

/** Returns the new number of each node too. None if it is too large to draw. */
export function ordered(view: NetView, order: number[]): { view: NetView; numberOf: number[] } | undefined {
  if (view.nodes.filter((node) => !node.isImplicit).length > MOST_NODES) return undefined;
  const numberOf: number[] = [];
  order.forEach((node, number) => (numberOf[node] = number));
  const arcs = view.arcs.map((arc) => ({ ...arc, from: numberOf[arc.from], to: numberOf[arc.to] }));
  return { view: { ...view, nodes: order.map((node) => view.nodes[node]), arcs }, numberOf };
}

/** A move is a transition. */
export function stgPicture(
  title: string,
  game: TokenGame,
  visited: Int32Array[],
): NetPicture<Int32Array> | undefined {
  const { places, transitions, signals, marking, isStateGraph } = game.stg;
  if (isStateGraph) {
    const leaving = groupBy(transitions.keys(), (move) => [...transitions[move].from][0]);
    const edgesOf = (place: number): Edge[] =>
      (leaving.get(place) ?? []).map((move) => ({
        move,
        label: transitions[move].label,
        to: [...transitions[move].to][0],
      }));
    const picture = statesPicture(
      title,
      places.length,
      edgesOf,
      (place) => places[place],
      visited.map(([place]) => place),
    );
    return { view: picture.view, at: ([place], moves) => picture.at(place, moves) };
  }
  const nodes: NetNode[] = [
    ...places.map((label): NetNode => ({
      kind: "place",
      label,
      ...(isImplicit(label) && { isImplicit: true }),
    })),
    ...transitions.map(({ label, signal }): NetNode => ({
      kind: "transition",
      label,
      role: signals[signal].kind,
    })),
  ];
  const arcs = transitions.flatMap(({ from, to }, transition) => [
    ...[...from].map((place) => ({ from: place, to: places.length + transition })),
    ...[...to].map((place) => ({ from: places.length + transition, to: place })),
  ]);
  const footnote = "Inputs are red and underlined, outputs blue, and internal signals green.";
  const drawn = ordered(
    { title, nodes, arcs, footnote },
    inOrderOfFlow(nodes.length, arcs, [...marking.keys()], (node) => node >= places.length),
  );
  if (!drawn) return undefined;
  const { view, numberOf } = drawn;
  return {
    view,
    at: (state, moves, fired) => ({
      tokens: range(places.length)
        .map((place): [number, number] => [numberOf[place], game.tokensOn(state, place)])
        .filter(([, count]) => count > 0),
      enabled: moves.map(([transition, event]) => ({ node: numberOf[places.length + transition], event })),
      lit: fired === undefined ? [] : [numberOf[places.length + fired]],
    }),
  };
}
