/**
 * The test of Franklin, Saluja and Kinoshita for faults that depend on the number of ones in a cell's row and column.
 * Procedure A takes a rectangle round each even cell through all its weights, and leaves it as it found it.
 */
import type { Geometry } from "../../memory/tile.ts";

export interface WeightTestPort {
  fill(cell: number, value: number): void;
  /** Read expecting the value, and write its complement. */
  flip(cell: number, value: number): void;
}

/** The largest power of two that divides a row or column; the side itself for 0. */
function spanOf(place: number, side: number): number {
  return place === 0 ? side : place & -place;
}

function procedureA(
  { rows, cols }: Geometry,
  row: number,
  column: number,
  value: number,
  port: WeightTestPort,
): void {
  const [height, width] = [spanOf(row, rows), spanOf(column, cols)];
  const [outer, inner] = [Math.max(height, width), Math.min(height, width)];
  const along = (place: number, span: number, offset: number, side: number): number =>
    (place - span / 2 + ((span / 2 + offset) % span) + side) % side;
  const cellAt = (first: number, second: number): number =>
    along(row, height, height >= width ? first : second, rows) * cols +
    along(column, width, height >= width ? second : first, cols);
  const sweep = (weight: number, held: number): void => {
    for (let first = outer - 1; first >= 0; first--)
      for (let second = inner - 1; second >= 0; second--)
        port.flip(cellAt(first, second), second <= weight ? held ^ 1 : held);
  };
  for (let weight = inner - 1; weight >= 0; weight--) {
    sweep(weight, value ^ 1);
    sweep(weight, value);
    for (let first = outer - 1; first >= 0; first--) port.flip(cellAt(first, weight), value);
  }
  sweep(-1, value ^ 1);
}

export function playWeightTest(shape: Geometry, port: WeightTestPort): void {
  for (const value of [1, 0]) {
    for (let cell = shape.rows * shape.cols - 1; cell >= 0; cell--) port.fill(cell, value);
    if (value === 1) procedureA(shape, 0, 0, value, port);
    for (let row = shape.rows - 2; row >= 0; row -= 2)
      for (let column = shape.cols - 2; column >= 0; column -= 2)
        if (row > 0 || column > 0) procedureA(shape, row, column, value, port);
  }
}

/** Summed over the spans, without running it. */
export function countWeightTest({ rows, cols }: Geometry): { reads: bigint; writes: bigint } {
  const spans = (side: number): [span: bigint, count: bigint][] => {
    const found: [bigint, bigint][] = [[BigInt(side), 1n]];
    for (let span = 2; span < side; span *= 2) found.push([BigInt(span), BigInt(side / span / 2)]);
    return found;
  };
  const flipsOf = (height: bigint, width: bigint): bigint =>
    2n * height * width * ((height < width ? height : width) + 1n);
  // The cell (0,0) has only one run of the procedure.
  let reads = -flipsOf(BigInt(rows), BigInt(cols));
  for (const [height, down] of spans(rows))
    for (const [width, across] of spans(cols)) reads += 2n * down * across * flipsOf(height, width);
  return { reads, writes: reads + 2n * BigInt(rows) * BigInt(cols) };
}
