/** How many faults lie in each cell, row and column of a CAM. */
import { formatCount } from "../analysis/format.ts";
import type { SiteMapView } from "../analysis/match-array.ts";
import { addFootnote, numberedLines } from "./cell-map.ts";
import { type Box, rect, type Scene, text, textWidth } from "./scene.ts";

const SQUARE = { least: 9, most: 26, withText: 15 };
const [TOP, MARGIN_GAP, MOST_HEIGHT] = [16, 8, 340];
const INDEX = { fill: "muted", size: 9 } as const;

export function siteMapScene({ title, size, block, marks, footnote }: SiteMapView, width: number): Scene {
  const [rows, columns] = size.map((count, axis) => Math.ceil(count / block[axis]));
  const left = Math.max(textWidth("column", INDEX.size), textWidth(`w${size[0]}`, INDEX.size)) + 8;
  const fitting = Math.floor(
    Math.min((width - left - 2 * MARGIN_GAP) / (columns + 1), MOST_HEIGHT / (rows + 1)),
  );
  const side = Math.max(SQUARE.least, Math.min(SQUARE.most, fitting));
  const boxAt = (row?: number, column?: number): Box => ({
    x: left + (column === undefined ? columns * side + MARGIN_GAP : (columns - 1 - column) * side),
    y: TOP + (row === undefined ? rows * side + MARGIN_GAP : row * side),
    width: side - 1.5,
    height: side - 1.5,
  });
  const corner = boxAt();
  const scene: Scene = {
    title,
    width: corner.x + side + 8,
    height: corner.y + side + 2,
    shapes: [],
    targets: [],
  };
  const { shapes } = scene;
  for (const row of [...Array(rows).keys(), undefined]) {
    for (const column of [...Array(columns).keys(), undefined]) {
      const paint =
        row === undefined || column === undefined
          ? ({ stroke: "line" } as const)
          : ({ fill: "raised" } as const);
      if ((row ?? column) !== undefined) shapes.push(rect(boxAt(row, column), paint, 2));
    }
  }
  for (const row of [...numberedLines(rows, side, 12), undefined]) {
    const name = row === undefined ? "column" : `w${row * block[0]}`;
    shapes.push(text(left - 5, boxAt(row).y + side / 2, name, { ...INDEX, anchor: "end" }));
  }
  for (const column of [
    ...numberedLines(columns, side, textWidth(`b${size[1]}`, INDEX.size) + 3),
    undefined,
  ]) {
    const name = column === undefined ? "row" : `b${column * block[1]}`;
    shapes.push(text(boxAt(0, column).x + side / 2, TOP - 8, name, { ...INDEX, anchor: "middle" }));
  }
  const greatest = marks.reduce((most, { count }) => Math.max(most, count), 0);
  for (const { word, bit, count, label, item } of marks) {
    const box = boxAt(word, bit);
    const words =
      side < SQUARE.withText ? "•" : count < 1000 ? String(count) : `${Math.floor(count / 1000)}k`;
    const style = { anchor: "middle", size: Math.min(10, (side - 3) / textWidth(words, 1)) } as const;
    shapes.push(
      rect(box, { fill: count > greatest / 2 ? "heat-0" : "heat-2" }, 2),
      text(box.x + box.width / 2, box.y + box.height / 2, words, style),
    );
    if ((word ?? bit) === undefined) {
      shapes.push(text(box.x + side + 3, box.y + side / 2, "outside the array", INDEX));
      scene.width += textWidth("outside the array", INDEX.size);
    }
    scene.targets.push({ ...box, label, selects: item === undefined ? undefined : { item } });
  }
  const isMixed = side < SQUARE.withText && marks.some(({ count }) => count <= greatest / 2);
  const shades = isMixed
    ? `The redder squares have more than ${formatCount(Math.floor(greatest / 2))}, and up to ${formatCount(greatest)}.`
    : "";
  addFootnote(scene, `${footnote ?? ""} ${shades}`, width);
  return scene;
}
