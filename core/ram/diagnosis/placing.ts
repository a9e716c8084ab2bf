/** The positions of a region that hold some given addresses, in classes whose members all see the same accesses. */
import { combinations, groupBy, product, range } from "../../engines/combinatorics.ts";
import type { Region } from "../engine/instances.ts";
import { ONE_CELL, turningPoints } from "../engine/positions.ts";
import { type Detail, seesEdges } from "../engine/projection.ts";
import type { Budget } from "../engine/settings.ts";
import type { Shape } from "../faults/model.ts";
import type { Geometry, Program } from "../march/program.ts";
import { type Seat, Seating } from "./counting.ts";

/** Each list has the words of the region in address order. */
export interface PositionClass {
  /** One member. */
  lowest: number[];
  highest: number[];
  count(): bigint;
}

/** The offsets from 0 to `last` that are alike: by their phase, and if the edges matter, by a place near one. */
function offsetClasses(
  last: number,
  period: number,
  edges: boolean,
): { lowest: number; highest: number; count: number }[] {
  const margin = edges ? Math.min(period + 1, Math.ceil((last + 1) / 2)) : 0;
  const singles = new Set(range(margin).flatMap((offset) => [offset, last - offset]));
  const inner = range(Math.max(0, Math.min(period, last + 1 - 2 * margin))).map((extra) => {
    const count = Math.floor((last - 2 * margin - extra) / period) + 1;
    return { lowest: margin + extra, highest: margin + extra + (count - 1) * period, count };
  });
  return [...inner, ...[...singles].map((offset) => ({ lowest: offset, highest: offset, count: 1 }))];
}

export class Placer {
  readonly #program: Program;
  readonly #size: Geometry;
  readonly #held: number[];
  readonly #budget: Budget;
  readonly #known = new Map<string, PositionClass[]>();

  /** Every position has a word at each of the `held` addresses. */
  constructor(program: Program, size: Geometry, held: number[], budget: Budget) {
    [this.#program, this.#size, this.#budget] = [program, size, budget];
    this.#held = held.toSorted((one, other) => one - other);
  }

  classesOf(region: Region, detail: Detail): PositionClass[] {
    const edges = seesEdges(detail);
    const isLone = region.kind === "word" || (region.kind === "anywhere" && region.cellCount === 1);
    const key = `${edges} ${isLone ? "" : region.kind === "shape" ? region.name : region.cellCount}`;
    if (!this.#known.has(key))
      this.#known.set(
        key,
        isLone
          ? this.#onShape(ONE_CELL, edges)
          : region.kind === "shape"
            ? this.#onShape(region, edges)
            : this.#anywhere(region.cellCount, edges),
      );
    return this.#known.get(key) as PositionClass[];
  }

  #onShape({ cells, height, width }: Shape, edges: boolean): PositionClass[] {
    const [{ rows, cols }, { tile }, held] = [this.#size, this.#program, this.#held];
    const at = (top: number, left: number): number[] =>
      cells.map(({ row, column }) => (top + row) * cols + left + column);
    if (held.length === 0) {
      return [
        ...product([
          offsetClasses(rows - height, tile.rows, edges),
          offsetClasses(cols - width, tile.cols, edges),
        ]),
      ].map(([down, across]) => ({
        lowest: at(down.lowest, across.lowest),
        highest: at(down.highest, across.highest),
        count: () => BigInt(down.count) * BigInt(across.count),
      }));
    }
    return cells.flatMap(({ row, column }) => {
      const [top, left] = [Math.floor(held[0] / cols) - row, (held[0] % cols) - column];
      const addresses = at(top, left);
      const fits =
        top >= 0 &&
        left >= 0 &&
        top + height <= rows &&
        left + width <= cols &&
        held.every((address) => addresses.includes(address));
      return fits ? [{ lowest: addresses, highest: addresses, count: () => 1n }] : [];
    });
  }

  #anywhere(cellCount: number, edges: boolean): PositionClass[] {
    const held = this.#held;
    const special = edges
      ? [...turningPoints(this.#program, this.#size)].filter((address) => !held.includes(address))
      : [];
    const free: Seat[] = [
      ...range(this.#program.phaseCount).map((phase) => ({ phase })),
      ...special.map((address) => ({ address })),
    ];
    const classes: PositionClass[] = [];
    for (const slots of held.length <= cellCount ? combinations(range(cellCount), held.length) : []) {
      for (const seats of product(
        range(cellCount).map((slot): Seat[] =>
          slots.includes(slot) ? [{ address: held[slots.indexOf(slot)] }] : free,
        ),
      )) {
        this.#budget.spend();
        const seating = new Seating(this.#program, this.#size, seats, [...held, ...special]);
        const lowest = seating.extreme(1);
        let count: bigint | undefined;
        if (lowest)
          classes.push({
            lowest,
            highest: seating.extreme(-1) as number[],
            count: () => (count ??= seating.count()),
          });
      }
    }
    return classes;
  }
}

/** The bits of a word that see the same data. A bit that a log names stands alone. */
export function bitClasses(lanes: number[], named: bigint): number[][] {
  return [
    ...groupBy(range(lanes.length), (bit) => ((named >> BigInt(bit)) & 1n ? -1 - bit : lanes[bit])).values(),
  ];
}
