/** Several quantities against one, on logarithmic axes. Each line is named at its end, so colour is not the only key. */
import { scaleLog } from "d3-scale";
import { formatCount } from "../analysis/format.ts";
import type { LinesView } from "../analysis/views.ts";
import { clip } from "../text/names.ts";
import { circle, type Point, polyline, type Scene, text, textWidth } from "./scene.ts";
import type { Colour } from "./theme.ts";

const COLOURS: Colour[] = ["accent", "bad", "good", "violet", "warning", "muted"];
const MARGIN = { left: 58, top: 10, bottom: 38 };
const [LEAST_HEIGHT, NAME_ROW, LONGEST_NAME] = [220, 13, 22];
const TICK = { fill: "muted", size: 10 } as const;

function inShort(value: number): string {
  const thousands = Math.min(Math.floor((String(value).length - 1) / 3), 4);
  return formatCount(value / 1000 ** thousands) + ["", "k", "M", "G", "T"][thousands];
}

/** Round values from the last that is not above `least` to the first that is above `most`. */
function ticksOver(least: number, most: number): number[] {
  const leads = most / least > 1000 ? [1] : [1, 2, 5];
  const ticks = Array.from({ length: 20 }, (_, power) => leads.map((lead) => lead * 10 ** power)).flat();
  return ticks.slice(
    ticks.findLastIndex((tick) => tick <= least),
    ticks.findIndex((tick) => tick > most) + 1,
  );
}

/** Moves heights, in ascending order, apart until each has a row, and none is below `lowest`. */
function spread(heights: number[], lowest: number): number[] {
  const placed = [...heights];
  for (let index = 1; index < placed.length; index++)
    placed[index] = Math.max(placed[index], placed[index - 1] + NAME_ROW);
  return placed.map((height, index) => Math.min(height, lowest - (placed.length - 1 - index) * NAME_ROW));
}

export function linesScene({ title, xLabel, yLabel, series: given }: LinesView, width: number): Scene {
  const series = given
    .map(({ name, points }, index) => ({
      name,
      colour: COLOURS[index % COLOURS.length],
      points: points.filter(([, y]) => y >= 1),
    }))
    .filter(({ points }) => points.length > 0);
  const height = Math.max(LEAST_HEIGHT, series.length * NAME_ROW + MARGIN.top + MARGIN.bottom);
  const scene: Scene = { title, width, height: series.length > 0 ? height : 0, shapes: [], targets: [] };
  if (series.length === 0) return scene;
  const { shapes } = scene;
  const right = width - 18 - Math.max(...series.map(({ name }) => textWidth(clip(name, LONGEST_NAME))));
  const bottom = height - MARGIN.bottom;
  const all = series.flatMap(({ points }) => points);
  const xs = [...new Set(all.map(([x]) => x))].sort((one, other) => one - other);
  const ys = all.map(([, y]) => y);
  const ticks = ticksOver(Math.min(...ys), Math.max(...ys));
  const toX = scaleLog([xs[0], xs[xs.length - 1]], [MARGIN.left + 8, right]);
  const toY = scaleLog([ticks[0], ticks[ticks.length - 1]], [bottom, MARGIN.top]);

  for (const tick of ticks) {
    const y = toY(tick);
    shapes.push(
      polyline(
        [
          [MARGIN.left, y],
          [right, y],
        ],
        tick === ticks[0] ? "edge" : "line",
      ),
      text(MARGIN.left - 6, y, inShort(tick), { ...TICK, anchor: "end" }),
    );
  }
  let free = 0;
  for (const x of xs) {
    const half = textWidth(formatCount(x), TICK.size) / 2 + 3;
    shapes.push(
      polyline(
        [
          [toX(x), bottom],
          [toX(x), bottom + 4],
        ],
        "edge",
      ),
    );
    if (toX(x) - half < free) continue;
    shapes.push(text(toX(x), bottom + 12, formatCount(x), { ...TICK, anchor: "middle" }));
    free = toX(x) + half;
  }
  shapes.push(
    text((MARGIN.left + right) / 2, height - 9, xLabel, { anchor: "middle", fill: "muted" }),
    text(8, (MARGIN.top + bottom) / 2, yLabel, { anchor: "middle", fill: "muted", upright: true }),
  );

  const ends = series.map(({ name, colour, points }) => {
    const placed = points.map(([x, y]): Point => [toX(x), toY(y)]);
    shapes.push(
      polyline(placed, colour, 1.5),
      ...placed.map((point) => circle(...point, 2.25, { fill: colour })),
    );
    placed.forEach(([x, y], index) => {
      const label = `${name}: ${formatCount(points[index][1])} at ${formatCount(points[index][0])}`;
      scene.targets.push({ x: x - 5, y: y - 5, width: 10, height: 10, label });
    });
    return { name, colour, end: placed[placed.length - 1] };
  });
  ends.sort((one, other) => one.end[1] - other.end[1]);
  const heights = spread(
    ends.map(({ end }) => end[1]),
    bottom,
  );
  ends.forEach(({ name, colour, end }, index) =>
    shapes.push(
      polyline([end, [right + 13, heights[index]]], colour, 0.5),
      text(right + 16, heights[index], clip(name, LONGEST_NAME), { fill: colour }),
    ),
  );
  return scene;
}
