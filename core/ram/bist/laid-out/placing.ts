/** Puts the cell of a block on the array: a base register and an adder for each axis. */
import type { Geometry } from "../../../memory/tile.ts";
import type { Circuit } from "../../../netlist/rtl/circuit.ts";
import {
  add,
  and,
  bitsBelow,
  combine,
  divide,
  equal,
  less,
  mux,
  resize,
  type Signal,
  subtract,
} from "../../../netlist/rtl/signal.ts";
import { cellsIn, cornerCounts, type Tiling } from "../../schedule/blocks.ts";
import { isPowerOfTwo } from "../../schedule/walk.ts";
import { PARTS } from "./controller.ts";

/** A cell in a block or in the array, both by its number and by its row and column. Only what is read gets built. */
export interface Place {
  address: Signal;
  row: Signal;
  column: Signal;
}

export function placeOfAddress(address: Signal, { rows, cols }: Geometry): Place {
  if (rows === 1) return { address, row: resize(address, 0), column: address };
  const { quotient, remainder } = divide(address, cols);
  return { address, row: resize(quotient, bitsBelow(rows)), column: remainder };
}

export function placeOfLines(row: Signal, column: Signal, size: Geometry): Place {
  return { address: combine(row, size.cols, column, bitsBelow(cellsIn(size))), row, column };
}

export class BlockBase {
  readonly isLast: Signal;
  readonly #circuit: Circuit;
  readonly #tiling: Tiling;
  readonly #prefix: string;
  readonly #axes: Record<keyof Geometry, { base: Signal; last: number; isLast: Signal }>;

  constructor(circuit: Circuit, tiling: Tiling, prefix: string) {
    [this.#circuit, this.#tiling, this.#prefix] = [circuit, tiling, prefix];
    circuit.part = PARTS.blocks;
    const [rows, cols] = (["rows", "cols"] as const).map((axis) => {
      const last = (cornerCounts(tiling)[axis] - 1) * tiling.step[axis];
      const name = `${prefix}${axis === "rows" ? "top" : "base"}`;
      const base = circuit.register(name, last > 0 ? bitsBelow(tiling.frame[axis]) : 0);
      return { base, last, isLast: circuit.wire(`${name}_is_last`, equal(base, last)) };
    });
    this.#axes = { rows, cols };
    this.isLast = and(rows.isLast, cols.isLast);
  }

  /** After the last block comes the first. */
  advanceOn(advances: Signal): void {
    const [{ rows, cols }, { step }] = [this.#axes, this.#tiling];
    this.#circuit.update(cols.base, [and(advances, cols.isLast), 0], [advances, add(cols.base, step.cols)]);
    this.#circuit.update(
      rows.base,
      [and(advances, this.isLast), 0],
      [and(advances, cols.isLast), add(rows.base, step.rows)],
    );
  }

  #along(axis: keyof Geometry, offset: Signal): Signal {
    const [{ base, last }, side] = [this.#axes[axis], this.#tiling.frame[axis]];
    const bits = bitsBelow(side);
    if (isPowerOfTwo(side) || last + this.#tiling.shape[axis] <= side)
      return add(resize(base, bits), resize(offset, bits));
    const sum = add(resize(base, bits + 1), resize(offset, bits + 1));
    return resize(mux(less(sum, side), sum, subtract(sum, side)), bits);
  }

  place(inBlock: Place, size: Geometry): Place {
    const [circuit, tiling, prefix] = [this.#circuit, this.#tiling, this.#prefix];
    const { frame, shape } = tiling;
    const isWhole =
      cellsIn(cornerCounts(tiling)) === 1 && shape.rows === size.rows && shape.cols === size.cols;
    if (isWhole) return inBlock;
    circuit.part = PARTS.blocks;
    const row = circuit.wire(`${prefix}frame_row`, this.#along("rows", inBlock.row));
    const column = circuit.wire(`${prefix}frame_column`, this.#along("cols", inBlock.column));
    const place = frame.cols === size.cols ? placeOfLines(row, column, size) : placeOfAddress(column, size);
    return { ...place, address: circuit.wire(`${prefix}placed`, place.address) };
  }
}
