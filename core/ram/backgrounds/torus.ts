/** The ways to fold a tile onto a smaller one, which may be sheared. A set for the smaller one serves the tile too. */
import { range } from "../../engines/combinatorics.ts";

/** The cells of a neighbourhood in reading order, from the top left of its picture. */
export type Group = { row: number; column: number }[];

/** A block of `height` × `width` cells that repeats across, and downwards `shear` columns further to the right each time. */
export interface Fold {
  height: number;
  width: number;
  shear: number;
}

/** A fold with the group placed on it. It has as many positions as cells, and each cell lies in `size` of them. */
export interface Torus {
  fold: Fold;
  cells: number;
  /** Of the group. */
  size: number;
  /** `members[position * size + place]` is a cell. */
  members: Int32Array;
  /** `positions[cell * size + place]` is the position that has the cell in that place. */
  positions: Int32Array;
}

export function cellOf({ height, width, shear }: Fold, row: number, column: number): number {
  return (row % height) * width + ((column + Math.floor(row / height) * (width - shear)) % width);
}

function divisorsOf(count: number): number[] {
  return range(count + 1).filter((divisor) => count % divisor === 0);
}

/** The folds that keep the cells of the group apart, smallest first. */
export function foldsOf(group: Group, rows: number, cols: number): Fold[] {
  const folds: Fold[] = [];
  const widths = divisorsOf(cols);
  for (const height of divisorsOf(rows)) {
    for (const width of widths) {
      for (let shear = 0; shear < width; shear++) {
        if (((rows / height) * shear) % width !== 0) continue;
        const fold = { height, width, shear };
        const cells = new Set(group.map(({ row, column }) => cellOf(fold, row, column)));
        if (cells.size === group.length) folds.push(fold);
      }
    }
  }
  return folds.sort((one, other) => one.height * one.width - other.height * other.width);
}

export function torusOf(fold: Fold, group: Group): Torus {
  const cells = fold.height * fold.width;
  const size = group.length;
  const members = new Int32Array(cells * size);
  const positions = new Int32Array(cells * size);
  for (let position = 0; position < cells; position++) {
    for (const [place, { row, column }] of group.entries()) {
      const cell = cellOf(fold, Math.floor(position / fold.width) + row, (position % fold.width) + column);
      members[position * size + place] = cell;
      positions[cell * size + place] = position;
    }
  }
  return { fold, cells, size, members, positions };
}
