import { formatCount, formatPercent, percentOf } from "../analysis/format.ts";
import type { BarChartView, Share } from "../analysis/views.ts";
import { clip } from "../text/names.ts";
import { rect, type Scene, text, textWidth } from "./scene.ts";

const ROW = 21;
const GUTTER = 28;
const PERCENT_WIDTH = 52;
const LEAST_BAR = 70;
const LONGEST_LABEL = 24;

export function describeShare({ part, whole }: Share): string {
  return `${formatCount(part)} of ${formatCount(whole)} (${formatPercent(percentOf(part, whole))})`;
}

/** A long list flows into two columns if there is room. */
export function barsScene({ title, bars }: BarChartView, width: number): Scene {
  const counts = bars.map(({ part, whole }) => `${formatCount(part)}/${formatCount(whole)}`);
  const widest = (texts: string[]): number =>
    texts.reduce((most, item) => Math.max(most, textWidth(item)), 0);
  const labelWidth = widest(bars.map(({ label }) => clip(label, LONGEST_LABEL))) + 14;
  const fixedWidth = labelWidth + PERCENT_WIDTH + widest(counts) + 10;
  const columnCount = bars.length > 5 && width >= 2 * (fixedWidth + LEAST_BAR) + GUTTER ? 2 : 1;
  const columnWidth = Math.max(fixedWidth + LEAST_BAR, (width - GUTTER * (columnCount - 1)) / columnCount);
  const barWidth = columnWidth - fixedWidth;
  const rowCount = Math.ceil(bars.length / columnCount);

  const scene: Scene = {
    title,
    width: Math.max(width, columnWidth),
    height: rowCount * ROW,
    shapes: [],
    targets: [],
  };
  bars.forEach((bar, index) => {
    const x = Math.floor(index / rowCount) * (columnWidth + GUTTER);
    const y = (index % rowCount) * ROW;
    const middle = y + ROW / 2;
    const percent = percentOf(bar.part, bar.whole);
    const isComplete = bar.part === bar.whole;
    const track = { x: x + labelWidth, y: middle - 4.5, width: barWidth, height: 9 };
    scene.shapes.push(
      text(x + 2, middle, clip(bar.label, LONGEST_LABEL)),
      rect(track, { fill: "heat-1" }, 2),
      rect({ ...track, width: (barWidth * percent) / 100 }, { fill: "accent" }, 2),
      text(track.x + barWidth + PERCENT_WIDTH, middle, formatPercent(percent), {
        anchor: "end",
        fill: isComplete ? "text" : "bad",
        bold: !isComplete,
      }),
      text(x + columnWidth - 2, middle, counts[index], { anchor: "end", fill: "muted" }),
    );
    scene.targets.push({
      x,
      y,
      width: columnWidth,
      height: ROW,
      label: `${bar.label}: ${describeShare(bar)}`,
      selects: bar.selects,
    });
  });
  return scene;
}
