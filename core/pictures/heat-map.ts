import { percentOf } from "../analysis/format.ts";
import type { HeatCell, HeatMapView } from "../analysis/views.ts";
import { clip } from "../text/names.ts";
import { describeShare } from "./bars.ts";
import { type Box, rect, type Scene, type Shape, text, textWidth, TONE_COLOURS } from "./scene.ts";
import type { Colour } from "./theme.ts";

const HEADING = 20;
/** For cells with a figure, and for cells with a text of their own. */
const SIZES = {
  figures: { row: 20, least: 28, most: 72, longestLabel: 32 },
  texts: { row: 26, least: 64, most: 170, longestLabel: 56 },
};
const CELL_TEXT = 10.5;
const SHADES: Colour[] = ["heat-0", "heat-1", "heat-2", "heat-3", "heat-full"];
const TONE_FILLS = { good: "heat-full", bad: "heat-0", neutral: "heat-2" } as const;

/** A figure is rounded down, so that only complete coverage reads 100. */
function wordsOf({ part, whole, text: own, mark }: HeatCell): string {
  return [own ?? String(Math.floor(percentOf(part, whole))), mark].filter(Boolean).join(" ");
}

function cellShapes(cell: HeatCell, box: Box, bold: boolean): Shape[] {
  const { part, whole, tone, isFaded } = cell;
  const shade =
    whole > 0 || cell.text === undefined
      ? SHADES[Math.floor(percentOf(part, whole) / 25)]
      : tone
        ? TONE_FILLS[tone]
        : "raised";
  const stroke = isFaded ? "line" : tone === "bad" ? TONE_COLOURS.bad : undefined;
  return [
    rect(box, { fill: isFaded ? "panel" : shade, stroke }, 2),
    text(box.x + box.width / 2, box.y + box.height / 2, wordsOf(cell), {
      anchor: "middle",
      size: CELL_TEXT,
      fill: isFaded ? "muted" : "text",
      bold: bold || tone === "bad",
    }),
  ];
}

export function heatMapScene({ title, columns, rows }: HeatMapView, width: number): Scene {
  const hasTexts = rows.at(0)?.cells.at(0)?.text !== undefined;
  const { row: height, least, most, longestLabel } = hasTexts ? SIZES.texts : SIZES.figures;
  const widest = (labels: string[], size?: number): number =>
    labels.reduce((found, label) => Math.max(found, textWidth(clip(label, longestLabel), size)), 0);
  const left = widest(rows.map(({ label }) => label)) + 4;
  const needed = hasTexts
    ? widest(
        rows.flatMap(({ cells }) => cells.map(wordsOf)),
        CELL_TEXT,
      ) + 10
    : 0;
  const cell = Math.max(least, needed, Math.min(most, (width - left) / columns.length));
  const upright = !hasTexts && widest(columns) > cell;
  const top = upright ? widest(columns) + 8 : columns.some(Boolean) ? HEADING : 2;
  const longestColumn = upright ? longestLabel : Math.floor(cell / textWidth("n"));

  const scene: Scene = {
    title,
    width: left + cell * columns.length,
    height: top + height * rows.length,
    shapes: [],
    targets: [],
  };
  columns.forEach((column, index) => {
    const style = { fill: "muted", anchor: upright ? "start" : "middle", upright } as const;
    scene.shapes.push(
      text(left + (index + 0.5) * cell, top - (upright ? 4 : 10), clip(column, longestColumn), style),
    );
  });
  rows.forEach(({ label, cells }, row) => {
    const y = top + row * height;
    scene.shapes.push(text(2, y + height / 2, clip(label, longestLabel)));
    cells.forEach((share, column) => {
      const gap = hasTexts ? 3 : 1.5;
      const box = { x: left + column * cell, y, width: cell - gap, height: height - gap };
      scene.shapes.push(...cellShapes(share, box, columns[column] === "All"));
      scene.targets.push({
        ...box,
        label: `${[label, columns[column]].filter(Boolean).join(", ")}: ${share.summary ?? describeShare(share)}`,
        selects: share.selects,
      });
    });
  });
  return scene;
}
