/** What a script asks of a process. */
import type { Budget } from "../../engines/budget.ts";
import { StateGraph } from "../../engines/explorer/graph.ts";
import { ERROR, GOAL, type Process, REJECT, statesAlong, step } from "./process.ts";

export interface Listing {
  actions: number;
  states: number;
  edges: number;
  text: string;
}

/** The letters and the code of each kind: accessible is `s` and 4, acceptable is `t` and 2. */
const TYPES: Record<number, [letters: string, code: number]> = {
  [GOAL]: ["st", 6],
  [REJECT]: ["s", 4],
  [ERROR]: ["t", 2],
};
/** On the heap, for each edge of a listing. */
const BYTES_OF_AN_EDGE = 64;

/** It emits a successor for each action, in order, unless that can reach none of the `wanted` kinds. */
function graphOf(
  process: Process,
  root: Int32Array,
  budget: Budget,
  wanted = GOAL | REJECT | ERROR,
): StateGraph {
  const moves = process.actions.map((action) => process.movesOf(action, 0));
  const outlook = process.outlookAt(0);
  const next = new Int32Array(root.length);
  return new StateGraph(
    {
      words: root.length,
      expand(state, emit) {
        for (const own of moves) {
          for (let word = 0; word < next.length; word++) next[word] = state[word];
          for (const move of own) move(next);
          if (outlook(next) & wanted) emit(next);
        }
      },
    },
    [root],
    budget,
  );
}

/** A shortest word that is a reject; none if the process is robust. */
export function rejectOf(process: Process, budget: Budget): string[] | undefined {
  const [graph, kindOf] = [graphOf(process, process.start, budget, REJECT), process.kindAt(0)];
  const found = graph.find((state) => kindOf(state) === REJECT);
  if (found === undefined) return undefined;
  const run = graph.runTo(found);
  return run
    .slice(1)
    .map(
      (next, index) =>
        process.actions.find((action) => step(process, run[index], action).join() === next.join()) as string,
    );
}

/** A table keeps its own numbers. The states of any other process are numbered breadth first. */
export function numbersAlong(process: Process, word: string[], budget: Budget): number[] {
  const graph = graphOf(process, process.start, budget);
  return statesAlong(process, word).map((state) => {
    if (process.numberOf) return process.numberOf(state);
    graph.find(() => graph.states.find(state) >= 0);
    return graph.states.find(state);
  });
}

export function typesAlong(process: Process, word: string[]): number[] {
  const kindOf = process.kindAt(0);
  return statesAlong(process, word).map(
    (state) => TYPES[kindOf(state)][1] + Number(state.join() === process.start.join()),
  );
}

export function trapsAlong(process: Process, word: string[], budget: Budget): number[] {
  const kindOf = process.kindAt(0);
  return statesAlong(process, word).map((root) => {
    const kind = kindOf(root);
    const other = graphOf(process, root, budget, ~kind).find((state) => kindOf(state) !== kind);
    return other === undefined ? TYPES[kind][1] : 0;
  });
}

export function listingOf(process: Process, budget: Budget): Listing {
  const { actions } = process;
  const bytes = budget.bytes / (1 + (BYTES_OF_AN_EDGE * actions.length) / 48);
  const [graph, kindOf] = [graphOf(process, process.start, { ...budget, bytes }), process.kindAt(0)];
  graph.explore();
  const numberOf = (index: number): number => process.numberOf?.(graph.states.read(index)) ?? index;
  const [states, rows] = [[] as string[], [] as string[]];
  for (let index = 0; index < graph.size; index++) {
    const edges: string[] = [];
    graph.successors(index, (target) => edges.push(`${actions[edges.length]} ${numberOf(target)}`));
    states.push(`${numberOf(index)} ${TYPES[kindOf(graph.states.read(index))][0]}${index === 0 ? "i" : ""}`);
    rows.push(`  from ${numberOf(index)}: ${edges.join(", ")}`);
  }
  const counts = { actions: actions.length, states: graph.size, edges: graph.size * actions.length };
  const lines = [
    `${counts.actions} actions; ${counts.states} states; ${counts.edges} edges;`,
    `actions: ${actions.join(", ")};`,
    `states: ${states.join(", ")};`,
    "edges:",
    `${rows.join(";\n")}.`,
  ];
  return { ...counts, text: lines.join("\n") };
}
