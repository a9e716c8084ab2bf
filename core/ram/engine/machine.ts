/** A fault as a small state machine on its own cells. The low bits of a state are their contents. */
import { range } from "../../engines/combinatorics.ts";
import type { Bit } from "../faults/model.ts";
import { cellsOf, dataOf } from "./symbols.ts";

/** What `run` returns in place of a state once a read has failed. */
export const DETECTED = -1;

const EVERY_CONTENT: number[][] = [];

export abstract class Machine {
  /** The cells for which the test's 0 and 1 are exchanged. */
  background = 0;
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

  run(start: number, symbols: Int32Array): number {
    let state = start;
    for (let index = 0; index < symbols.length; index++) {
      state = this.step(state, symbols[index]);
      if (this.misread !== 0) return DETECTED;
    }
    return state;
  }

  /** What an access writes or expects. */
  protected dataFor(symbol: number): number {
    return dataOf(symbol) ^ (this.background & cellsOf(symbol));
  }
}
