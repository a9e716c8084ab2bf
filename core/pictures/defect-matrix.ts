/** Faults against tests. Each kind of test has a shape of its own. */
import { type DefectMatrixView, itemOf } from "../analysis/transistors.ts";
import { clip } from "../text/names.ts";
import {
  circle,
  path,
  rect,
  type Scene,
  type Shape,
  stepsThrough,
  text,
  textWidth,
  TONE_COLOURS,
} from "./scene.ts";

type Kind = DefectMatrixView["rows"][number]["marks"][number]["kind"];

const [ROW, LEGEND, LONGEST_FAULT] = [17, 22, 28];
const NAMES: Record<Kind, string> = {
  static: "one vector detects",
  robust: "robust pair",
  pair: "pair, not robust",
  leak: "supply current",
};

function markShape(kind: Kind, x: number, y: number): Shape {
  if (kind === "static") return circle(x, y, 4, { fill: "accent" });
  if (kind === "leak")
    return path(
      `${stepsThrough([
        [x - 4, y + 3.5],
        [x, y - 4],
        [x + 4, y + 3.5],
      ])}Z`,
      { stroke: "violet" },
      1.25,
    );
  const box = { x: x - 4, y: y - 4, width: 8, height: 8 };
  return kind === "robust"
    ? rect(box, { fill: "good", stroke: "good" })
    : rect(box, { stroke: "warning" }, 0, 1.5);
}

export function defectMatrixScene(
  { title, cell, columnLabel, columns, rows }: DefectMatrixView,
  width: number,
): Scene {
  const widest = (labels: string[]): number => Math.max(0, ...labels.map((label) => textWidth(label, 10.5)));
  const classAt = widest(rows.map(({ fault }) => clip(fault, LONGEST_FAULT))) + 14;
  const left = Math.max(classAt + widest(rows.map((row) => row.class)) + 6, textWidth(columnLabel, 10) + 10);
  const pitch = Math.max(
    12,
    Math.min(Math.max(30, widest(columns) + 8), (width - left) / Math.max(1, columns.length)),
  );
  const upright = widest(columns) + 4 > pitch;
  const [top, right] = [
    LEGEND + (upright ? widest(columns) + 6 : 18),
    left + Math.max(pitch * columns.length, 8 + widest(rows.map(({ witness }) => witness))),
  ];
  const scene: Scene = { title, width: right, height: top + ROW * rows.length + 2, shapes: [], targets: [] };
  const { shapes, targets } = scene;
  let legendAt = 8;
  for (const [kind, name] of Object.entries(NAMES)) {
    shapes.push(
      markShape(kind as Kind, legendAt, 9),
      text(legendAt + 9, 9, name, { size: 10, fill: "muted" }),
    );
    legendAt += textWidth(name, 10) + 16;
  }
  scene.width = Math.max(right, legendAt);
  shapes.push(text(left - 6, top - 9, columnLabel, { size: 10, fill: "muted", anchor: "end" }));
  columns.forEach((column, place) =>
    shapes.push(
      text(left + (place + 0.5) * pitch, top - (upright ? 4 : 9), column, {
        size: 10,
        mono: true,
        fill: "muted",
        anchor: upright ? "start" : "middle",
        upright,
      }),
    ),
  );
  rows.forEach(({ fault, class: own, tone, witness, marks }, row) => {
    const y = top + row * ROW;
    if (row % 2 === 0) shapes.push(rect({ x: 0, y, width: right, height: ROW }, { fill: "panel" }));
    shapes.push(
      text(4, y + ROW / 2, clip(fault, LONGEST_FAULT), { size: 10.5, mono: true }),
      text(classAt, y + ROW / 2, own, { size: 10.5, fill: TONE_COLOURS[tone] }),
    );
    targets.push({
      x: 0,
      y,
      width: left - 2,
      height: ROW,
      label: `${fault}: ${own}`,
      selects: { item: itemOf({ ...cell, fault }) },
    });
    if (marks.length === 0)
      shapes.push(text(left + 4, y + ROW / 2, witness, { size: 10, mono: true, fill: "muted" }));
    for (const { column, kind, test } of marks) {
      const x = left + column * pitch;
      shapes.push(markShape(kind, x + pitch / 2, y + ROW / 2));
      targets.push({
        x,
        y,
        width: pitch,
        height: ROW,
        label: `${fault} under ${test.join(" then ")}: ${NAMES[kind]}`,
        selects: { item: itemOf({ ...cell, fault, vectors: test }) },
      });
    }
  });
  return scene;
}
