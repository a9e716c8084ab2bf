/**
 * All the weight faults of an array from a fault-free run. A fault flips its cell as soon as that is in its state, and
 * then waits for the cell's next operation: a read detects it, and a write restores the cell. So a first run notes for
 * each operation whether the cell's next one is a read, and a second marks the states that are entered before one.
 */
import { cellsIn } from "../schedule/blocks.ts";
import type { Schedule } from "../schedule/model.ts";
import type { Pass } from "../schedule/passes.ts";
import { Port } from "../schedule/player.ts";

/** 0 for an escape, or 1 + the element that detects. */
export type Marks = Uint8Array | Uint32Array;

export function marksFor({ routines }: Schedule, count: number): Marks {
  return routines.every(({ passes }) => passes.length < 255) ? new Uint8Array(count) : new Uint32Array(count);
}

export function stateIndex(
  { size: { rows, cols } }: Schedule,
  cell: number,
  value: number,
  inRow: number,
  inColumn: number,
): number {
  return ((2 * cell + value) * cols + inRow) * rows + inColumn;
}

export class Lookahead extends Port {
  /** For each operation, the mark that the next one on its cell gives. */
  readonly marks: Marks;
  readonly #latest: Int32Array;
  #turn = 0;
  #mark = 0;

  constructor(schedule: Schedule, operations: number) {
    super();
    this.marks = marksFor(schedule, operations);
    this.#latest = new Int32Array(cellsIn(schedule.size)).fill(-1);
  }

  valueFor(): number {
    return 0;
  }

  override begin({ number }: Pass): void {
    this.#mark = number + 1;
  }

  read(address: number, expected: number | undefined): number {
    if (expected !== undefined && this.#latest[address] >= 0) this.marks[this.#latest[address]] = this.#mark;
    this.write(address);
    return 0;
  }

  write(address: number): void {
    this.#latest[address] = this.#turn++;
  }
}

export class WeightPass extends Port {
  readonly #schedule: Schedule;
  readonly #upcoming: Marks;
  readonly #marks: Marks;
  /** By physical cell: what it stores, and the mark of its next operation. */
  readonly #stored: Uint8Array;
  readonly #armed: Uint32Array;
  readonly #rowOnes: Int32Array;
  readonly #columnOnes: Int32Array;
  #turn = 0;

  constructor(schedule: Schedule, { marks: upcoming }: Lookahead, stored: Uint8Array, marks: Marks) {
    super();
    const { rows, cols } = schedule.size;
    [this.#schedule, this.#upcoming, this.#marks, this.#stored] = [schedule, upcoming, marks, stored.slice()];
    [this.#armed, this.#rowOnes, this.#columnOnes] = [
      new Uint32Array(stored.length),
      new Int32Array(rows),
      new Int32Array(cols),
    ];
    stored.forEach((value, cell) => {
      this.#rowOnes[Math.floor(cell / cols)] += value;
      this.#columnOnes[cell % cols] += value;
    });
  }

  valueFor(code: number): number {
    return -(code & 1);
  }

  read(address: number): number {
    const { wiring } = this.#schedule;
    const value = -(this.#stored[wiring.cellOf(address)] ^ wiring.flipInCell(address));
    this.write(address, value);
    return value;
  }

  write(address: number, data: number): void {
    const {
      wiring,
      size: { rows, cols },
    } = this.#schedule;
    const cell = wiring.cellOf(address);
    const row = Math.floor(cell / cols);
    const column = cell - row * cols;
    const change = ((data & 1) ^ wiring.flipInCell(address)) - this.#stored[cell];
    this.#armed[cell] = this.#upcoming[this.#turn++];
    if (change === 0) return this.#enter(cell, row, column, rows, cols);
    this.#stored[cell] += change;
    this.#rowOnes[row] += change;
    this.#columnOnes[column] += change;
    for (let other = 0; other < cols; other++) this.#enter(row * cols + other, row, other, rows, cols);
    for (let other = 0; other < rows; other++) this.#enter(other * cols + column, other, column, rows, cols);
  }

  #enter(cell: number, row: number, column: number, rows: number, cols: number): void {
    const mark = this.#armed[cell];
    if (mark === 0) return;
    const value = this.#stored[cell];
    const index =
      ((2 * cell + value) * cols + this.#rowOnes[row] - value) * rows + this.#columnOnes[column] - value;
    if (this.#marks[index] === 0) this.#marks[index] = mark;
  }
}
