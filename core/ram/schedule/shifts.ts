/** A block as a shift register, after Karpovsky and Yarmolik: a twisted ring, or one with linear feedback. */
import type { Shift } from "../march/model.ts";

/** Cells count from the first of the block. A value has a bit for each lane. */
export interface ShiftPort {
  read(cell: number): number;
  write(cell: number, value: number): void;
  /** Asked before each shift. */
  isOver(): boolean;
}

export function shiftCount(shift: Shift, cells: number): number {
  return shift.kind === "trc" ? 2 * cells : shift.shifts;
}

/** The cells, besides the last, that feed back on the way up: cell j - 1 for each term x^j between 1 and x^q. */
export function tapsOf(shift: Shift & { kind: "lfsr" }): number[] {
  return shift.polynomial?.slice(1, -1).map((exponent) => exponent - 1) ?? [0];
}

/** Cell 0 is written as soon as its last tap has been read, which for 1 + x + x^q is at once. */
function shiftUp(
  port: ShiftPort,
  cells: number,
  carried: number,
  taps: Set<number>,
  lastTap: number,
  twist: number,
): number {
  let [held, feedback] = [carried, carried ^ twist];
  for (let cell = 0; cell < cells - 1; cell++) {
    const value = port.read(cell);
    if (cell <= lastTap && taps.has(cell)) feedback ^= value;
    if (cell > 0) port.write(cell, held);
    if (cell === lastTap) port.write(0, feedback);
    held = value;
  }
  port.write(cells - 1, held);
  return held;
}

function shiftBack(
  port: ShiftPort,
  cells: number,
  carried: number,
  taps: Set<number>,
  lastTap: number,
): number {
  let [next, feedback] = [0, carried];
  for (let cell = 0; cell < cells - 1; cell++) {
    const value = port.read(cell + 1);
    if (cell <= lastTap && taps.has(cell)) feedback ^= value;
    if (cell === 0) next = value;
    port.write(cell, value);
  }
  port.write(cells - 1, feedback);
  return next;
}

export function playShifts(shift: Shift, cells: number, rereads: boolean, block: ShiftPort): void {
  const reversed: ShiftPort = {
    read: (cell) => block.read(cells - 1 - cell),
    write: (cell, value) => block.write(cells - 1 - cell, value),
    isOver: () => block.isOver(),
  };
  const port = shift.kind === "trc" && shift.order === "down" ? reversed : block;
  const taps = new Set(shift.kind === "lfsr" ? tapsOf(shift) : []);
  const lastTap = Math.max(0, ...taps);
  const undoes = shift.kind === "lfsr" && shift.order === "down";
  let carried = 0;
  for (let done = 0; done < shiftCount(shift, cells) && !port.isOver(); done++) {
    if (done === 0 || rereads) carried = port.read(undoes ? 0 : cells - 1);
    carried = undoes
      ? shiftBack(port, cells, carried, taps, lastTap)
      : shiftUp(port, cells, carried, taps, lastTap, shift.kind === "trc" ? -1 : 0);
  }
}

export function countShifts(
  shift: Shift,
  cells: number,
  rereads: boolean,
): { reads: bigint; writes: bigint } {
  const [count, length] = [BigInt(shiftCount(shift, cells)), BigInt(cells)];
  return { reads: count * (length - 1n) + (rereads ? count : 1n), writes: count * length };
}
