/** The parts of an array that a test takes one after another. */
import { inputError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import type { Geometry } from "../../memory/tile.ts";

/**
 * Blocks of one shape, with a corner every so many rows and columns of a frame, row by row, wrapping on both axes.
 * The frame is the array, or for runs of addresses the array as one long row.
 */
export interface Tiling {
  frame: Geometry;
  shape: Geometry;
  step: Geometry;
}

export interface Corner {
  top: number;
  left: number;
}

export function cellsIn({ rows, cols }: Geometry): number {
  return rows * cols;
}

/** Without a text, the array is one block. */
export function readBlocks(text: string | undefined, size: Geometry): Tiling[] {
  const abutting = (shape: Geometry): Tiling => ({ frame: size, shape, step: shape });
  if (text === undefined) return [abutting(size)];
  const written = text.toLowerCase().replace(/\s/g, "").replaceAll("×", "x");
  if (written === "lines")
    return [abutting({ rows: 1, cols: size.cols }), abutting({ rows: size.rows, cols: 1 })];
  const [shape, step = shape] = written.split("/").map((part) => part.split("x").map(Number));
  if (
    !/^(\d+(\/\d+)?|\d+x\d+(\/\d+x\d+)?)$/.test(written) ||
    [...shape, ...step].some((side) => side < 1 || side > 2 ** 48)
  )
    throw inputError(
      `--blocks: "${text}" does not describe blocks.`,
      "Expected such as 8/4, 8x8/4x4 or lines.",
    );
  const geometryOf = (sides: number[]): Geometry => ({
    rows: sides.at(-2) ?? 1,
    cols: sides[sides.length - 1],
  });
  const frame = shape.length === 1 ? { rows: 1, cols: cellsIn(size) } : size;
  const tiling = { frame, shape: geometryOf(shape), step: geometryOf(step) };
  if (tiling.shape.rows <= frame.rows && tiling.shape.cols <= frame.cols) return [tiling];
  throw inputError(
    `--blocks: a block of ${shape.join(" × ")} cells is larger than the array of ${formatCount(size.rows)} × ${formatCount(size.cols)}.`,
  );
}

/** How many corners there are down and across. */
export function cornerCounts({ frame, step }: Tiling): Geometry {
  return { rows: Math.ceil(frame.rows / step.rows), cols: Math.ceil(frame.cols / step.cols) };
}

export function* cornersOf({ frame, step }: Tiling): Generator<Corner> {
  for (let top = 0; top < frame.rows; top += step.rows)
    for (let left = 0; left < frame.cols; left += step.cols) yield { top, left };
}

/** `index` counts the cells of the block row by row. */
export function addressIn({ frame, shape }: Tiling, { top, left }: Corner, index: number): number {
  const row = Math.floor(index / shape.cols);
  return ((top + row) % frame.rows) * frame.cols + ((left + index - row * shape.cols) % frame.cols);
}

/** The starts along one axis whose blocks reach a place, each with the distance to it. */
function startsReaching(place: number, side: number, length: number, step: number): [number, number][] {
  const found: [number, number][] = [];
  for (const reached of [place, place + side]) {
    const first = Math.ceil(Math.max(0, reached - length + 1) / step) * step;
    for (let start = first; start <= reached && start < side; start += step)
      found.push([start, reached - start]);
  }
  return found;
}

/** The blocks that hold an address, and its index in each. */
export function blocksHolding(
  { frame, shape, step }: Tiling,
  address: number,
): (Corner & { index: number })[] {
  const across = startsReaching(address % frame.cols, frame.cols, shape.cols, step.cols);
  return startsReaching(Math.floor(address / frame.cols), frame.rows, shape.rows, step.rows).flatMap(
    ([top, row]) => across.map(([left, column]) => ({ top, left, index: row * shape.cols + column })),
  );
}
