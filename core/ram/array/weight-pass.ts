/**
 * All the weight faults of an array from a fault-free run. A fault flips its cell as soon as that is in its state, and
 * then waits for the cell's next operation: a read detects it, and a write restores the cell. So a first run notes for
 * each operation whether the cell's next one is a read, and a second marks the states that are entered before one.
 */
import { range } from "../../engines/combinatorics.ts";
import type { Pattern } from "../march/pattern.ts";
import { cellsIn } from "../schedule/blocks.ts";
import { operationsToRun } from "../schedule/cost.ts";
import type { Schedule } from "../schedule/model.ts";
import type { Pass } from "../schedule/passes.ts";
import { Player, Port } from "../schedule/player.ts";
import type { Contents } from "./model.ts";

/** 0 for an escape, or 1 + the element that detects. */
export type Marks = Int8Array | Int16Array | Int32Array;

export function marksFor({ routines }: Schedule, count: number): Marks {
  const elements = Math.max(...routines.map(({ passes }) => passes.length));
  return new (elements < 2 ** 7 ? Int8Array : elements < 2 ** 15 ? Int16Array : Int32Array)(count);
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

/** By physical cell. */
export function storedBy({ wiring, size }: Schedule, contents: Contents): Uint8Array {
  return Uint8Array.from(
    range(cellsIn(size)),
    (cell) => contents(wiring.addressOf(cell), 0) ^ wiring.flipInCell(wiring.addressOf(cell)),
  );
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

/** Marks each state that a cell enters while it is armed. */
abstract class WeightPass extends Port {
  protected readonly schedule: Schedule;
  readonly #marks: Marks;
  /** By physical cell: what it stores, and the mark of its next operation. */
  readonly #stored: Uint8Array;
  readonly #armed: Uint32Array;
  readonly #rowOnes: Int32Array;
  readonly #columnOnes: Int32Array;

  constructor(schedule: Schedule, stored: Uint8Array, marks: Marks) {
    super();
    const { rows, cols } = schedule.size;
    [this.schedule, this.#marks, this.#stored] = [schedule, marks, stored.slice()];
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
    const { wiring } = this.schedule;
    const value = -(this.#stored[wiring.cellOf(address)] ^ wiring.flipInCell(address));
    this.write(address, value);
    return value;
  }

  write(address: number, data: number): void {
    const {
      wiring,
      size: { rows, cols },
    } = this.schedule;
    const cell = wiring.cellOf(address);
    const row = Math.floor(cell / cols);
    const column = cell - row * cols;
    const change = ((data & 1) ^ wiring.flipInCell(address)) - this.#stored[cell];
    this.#armed[cell] = this.markAfter(cell);
    if (change === 0) return this.#enter(cell, row, column, rows, cols);
    this.#stored[cell] += change;
    this.#rowOnes[row] += change;
    this.#columnOnes[column] += change;
    for (let other = 0; other < cols; other++) this.#enter(row * cols + other, row, other, rows, cols);
    for (let other = 0; other < rows; other++) this.#enter(other * cols + column, other, column, rows, cols);
  }

  /** The `stateIndex` of each cell. */
  currentStates(): number[] {
    const { cols } = this.schedule.size;
    return Array.from(this.#stored, (value, cell) =>
      stateIndex(
        this.schedule,
        cell,
        value,
        this.#rowOnes[Math.floor(cell / cols)] - value,
        this.#columnOnes[cell % cols] - value,
      ),
    );
  }

  /** Asked once for each operation. */
  protected abstract markAfter(cell: number): number;

  protected arm(cell: number, mark: number): void {
    const { rows, cols } = this.schedule.size;
    this.#armed[cell] = mark;
    this.#enter(cell, Math.floor(cell / cols), cell % cols, rows, cols);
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

export class DetectionPass extends WeightPass {
  readonly #upcoming: Marks;
  #turn = 0;

  constructor(schedule: Schedule, lookahead: Lookahead, stored: Uint8Array, marks: Marks) {
    super(schedule, stored, marks);
    this.#upcoming = lookahead.marks;
  }

  protected markAfter(): number {
    return this.#upcoming[this.#turn++];
  }
}

/** Marks every state that a cell is in while all of its row and its column are known. */
class VisitPass extends WeightPass {
  readonly #unknown: { cells: Uint8Array; rows: Int32Array; columns: Int32Array };

  constructor(schedule: Schedule, stored: Uint8Array, marks: Marks, isKnown: boolean) {
    super(schedule, stored, marks);
    const [{ rows, cols }, share] = [schedule.size, Number(!isKnown)];
    this.#unknown = {
      cells: new Uint8Array(rows * cols).fill(share),
      rows: new Int32Array(rows).fill(share * cols),
      columns: new Int32Array(cols).fill(share * rows),
    };
    for (const cell of stored.keys()) this.arm(cell, this.markAfter(cell));
  }

  override write(address: number, data: number): void {
    super.write(address, data);
    const [
      {
        wiring,
        size: { rows, cols },
      },
      unknown,
    ] = [this.schedule, this.#unknown];
    const cell = wiring.cellOf(address);
    if (unknown.cells[cell] === 0) return;
    const [row, column] = [Math.floor(cell / cols), cell % cols];
    unknown.cells[cell] = 0;
    unknown.rows[row]--;
    unknown.columns[column]--;
    for (const other of [
      ...range(cols).map((own) => row * cols + own),
      ...range(rows).map((own) => own * cols + column),
    ])
      this.arm(other, this.markAfter(other));
  }

  protected markAfter(cell: number): number {
    const { cols } = this.schedule.size;
    return Number(this.#unknown.rows[Math.floor(cell / cols)] + this.#unknown.columns[cell % cols] === 0);
  }
}

/** By `stateIndex`, 1 for each state that a fault-free run visits. */
export function visitedWeights(
  schedule: Schedule,
  contents: Pattern | undefined,
  checkpoint: () => void,
): Int8Array {
  operationsToRun(schedule);
  const stored = storedBy(schedule, (address) =>
    contents ? schedule.wiring.contentAt(contents, address) : 0,
  );
  const marks = new Int8Array(2 * stored.length ** 2);
  new Player(schedule, checkpoint).play(new VisitPass(schedule, stored, marks, contents !== undefined));
  return marks;
}
