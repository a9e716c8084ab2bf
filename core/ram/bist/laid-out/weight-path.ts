/**
 * The row and column parts of the `rowcol` controllers, after Franklin, Saluja and Kinoshita, A Built-In Self-Test
 * Algorithm for Row/Column Pattern Sensitive Faults in RAM's. The indices and the weight count down from all ones and
 * are read through a mask, so they are preset alike for every size of rectangle.
 */
import type { Geometry } from "../../../memory/tile.ts";
import type { Circuit } from "../../../netlist/rtl/circuit.ts";
import {
  and,
  bit,
  bitsBelow,
  concat,
  equal,
  gather,
  HIGH,
  less,
  LOW,
  mux,
  not,
  or,
  resize,
  type Signal,
  slice,
} from "../../../netlist/rtl/signal.ts";
import { PARTS } from "./controller.ts";
import { type Place, placeOfLines } from "./placing.ts";

/** What the control tells the address logic. */
export interface Mode {
  /** A fill goes row by row, whatever the shape. */
  isFilling: Signal;
  /** The inner index stands at the weight. */
  isOnLine: Signal;
}

/** In which clocks each counter moves. */
export interface Moves {
  index: Signal;
  weight: Signal;
  cell: Signal;
}

/** A counter goes down by one when it `moves`, unless it `isSpent` and is preset. */
export interface Count {
  register: Signal;
  moves: Signal;
  isSpent: Signal;
}

interface Axis {
  part: string;
  /** The row or column of the even cell, without its lowest bit. */
  half: Signal;
  /** The span of the rectangle less one: (i - 1) AND NOT i. */
  mask: Signal;
  index: Signal;
  indexIsZero: Signal;
  halfIsZero: Signal;
}

function axisOf(circuit: Circuit, part: string, letter: string, side: number): Axis {
  circuit.part = part;
  const bits = bitsBelow(side);
  const half = circuit.register(`${letter}_half`, bits - 1);
  const zeros = [HIGH];
  for (let place = 0; place < half.bits; place++) zeros.push(and(zeros[place], not(bit(half, place))));
  const mask = circuit.wire(
    `${part}_mask`,
    gather(bits, (place) => zeros[place]),
  );
  const index = circuit.register(`f${letter}`, bits, -1);
  const indexIsZero = circuit.wire(`f${letter}_is_zero`, equal(and(index, mask), 0));
  return { part, half, mask, index, indexIsZero, halfIsZero: bit(mask, bits - 1) };
}

/** The bits of i above its lowest 1; that 1 if the index is in the lower half of its span; and then the index. */
function lineOf(circuit: Circuit, { part, half, mask }: Axis, index: Signal): Signal {
  circuit.part = part;
  const offset = circuit.wire(`${part}_offset`, and(index, mask));
  const isLow = equal(and(offset, not(slice(mask, 1, mask.bits))), 0);
  const upper = mux(isLow, half, and(half, not(resize(mask, half.bits))));
  return circuit.wire(part, or(concat(upper, LOW), offset));
}

export class WeightPath {
  readonly place: Place;
  /** Whether the inner index is at most the weight. */
  readonly isWithinWeight: Signal;
  readonly weightIsZero: Signal;
  /** Whether this is the last cell of the sweep or of the line. */
  readonly isLastIndex: Signal;
  /** Whether the even cell is (0,0), and whether the next one is. */
  readonly isOrigin: Signal;
  readonly isLastCell: Signal;
  readonly #rows: Axis;
  readonly #columns: Axis;
  readonly #weight: Signal;
  readonly #rowsAreOuter: Signal;
  readonly #innerEnds: Signal;
  readonly #isOnLine: Signal;

  constructor(circuit: Circuit, shape: Geometry, { isFilling, isOnLine }: Mode) {
    const rows = (this.#rows = axisOf(circuit, PARTS.row, "i", shape.rows));
    const columns = (this.#columns = axisOf(circuit, PARTS.column, "j", shape.cols));
    circuit.part = PARTS.control;
    const [narrow, wide] = [Math.min, Math.max].map((pick) => pick(rows.mask.bits, columns.mask.bits));
    const isTall = equal(and(resize(columns.mask, wide), not(resize(rows.mask, wide))), 0);
    const rowsAreOuter = circuit.wire("rows_are_outer", or(isFilling, isTall));
    const weight = circuit.register("weight", narrow, -1);
    const innerMask = circuit.wire(
      "inner_mask",
      and(resize(rows.mask, narrow), resize(columns.mask, narrow)),
    );
    const level = circuit.wire("level", and(weight, innerMask));
    const inner = mux(rowsAreOuter, resize(columns.index, narrow), resize(rows.index, narrow));
    this.isWithinWeight = circuit.wire("within_weight", not(less(level, and(inner, innerMask))));
    this.weightIsZero = circuit.wire("weight_is_zero", equal(level, 0));
    const innerIsZero = mux(rowsAreOuter, columns.indexIsZero, rows.indexIsZero);
    this.#innerEnds = circuit.wire("inner_ends", or(isOnLine, innerIsZero));
    const outerIsZero = mux(rowsAreOuter, rows.indexIsZero, columns.indexIsZero);
    this.isLastIndex = circuit.wire("last_index", and(this.#innerEnds, outerIsZero));
    this.isOrigin = and(rows.halfIsZero, columns.halfIsZero);
    this.isLastCell = circuit.wire("last_cell", equal(concat(rows.half, columns.half), 1));
    [this.#weight, this.#rowsAreOuter, this.#isOnLine] = [weight, rowsAreOuter, isOnLine];

    const lineFor = (axis: Axis, isInner: Signal): Signal =>
      lineOf(circuit, axis, mux(and(isOnLine, isInner), resize(level, axis.index.bits), axis.index));
    this.place = placeOfLines(lineFor(rows, not(rowsAreOuter)), lineFor(columns, rowsAreOuter), shape);
  }

  /** If at most one of the moves is high, at most one counter moves without being spent. */
  counts({ index, weight, cell }: Moves): Count[] {
    const [rows, columns] = [this.#rows, this.#columns];
    const indexOf = (axis: Axis, isOuter: Signal): Count => ({
      register: axis.index,
      moves: and(index, mux(isOuter, this.#innerEnds, not(this.#isOnLine))),
      isSpent: axis.indexIsZero,
    });
    return [
      indexOf(rows, this.#rowsAreOuter),
      indexOf(columns, not(this.#rowsAreOuter)),
      { register: this.#weight, moves: weight, isSpent: this.weightIsZero },
      { register: rows.half, moves: and(cell, columns.halfIsZero), isSpent: rows.halfIsZero },
      { register: columns.half, moves: cell, isSpent: columns.halfIsZero },
    ].filter(({ register }) => register.bits > 0);
  }
}

/** What either kind of control makes of the path. */
export interface WeightControl {
  path: WeightPath;
  reads: Signal;
  writes: Signal;
  /** The bit that is written or expected. */
  value: Signal;
  /** High in the last clock of the test on one block. */
  ends: Signal;
}
