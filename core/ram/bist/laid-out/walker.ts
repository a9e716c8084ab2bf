/** The address generator of one shape of block: a position that counts up or down, and the cell that each order makes of it. */
import { inputError, limitError } from "../../../analysis/errors.ts";
import { formatCount } from "../../../analysis/format.ts";
import type { Geometry } from "../../../memory/tile.ts";
import type { Circuit } from "../../../netlist/rtl/circuit.ts";
import {
  add,
  and,
  bit,
  bitsBelow,
  constant,
  divide,
  equal,
  HIGH,
  less,
  mux,
  not,
  or,
  resize,
  type Signal,
  slice,
  subtract,
  xor,
} from "../../../netlist/rtl/signal.ts";
import type { Sequence } from "../../march/model.ts";
import { cellsIn } from "../../schedule/blocks.ts";
import { isPowerOfTwo, walkOf } from "../../schedule/walk.ts";
import { type Choices, PARTS } from "./controller.ts";
import type { RoutineProgram } from "./microprogram.ts";
import { type Place, placeOfAddress } from "./placing.ts";
import { residueTree, type TreeCount } from "./residue-tree.ts";

type Axis = keyof Place;

export interface Steering {
  isDown: Signal;
  /** An index into the routine's sequences. */
  order: Signal;
  /** Lets a shift name another cell than that of the walk. */
  redirect?: (walked: Signal, position: Signal, isAtEnd: Signal, cells: number) => Signal;
  residue: Choices["residue"];
  trees: TreeCount;
}

const LONGEST_LIST = 65_536;

export class Walker {
  readonly position: Signal;
  readonly isAtEnd: Signal;
  readonly place: Place;
  readonly #circuit: Circuit;
  readonly #prefix: string;
  readonly #steering: Steering;
  readonly #shape: Geometry;
  readonly #counts: Record<Axis, number>;
  readonly #sequences: RoutineProgram["sequences"];
  /** An order in which rows and columns do not move one at a time. */
  readonly #jumping: Sequence | undefined;
  readonly #phases = new Map<string, Signal>();
  /** They wait for the signals that preset and step the walk, which depend on the cell. */
  readonly #drivers: ((presets: Signal, steps: Signal) => void)[] = [];

  constructor(circuit: Circuit, { routine, sequences }: RoutineProgram, prefix: string, steering: Steering) {
    const [{ shape }, { order, redirect }] = [routine.tiling, steering];
    const cells = cellsIn(shape);
    [this.#circuit, this.#prefix, this.#steering, this.#shape] = [circuit, prefix, steering, shape];
    this.#counts = { address: cells, row: shape.rows, column: shape.cols };
    this.#sequences = sequences;
    this.#jumping = sequences.find((sequence) => sequence && sequence.kind !== "colmajor");
    circuit.part = PARTS.address;
    this.position = this.#counter("position", "address", cells);
    this.isAtEnd = circuit.wire(`${prefix}at_end`, this.#isAtEdge(this.position, cells));
    const choices = sequences.map((sequence, number) => this.#cellOf(sequence, `${prefix}order_${number}`));
    const walked = circuit.select(`${prefix}walked`, order, choices);
    const address = circuit.wire(
      `${prefix}index`,
      redirect?.(walked, this.position, this.isAtEnd, cells) ?? walked,
    );
    // Counters spare a divider.
    const counts = !isPowerOfTwo(shape.cols) && shape.rows > 1 && !this.#jumping && !redirect;
    const { row, column } = counts
      ? {
          row: this.#counter("row", "row", shape.rows),
          column: this.#counter("column", "column", shape.cols),
        }
      : placeOfAddress(address, shape);
    this.place = {
      address,
      row: circuit.wire(`${prefix}row`, row),
      column: circuit.wire(`${prefix}column`, column),
    };
  }

  #isAtEdge(counter: Signal, count: number): Signal {
    return mux(this.#steering.isDown, equal(counter, 0), equal(counter, count - 1));
  }

  /** Whether a step moves along the axis, and whether it then starts that axis again. */
  #movement(axis: Axis): { moves: Signal; wraps: Signal } {
    if (axis === "address") return { moves: HIGH, wraps: this.isAtEnd };
    const { order } = this.#steering;
    const byColumn = or(
      ...this.#sequences.flatMap((sequence, number) => (sequence ? [equal(order, number)] : [])),
    );
    const atEdge = (own: Axis): Signal => this.#isAtEdge(this.place[own], this.#counts[own]);
    return {
      moves: axis === "row" ? or(byColumn, atEdge("column")) : or(not(byColumn), atEdge("row")),
      wraps: atEdge(axis),
    };
  }

  /** The place along an axis, modulo `side`. */
  #counter(name: string, axis: Axis, side: number): Signal {
    const [circuit, { isDown }, count] = [this.#circuit, this.#steering, this.#counts[axis]];
    const counter = circuit.register(this.#prefix + name, bitsBelow(side));
    const first = (last: number): Signal => mux(isDown, constant(counter.bits, last), 0);
    const next = mux(isDown, subtract(counter, 1), add(counter, 1));
    this.#drivers.push((presets, steps) => {
      const { moves, wraps } = this.#movement(axis);
      const moving = and(steps, moves);
      circuit.update(counter, [or(presets, and(moving, wraps)), first((count - 1) % side)]);
      if (side < count)
        circuit.update(counter, [and(moving, this.#isAtEdge(counter, side)), first(side - 1)]);
      circuit.update(counter, [moving, next]);
    });
    return counter;
  }

  #cellOf(sequence: Sequence | undefined, name: string): Signal {
    const [{ position }, cells] = [this, this.#counts.address];
    const half = slice(position, 1, position.bits);
    switch (sequence?.kind) {
      case undefined:
        return position;
      case "gray":
        return xor(position, half);
      case "complement":
        return mux(bit(position, 0), subtract(constant(position.bits, cells - 1), half), half);
      case "colmajor":
        return this.#strided(name, sequence, this.#shape.cols);
      case "stride":
        return this.#strided(name, sequence, sequence.step);
      case "list": {
        if (cells > LONGEST_LIST)
          throw limitError(`A controller stores an order of at most ${formatCount(LONGEST_LIST)} addresses.`);
        const entries = sequence.addresses.map((cell) => constant(position.bits, cell));
        return this.#circuit.select(name, position, entries);
      }
    }
  }

  /** A lane is the cells that are equal modulo the stride. The first `longer` lanes have one cell more. */
  #strided(name: string, sequence: Sequence, stride: number): Signal {
    const [circuit, { isDown }, cells] = [this.#circuit, this.#steering, this.#counts.address];
    if (stride === 1 || stride >= cells) return this.position;
    const cell = circuit.register(name, this.position.bits);
    const lane = circuit.register(`${name}_lane`, bitsBelow(stride));
    const longer = cells % stride;
    const ofLast = (lanes: number): Signal => constant(cell.bits, cells - longer - lanes * stride - 1);
    const laneEnds = mux(isDown, less(cell, stride), not(less(cell, cells - stride)));
    const nextLane = add(lane, 1);
    const endOfLaneBefore = add(
      cell,
      longer === 0 ? ofLast(1) : mux(less(cell, longer + 1), ofLast(0), ofLast(1)),
    );
    const last = constant(cell.bits, walkOf(sequence, this.#shape).cellAt(cells - 1));
    this.#drivers.push((presets, steps) => {
      circuit.update(lane, [presets, 0], [and(steps, laneEnds), nextLane]);
      circuit.update(
        cell,
        [presets, mux(isDown, last, 0)],
        [and(steps, laneEnds), mux(isDown, endOfLaneBefore, resize(nextLane, cell.bits))],
        [steps, mux(isDown, subtract(cell, stride), add(cell, stride))],
      );
    });
    return cell;
  }

  /** The cell's row, column or number modulo the side of a pattern. */
  phase(axis: Axis, side: number): Signal {
    const name = `${axis}_modulo_${side}`;
    this.#circuit.part = PARTS.address;
    if (!this.#phases.has(name))
      this.#phases.set(name, this.#circuit.wire(this.#prefix + name, this.#phaseLogic(name, axis, side)));
    return this.#phases.get(name) as Signal;
  }

  #phaseLogic(name: string, axis: Axis, side: number): Signal {
    const [line, { residue, trees }, jumping] = [this.place[axis], this.#steering, this.#jumping];
    const isOfTile = axis !== "address";
    if (isOfTile && side === 3 && residue !== "counter")
      return residueTree(this.#circuit, this.#prefix + axis, line, trees);
    if (isPowerOfTwo(side)) return resize(line, bitsBelow(side));
    if (isOfTile && residue === "tree")
      throw inputError(
        `--residue tree gives an address modulo 3, but a tile has a side of ${side}.`,
        "Leave it out, or give --residue counter.",
      );
    if (isOfTile && residue === "counter" && jumping)
      throw inputError(
        `--residue counter needs addresses in sequence, but the test has order(${jumping.text}).`,
        "Leave it out, or use rowmajor or colmajor.",
      );
    if (side >= this.#counts[axis]) return resize(line, bitsBelow(side));
    const isInSequence = isOfTile ? !jumping : this.#sequences.length === 1;
    return isInSequence ? this.#counter(name, axis, side) : divide(line, side).remainder;
  }

  /** To be called once, after the last `phase`. */
  drive(presets: Signal, steps: Signal): void {
    for (const driver of this.#drivers) driver(presets, steps);
  }
}
