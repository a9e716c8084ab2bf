/** A state graph as shapes, for reports and saved pictures. The window's canvas takes its styles from here too. */
import type { StateGraphView, StateKind } from "../../analysis/run-view.ts";
import {
  arrowAt,
  type Paint,
  path,
  type Point,
  polyline,
  rect,
  leavingPoint,
  stepsOfCurve,
  type Scene,
  type Shape,
  stepsThrough,
  text,
  textWidth,
} from "../scene.ts";
import {
  boundsOf,
  captionOf,
  controlOf,
  DIGIT_WIDTH,
  LABEL_SIZE,
  type PlacedState,
  placeGraph,
  STATE_HEIGHT,
} from "./layout.ts";

export interface StateStyle extends Required<Paint> {
  name: string;
  outline: "plain" | "double" | "dashed" | "hexagon";
}

/** Each differs in its outline too, and not only in colour. */
export const STATE_STYLES: Record<StateKind, StateStyle> = {
  stable: { name: "Stable", outline: "double", fill: "good-soft", stroke: "good" },
  passing: { name: "Passing", outline: "plain", fill: "panel", stroke: "edge" },
  unstable: { name: "Unstable", outline: "plain", fill: "panel", stroke: "edge" },
  transient: { name: "On a transient cycle", outline: "dashed", fill: "panel", stroke: "violet" },
  oscillating: { name: "Oscillating", outline: "hexagon", fill: "warning-soft", stroke: "warning" },
};

export const EDGE_LABEL_SIZE = 9;
/** In a busier graph only the steps of the run are labelled. */
export const MOST_EDGES_LABELLED = 60;

const [MARGIN, TIP, LEGEND_ROW] = [12, 7, 18];

export function outlineOf(
  { outline, fill, stroke }: StateStyle,
  { x, y, width }: Omit<PlacedState, "layer">,
  height = STATE_HEIGHT,
): Shape[] {
  const box = { x: x - width / 2, y: y - height / 2, width, height };
  if (outline === "hexagon") {
    const [left, right, top, bottom, tip] = [
      box.x,
      box.x + width,
      box.y,
      box.y + height,
      (TIP * height) / STATE_HEIGHT,
    ];
    const corners: Point[] = [
      [left, y],
      [left + tip, top],
      [right - tip, top],
      [right, y],
      [right - tip, bottom],
      [left + tip, bottom],
    ];
    return [path(`${stepsThrough(corners)}Z`, { fill, stroke }, 1.25)];
  }
  const shape = rect(box, { fill, stroke }, height / 5, outline === "dashed" ? 1.5 : 1);
  if (outline === "dashed") shape.attributes["stroke-dasharray"] = "4 2";
  const inner = { x: box.x + 2, y: box.y + 2, width: width - 4, height: height - 4 };
  return outline === "double" ? [shape, rect(inner, { stroke }, height / 8)] : [shape];
}

/** The steps of a run as pairs of nodes, in the form "from to". */
export function stepsAlong(run: (number | undefined)[]): Set<string> {
  return new Set(run.slice(1).map((to, step) => `${run[step]} ${to}`));
}

/** The states nearest to the end of a run, if there are more than `most`. Returns the run in their numbers too. */
export function excerptOf(
  view: StateGraphView,
  run: (number | undefined)[],
  most: number,
): [StateGraphView, (number | undefined)[]] {
  if (view.nodes.length <= most) return [view, run];
  const core = new Set(run.slice(-most / 3).filter((node) => node !== undefined));
  const kept = new Set(core);
  for (const { from, to } of view.edges) if (kept.size < most && core.has(from)) kept.add(to);
  const numbers = new Map([...kept].map((node, number) => [node, number]));
  const hidden = view.nodes.map((node) => node.hidden);
  const edges = view.edges.flatMap((edge) => {
    const [from, to] = [numbers.get(edge.from), numbers.get(edge.to)];
    if (to === undefined) hidden[edge.from]++;
    return from === undefined || to === undefined ? [] : [{ ...edge, from, to }];
  });
  const nodes = [...kept].map((node) => ({ ...view.nodes[node], hidden: hidden[node] }));
  return [
    {
      ...view,
      nodes,
      edges,
      footnote: `${view.footnote} Only the states near the end of the run are drawn.`,
    },
    run.map((node) => numbers.get(node ?? -1)),
  ];
}

/** `run` has the node of each step, and `cursor` is the node to mark. A click on a node chooses its item. */
export function stateGraphScene(
  view: StateGraphView,
  run: (number | undefined)[],
  cursor: number | undefined,
  items: string[] = [],
): Scene {
  const { states, bends } = placeGraph(view);
  const bounds = boundsOf(view, { states, bends });
  for (const state of states) [state.x, state.y] = [state.x - bounds.x, state.y - bounds.y];

  const [shapes, labels, taken] = [[] as Shape[], [] as Shape[], stepsAlong(run)];
  view.edges.forEach(({ from, to, label, violates }, edge) => {
    const isTaken = taken.has(`${from} ${to}`);
    const stroke = violates ? "bad" : isTaken ? "accent" : "edge";
    const control = controlOf(states[from], states[to], bends[edge]);
    const [start, end] = [states[from], states[to]].map(({ x, y, width }) =>
      leavingPoint([x, y], width, STATE_HEIGHT, control),
    );
    const line = path(stepsOfCurve(start, control, end), { stroke }, isTaken ? 2.25 : 0.9);
    if (violates) line.attributes["stroke-dasharray"] = "4 3";
    shapes.push(line, arrowAt(end, control, { fill: stroke, stroke }));
    if (!isTaken && view.edges.length > MOST_EDGES_LABELLED) return;
    const [x, y] = [0, 1].map((axis) => (start[axis] + 2 * control[axis] + end[axis]) / 4);
    const width = textWidth(label, EDGE_LABEL_SIZE);
    labels.push(
      rect({ x: x - width / 2, y: y - 5, width, height: 10 }, { fill: "surface" }),
      text(x, y, label, { size: EDGE_LABEL_SIZE, anchor: "middle", fill: "muted" }),
    );
  });
  for (const label of labels) shapes.push(label);
  view.nodes.forEach((node, index) => {
    const { x, y, width } = states[index];
    const caption = captionOf(node);
    const first = x - (caption.length * DIGIT_WIDTH) / 2;
    const fill = node.violates ? "bad" : "text";
    if (index === cursor)
      shapes.push(
        rect(
          { x: x - width / 2 - 4, y: y - STATE_HEIGHT / 2 - 4, width: width + 8, height: STATE_HEIGHT + 8 },
          { stroke: "accent" },
          7,
          2,
        ),
      );
    shapes.push(
      ...outlineOf(STATE_STYLES[node.kind], states[index]),
      text(first, y, caption, { size: LABEL_SIZE, mono: true, fill }),
      ...node.excited.map((place) =>
        polyline(
          [
            [first + place * DIGIT_WIDTH + 0.5, y + 6.5],
            [first + (place + 1) * DIGIT_WIDTH - 0.5, y + 6.5],
          ],
          fill,
        ),
      ),
    );
  });

  let { height } = bounds;
  const addToLegend = (name: string, ...sample: Shape[]): void => {
    shapes.push(...sample, text(MARGIN + 26, height + 6, name, { size: 10, fill: "muted" }));
    height += LEGEND_ROW;
  };
  for (const kind of new Set(view.nodes.map((node) => node.kind)))
    addToLegend(
      STATE_STYLES[kind].name,
      ...outlineOf(STATE_STYLES[kind], { x: MARGIN + 10, y: height + 6, width: 20 }, 12),
    );
  if (view.nodes.some(({ violates }) => violates))
    addToLegend(
      "A step withdraws a move",
      text(MARGIN + 10, height + 6, "!", { anchor: "middle", bold: true, fill: "bad" }),
    );
  const targets = items.map((item, node) => {
    const [{ x, y, width }, { label, kind }] = [states[node], view.nodes[node]];
    const box = { x: x - width / 2, y: y - STATE_HEIGHT / 2, width, height: STATE_HEIGHT };
    return { ...box, label: `${label}: ${STATE_STYLES[kind].name.toLowerCase()}`, selects: { item } };
  });
  return { title: view.title, width: Math.max(bounds.width, 180), height, shapes, targets };
}
