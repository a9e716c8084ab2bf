import type { GridView } from "../analysis/views.ts";
import { clip } from "../text/names.ts";
import { rect, type Scene, text, textWidth } from "./scene.ts";

const CELL = 27;
const GAP = 12;
const INDEX_SIZE = 9;

/** Where each row or column starts, where some are left out, and where the last ends. */
export function layOutLines(
  lines: number[],
  count: number,
  start: number,
  side = CELL,
  gap = GAP,
): { starts: number[]; gaps: number[]; end: number } {
  const gaps: number[] = [];
  let next = start;
  const starts = [...lines, count].map((line, index) => {
    if (line !== (lines[index - 1] ?? -1) + 1) gaps.push((next += gap) - gap / 2);
    return (next += side) - side;
  });
  return { starts, gaps, end: starts[lines.length] };
}

/** Labelled cells stand out; a wrong value is also marked "!", and the cell being accessed has a ring. */
export function gridScene({ title, rows, columns, size, labels, frames }: GridView, step: number): Scene {
  const indexWidth = (lines: number[]): number => textWidth(String(Math.max(...lines)), INDEX_SIZE);
  const upright = indexWidth(columns) > CELL - 2;
  const [left, top] = [indexWidth(rows) + 6, upright ? indexWidth(columns) + 6 : 15];
  const [across, down] = [layOutLines(columns, size[1], left), layOutLines(rows, size[0], top)];
  const [xs, ys] = [across.starts, down.starts];
  const { values, active, wrong } = frames[step];
  const index = { fill: "muted", size: INDEX_SIZE, anchor: "middle" } as const;
  const shapes = [
    ...columns.map((column, place) =>
      text(xs[place] + CELL / 2, top - (upright ? 4 : 8), String(column), {
        ...index,
        anchor: upright ? "start" : "middle",
        upright,
      }),
    ),
    ...rows.map((row, place) =>
      text(left - 4, ys[place] + CELL / 2, String(row), { ...index, anchor: "end" }),
    ),
    ...across.gaps.map((x) => text(x, ys[0] + CELL / 2 - 2, "…", { ...index, size: 11 })),
    ...down.gaps.map((y) => text(xs[0] + CELL / 2, y - 3, "…", { ...index, size: 11 })),
  ];
  const scene: Scene = { title, width: across.end + 2, height: down.end + 2, shapes, targets: [] };
  for (const [cell, value] of [...values].entries()) {
    const [row, column] = [Math.floor(cell / columns.length), cell % columns.length];
    const box = { x: xs[column] + 1, y: ys[row] + 1, width: CELL - 2, height: CELL - 2 };
    const label = labels.find((item) => item.cell === cell)?.label;
    const isWrong = wrong.includes(cell);
    const shown = value === "x" ? "·" : value;
    if (label === undefined) {
      shapes.push(
        rect(
          box,
          { fill: value === "1" ? "line" : "panel", stroke: active.includes(cell) ? "accent" : undefined },
          3,
          2.25,
        ),
      );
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
        { fill: isWrong ? "bad-soft" : "accent-soft", stroke: active.includes(cell) ? "text" : colour },
        3,
        active.includes(cell) ? 2.25 : 1,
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
      label: `${label}: at (${rows[row]}, ${columns[column]}), holds ${value}${isWrong ? ", which is wrong" : ""}`,
    });
  }
  return scene;
}
