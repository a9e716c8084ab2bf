import type { GridView } from "../analysis/views.ts";
import { clip, rect, type Scene, text, textWidth } from "./scene.ts";

const CELL = 27;
const GAP = 12;
const INDEX_SIZE = 9;

/** Where each row or column starts, with a gap wherever some are left out. */
function offsetsOf(lines: number[], start: number): number[] {
  let gaps = 0;
  return lines.map((line, index) => {
    if (index > 0 && line !== lines[index - 1] + 1) gaps++;
    return start + index * CELL + gaps * GAP;
  });
}

/** Labelled cells stand out; a wrong value is also marked "!", and the cell being accessed has a ring. */
export function gridScene({ title, rows, columns, labels, frames }: GridView, step: number): Scene {
  const indexWidth = (lines: number[]): number => textWidth(String(lines.at(-1)), INDEX_SIZE);
  const upright = indexWidth(columns) > CELL - 2;
  const xs = offsetsOf(columns, indexWidth(rows) + 6);
  const ys = offsetsOf(rows, upright ? indexWidth(columns) + 6 : 15);
  const { values, active, wrong } = frames[step];
  const scene: Scene = {
    title,
    width: xs[xs.length - 1] + CELL + 2,
    height: ys[ys.length - 1] + CELL + 2,
    shapes: [],
    targets: [],
  };
  const { shapes } = scene;
  const index = { fill: "muted", size: INDEX_SIZE } as const;

  columns.forEach((column, place) => {
    shapes.push(
      text(xs[place] + CELL / 2, ys[0] - (upright ? 4 : 8), String(column), {
        ...index,
        anchor: upright ? "start" : "middle",
        upright,
      }),
    );
    if (place > 0 && xs[place] - xs[place - 1] > CELL)
      shapes.push(text(xs[place] - GAP / 2, ys[0] + CELL / 2, "…", { ...index, anchor: "middle" }));
  });
  rows.forEach((row, place) => {
    shapes.push(text(xs[0] - 4, ys[place] + CELL / 2, String(row), { ...index, anchor: "end" }));
    if (place > 0 && ys[place] - ys[place - 1] > CELL)
      shapes.push(text(xs[0] + CELL / 2, ys[place] - GAP / 2 - 3, "…", { ...index, anchor: "middle" }));
  });
  for (const [cell, value] of [...values].entries()) {
    const [row, column] = [Math.floor(cell / columns.length), cell % columns.length];
    const box = { x: xs[column] + 1, y: ys[row] + 1, width: CELL - 2, height: CELL - 2 };
    const label = labels.find((item) => item.cell === cell)?.label;
    const isWrong = wrong.includes(cell);
    const shown = value === "x" ? "·" : value;
    if (label === undefined) {
      shapes.push(rect(box, { fill: value === "1" ? "line" : "panel" }, 3));
      shapes.push(
        text(box.x + box.width / 2, box.y + box.height / 2, shown, {
          anchor: "middle",
          fill: "muted",
          size: 10,
          mono: true,
        }),
      );
      continue;
    }
    const colour = isWrong ? "bad" : "accent";
    shapes.push(
      rect(
        box,
        { fill: isWrong ? "bad-soft" : "accent-soft", stroke: cell === active ? "text" : colour },
        3,
        cell === active ? 2.25 : 1,
      ),
      text(box.x + box.width / 2, box.y + 6.5, clip(label, 4), {
        anchor: "middle",
        size: 9,
        fill: colour,
        bold: true,
      }),
      text(box.x + box.width / 2, box.y + 17.5, isWrong ? `${shown}!` : shown, {
        anchor: "middle",
        size: 11,
        mono: true,
        bold: true,
        fill: isWrong ? "bad" : "text",
      }),
    );
    scene.targets.push({
      ...box,
      label: `${label}: row ${rows[row]}, column ${columns[column]}, holds ${value}${isWrong ? ", which is wrong" : ""}`,
    });
  }
  return scene;
}
