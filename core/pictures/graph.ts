/** A small graph whose nodes are placed, with its edges coloured by series. The window's canvas takes its looks from here. */
import type { GraphView } from "../analysis/views.ts";
import { clip } from "../text/names.ts";
import {
  arrowAt,
  leavingPoint,
  path,
  type Point,
  polyline,
  rect,
  type Scene,
  type Shape,
  stepsOfCurve,
  text,
  textWidth,
} from "./scene.ts";
import type { Colour } from "./theme.ts";

export const NODE_HEIGHT = 22;
/** How far the middle of an edge's control lies to its right, so that two opposite edges part. */
export const BEND = 16;
const SERIES_COLOURS: Colour[] = ["accent", "good", "violet", "warning", "text", "edge"];
const [MARGIN, LEGEND_ROW] = [44, 17];

/** Colours repeat, so an edge also has a label. One of no series is missing. */
export function edgeColour(series: number | undefined): Colour {
  return series === undefined ? "bad" : SERIES_COLOURS[series % SERIES_COLOURS.length];
}

export function nodeWidth(label: string): number {
  return textWidth(label) + 14;
}

export function graphScene({ title, nodes, edges, series }: GraphView): Scene {
  const leftmost = Math.min(...nodes.map(({ x }) => x));
  const points = nodes.map(({ x, y }): Point => [x - leftmost + MARGIN, y + NODE_HEIGHT]);
  const labels: Shape[] = [];
  const lines = edges.flatMap(({ from, to, series: own, label }) => {
    const [[fromX, fromY], [toX, toY]] = [points[from], points[to]];
    const length = Math.hypot(toX - fromX, toY - fromY);
    const control: Point = [
      (fromX + toX) / 2 - (BEND * (toY - fromY)) / length,
      (fromY + toY) / 2 + (BEND * (toX - fromX)) / length,
    ];
    const [start, end] = [from, to].map((node) =>
      leavingPoint(points[node], nodeWidth(nodes[node].label), NODE_HEIGHT, control),
    );
    const stroke = edgeColour(own);
    const line = path(stepsOfCurve(start, control, end), { stroke }, own === undefined ? 1 : 1.6);
    if (own === undefined) line.attributes["stroke-dasharray"] = "4 3";
    // Near its start, since edges cross in their middles.
    const [x, y] = [0, 1].map((axis) => 0.49 * start[axis] + 0.42 * control[axis] + 0.09 * end[axis]);
    labels.push(
      rect(
        { x: x - textWidth(label, 9) / 2, y: y - 5, width: textWidth(label, 9), height: 10 },
        { fill: "surface" },
      ),
      text(x, y, label, { size: 9, anchor: "middle", fill: stroke, bold: true }),
    );
    return [line, arrowAt(end, control, { fill: stroke, stroke })];
  });
  const boxes = nodes.flatMap(({ label }, node) => {
    const [x, y] = points[node];
    return [
      rect(
        { x: x - nodeWidth(label) / 2, y: y - NODE_HEIGHT / 2, width: nodeWidth(label), height: NODE_HEIGHT },
        { fill: "panel", stroke: "edge" },
        4,
      ),
      text(x, y, label, { anchor: "middle", mono: true }),
    ];
  });
  const right = Math.max(...points.map(([x]) => x)) + MARGIN + 10;
  const legend = series.flatMap((name, row) => {
    const y = NODE_HEIGHT + row * LEGEND_ROW;
    return [
      polyline(
        [
          [right, y],
          [right + 16, y],
        ],
        edgeColour(row),
        2,
      ),
      text(right + 22, y, clip(name, 26)),
    ];
  });
  const height = Math.max(...points.map(([, y]) => y), series.length * LEGEND_ROW) + NODE_HEIGHT;
  return {
    title,
    width: right + 200,
    height,
    shapes: [...lines, ...labels, ...boxes, ...legend],
    targets: [],
  };
}
