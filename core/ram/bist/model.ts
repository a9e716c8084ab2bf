/** The generated hardware, clock by clock, beside the test that it must perform. */
import { countAccesses } from "../march/measure.ts";
import { phaseAt, type Program } from "../march/program.ts";
import { type BistDesign, DEFAULT_DELAY } from "./design.ts";

export interface Trace {
  traceHash: number;
  matchesTest: boolean;
  /** From the clock that takes `start` to the one that raises `done`. */
  cycles: number;
}

const CLOCKS_BETWEEN_CHECKS = 1 << 20;

/** What the test does next, straight from its program. Words are numbered as they are met. */
class TestCursor {
  write = false;
  address = 0;
  word = 0;
  readonly #program: Program;
  readonly #design: BistDesign;
  readonly #visits: { write: boolean; word: number }[][][];
  #accesses: { write: boolean; word: number }[] = [];
  #element = -1;
  #left = 0;
  #place = 0;

  constructor(program: Program, design: BistDesign, numberOf: (word: string) => number) {
    [this.#program, this.#design] = [program, design];
    this.#visits = program.elements.map(({ visits }) =>
      visits.map((accesses) => accesses.map(({ write, word }) => ({ write, word: numberOf(word) }))),
    );
  }

  /** False at the end of the test. */
  advance(): boolean {
    const { rows, cols } = this.#design;
    while (this.#place === this.#accesses.length) {
      if (this.#left === 0) {
        if (this.#element + 1 === this.#visits.length) return false;
        this.#element++;
        this.#left = rows * cols;
      }
      this.#left--;
      this.address =
        this.#program.elements[this.#element].order === "down" ? this.#left : rows * cols - 1 - this.#left;
      this.#accesses =
        this.#visits[this.#element][
          phaseAt(this.#program, Math.floor(this.address / cols), this.address % cols)
        ];
      this.#place = 0;
    }
    const access = this.#accesses[this.#place++];
    this.write = access.write;
    this.word = access.word;
    return true;
  }
}

/** Without running it. */
export function cyclesOf({ rows, cols, microcode }: BistDesign, program: Program): bigint {
  const visited = new Set(microcode.map(({ element }) => element));
  return [...visited].reduce((sum, index) => {
    const element = program.elements[index];
    if (element.written.kind === "delay") return sum + BigInt(DEFAULT_DELAY);
    const once = {
      ...element,
      visits: element.visits.map((accesses) =>
        accesses.length > 0 ? accesses : [{ write: false, word: "" }],
      ),
    };
    const { reads, writes } = countAccesses(program, { rows, cols }, [once]);
    return sum + reads + writes;
  }, 1n);
}

export function runModel(design: BistDesign, program: Program, onProgress: (cycles: number) => void): Trace {
  const { rows, cols, tile, microcode, words, backgrounds, skips } = design;
  const all = words.flatMap((word) => [word, word.replace(/./g, (digit) => (digit === "0" ? "1" : "0"))]);
  const lowBits = all.map((word) => parseInt(word.slice(-32), 2) | 0);
  const test = new TestCursor(program, design, (word) => all.indexOf(word));
  const [patterns, skipped] = [backgrounds, skips].map((functions) =>
    functions.map((digits) => Uint8Array.from(digits, Number)),
  );
  let [hash, matchesTest, cycles] = [0, true, 0];
  let [pc, loopPc, address, row, column, waited] = [0, 0, 0, 0, 0, 0];

  const preset = (): void => {
    [loopPc, waited] = [pc, 0];
    [address, row, column] = microcode.at(pc)?.isDown ? [rows * cols - 1, rows - 1, cols - 1] : [0, 0, 0];
  };
  for (preset(); pc < microcode.length;) {
    if (++cycles % CLOCKS_BETWEEN_CHECKS === 0) onProgress(cycles);
    const { kind, word, background, invert, skip, isLast, isDown } = microcode[pc];
    const cell = (row % tile.rows) * tile.cols + (column % tile.cols);
    const isSkipped = skipped[skip][cell] === 1;
    if (kind !== "pause" && !isSkipped) {
      const [isWrite, data] = [kind === "write", 2 * word + (Number(invert) ^ patterns[background][cell])];
      hash =
        (Math.imul(Math.imul(Math.imul(hash, 31) + Number(isWrite) + 1, 31) + (address | 0) + 1, 31) +
          lowBits[data] +
          1) |
        0;
      matchesTest &&=
        test.advance() && test.write === isWrite && test.address === address && test.word === data;
    }
    if (kind === "pause" && ++waited < DEFAULT_DELAY) continue;
    if (!isLast && !isSkipped) pc++;
    else if (kind === "pause" || address === (isDown ? 0 : rows * cols - 1)) {
      while (!microcode[pc++].isLast);
      preset();
    } else {
      const step = isDown ? -1 : 1;
      pc = loopPc;
      address += step;
      column += step;
      if (column < 0 || column === cols) [row, column] = [row + step, isDown ? cols - 1 : 0];
    }
  }
  // One more clock compares the last read.
  return { traceHash: hash >>> 0, matchesTest: matchesTest && !test.advance(), cycles: cycles + 1 };
}
