/** The positions of a region on the chip: one by one if they are few, and otherwise in classes that the test treats alike. */
import { limitError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import { binomial, combinations, range } from "../../engines/combinatorics.ts";
import { type Geometry, sizeOfTile } from "../../memory/tile.ts";
import type { Region } from "../engine/instances.ts";
import type { Window } from "../faults/model.ts";
import { commonPeriod, type Pattern, periodOf } from "../march/pattern.ts";
import { cellsIn } from "../schedule/blocks.ts";
import type { Schedule } from "../schedule/model.ts";
import { type Axis, type AxisClass, axisClasses, shiftsOf } from "./axis.ts";

export interface PositionClass {
  /** The physical cells of its first position, ascending. */
  cells: number[];
  weight: number;
  /** Absent if it has one position. */
  axes?: [rows: AxisClass, columns: AxisClass];
}

export type Axes = Record<keyof Geometry, Axis>;

export interface PositionSearch {
  size: Geometry;
  axes: Axes;
  /** Up to so many positions are listed one by one. */
  mostListed: number;
  /** The most classes. */
  limit: number;
  checkpoint: () => void;
  at?: { row: number; column: number };
  /** The only physical cells allowed. */
  cells?: number[];
}

export const MOST_LISTED_POSITIONS = 20_000;

/** Addresses so many apart, as rows and columns. */
function addressPeriod(period: number, cols: number): Geometry {
  return periodOf([{ period, at: () => 0 }], cols);
}

/** `isUniform` is false if the verdict may depend on the first and the last address of a run. One cell alone sees no order. */
export function axesOf(
  schedule: Schedule,
  contents: Pattern | undefined,
  isUniform: boolean,
  isAlone = false,
): Axes {
  const {
    size,
    routines,
    hasBlocks,
    wiring: { topology },
  } = schedule;
  const periods = [
    topology.period,
    sizeOfTile(topology.invert),
    periodOf(contents ? [contents] : [], size.cols),
  ];
  const reach = { rows: 0, cols: 0 };
  let repeats = isUniform;
  for (const {
    tiling: { frame, shape, step },
    passes,
  } of routines) {
    if (!hasBlocks) {
      const sequences = isAlone ? [] : passes.flatMap(({ written }) => written.sequence ?? []);
      periods.push(
        periodOf(
          passes.flatMap(({ pattern }) => (pattern ? [pattern] : [])),
          size.cols,
        ),
      );
      periods.push(
        ...sequences.flatMap((own) => (own.kind === "stride" ? [addressPeriod(own.step, size.cols)] : [])),
      );
      repeats &&=
        !schedule.isCircular &&
        !schedule.isRowCol &&
        sequences.every(({ kind }) => kind === "stride" || kind === "colmajor");
      continue;
    }
    // So far apart, two cells share no block, and some block lies between theirs.
    const [down, across] = [shape.rows + 2 * step.rows, shape.cols + 2 * step.cols];
    periods.push(frame === size ? step : addressPeriod(step.cols, size.cols));
    reach.rows = Math.max(reach.rows, frame === size ? down : Math.ceil(across / size.cols) + 1);
    reach.cols = Math.max(reach.cols, across);
  }
  const period = commonPeriod(periods);
  const along = (axis: keyof Geometry): Axis => ({
    side: size[axis],
    period: period[axis],
    reach: repeats ? reach[axis] + (hasBlocks ? 2 : 1) * (topology.period[axis] - 1) : Infinity,
  });
  return { rows: along("rows"), cols: along("cols") };
}

type Picture = { row: number; column: number }[];

class Finder {
  readonly classes: PositionClass[] = [];
  readonly #search: PositionSearch;
  #work = 0;

  constructor(search: PositionSearch) {
    this.#search = search;
  }

  /** Counts what is to come, so that too much is refused before it is made. */
  #expect(count: number): void {
    const { limit, checkpoint } = this.#search;
    if ((this.#work += count) > limit)
      throw limitError(
        `More than ${formatCount(limit)} positions would have to be followed one by one, as this test and array do not repeat soon enough.`,
        "Give a smaller size, small --blocks or cells that lie closer together, or raise --max-states.",
      );
    if (count > 1 || this.#work % 4096 === 0) checkpoint();
  }

  #classesAlong(axis: keyof Geometry, lengths: number[], positions: number, reach = 0): AxisClass[] {
    const { axes, mostListed, limit } = this.#search;
    const found: AxisClass[] = [];
    const own = { ...axes[axis], reach: positions <= mostListed ? Infinity : axes[axis].reach + reach };
    for (const placing of axisClasses(own, lengths)) if (found.push(placing) > limit) this.#expect(Infinity);
    return found;
  }

  #cross(
    rows: AxisClass[],
    columns: AxisClass[],
    count: number,
    cellsAt: (rows: number[], columns: number[]) => Iterable<number[]>,
  ): void {
    this.#expect(rows.length * columns.length * count);
    for (const down of rows)
      for (const across of columns) {
        if (this.classes.length % 4096 < count) this.#search.checkpoint();
        const weight = down.weight * across.weight;
        for (const cells of cellsAt(down.starts, across.starts))
          this.classes.push({ cells, weight, axes: weight === 1 ? undefined : [down, across] });
      }
  }

  listed(cells: number[], count: number): void {
    this.#expect(binomial(cells.length, count));
    for (const chosen of combinations(cells, count)) this.classes.push({ cells: chosen, weight: 1 });
  }

  shape(picture: Picture, height: number, width: number, copies = 1): void {
    const { size, at } = this.#search;
    const cellsAt = ([top]: number[], [left]: number[]): number[][] => [
      picture.map(({ row, column }) => (top + row) * size.cols + left + column),
    ];
    if (at) return void this.classes.push({ cells: cellsAt([at.row], [at.column])[0], weight: 1 });
    const positions = copies * cellsIn(size);
    this.#cross(
      this.#classesAlong("rows", [height], positions),
      this.#classesAlong("cols", [width], positions),
      1,
      cellsAt,
    );
  }

  /** The ways to put the cells on a grid so that each of its rows and columns has one, or with `edges`, each outer one. */
  #pictures(count: number, height: number, width: number, edges: boolean): Picture[] {
    this.#expect(binomial(height * width, count));
    const spans = (places: number[], side: number): boolean =>
      edges ? places.includes(0) && places.includes(side - 1) : new Set(places).size === side;
    return [...combinations(range(height * width), count)]
      .map((chosen) => chosen.map((cell) => ({ row: Math.floor(cell / width), column: cell % width })))
      .filter(
        (cells) =>
          spans(
            cells.map(({ row }) => row),
            height,
          ) &&
          spans(
            cells.map(({ column }) => column),
            width,
          ),
      );
  }

  scattered(count: number, isInLine: boolean): void {
    const { size } = this.#search;
    const positions = isInLine
      ? size.rows * binomial(size.cols, count) + size.cols * binomial(size.rows, count)
      : binomial(cellsIn(size), count);
    if (!isInLine && positions <= this.#search.mostListed) return this.listed(range(cellsIn(size)), count);
    for (let height = 1; height <= Math.min(count, size.rows); height++)
      for (let width = Math.ceil(count / height); width <= Math.min(count, size.cols); width++) {
        if (isInLine && height > 1 && width > 1) continue;
        const pictures = this.#pictures(count, height, width, false);
        const along = (axis: keyof Geometry, items: number): AxisClass[] =>
          this.#classesAlong(
            axis,
            range(items).map(() => 1),
            positions,
          );
        this.#cross(along("rows", height), along("cols", width), pictures.length, (rows, columns) =>
          pictures.map((picture) =>
            picture.map(({ row, column }) => rows[row] * size.cols + columns[column]),
          ),
        );
      }
  }

  inRectangle(count: number, window: Geometry): void {
    const [rows, cols] = [
      Math.min(window.rows, this.#search.size.rows),
      Math.min(window.cols, this.#search.size.cols),
    ];
    for (let height = 1; height <= rows; height++)
      for (let width = 1; width <= cols; width++)
        for (const picture of this.#pictures(count, height, width, true))
          this.shape(picture, height, width, binomial(rows * cols, count));
  }

  /** By the first cell, with the others among the addresses that follow it. */
  inRun(count: number, span: number): void {
    const { size } = this.#search;
    const others = binomial(span - 1, count - 1);
    const rows = this.#classesAlong("rows", [1], others * cellsIn(size), Math.ceil(span / size.cols));
    const columns = this.#classesAlong("cols", [1], others * cellsIn(size), span);
    this.#cross(rows, columns, others, ([row], [column]) => {
      const first = row * size.cols + column;
      const following = range(Math.min(span, cellsIn(size) - first) - 1).map((offset) => first + 1 + offset);
      return [...combinations(following, count - 1)].map((rest) => [first, ...rest]);
    });
  }

  inWindow(count: number, window: Window): void {
    const { size } = this.#search;
    if (count > 1 && window.kind === "addresses" && window.count < cellsIn(size))
      this.inRun(count, window.count);
    else if (window.kind === "rectangle" && (window.rows < size.rows || window.cols < size.cols))
      this.inRectangle(count, window);
    else this.scattered(count, window.kind === "lines");
  }
}

function liesWithin(cells: number[], window: Window, cols: number): boolean {
  const spanOf = (places: number[]): number => Math.max(...places) - Math.min(...places) + 1;
  const [height, width] = [
    spanOf(cells.map((cell) => Math.floor(cell / cols))),
    spanOf(cells.map((cell) => cell % cols)),
  ];
  if (window.kind === "addresses") return spanOf(cells) <= window.count;
  if (window.kind === "rectangle") return height <= window.rows && width <= window.cols;
  return window.kind === "array" || height === 1 || width === 1;
}

export function positionClasses(region: Region, search: PositionSearch): PositionClass[] {
  const finder = new Finder({ ...search, at: region.kind === "shape" ? search.at : undefined });
  const count = region.kind === "anywhere" ? region.cellCount : 1;
  const window = (region.kind === "anywhere" && region.window) || { kind: "array" };
  if (region.kind === "shape") finder.shape(region.cells, region.height, region.width);
  else if (search.cells) finder.listed(search.cells, count);
  else finder.inWindow(count, window);
  return search.cells
    ? finder.classes.filter(({ cells }) => liesWithin(cells, window, search.size.cols))
    : finder.classes;
}

/** The positions of a class. With `corner`, a class of one item on each axis stops once that has left the corner. */
export function* membersOf(
  { cells, axes }: PositionClass,
  cols: number,
  corner?: Geometry,
): Generator<number[]> {
  if (!axes) {
    yield cells;
    return;
  }
  const [down, across] = axes;
  const itemOf = ({ starts }: AxisClass, place: number): number =>
    Math.max(
      0,
      starts.findLastIndex((start) => start <= place),
    );
  const items = cells.map((cell) => [itemOf(down, Math.floor(cell / cols)), itemOf(across, cell % cols)]);
  for (const rowShifts of shiftsOf(down)) {
    if (corner && down.starts[0] + rowShifts[0] >= corner.rows) return;
    for (const columnShifts of shiftsOf(across)) {
      if (corner && across.starts[0] + columnShifts[0] >= corner.cols) break;
      yield cells.map(
        (cell, index) => cell + rowShifts[items[index][0]] * cols + columnShifts[items[index][1]],
      );
    }
  }
}
