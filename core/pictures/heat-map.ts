import { percentOf } from "../analysis/format.ts";
import type { HeatMapView } from "../analysis/views.ts";
import { describeShare } from "./bars.ts";
import { clip, rect, type Scene, text, textWidth } from "./scene.ts";
import type { Colour } from "./theme.ts";

const ROW = 20;
const CELL = { least: 28, most: 72 };
const LONGEST_LABEL = 32;
const SHADES: Colour[] = ["heat-0", "heat-1", "heat-2", "heat-3", "heat-full"];

/** Each cell also has its figure, rounded down so that only complete coverage reads 100. */
export function heatMapScene({ title, columns, rows }: HeatMapView, width: number): Scene {
  const widest = (labels: string[]): number =>
    labels.reduce((most, label) => Math.max(most, textWidth(clip(label, LONGEST_LABEL))), 0);
  const left = widest(rows.map(({ label }) => label)) + 4;
  const cell = Math.min(CELL.most, Math.max(CELL.least, (width - left) / columns.length));
  const upright = widest(columns) > cell;
  const top = upright ? widest(columns) + 8 : ROW;

  const scene: Scene = {
    title,
    width: left + cell * columns.length,
    height: top + ROW * rows.length,
    shapes: [],
    targets: [],
  };
  columns.forEach((column, index) => {
    const style = { fill: "muted", anchor: upright ? "start" : "middle", upright } as const;
    scene.shapes.push(
      text(left + (index + 0.5) * cell, top - (upright ? 4 : 10), clip(column, LONGEST_LABEL), style),
    );
  });
  rows.forEach(({ label, cells }, row) => {
    const y = top + row * ROW;
    scene.shapes.push(text(2, y + ROW / 2, clip(label, LONGEST_LABEL)));
    cells.forEach((share, column) => {
      const percent = Math.floor(percentOf(share.part, share.whole));
      const box = { x: left + column * cell, y, width: cell - 1.5, height: ROW - 1.5 };
      scene.shapes.push(
        rect(box, { fill: SHADES[Math.floor(percent / 25)] }, 2),
        text(box.x + box.width / 2, y + box.height / 2, String(percent), {
          anchor: "middle",
          size: 10.5,
          bold: column === 0,
        }),
      );
      scene.targets.push({
        ...box,
        label: `${label}, ${columns[column]}: ${describeShare(share)}`,
        selects: share.selects,
      });
    });
  });
  return scene;
}
