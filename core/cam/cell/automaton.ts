/** The Mealy automaton of a cell, from simulating each operation in each state. */
import type { GraphView } from "../../analysis/views.ts";
import { groupBy } from "../../engines/combinatorics.ts";
import { CELL_OPERATIONS, type CellOperation, type LineFault, runCell, type Settled } from "./lines.ts";

export interface Transition {
  state: 0 | 1;
  operation: CellOperation;
  next: Settled;
  response: Settled | null;
  /** Whether a good cell has another next state or response. */
  differs: boolean;
}

export function transitionsOf(fault?: LineFault): Transition[] {
  return ([0, 1] as const).flatMap((state) =>
    CELL_OPERATIONS.map((operation) => {
      const [{ next, response }, good] = [runCell(operation, state, fault), runCell(operation, state)];
      return { state, operation, next, response, differs: next !== good.next || response !== good.response };
    }),
  );
}

const SERIES = ["Write", "Read", "Compare", "✗ Faulty"];
const STATES = [
  { label: "Holds 0", x: -130, y: 130 },
  { label: "Holds 1", x: 130, y: 130 },
  { label: "Holds ?", x: 0, y: 300 },
];
const UNSETTLED = 2;
/** By series, where the operations that keep state 0 stand. Those of state 1 are the mirror image. */
const LOOPS = [
  { x: -245, y: 85 },
  { x: -245, y: 175 },
  { x: -110, y: 20 },
  { x: -160, y: 240 },
];

function seriesOf({ operation, differs }: Transition): number {
  return differs ? SERIES.length - 1 : "wrc".indexOf(operation[0]);
}

function labelOf({ operation, response }: Transition): string {
  return response === null ? operation : `${operation}/${response}`;
}

function placeOf(transition: Transition): { x: number; y: number } {
  const { state, next, differs } = transition;
  const side = state === 0 ? 1 : -1;
  if (next === String(state))
    return { ...LOOPS[seriesOf(transition)], x: side * LOOPS[seriesOf(transition)].x };
  if (next === "?") return { x: -side * 62, y: 230 };
  return { x: 0, y: 130 - side * (differs ? 20 : 62) };
}

/** An arrow's operations stand in a box on its way, which also lets it return to its own state. */
export function automatonGraph(fault?: LineFault): GraphView {
  const transitions = transitionsOf(fault);
  const isMetastable = transitions.some(({ next }) => next === "?");
  const nodes = STATES.slice(0, isMetastable ? undefined : UNSETTLED);
  const edges: GraphView["edges"] = [];
  const arrows = groupBy(transitions, (each) => `${each.state} ${each.next} ${seriesOf(each)}`);
  for (const arrow of arrows.values()) {
    const [{ state, next, differs }] = arrow;
    const series = seriesOf(arrow[0]);
    const label = [...(differs ? ["✗"] : []), ...arrow.map(labelOf)].join(" ");
    const box = nodes.push({ label, ...placeOf(arrow[0]) }) - 1;
    edges.push({ from: state, to: box, series, label: "" });
    edges.push({ from: box, to: next === "?" ? UNSETTLED : Number(next), series, label: "" });
  }
  const notes = ["A box on an arrow lists operation/response."];
  if (transitions.some(({ differs }) => differs)) notes.push("✗ marks what a good cell does otherwise.");
  else if (fault)
    notes.push("A single cell with this fault behaves as a good one; it takes a second word to show it.");
  if (isMetastable) notes.push("A cell that holds ? settles at 0 or 1, and goes on from there.");
  return {
    type: "graph",
    title: fault ? `The automaton of a cell with ${fault}` : "The automaton of a good cell",
    nodes,
    series: SERIES.slice(0, Math.max(...transitions.map(seriesOf)) + 1),
    edges,
    footnote: notes.join(" "),
  };
}
