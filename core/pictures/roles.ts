/** The cells of a linked fault in address order, with an arrow for each coupling, and their matrix of roles beside. */
import type { RolesView } from "../analysis/views.ts";
import { clip } from "../text/names.ts";
import {
  arrowAt,
  type Box,
  circle,
  path,
  type Point,
  rect,
  type Scene,
  type Shape,
  stepsOfCurve,
  text,
} from "./scene.ts";

export const CELL_PITCH = 70;
const [RADIUS, SQUARE, RISE] = [16, 24, 15];

/** The number of an order among all, in lexicographic order. */
function rankOf(order: number[]): number {
  return order.reduce(
    (rank, cell, place) =>
      rank * (order.length - place) + order.slice(place).filter((other) => other < cell).length,
    0,
  );
}

export function describeOrder({ flags, test }: RolesView, order: number[]): string {
  const flag = Number(flags[rankOf(order)]);
  const prediction = `The roles predict ${flag & 1 ? "detection" : "an escape"}.`;
  return test === undefined ? prediction : `${prediction} ${test} ${flag & 2 ? "detects" : "misses"} it.`;
}

/** `order` lists the names by their indices, from the lowest address. The targets are the cells, in that order. */
export function rolesScene(view: RolesView, order = view.names.map((_, cell) => cell)): Scene {
  const { title, names, matrix } = view;
  const middle = Math.max(RADIUS + RISE * names.length, (SQUARE * (names.length + 1)) / 2) + 4;
  const centreOf = (place: number): Point => [RADIUS + 12 + place * CELL_PITCH, middle];
  const arrows = order.flatMap((own, from) =>
    order.flatMap((other, to): Shape[] => {
      if (!"AB".includes(matrix[own][other])) return [];
      // Those towards higher addresses pass above, and the others below.
      const side = to > from ? -1 : 1;
      const [start, end] = [from, to].map((place, index): Point => [
        centreOf(place)[0] + side * (index === 0 ? -5 : 5),
        middle + side * RADIUS,
      ]);
      const control: Point = [(start[0] + end[0]) / 2, start[1] + side * 2 * RISE * Math.abs(to - from)];
      return [
        path(stepsOfCurve(start, control, end), { stroke: "accent" }, 1.5),
        arrowAt(end, control, { fill: "accent", stroke: "accent" }),
      ];
    }),
  );
  const left = centreOf(names.length)[0];
  const squareAt = (row: number, column: number): Box => ({
    x: left + (column + 1) * SQUARE,
    y: middle + (row + 1 - (names.length + 1) / 2) * SQUARE,
    width: SQUARE - 2,
    height: SQUARE - 2,
  });
  const inSquare = ({ x, y }: Box, content: string, isName = false): Shape =>
    text(x + SQUARE / 2 - 1, y + SQUARE / 2 - 1, clip(content, 3), {
      anchor: "middle",
      mono: true,
      fill: isName ? "muted" : "text",
    });
  const table = order.flatMap((own, row) => [
    inSquare(squareAt(row, -1), names[own], true),
    inSquare(squareAt(-1, row), names[own], true),
    ...order.flatMap((other, column) => [
      rect(squareAt(row, column), { fill: "VB".includes(matrix[own][other]) ? "warning-soft" : "panel" }, 3),
      inSquare(squareAt(row, column), matrix[own][other]),
    ]),
  ]);
  const cells = order.flatMap((cell, place) => [
    circle(...centreOf(place), RADIUS, { fill: "accent-soft", stroke: "accent" }),
    text(...centreOf(place), clip(names[cell], 4), { anchor: "middle", mono: true, bold: true }),
  ]);
  const legend = ["A aggressor of", "V victim of", "B both"].map((line, row) =>
    text(squareAt(0, names.length).x + 14, middle + 16 * (row - 0.5), line, { fill: "muted" }),
  );
  return {
    title,
    width: squareAt(0, names.length).x + 120,
    height: 2 * middle,
    shapes: [...arrows, ...cells, ...table, ...legend],
    targets: order.map((cell, place) => ({
      x: centreOf(place)[0] - RADIUS,
      y: middle - RADIUS,
      width: 2 * RADIUS,
      height: 2 * RADIUS,
      label: names[cell],
    })),
  };
}
