/** The state graph of a few cells, with a layer for each number of ones. */
import type { GraphView } from "../../analysis/views.ts";
import { cubeNodes } from "../../memory/cube-layout.ts";

export const MOST_DRAWN_CELLS = 5;

/** States have a digit for each cell. An arc with no series is missing. */
export interface DrawnArc {
  from: string;
  to: string;
  series: number | undefined;
  label: string;
}

export function spellState(state: number, cellCount: number): string {
  return [...state.toString(2).padStart(cellCount, "0")].reverse().join("");
}

export function stateGraph(
  title: string,
  arcs: DrawnArc[],
  nameOf: (series: number) => string,
  footnote: string,
): GraphView {
  const states = [...new Set(arcs.map(({ from }) => from))].sort().reverse();
  const used = [...new Set(arcs.flatMap(({ series }) => series ?? []))].sort((one, other) => one - other);
  return {
    type: "graph",
    title,
    nodes: cubeNodes(states),
    series: used.map(nameOf),
    edges: arcs.map(({ from, to, series, label }) => ({
      from: states.indexOf(from),
      to: states.indexOf(to),
      series: series === undefined ? undefined : used.indexOf(series),
      label,
    })),
    footnote,
  };
}
