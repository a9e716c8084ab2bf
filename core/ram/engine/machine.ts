/** A fault as a small state machine on its own cells. Bit n of a state is the content of the cell of role n. */
import { range } from "../../engines/combinatorics.ts";
import type { Bit } from "../faults/model.ts";

/** What stands in place of a state once a read has failed. */
export const DETECTED = -1;

const EVERY_CONTENT: number[][] = [];

export abstract class Machine {
  /** The cells that the last step read wrongly. */
  misread = 0;
  readonly cellCount: number;
  readonly contentMask: number;

  constructor(cellCount: number) {
    this.cellCount = cellCount;
    this.contentMask = (1 << cellCount) - 1;
  }

  /** The contents with which the fault may power up, if every cell holds `uniform` or, without it, anything. */
  powerUpContents(uniform: Bit | undefined): readonly number[] {
    if (uniform !== undefined) return [uniform * this.contentMask];
    return (EVERY_CONTENT[this.cellCount] ??= range(1 << this.cellCount));
  }

  powerUp(contents: number): number {
    return contents;
  }

  /** The state after one symbol. Sets `misread`. */
  abstract step(state: number, symbol: number): number;

  /** The state after one symbol, or DETECTED. */
  next(state: number, symbol: number): number {
    const after = this.step(state, symbol);
    return this.misread === 0 ? after : DETECTED;
  }
}
