import type { MatchGridView } from "../analysis/views.ts";
import { clip } from "../text/names.ts";
import { type Box, circle, polyline, rect, type Scene, type Shape, text, textWidth } from "./scene.ts";

const CELL = 16;
const LABEL_SIZE = 10;
const LONGEST_LABEL = 28;
const LEGEND_HEIGHT = 22;

const MEANINGS: Record<string, string> = {
  e: "explained: failed, as predicted",
  m: "missed: failed, not predicted",
  x: "extra: predicted, but passed",
};

/** A disc, a cross or a ring, so that no colour is needed to tell them apart. */
function cellShapes(kind: string, box: Box): Shape[] {
  const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
  if (kind === "e") return [rect(box, { fill: "good-soft" }, 2), circle(x, y, 3.75, { fill: "good" })];
  if (kind === "x") return [rect(box, { fill: "warning-soft" }, 2), circle(x, y, 3.5, { stroke: "warning" })];
  if (kind !== "m") return [rect(box, { fill: "raised" }, 2)];
  const stroke = (slope: number): Shape =>
    polyline(
      [
        [x - 3.5, y - slope],
        [x + 3.5, y + slope],
      ],
      "bad",
      1.75,
    );
  return [rect(box, { fill: "bad-soft" }, 2), stroke(3.5), stroke(-3.5)];
}

/** Wraps at the width. Returns where it ends below. */
function addLegend(shapes: Shape[], width: number): number {
  let [x, y] = [0, 0];
  for (const [kind, meaning] of Object.entries(MEANINGS)) {
    const length = CELL + 12 + textWidth(meaning, LABEL_SIZE);
    if (x > 0 && x + length > width) [x, y] = [0, y + LEGEND_HEIGHT];
    shapes.push(...cellShapes(kind, { x, y, width: CELL - 1, height: CELL - 1 }));
    shapes.push(text(x + CELL + 4, y + CELL / 2 - 0.5, meaning, { fill: "muted", size: LABEL_SIZE }));
    x += length;
  }
  return y + LEGEND_HEIGHT;
}

export function matchGridScene(view: MatchGridView, width: number): Scene {
  const widest = (labels: string[]): number =>
    labels.reduce((most, label) => Math.max(most, textWidth(clip(label, LONGEST_LABEL), LABEL_SIZE)), 0);
  const left = widest([view.rowLabel, view.columnLabel, ...view.rows.map(({ label }) => label)]) + 8;
  const { columns } = view;
  const upright = widest(columns) > CELL;
  const scene: Scene = {
    title: view.title,
    width: Math.max(width, left + columns.length * CELL),
    height: 0,
    shapes: [],
    targets: [],
  };
  const { shapes } = scene;
  const top = addLegend(shapes, width) + (upright ? widest(columns) + 6 : CELL);
  const muted = { fill: "muted", size: LABEL_SIZE } as const;

  shapes.push(text(left - 6, top - 8, view.columnLabel, { ...muted, anchor: "end" }));
  columns.forEach((label, column) => {
    const style = { ...muted, anchor: upright ? "start" : "middle", upright } as const;
    shapes.push(
      text(left + (column + 0.5) * CELL, top - (upright ? 4 : 8), clip(label, LONGEST_LABEL), style),
    );
  });
  view.rows.forEach(({ label, cells }, row) => {
    const y = top + row * CELL;
    const name = clip(label, LONGEST_LABEL);
    shapes.push(text(left - 6, y + CELL / 2, name, { anchor: "end", size: LABEL_SIZE, mono: true }));
    columns.forEach((heading, column) => {
      const box = { x: left + column * CELL, y, width: CELL - 1, height: CELL - 1 };
      shapes.push(...cellShapes(cells[column], box));
      if (cells[column] === ".") return;
      const where = `${view.columnLabel} ${heading}, ${view.rowLabel.toLowerCase()} ${label}`;
      scene.targets.push({ ...box, label: `${where}, ${MEANINGS[cells[column]]}` });
    });
  });

  scene.height = top + view.rows.length * CELL + 2;
  if (view.footnote) shapes.push(text(0, (scene.height += 15) - 6, view.footnote, muted));
  return scene;
}
