/** Bars, lines and steps on two axes. Lines differ in their dashes too, and not only in colour. */
import { scaleLinear, scaleLog } from "d3-scale";
import type { ChartView } from "../analysis/chart.ts";
import { formatCount } from "../analysis/format.ts";
import { circle, type Point, polyline, rect, type Scene, type Shape, text, textWidth } from "./scene.ts";
import type { Colour } from "./theme.ts";

type Series = ChartView["series"][number];

const COLOURS: Colour[] = ["accent", "bad", "good", "violet", "warning", "muted"];
const DASHES = ["", "6 3", "2 2", "8 2 2 2", "4 4", "1 3"];
const [HEIGHT, TOP, BOTTOM, LEFT, RIGHT, LEGEND_ROW] = [210, 16, 38, 64, 20, 16];
const TICK = { fill: "muted", size: 10 } as const;
const [WIDEST_BAR, MOST_MARKERS, MOST_TARGETS] = [44, 40, 200];

function spellTick(value: number): string {
  if (value !== 0 && (Math.abs(value) < 1e-3 || Math.abs(value) >= 1e7)) return value.toExponential();
  return Number.isInteger(value) ? formatCount(value) : String(Number(value.toPrecision(10)));
}

function extentOf(values: number[], margin: number): number[] {
  const [least, most] = [
    values.reduce((one, other) => Math.min(one, other)),
    values.reduce((one, other) => Math.max(one, other)),
  ];
  const room = margin || (least === most ? Math.abs(least) / 10 || 1 : 0);
  return [least - room, most + room];
}

function stroked(points: Point[], index: number): Shape {
  const line = polyline(points, COLOURS[index % COLOURS.length], 1.6);
  if (index % DASHES.length > 0) line.attributes["stroke-dasharray"] = DASHES[index % DASHES.length];
  return line;
}

function lineShapes({ style }: Series, placed: Point[], index: number): Shape[] {
  const corners = placed.flatMap((point, at): Point[] =>
    style === "steps" && at > 0 ? [[point[0], placed[at - 1][1]], point] : [point],
  );
  const markers =
    placed.length > MOST_MARKERS
      ? []
      : placed.map((point) => circle(...point, 2.5, { fill: COLOURS[index % COLOURS.length] }));
  return [stroked(corners, index), ...markers];
}

function ruleShapes(from: Point, to: Point, label: string, isLabelLeft: boolean): Shape[] {
  const line = polyline([from, to], "warning", 1.25);
  line.attributes["stroke-dasharray"] = "4 3";
  const style = { size: TICK.size, fill: "warning", anchor: isLabelLeft ? "end" : "start" } as const;
  return [line, text(from[0] + (isLabelLeft ? -3 : 3), from[1] - 7, label, style)];
}

/** Returns its height too. */
function legendOf(lines: Series[], width: number): [Shape[], number] {
  let [x, y] = [LEFT, HEIGHT + LEGEND_ROW / 2];
  const shapes = lines.flatMap(({ name }, index) => {
    const needed = 34 + textWidth(name, TICK.size);
    if (x > LEFT && x + needed > width) [x, y] = [LEFT, y + LEGEND_ROW];
    x += needed;
    return [
      stroked(
        [
          [x - needed, y],
          [x - needed + 22, y],
        ],
        index,
      ),
      text(x - needed + 26, y, name, { size: TICK.size }),
    ];
  });
  return lines.length > 1 ? [shapes, y + LEGEND_ROW / 2 - HEIGHT] : [[], 0];
}

export function chartScene(
  { title, xLabel, yLabel, isWhole, isLogarithmic, rules = [], series: given }: ChartView,
  width: number,
): Scene {
  const series = given
    .map((own) => ({ ...own, points: own.points.filter(({ y }) => !isLogarithmic || y > 0) }))
    .filter(({ points }) => points.length > 0);
  if (series.length === 0) return { title, width, height: 0, shapes: [], targets: [] };
  const [all, hasBars] = [
    series.flatMap(({ points }) => points),
    series.some(({ style }) => style === "bars"),
  ];
  const [right, bottom, ys] = [
    width - RIGHT,
    HEIGHT - BOTTOM,
    [...all, ...rules].flatMap(({ y }) => (y === undefined || (isLogarithmic && y <= 0) ? [] : [y])),
  ];
  const toX = scaleLinear(
    extentOf(
      [...all, ...rules].flatMap(({ x }) => x ?? []),
      isWhole ? 0.7 : 0,
    ),
    [LEFT + 6, right],
  );
  const heights = extentOf(hasBars ? [0, ...ys] : ys, isWhole && !hasBars ? 1 : 0);
  const toY = isLogarithmic
    ? scaleLog(heights, [bottom, TOP]).nice()
    : scaleLinear(heights, [bottom, TOP]).nice(5);
  const [lowest, highest] = toY.domain().map((end) => Math.round(Math.log10(end)));
  const decades = isLogarithmic
    ? scaleLinear([lowest, highest], [0, 1]).ticks(Math.min(6, highest - lowest))
    : [];
  const isShown = (tick: number): boolean => !isWhole || Number.isInteger(tick);
  const yTicks = isLogarithmic ? decades.map((power) => Number(`1e${power}`)) : toY.ticks(5).filter(isShown);

  const lines = series.filter(({ style }) => style === "line" || style === "steps");
  const [legend, legendHeight] = legendOf(lines, width);
  const shapes = [
    ...yTicks.flatMap((tick) => [
      polyline(
        [
          [LEFT, toY(tick)],
          [right, toY(tick)],
        ],
        "line",
      ),
      text(LEFT - 6, toY(tick), spellTick(tick), { ...TICK, anchor: "end" }),
    ]),
    polyline(
      [
        [LEFT, bottom],
        [right, bottom],
      ],
      "edge",
    ),
    ...toX
      .ticks(Math.max(2, width / 70))
      .filter(isShown)
      .map((tick) => text(toX(tick), bottom + 11, spellTick(tick), { ...TICK, anchor: "middle" })),
    text((LEFT + right) / 2, HEIGHT - 9, xLabel, { anchor: "middle", fill: "muted" }),
    text(8, (TOP + bottom) / 2, yLabel, { anchor: "middle", fill: "muted", upright: true }),
    ...legend,
    ...rules.flatMap(({ x, y, label }) => {
      if (x !== undefined)
        return ruleShapes([toX(x), TOP], [toX(x), bottom], label, toX(x) > (LEFT + right) / 2);
      return y === undefined || (isLogarithmic && y <= 0)
        ? []
        : ruleShapes([right, toY(y)], [LEFT, toY(y)], label, true);
    }),
  ];
  const barWidth = Math.max(1, Math.min(WIDEST_BAR, 0.7 * (toX(1) - toX(0))));
  for (const own of series) {
    const placed = own.points.map(({ x, y }): Point => [toX(x), toY(y)]);
    if (lines.includes(own)) shapes.push(...lineShapes(own, placed, lines.indexOf(own)));
    placed.forEach(([x, y], index) => {
      const { y: count, label } = own.points[index];
      const isLate = x > (LEFT + right) / 2;
      if (own.style === "mark")
        shapes.push(
          circle(x, y, 6, { stroke: "text" }),
          text(x + (isLate ? -9 : 9), y + (isLate ? 11 : -9), label, {
            size: TICK.size,
            bold: true,
            anchor: isLate ? "end" : "start",
          }),
        );
      if (own.style !== "bars") return;
      shapes.push(
        rect({ x: x - barWidth / 2, y, width: barWidth, height: bottom - y }, { fill: "accent" }, 2),
      );
      if (barWidth > 14)
        shapes.push(text(x, y - 7, formatCount(count), { size: TICK.size, anchor: "middle" }));
    });
  }
  const targets = series
    .filter(({ points }) => points.length <= MOST_TARGETS)
    .flatMap(({ name, points }) =>
      points.map(({ x, y, label, item }) => ({
        x: toX(x) - 6,
        y: toY(y) - 6,
        width: 12,
        height: 12,
        label: `${name}: ${label}`,
        ...(item !== undefined && { selects: { item } }),
      })),
    );
  return { title, width, height: HEIGHT + legendHeight, shapes, targets };
}
