import type { CellMap, CellMapView } from "../analysis/views.ts";
import { type Box, rect, type Scene, type Shape, text, textWidth } from "./scene.ts";
import type { Colour } from "./theme.ts";

const SQUARE = { least: 6, most: 30, ofTile: 13, withText: 20 };
const [INDEX_SIZE, TITLE_ROW, GAP, LEGEND_ROW, MOST_HEIGHT] = [9, 16, 18, 20, 400];
const ALARM: Colour[] = ["heat-full", "heat-3", "heat-2", "heat-1", "heat-0"];
const AMOUNT: Colour[] = ["heat-0", "heat-2", "heat-3", "accent-soft", "heat-full"];
const BITS: Colour[] = ["raised", "muted"];
const OUTLINES: Colour[] = ["accent", "violet", "good", "warning"];

function shadesOf({ scale }: CellMapView): Colour[] {
  return { alarm: ALARM, amount: AMOUNT, bits: BITS }[scale];
}

/** Only a share of 0 takes the first shade. */
function shadeOf(share: number, shades: Colour[]): Colour {
  return share < 0 ? "panel" : shades[Math.ceil(share * (shades.length - 1))];
}

/** The first, the last, and as many between as have room. */
export function numberedLines(
  count: number,
  side: number,
  room = textWidth(String(count), INDEX_SIZE) + 4,
): number[] {
  const stride = 2 ** Math.max(0, Math.ceil(Math.log2(room / side)));
  return Array.from({ length: Math.ceil(count / stride) }, (_, index) => index * stride);
}

function drawMap(map: CellMap, view: CellMapView, frame: Box, side: number, scene: Scene): void {
  const boxAt = (row: number, column: number, rows = 1, columns = 1): Box => ({
    x: frame.x + column * side,
    y: frame.y + row * side,
    width: columns * side - 1,
    height: rows * side - 1,
  });
  const shades = shadesOf(view);
  map.shares.forEach((share, cell) => {
    const box = boxAt(Math.floor(cell / map.columns), cell % map.columns);
    scene.shapes.push(rect(box, { fill: shadeOf(share, shades) }, side > 12 ? 2 : 0));
    // A finding is marked where its figure has no room, so that colour is never the only sign.
    const mark = view.scale === "alarm" && share > 0 ? "•" : "";
    const words = side >= SQUARE.withText ? (map.texts?.[cell] ?? "") : mark;
    const size = Math.min(9.5, side, (side - 2) / textWidth(words, 1));
    if (words)
      scene.shapes.push(
        text(box.x + box.width / 2, box.y + box.height / 2, words, { anchor: "middle", size }),
      );
    if (map.labels?.[cell]) scene.targets.push({ ...box, label: map.labels[cell] });
  });
  for (const { row, column, rows, columns, series } of map.outlines ?? []) {
    const [box, inset] = [boxAt(row, column, rows, columns), Math.min(1.5 * series, side / 2 - 2)];
    const inner = {
      x: box.x + inset,
      y: box.y + inset,
      width: box.width - 2 * inset,
      height: box.height - 2 * inset,
    };
    scene.shapes.push(rect(inner, { stroke: OUTLINES[series % OUTLINES.length] }, 3, 1.5));
  }
  if (view.scale === "bits") return;
  const index = { fill: "muted", size: INDEX_SIZE } as const;
  for (const column of numberedLines(map.columns, side))
    scene.shapes.push(
      text(frame.x + (column + 0.5) * side, frame.y - 7, String(column), { ...index, anchor: "middle" }),
    );
  for (const row of numberedLines(map.rows, side))
    scene.shapes.push(
      text(frame.x - 4, frame.y + (row + 0.5) * side, String(row), { ...index, anchor: "end" }),
    );
}

function legendShapes(view: CellMapView, y: number): { shapes: Shape[]; width: number } {
  if (!view.legend) return { shapes: [], width: 0 };
  const [[least, most], all] = [view.legend, shadesOf(view)];
  const shades = view.isBinary ? [all[0], all[all.length - 1]] : all;
  const start = textWidth(least) * 0.92 + 8;
  const end = start + 16 * shades.length + 4;
  const shapes = [
    text(start - 6, y + 6, least, { fill: "muted", anchor: "end" }),
    ...shades.map((fill, index) => rect({ x: start + 16 * index, y, width: 14, height: 12 }, { fill }, 2)),
    text(end, y + 6, most, { fill: "muted" }),
  ];
  return { shapes, width: end + textWidth(most) };
}

/** Makes the scene taller by the lines that the text takes. */
export function addFootnote(scene: Scene, footnote: string | undefined, width: number): void {
  const perLine = Math.floor(Math.max(width, 280) / textWidth("n") / 0.9);
  for (const line of footnote?.match(new RegExp(`\\S.{0,${perLine - 1}}(?=\\s|$)`, "g")) ?? []) {
    scene.shapes.push(text(0, scene.height + 10, line, { fill: "muted" }));
    scene.height += TITLE_ROW;
    scene.width = Math.max(scene.width, Math.min(width, textWidth(line)));
  }
}

/** The maps flow from left to right, in as many lines as the width needs. */
export function cellMapScene(view: CellMapView, width: number): Scene {
  const { title, maps, scale, footnote } = view;
  const [rows, columns] = [
    Math.max(...maps.map((map) => map.rows)),
    Math.max(...maps.map((map) => map.columns)),
  ];
  const [left, top] = scale === "bits" ? [0, 0] : [textWidth(String(rows - 1), INDEX_SIZE) + 8, 14];
  const fitting = Math.floor(Math.min((width - left) / columns, MOST_HEIGHT / rows));
  const side = Math.max(SQUARE.least, Math.min(scale === "bits" ? SQUARE.ofTile : SQUARE.most, fitting));
  const heading = maps.some((map) => map.title) ? TITLE_ROW : 0;
  const scene: Scene = { title, width: 0, height: 0, shapes: [], targets: [] };
  let [x, y] = [0, 0];
  for (const map of maps) {
    const own = Math.max(left + map.columns * side, textWidth(map.title, 10));
    if (x > 0 && x + own > width) [x, y] = [0, scene.height + 8];
    scene.shapes.push(text(x, y + 7, map.title, { fill: "muted", size: 10 }));
    const frame = { x: x + left, y: y + heading + top, width: map.columns * side, height: map.rows * side };
    drawMap(map, view, frame, side, scene);
    scene.width = Math.max(scene.width, x + own + 2);
    scene.height = Math.max(scene.height, frame.y + frame.height + 2);
    x += own + GAP;
  }
  const legend = legendShapes(view, scene.height + 6);
  scene.shapes.push(...legend.shapes);
  scene.height += view.legend ? LEGEND_ROW : 0;
  scene.width = Math.max(scene.width, legend.width);
  addFootnote(scene, footnote, width);
  return { ...scene, height: scene.height + 2 };
}
