import { formatCount } from "../analysis/format.ts";
import type { BitmapView } from "../analysis/views.ts";
import { type Box, rect, type Scene, type Shape, text, textWidth } from "./scene.ts";

const SIDE = { width: 340, height: 200 };
const SQUARE = { least: 4, most: 24 };
const [INDEX_SIZE, TOP, LEGEND_ROW] = [9, 16, 18];

/** Failing squares are crossed as well as coloured. With an item, only its spans are shaded. */
export function bitmapScene(
  { title, size: [rows, cols], block, marks, spans }: BitmapView,
  item?: string,
): Scene {
  const [down, across] = [Math.ceil(rows / block[0]), Math.ceil(cols / block[1])];
  const side = Math.max(
    SQUARE.least,
    Math.min(SQUARE.most, Math.floor(SIDE.width / across), Math.floor(SIDE.height / down)),
  );
  const left = textWidth(String(rows - 1), INDEX_SIZE) + 8;
  const boxAt = (row: number, column: number, height = 1, width = 1): Box => ({
    x: left + column * side,
    y: TOP + row * side,
    width: width * side,
    height: height * side,
  });
  const squareOf = (address: number): number[] => [
    Math.floor(Math.floor(address / cols) / block[0]),
    Math.floor((address % cols) / block[1]),
  ];
  const own = spans.filter((span) => item === undefined || span.item === item);
  const shaded = [...new Map(own.map((span) => [`${span.from} ${span.to}`, span])).values()].flatMap(
    ({ from, to }): Box[] => {
      const [[firstRow, firstColumn], [lastRow, lastColumn]] = [squareOf(from), squareOf(to)];
      if (Math.floor(from / cols) === Math.floor(to / cols))
        return [boxAt(firstRow, firstColumn, 1, lastColumn - firstColumn + 1)];
      // A square of several rows is in the span if any of them is.
      if (block[0] > 1) return [boxAt(firstRow, 0, lastRow - firstRow + 1, across)];
      return [
        boxAt(firstRow, firstColumn, 1, across - firstColumn),
        boxAt(firstRow + 1, 0, lastRow - firstRow - 1, across),
        boxAt(lastRow, 0, 1, lastColumn + 1),
      ];
    },
  );

  const index = { fill: "muted", size: INDEX_SIZE } as const;
  const frame = boxAt(0, 0, down, across);
  const grid =
    side < 10
      ? []
      : Array.from({ length: down * across }, (_, square) =>
          rect(boxAt(Math.floor(square / across), square % across), { stroke: "line" }, 0, 0.5),
        );
  const failing = (box: Box): Shape[] => [
    rect(box, { fill: "bad", stroke: "bad" }),
    ...(box.width >= 10
      ? [
          text(box.x + box.width / 2, box.y + box.height / 2, "×", {
            anchor: "middle",
            fill: "surface",
            bold: true,
          }),
        ]
      : []),
  ];
  const legendAt = (row: number): Box => ({
    x: frame.x + frame.width + 24,
    y: TOP + row * LEGEND_ROW,
    width: 12,
    height: 12,
  });
  const notes = [
    "A read fails",
    ...(spans.length > 0
      ? [item !== undefined ? "Where its aggressors may lie" : "Where an aggressor may lie"]
      : []),
    ...(block[0] * block[1] > 1
      ? [`A square is ${formatCount(block[0])} × ${formatCount(block[1])} words`]
      : []),
  ];
  const shapes = [
    rect(frame, { fill: "panel" }),
    ...[...shaded, ...(spans.length > 0 ? [legendAt(1)] : [])].map((box) => rect(box, { fill: "heat-full" })),
    ...grid,
    rect(frame, { stroke: "edge" }),
    ...[...marks.map(({ row, column }) => boxAt(row, column)), legendAt(0)].flatMap(failing),
    text(left + side / 2, TOP - 8, "0", { ...index, anchor: "middle" }),
    text(left - 4, TOP + side / 2, "0", { ...index, anchor: "end" }),
    ...(across > 1
      ? [text(frame.x + frame.width - side / 2, TOP - 8, String(cols - 1), { ...index, anchor: "middle" })]
      : []),
    ...(down > 1
      ? [text(left - 4, frame.y + frame.height - side / 2, String(rows - 1), { ...index, anchor: "end" })]
      : []),
    ...notes.map((note, row) => text(legendAt(row).x + 18, legendAt(row).y + 6, note, { fill: "muted" })),
  ];
  return {
    title,
    width: legendAt(0).x + 18 + Math.max(...notes.map((note) => textWidth(note))),
    height: TOP + Math.max(frame.height, notes.length * LEGEND_ROW) + 4,
    shapes,
    targets: marks.map(({ row, column, label }) => ({ ...boxAt(row, column), label })),
  };
}
