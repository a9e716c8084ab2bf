/** Tables of output sets, whose lines are merged where they intersect. The window merges lines by hand with the same code. */

/** For each line and then each column, the set of each output. */
export type EntryTable = number[][][];

/** How the lines of some table merge. */
export interface Merging<Line> {
  /** Whether they intersect in every column and output. */
  fit: (one: Line, other: Line) => boolean;
  merged: (one: Line, other: Line) => Line;
}

/** The columns in which some output would have no value left. */
export function obstaclesTo(one: number[][], other: number[][]): number[] {
  return [...one.keys()].filter((column) =>
    one[column].some((set, output) => (set & other[column][output]) === 0),
  );
}

export const ENTRY_LINES: Merging<number[][]> = {
  fit: (one, other) =>
    one.every((entry, column) => entry.every((set, output) => (set & other[column][output]) !== 0)),
  merged: (one, other) => one.map((entry, column) => entry.map((set, output) => set & other[column][output])),
};

export function transposed<Cell>(table: Cell[][]): Cell[][] {
  return (table.at(0) ?? []).map((_, column) => table.map((line) => line[column]));
}

/** Puts each line, in this order, into the first class whose merged line it fits. */
export function firstFit<Line>(
  lines: Line[],
  { fit, merged }: Merging<Line>,
  order: Iterable<number> = lines.keys(),
): { classOf: number[]; classes: Line[] } {
  const [classOf, classes] = [lines.map(() => 0), [] as Line[]];
  for (const index of order) {
    const found = classes.findIndex((other) => fit(other, lines[index]));
    classOf[index] = found < 0 ? classes.length : found;
    classes[classOf[index]] = found < 0 ? lines[index] : merged(classes[found], lines[index]);
  }
  return { classOf, classes };
}
