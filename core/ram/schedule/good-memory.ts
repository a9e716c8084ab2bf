/** A fault-free run on the memory's pins: logical addresses and logical data. */
import type { Pattern } from "../march/pattern.ts";
import { cellsIn } from "./blocks.ts";
import type { Schedule } from "./model.ts";
import { UNKNOWN } from "./passes.ts";
import { checkPlayable, Port } from "./player.ts";

/** Adds one operation to the `traceHash`. The data are the lowest 32 bits of the word. */
export function hashed(hash: number, isWrite: boolean, address: number, data: number): number {
  const withKind = Math.imul(hash, 31) + Number(isWrite) + 1;
  return (Math.imul(Math.imul(withKind, 31) + (address | 0) + 1, 31) + data + 1) | 0;
}

/** A word and its complement are `n` and `~n`, so that the player's `~` and its XOR with a solid copy hold. */
export function valueOfCode(code: number): number {
  return code & 1 ? ~(code >> 1) : code >> 1;
}

export function codeOfValue(value: number): number {
  return value < 0 ? 2 * ~value + 1 : 2 * value;
}

export class GoodMemory extends Port {
  /** The code of the word at each logical address, or UNKNOWN. */
  readonly codes: Int32Array;
  readonly #schedule: Schedule;
  readonly #onAccess: (isWrite: boolean, logical: number, code: number, before: number) => void;

  /** `onAccess` is told after each operation, with the code that the word had before it. */
  constructor(
    schedule: Schedule,
    contents: Pattern | undefined,
    onAccess: (isWrite: boolean, logical: number, code: number, before: number) => void,
  ) {
    super();
    checkPlayable(schedule);
    [this.#schedule, this.#onAccess] = [schedule, onAccess];
    const { wiring } = schedule;
    this.codes = new Int32Array(cellsIn(schedule.size)).fill(UNKNOWN);
    for (let address = 0; contents && address < this.codes.length; address++)
      this.codes[wiring.logicalOf(address)] =
        wiring.contentAt(contents, address) ^ wiring.flipOnPins(address);
  }

  valueFor(code: number): number {
    return valueOfCode(code);
  }

  read(address: number): number {
    const { wiring } = this.#schedule;
    const logical = wiring.logicalOf(address);
    const code = this.codes[logical];
    this.#onAccess(false, logical, code, code);
    return this.valueFor(code ^ wiring.flipOnPins(address));
  }

  write(address: number, value: number): void {
    const { wiring } = this.#schedule;
    const logical = wiring.logicalOf(address);
    const before = this.codes[logical];
    this.codes[logical] = codeOfValue(value) ^ wiring.flipOnPins(address);
    this.#onAccess(true, logical, this.codes[logical], before);
  }
}

/** For each code, the lowest 32 bits of its word. */
export function lowWordsOf({ words }: Schedule): number[] {
  return words.all.map((word) => parseInt(word.slice(-32), 2) | 0);
}
