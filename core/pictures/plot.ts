import { scaleLinear, scaleLog } from "d3-scale";
import { formatCount, formatDecimal, formatPercent } from "../analysis/format.ts";
import type { PlotView } from "../analysis/views.ts";
import { clip } from "../text/names.ts";
import { type Box, circle, type Point, polyline, type Scene, type Shape, text, textWidth } from "./scene.ts";

type Series = PlotView["series"][number];

const MARGIN = { left: 56, right: 24, top: 22, bottom: 38 };
const HEIGHT = { plain: 190, labelled: 310 };
/** How far below 100% the axis may start. Each divides into four round steps. */
const Y_SPANS = [1, 2, 4, 8, 20, 40, 60, 80];
const LABEL_SIZE = 10;
const LONGEST_LABEL = 24;
/** A line of more points is drawn without them. */
const MOST_MARKERS = 30;
/** Spots for a label that has no room beside its point. A line leads to it. */
const FAR_OFFSETS: Point[] = [
  [-14, -32],
  [14, 22],
  [-24, -46],
  [24, 36],
  [-34, -60],
  [34, 50],
];

function overlap(one: Box, other: Box): boolean {
  return (
    one.x < other.x + other.width &&
    other.x < one.x + one.width &&
    one.y < other.y + other.height &&
    other.y < one.y + one.height
  );
}

function around([x, y]: Point, radius: number): Box {
  return { x: x - radius, y: y - radius, width: 2 * radius, height: 2 * radius };
}

function marker(point: Point, { style }: Series): Shape {
  return circle(
    ...point,
    3.25,
    style === "points" ? { fill: "surface", stroke: "edge" } : { fill: "accent", stroke: "accent" },
  );
}

/** The first spot beside a point that is inside the plot and free. A label with none is left to the tooltip. */
function placeLabel([x, y]: Point, label: string, taken: Box[], bounds: Box): Box | undefined {
  const width = textWidth(label, LABEL_SIZE) * 0.95;
  const offsets: Point[] = [
    [-width - 3, -16],
    [-width - 7, -6],
    [7, -6],
    [-width / 2, -17],
    [-width / 2, 6],
    [4, 4],
    [4, -16],
    ...FAR_OFFSETS.map(([right, down]): Point => [right - width / 2, down]),
  ];
  return offsets
    .map(([right, down]) => ({ x: x + right, y: y + down, width, height: 11 }))
    .find(
      (box) =>
        box.x > bounds.x &&
        box.y >= 0 &&
        box.y + box.height < bounds.y + bounds.height &&
        box.x + width < bounds.x + bounds.width + MARGIN.right &&
        !taken.some((other) => overlap(box, other)),
    );
}

function legend(series: Series[], frame: Box): Shape[] {
  return series.flatMap((item, index) => {
    const point: Point = [frame.x + frame.width - 90, frame.y + frame.height - 14 - 16 * index];
    return [marker(point, item), text(point[0] + 10, point[1], item.name, { fill: "muted" })];
  });
}

export function plotScene(view: PlotView, width: number): Scene {
  const series = view.series
    .map((item) => ({ ...item, points: item.points.filter(({ x }) => x > 0 || !view.logarithmic) }))
    .filter(({ points }) => points.length > 0);
  const height = series.some(({ labelled }) => labelled) ? HEIGHT.labelled : HEIGHT.plain;
  const frame = {
    x: MARGIN.left,
    y: MARGIN.top,
    width: width - MARGIN.left - MARGIN.right,
    height: height - MARGIN.top - MARGIN.bottom,
  };
  const [right, bottom] = [frame.x + frame.width, frame.y + frame.height];
  const all = series.flatMap(({ points }) => points);
  const largest = all.reduce((most, { x }) => Math.max(most, x), 1);
  const [leastX, leastY] = (["x", "y"] as const).map((axis) =>
    view.fitted ? all.reduce((least, point) => Math.min(least, point[axis]), Infinity) : 0,
  );
  const toX = view.logarithmic
    ? scaleLog([1, largest], [frame.x, right])
    : view.fitted
      ? scaleLinear([leastX - 0.5, largest + 0.5], [frame.x, right])
      : scaleLinear([0, largest], [frame.x, right]).nice();
  const ticks = view.logarithmic
    ? Array.from(String(Math.floor(largest)), (_, power) => 10 ** power)
    : toX.ticks(Math.max(2, frame.width / 70)).filter(Number.isInteger);
  const span = Y_SPANS.find((wide) => 100 - wide < leastY) ?? 100;
  const toY = scaleLinear([100 - span, 100], [bottom, frame.y]);

  const scene: Scene = { title: view.title, width, height, shapes: [], targets: [] };
  const { shapes } = scene;
  for (const tick of [4, 3, 2, 1, 0].map((quarters) => 100 - (quarters * span) / 4)) {
    shapes.push(
      polyline(
        [
          [frame.x, toY(tick)],
          [right, toY(tick)],
        ],
        tick === 100 - span ? "edge" : "line",
      ),
    );
    shapes.push(text(frame.x - 6, toY(tick), `${tick}%`, { anchor: "end", fill: "muted", size: LABEL_SIZE }));
  }
  for (const tick of ticks) {
    shapes.push(
      polyline(
        [
          [toX(tick), bottom],
          [toX(tick), bottom + 4],
        ],
        "edge",
      ),
    );
    shapes.push(
      text(toX(tick), bottom + 12, formatCount(tick), { anchor: "middle", fill: "muted", size: LABEL_SIZE }),
    );
  }
  shapes.push(text(frame.x + frame.width / 2, height - 9, view.xLabel, { anchor: "middle", fill: "muted" }));
  shapes.push(
    text(8, frame.y + frame.height / 2, view.yLabel, { anchor: "middle", fill: "muted", upright: true }),
  );

  const placed = series.map(({ points }) => points.map(({ x, y }): Point => [toX(x), toY(y)]));
  const taken = placed.flat().map((point) => around(point, 4));
  series.forEach((item, index) => {
    const points = placed[index];
    const path = points.flatMap((point, step): Point[] =>
      item.style === "steps" && step > 0 ? [[point[0], points[step - 1][1]], point] : [point],
    );
    if (item.style !== "points") shapes.push(polyline(path, "accent", 1.5));
    for (let step = 1; item.style === "steps" && step < path.length; step++) {
      const [[fromX, fromY], [toPointX, toPointY]] = [path[step - 1], path[step]];
      taken.push({
        x: fromX - 1,
        y: Math.min(fromY, toPointY) - 1,
        width: toPointX - fromX + 2,
        height: Math.abs(toPointY - fromY) + 2,
      });
    }
    item.points.forEach(({ label, x, y, selects }, step) => {
      if (item.style !== "line" || points.length <= MOST_MARKERS) shapes.push(marker(points[step], item));
      scene.targets.push({
        ...around(points[step], 7),
        label: `${label}: ${formatPercent(y)} at ${formatDecimal(x)}`,
        selects,
      });
    });
  });
  // The last series is the one in front, so its labels get the first choice.
  for (const [index, item] of [...series.entries()].reverse()) {
    for (const [step, point] of item.labelled ? item.points.entries() : []) {
      const label = clip(point.label, LONGEST_LABEL);
      const box = placeLabel(placed[index][step], label, taken, frame);
      if (!box) continue;
      taken.push(box);
      const [x, y] = placed[index][step];
      if (Math.abs(box.y - y) > 20) {
        const isAbove = box.y < y;
        shapes.push(
          polyline(
            [
              [x, y + (isAbove ? -4 : 4)],
              [box.x + box.width / 2, box.y + (isAbove ? box.height : 0)],
            ],
            "edge",
            0.5,
          ),
        );
      }
      shapes.push(
        text(box.x + box.width / 2, box.y + box.height / 2, label, {
          anchor: "middle",
          size: LABEL_SIZE,
          fill: item.style === "points" ? "muted" : "text",
        }),
      );
    }
  }
  if (series.length > 1) shapes.push(...legend(series, frame));
  return scene;
}
