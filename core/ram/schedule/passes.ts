/**
 * A test compiled for one shape of block. A word is known by its *code*: 0 is all zeros, and the lowest bit of a code
 * complements the word. An access is 2 × code + 1 for a write, and 2 × code for a read.
 */
import type { Geometry } from "../../memory/tile.ts";
import { complement, type Element, type MarchTest, type Order, type Sequence } from "../march/model.ts";
import { type Pattern, patternAt } from "../march/pattern.ts";
import { Visit } from "../march/visit.ts";
import { type Walk, walkOf } from "./walk.ts";

/** The code of what a cell holds before its first write. */
export const UNKNOWN = -1;

export class Words {
  /** By code. All are known once every cell of a period has been visited. */
  readonly all: string[] = [];
  readonly #codes = new Map<string, number>();

  constructor(width: number) {
    this.codeOf("0".repeat(width));
  }

  codeOf(word: string): number {
    if (!this.#codes.has(word))
      for (const form of [word, complement(word)]) this.#codes.set(form, this.all.push(form) - 1);
    return this.#codes.get(word) as number;
  }
}

export interface CellVisit {
  accesses: number[];
  /** The code of what the cell then holds. */
  after: number;
}

/** One element, under one word background. */
export class Pass {
  readonly written: Element;
  readonly number: number;
  readonly order: Order;
  readonly walk: Walk;
  readonly pattern: Pattern | undefined;
  /** The word that `0` means. */
  readonly background: string;
  readonly #cols: number;
  readonly #words: Words;
  readonly #visits: (CellVisit | undefined)[] = [];

  constructor(written: Element, number: number, background: string, cols: number, walk: Walk, words: Words) {
    [this.written, this.number, this.background, this.walk] = [written, number, background, walk];
    [this.#cols, this.#words] = [cols, words];
    words.codeOf(background);
    this.order = "order" in written ? written.order : "up";
    this.pattern = written.kind === "pattern" ? written.pattern : undefined;
  }

  digitAt(cell: number): number {
    const cols = this.#cols;
    return this.pattern ? patternAt(this.pattern, Math.floor(cell / cols), cell % cols, cols) : 0;
  }

  /** Throws if a good memory would fail. Elements that move data about have no accesses here. */
  visit(held: number, digit: number): CellVisit {
    return (this.#visits[2 * (held + 1) + digit] ??= this.#workOut(held, digit));
  }

  #workOut(held: number, digit: number): CellVisit {
    const words = this.#words;
    const visit = new Visit(this.number, this.background, words.all[held]).perform(this.written, digit);
    return {
      accesses: visit.accesses.map(({ write, word }) => 2 * words.codeOf(word) + Number(write)),
      after: visit.held === undefined ? UNKNOWN : words.codeOf(visit.held),
    };
  }
}

export function passesOf(test: MarchTest, shape: Geometry, backgrounds: string[], words: Words): Pass[] {
  const walks = new Map<Sequence | undefined, Walk>();
  return backgrounds.flatMap((background, round) =>
    test.elements.map((element, index) => {
      const { sequence } = element;
      if (!walks.has(sequence)) walks.set(sequence, walkOf(sequence, shape));
      const number = round * test.elements.length + index;
      return new Pass(element, number, background, shape.cols, walks.get(sequence) as Walk, words);
    }),
  );
}
