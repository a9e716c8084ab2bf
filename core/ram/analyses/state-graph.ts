/** The state graph of a few cells, with a layer for each number of ones. */
import type { GraphView } from "../../analysis/views.ts";
import { countBits } from "../../engines/bits.ts";
import { groupBy } from "../../engines/combinatorics.ts";

export const MOST_DRAWN_CELLS = 5;
const [NODE_PITCH, LAYER_PITCH] = [118, 92];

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
  const layers = groupBy(states, (state) => countBits(parseInt(state, 2)));
  // Five cells have ten states in a layer, which must still fit on a page.
  const pitch = states.length > 16 ? 72 : NODE_PITCH;
  const nodes = states.map((label) => {
    const layer = countBits(parseInt(label, 2));
    const peers = layers.get(layer) as string[];
    return { label, x: pitch * (peers.indexOf(label) - (peers.length - 1) / 2), y: LAYER_PITCH * layer };
  });
  const used = [...new Set(arcs.flatMap(({ series }) => series ?? []))].sort((one, other) => one - other);
  return {
    type: "graph",
    title,
    nodes,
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
