/** Places a state graph in layers by distance from its start. It takes milliseconds on thousands of states, where ELK takes many seconds. */
import type { StateEdge, StateGraphView, StateNode } from "../../analysis/run-view.ts";
import { groupBy } from "../../engines/combinatorics.ts";
import type { Box, Point } from "../scene.ts";

export const STATE_HEIGHT = 22;
export const LABEL_SIZE = 11;
/** Of DejaVu Sans Mono. */
export const DIGIT_WIDTH = 0.602 * LABEL_SIZE;

const [LAYER_PITCH, GAP, PADDING, MARGIN] = [54, 22, 16, 12];
const SWEEPS = 4;

export interface PlacedState {
  /** Of its middle. */
  x: number;
  y: number;
  width: number;
  layer: number;
}

export interface GraphPlacement {
  states: PlacedState[];
  /** For each edge, how far its control point lies to the right of the straight line, looking along it. */
  bends: number[];
}

/** The label, with a mark if it violates and the count of its hidden successors. */
export function captionOf({ label, violates, hidden }: StateNode): string {
  return `${label || "·"}${violates ? " !" : ""}${hidden > 0 ? ` +${hidden > 999 ? "…" : hidden}` : ""}`;
}

/** A step of several events is as long as they are, so that it passes the states between. */
function depthsOf(count: number, edges: StateEdge[]): number[] {
  const leaving = groupBy(edges, ({ from }) => from);
  const depths = Array<number>(count).fill(Infinity);
  for (let root = 0; root >= 0; root = depths.indexOf(Infinity)) {
    depths[root] = 0;
    const queue = [root];
    for (const state of queue) {
      for (const { to, label } of leaving.get(state) ?? []) {
        const depth = depths[state] + label.split(" ").length;
        if (depth >= depths[to]) continue;
        depths[to] = depth;
        queue.push(to);
      }
    }
  }
  return depths;
}

/** Sorts each layer by where the neighbours of its states lie, downwards and upwards in turn. */
function untangle(layers: number[][], states: PlacedState[], edges: StateEdge[]): void {
  const neighbours = states.map((): number[] => []);
  for (const { from, to } of edges) {
    neighbours[from].push(to);
    neighbours[to].push(from);
  }
  const spread = (layer: number[]): void => {
    let left = -layer.reduce((sum, state) => sum + states[state].width + GAP, 0) / 2;
    for (const state of layer) {
      states[state].x = left + (states[state].width + GAP) / 2;
      left += states[state].width + GAP;
    }
  };
  layers.forEach(spread);
  for (let sweep = 0; sweep <= SWEEPS; sweep++) {
    const before = sweep % 2 === 0 ? -1 : 1;
    for (const layer of before < 0 ? layers : layers.toReversed()) {
      const wishes = new Map(
        layer.map((state) => {
          const near = neighbours[state].filter(
            (other) => states[other].layer === states[state].layer + before,
          );
          return [
            state,
            near.length > 0
              ? near.reduce((sum, other) => sum + states[other].x, 0) / near.length
              : states[state].x,
          ];
        }),
      );
      spread(layer.sort((one, other) => (wishes.get(one) as number) - (wishes.get(other) as number)));
    }
  }
}

export function placeGraph({ nodes, edges }: StateGraphView): GraphPlacement {
  const depths = depthsOf(nodes.length, edges);
  const layers = [...groupBy(nodes.keys(), (state) => depths[state])]
    .sort(([one], [other]) => one - other)
    .map(([, layer]) => layer);
  const states = nodes.map((node): PlacedState => ({
    x: 0,
    y: 0,
    layer: 0,
    width: captionOf(node).length * DIGIT_WIDTH + PADDING,
  }));
  let y = 0;
  layers.forEach((layer, index) => {
    // The edges between wide layers would otherwise lie almost flat.
    y +=
      index === 0 ? 0 : LAYER_PITCH + 6 * Math.max(0, Math.min(layer.length, layers[index - 1].length) - 3);
    for (const state of layer) Object.assign(states[state], { y, layer: index });
  });
  untangle(layers, states, edges);

  const pairs = new Set(edges.map(({ from, to }) => `${from} ${to}`));
  const bends = edges.map(({ from, to }) => {
    const [start, end] = [states[from], states[to]];
    const [span, across] = [Math.abs(end.layer - start.layer), Math.abs(end.x - start.x)];
    const width = Math.max(start.width, end.width);
    if (span === 0) return Math.min(2 * LAYER_PITCH, STATE_HEIGHT + across / 5);
    if (span === 1) return pairs.has(`${to} ${from}`) ? 24 : 0;
    if (across > 2 * width) return 24;
    // Round the layers between if they are narrow, and else only round the states in its own line.
    const first = Math.min(start.layer, end.layer) + 1;
    const widest = Math.max(
      ...layers.slice(first, first + Math.min(span - 1, 24)).map(({ length }) => length),
    );
    return (widest > 2 ? 1 : widest) * (width + GAP) + 2 * GAP + 6 * Math.min(span, 24);
  });
  return { states, bends };
}

/** The control point of a bent edge. */
export function controlOf(start: PlacedState, end: PlacedState, bend: number): Point {
  const share = bend / Math.hypot(end.x - start.x, end.y - start.y);
  return [
    (start.x + end.x) / 2 - share * (end.y - start.y),
    (start.y + end.y) / 2 + share * (end.x - start.x),
  ];
}

/** What holds every state and every edge with its label, with a margin. */
export function boundsOf({ edges }: StateGraphView, { states, bends }: GraphPlacement): Box {
  const [least, most] = [
    [Infinity, Infinity],
    [-Infinity, -Infinity],
  ];
  const include = (middle: Point, ...half: Point): void =>
    middle.forEach((place, axis) => {
      least[axis] = Math.min(least[axis], place - half[axis] - MARGIN);
      most[axis] = Math.max(most[axis], place + half[axis] + MARGIN);
    });
  for (const { x, y, width } of states) include([x, y], width / 2, STATE_HEIGHT / 2);
  edges.forEach(({ from, to }, edge) =>
    include(controlOf(states[from], states[to], bends[edge] / 2), GAP, 0),
  );
  return { x: least[0], y: least[1], width: most[0] - least[0], height: most[1] - least[1] };
}
