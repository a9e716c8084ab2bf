/** Performs a schedule, operation by operation, on whatever stands behind a port. It is the one definition of a run. */
import { limitError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import type { Direction } from "../march/model.ts";
import { addressIn, blocksHolding, cellsIn, type Corner, cornerCounts, cornersOf } from "./blocks.ts";
import type { Routine, Schedule } from "./model.ts";
import { type Pass, UNKNOWN } from "./passes.ts";
import { playWeightTest } from "./rowcol.ts";
import { playShifts } from "./shifts.ts";

export interface Block {
  routine: Routine;
  corner: Corner;
  /** Blocks before it were left out. */
  followsGap?: boolean;
}

/** Addresses and data are the test's. What the 32 bits of a value mean is up to the port; `~` must complement it. */
export abstract class Port {
  /** Set by the port to end the run early. */
  isOver = false;

  /** The value of the word with this code. */
  abstract valueFor(code: number): number;
  /** `expected` is undefined if the read is not checked. */
  abstract read(address: number, expected: number | undefined): number;
  abstract write(address: number, value: number): void;
  begin?(pass: Pass, block: Block, direction: Direction): void;
  /** Accesses to other cells were left out here; with `hasPause`, a pause too. */
  skip?(hasPause: boolean): void;
  /** After the reads of a `check`: what `sig` read from each cell, and what was read now. */
  compare?(kept: Int32Array, found: Int32Array): void;
}

export const MAX_PLAYED_CELLS = 2 ** 24;
const CELLS_BETWEEN_CHECKS = 1 << 16;

export function* blocksOf({ routines }: Schedule): Generator<Block> {
  for (const routine of routines) for (const corner of cornersOf(routine.tiling)) yield { routine, corner };
}

/** The blocks that hold any of the addresses, in time order, with the index of each address there or -1. */
export function blocksTouching(
  { routines }: Schedule,
  addresses: number[],
): (Block & { indices: number[] })[] {
  const blocks = new Map<number, Block & { indices: number[] }>();
  let earlier = 0;
  for (const routine of routines) {
    const [{ step }, counts] = [routine.tiling, cornerCounts(routine.tiling)];
    addresses.forEach((address, place) => {
      for (const { index, ...corner } of blocksHolding(routine.tiling, address)) {
        const turn = earlier + (corner.top / step.rows) * counts.cols + corner.left / step.cols;
        const block = blocks.get(turn) ?? {
          routine,
          corner,
          indices: addresses.map(() => -1),
          followsGap: false,
        };
        blocks.set(turn, block);
        block.indices[place] = index;
      }
    });
    earlier += cellsIn(counts);
  }
  for (const [turn, block] of blocks) block.followsGap = turn > 0 && !blocks.has(turn - 1);
  return [...blocks].sort(([one], [other]) => one - other).map(([, block]) => block);
}

export function hasPause({ test }: Routine): boolean {
  return test.elements.some(({ kind }) => kind === "delay");
}

export function runsDown({ order, number }: Pass, descending: ReadonlySet<number>): boolean {
  return order === "down" || (order === "any" && descending.has(number));
}

/** The numbers of the ⇕ elements. */
export function freePasses({ routines }: Schedule): number[] {
  return routines[0].passes.filter(({ order }) => order === "any").map(({ number }) => number);
}

export function checkPlayable({ size }: Schedule): void {
  if (cellsIn(size) > MAX_PLAYED_CELLS)
    throw limitError(
      `A run of the whole array is limited to ${formatCount(MAX_PLAYED_CELLS)} words.`,
      "Give a smaller size; ram info counts the operations of any.",
    );
}

export class Player {
  readonly #schedule: Schedule;
  readonly #checkpoint: () => void;
  /** For each cell of the block: its address, the code of what a good memory holds, the copy, and the reads of `sig` and `check`. */
  readonly #addresses: Float64Array;
  readonly #held: Int32Array;
  readonly #copy: Int32Array;
  readonly #kept: Int32Array;
  readonly #found: Int32Array;
  #untilCheck = CELLS_BETWEEN_CHECKS;

  constructor(schedule: Schedule, checkpoint: () => void) {
    [this.#schedule, this.#checkpoint] = [schedule, checkpoint];
    const cells = Math.max(...schedule.routines.map(({ tiling }) => cellsIn(tiling.shape)));
    if (cells > MAX_PLAYED_CELLS) checkPlayable(schedule);
    this.#addresses = new Float64Array(cells);
    [this.#held, this.#copy] = [new Int32Array(cells), new Int32Array(cells)];
    [this.#kept, this.#found] = [0, 1].map(() => new Int32Array(schedule.isCircular ? cells : 0));
  }

  /** `descending` has the numbers of the ⇕ elements that do not ascend. */
  play(
    port: Port,
    descending: ReadonlySet<number> = new Set(),
    blocks: Iterable<Block> = blocksOf(this.#schedule),
  ): void {
    for (const block of blocks) {
      const { tiling, passes } = block.routine;
      const cells = cellsIn(tiling.shape);
      for (let cell = 0; cell < cells; cell++) this.#addresses[cell] = addressIn(tiling, block.corner, cell);
      if (block.followsGap) port.skip?.(hasPause(block.routine));
      this.#held.fill(this.#schedule.isTransparent ? 0 : UNKNOWN);
      for (const pass of passes) {
        if (port.isOver) return;
        const isDown = runsDown(pass, descending);
        port.begin?.(pass, block, isDown ? "down" : "up");
        this.#pass(port, pass, block.routine, isDown);
      }
    }
  }

  #pace(cells: number): void {
    if ((this.#untilCheck -= cells) > 0) return;
    this.#untilCheck = CELLS_BETWEEN_CHECKS;
    this.#checkpoint();
  }

  #pass(port: Port, pass: Pass, { tiling: { shape } }: Routine, isDown: boolean): void {
    const [{ written }, addresses, cells] = [pass, this.#addresses, cellsIn(shape)];
    const readInto = (values: Int32Array): void => {
      for (let cell = 0; cell < cells; cell++) values[cell] = port.read(addresses[cell], undefined);
    };
    this.#pace(cells);
    switch (written.kind) {
      case "delay":
        return;
      case "march":
      case "pattern":
        return this.#march(port, pass, cells, isDown);
      case "save":
        return readInto(this.#copy);
      case "sig":
      case "check":
        if (this.#schedule.isParity) return;
        readInto(written.kind === "sig" ? this.#kept : this.#found);
        if (written.kind === "check")
          port.compare?.(this.#kept.subarray(0, cells), this.#found.subarray(0, cells));
        return;
      case "invert":
        for (let cell = 0; cell < cells; cell++) {
          port.write(addresses[cell], ~port.read(addresses[cell], undefined));
          this.#held[cell] ^= 1;
        }
        return;
      case "rowcol": {
        const zero = this.#schedule.words.codeOf(pass.background);
        const values = [port.valueFor(zero), port.valueFor(zero ^ 1)];
        return playWeightTest(shape, {
          fill: (cell, value) => port.write(addresses[cell], values[value]),
          flip: (cell, value) => {
            this.#pace(1);
            port.read(addresses[cell], values[value]);
            port.write(addresses[cell], values[value ^ 1]);
          },
        });
      }
      default: {
        const isOver = (): boolean => (this.#pace(cells), port.isOver);
        return playShifts(written, cells, this.#schedule.feedback === "reread", {
          read: (cell) => port.read(addresses[cell], undefined),
          write: (cell, value) => port.write(addresses[cell], value),
          isOver,
        });
      }
    }
  }

  #march(port: Port, pass: Pass, cells: number, isDown: boolean): void {
    const [addresses, held, copy] = [this.#addresses, this.#held, this.#copy];
    for (let step = 0; step < cells; step++) {
      const cell = pass.walk.cellAt(isDown ? cells - 1 - step : step);
      const { accesses, after } = pass.visit(held[cell], pass.digitAt(cell));
      for (const access of accesses) {
        const value = port.valueFor(access >> 1) ^ copy[cell];
        if (access & 1) port.write(addresses[cell], value);
        else port.read(addresses[cell], value);
      }
      held[cell] = after;
    }
  }
}
