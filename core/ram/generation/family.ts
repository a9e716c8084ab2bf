/**
 * Lanes that see the same accesses, 32 to a word. What a step does to them on given contents is a block: for each word,
 * each plane before and each plane after, the lanes that go so. A lane in no plane has been detected.
 */
import { DETECTED } from "../engine/machine.ts";
import { BREAK, OTHER_READ, PAUSE, READ, symbolOf, WRITE } from "../engine/symbols.ts";
import { letterOf } from "../engine/transition-table.ts";
import type { Lane, Site, Spot } from "./lanes.ts";
import type { Step } from "./steps.ts";

/** In the units of `Simulator.work`. */
const WORK = { block: 400, run: 12, letter: 1.5 };

export class Family {
  readonly lanes: Lane[];
  readonly cellCount: number;
  readonly planes: number;
  readonly words: number;
  readonly blockSize: number;
  readonly #site: Site;
  readonly #spot: Spot;

  constructor(lanes: Lane[], site: Site, spot: Spot) {
    [this.lanes, this.#site, this.#spot] = [lanes, site, spot];
    this.cellCount = site.cellCount;
    this.planes = lanes[0].differences.length;
    this.words = Math.ceil(lanes.length / 32);
    this.blockSize = this.words * this.planes * this.planes;
  }

  /**
   * Fills a block of zeros, and returns the work done. `before` and `after` are the good contents, a bit for each cell
   * in address order. The first step takes every lane from plane 0, whatever states it starts in.
   */
  compile(
    step: Step,
    before: number,
    after: number,
    isFirst: boolean,
    target: Int32Array,
    offset: number,
  ): number {
    const { lanes, planes } = this;
    const letters = this.#lettersOf(step, before, after);
    for (let index = 0; index < lanes.length; index++) {
      const { table, translation, slots, inverted, differences, starts } = lanes[index];
      let [goodBefore, goodAfter] = [inverted, inverted];
      for (let role = 0; role < slots.length; role++) {
        goodBefore ^= ((before >> slots[role]) & 1) << role;
        goodAfter ^= ((after >> slots[role]) & 1) << role;
      }
      const row = offset + (index >> 5) * planes * planes;
      for (let from = 0; from < (isFirst ? starts.length : planes); from++) {
        const state = table.run(
          isFirst ? starts[from] : goodBefore ^ differences[from],
          letters,
          translation,
        );
        if (state !== DETECTED)
          target[row + (isFirst ? 0 : from * planes) + differences.indexOf(state ^ goodAfter)] |= 1 << index;
      }
    }
    return WORK.block + lanes.length * planes * (WORK.run + WORK.letter * letters.length);
  }

  #lettersOf({ kind, isDown, operations }: Step, before: number, after: number): Uint8Array {
    if (kind === "del") return Uint8Array.of(letterOf(symbolOf(PAUSE)));
    const { detail, isWord, cellCount } = this.#site;
    const { isFirst, isLast } = this.#spot;
    const symbols: number[] = [];
    let lastRead = -1;
    for (let turn = 0; turn < (isWord ? 1 : cellCount); turn++) {
      const cells = isWord ? (1 << cellCount) - 1 : 1 << (isDown ? cellCount - 1 - turn : turn);
      if (turn > 0 && detail === "other-accesses") symbols.push(symbolOf(BREAK));
      if (kind !== "march" && kind !== "fill" && ((before ^ after) & cells) === 0) continue;
      let data = (kind === "fill" ? after : before) & cells;
      for (let index = 0; index < operations.length; index++) {
        if (operations[index] === "c") data ^= cells;
        if (operations[index] === "r") lastRead = Number(data !== 0);
        symbols.push(symbolOf(operations[index] === "r" ? READ : WRITE, cells, data));
      }
    }
    // On a tile the neighbours are taken to be read as this cell is. The coverage engine has the last word on that.
    const gap =
      detail === "other-accesses"
        ? [symbolOf(BREAK)]
        : detail === "other-reads" && lastRead >= 0
          ? [symbolOf(OTHER_READ, 0, lastRead)]
          : [];
    if (!(isDown ? isLast : isFirst)) symbols.unshift(...gap);
    if (!(isDown ? isFirst : isLast)) symbols.push(...gap);
    if (detail === "element-ends") symbols.push(symbolOf(BREAK));
    const letters = new Uint8Array(symbols.length);
    for (let index = 0; index < symbols.length; index++) letters[index] = letterOf(symbols[index]);
    return letters;
  }
}
