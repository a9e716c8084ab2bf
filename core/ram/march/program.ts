/**
 * A test compiled for a word width: the reads and writes that each element makes on a fault-free memory.
 *
 * A word is a string of binary digits, highest bit first. Addresses that no pattern of the test tells apart
 * get the same accesses and form a *phase*; a test without patterns has one.
 */
import { inputError, limitError, type Location } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import { leastCommonMultiple, range } from "../../engines/combinatorics.ts";
import {
  complement,
  type Element,
  formatOperation,
  type MarchTest,
  type Operation,
  type Order,
} from "./model.ts";
import { patternAt } from "./pattern.ts";

export interface Access {
  write: boolean;
  /** Written, or expected. */
  word: string;
}

export interface Geometry {
  rows: number;
  cols: number;
}

export interface ProgramElement {
  written: Element;
  order: Order;
  /** The accesses to one address, by phase. */
  visits: Access[][];
  /** The fault-free contents before and after, by phase; undefined until the first write. */
  before: (string | undefined)[];
  after: (string | undefined)[];
}

export interface Program {
  test: MarchTest;
  width: number;
  backgrounds: string[];
  /** One period of all the patterns. */
  tile: Geometry;
  /** The phase of each cell of the tile, row by row. */
  phaseOfCell: number[];
  phaseCount: number;
  elements: ProgramElement[];
}

const MAX_TILE_CELLS = 65_536;
const MAX_ACCESSES = 1_000_000;

function tileOf(test: MarchTest): Geometry {
  const tile = { rows: 1, cols: 1 };
  for (const element of test.elements) {
    if (element.kind !== "pattern") continue;
    tile.rows = leastCommonMultiple(tile.rows, element.pattern.length);
    tile.cols = leastCommonMultiple(tile.cols, element.pattern[0].length);
    if (tile.rows * tile.cols > MAX_TILE_CELLS) {
      const message = `the patterns repeat only after more than ${formatCount(MAX_TILE_CELLS)} cells`;
      throw limitError(message, "Use tiles whose sides divide one another.", element.location);
    }
  }
  return tile;
}

/** The phase of each cell of the tile, and the first cell of each phase. */
function phasesOf(test: MarchTest, tile: Geometry): { phaseOfCell: number[]; samples: number[] } {
  const patterns = test.elements.flatMap((element) => (element.kind === "pattern" ? [element.pattern] : []));
  const phases = new Map<string, number>();
  const samples: number[] = [];
  const phaseOfCell = range(tile.rows * tile.cols).map((cell) => {
    const digits = patterns.map((pattern) =>
      patternAt(pattern, Math.floor(cell / tile.cols), cell % tile.cols),
    );
    const key = digits.join("");
    if (!phases.has(key)) phases.set(key, samples.push(cell) - 1);
    return phases.get(key) as number;
  });
  return { phaseOfCell, samples };
}

/** Works out the accesses of one element to one address. */
class Visit {
  readonly accesses: Access[] = [];
  held: string | undefined;
  readonly #index: number;
  readonly #background: string;

  constructor(index: number, background: string, held: string | undefined) {
    this.#index = index;
    this.#background = background;
    this.held = held;
  }

  perform(element: Element, row: number, column: number): this {
    if (element.kind === "march") for (const operation of element.operations) this.#operation(operation);
    if (element.kind !== "pattern") return this;
    const word = this.#word(patternAt(element.pattern, row, column));
    if (element.action !== "fill") {
      const held = this.#known(element.action, element.location);
      if (held === word) return this;
      if (element.action === "bg") this.accesses.push({ write: false, word: held });
    }
    this.#write(word);
    return this;
  }

  #operation(operation: Operation): void {
    const { write, data, location } = operation;
    const name = formatOperation(operation);
    const width = this.#background.length;
    if (typeof data === "string") {
      const held = this.#known(name, location);
      if (write) this.#write(data === "same" ? held : complement(held));
      else this.accesses.push({ write, word: held });
      return;
    }
    if (data.digits.length !== 1 && data.digits.length !== width) {
      const message = `"${name}" has ${data.digits.length} digits, but a word has ${width}`;
      throw this.#fail(message, `For words of that size, give --width ${data.digits.length}.`, location);
    }
    const word = this.#word(data.digits);
    if (write) return this.#write(word);
    const held = this.#known(name, location);
    if (held !== word) {
      const hint = "Expected a read of the value last written; r reads whatever a good memory holds.";
      throw this.#fail(`"${name}" fails on a good memory, which holds ${held} there`, hint, location);
    }
    this.accesses.push({ write, word });
  }

  #word(digits: string): string {
    if (digits.length > 1) return digits;
    return digits === "0" ? this.#background : complement(this.#background);
  }

  #write(word: string): void {
    this.accesses.push({ write: true, word });
    this.held = word;
  }

  #known(name: string, location: Location): string {
    if (this.held !== undefined) return this.held;
    const hint = "Begin the test with an element such as any(w0).";
    throw this.#fail(`"${name}" comes before the first write, when the contents are unknown`, hint, location);
  }

  #fail(message: string, hint: string, location: Location): Error {
    return inputError(`element ${this.#index}: ${message}`, hint, location);
  }
}

/** Runs the test once for each background word, with `0` meaning that word. Refuses a test that a good memory fails. */
export function compileTest(test: MarchTest, backgrounds: string[]): Program {
  const tile = tileOf(test);
  const { phaseOfCell, samples } = phasesOf(test, tile);
  const elements: ProgramElement[] = [];
  let before: (string | undefined)[] = samples.map(() => undefined);
  let size = 0;
  for (const background of backgrounds) {
    for (const written of test.elements) {
      size += samples.length * (written.kind === "march" ? written.operations.length : 1);
      if (size > MAX_ACCESSES) {
        const message = `the test has more than ${formatCount(MAX_ACCESSES)} operations over all its tile phases and backgrounds`;
        throw limitError(message, "Split it into shorter tests.", written.location);
      }
      const visits = samples.map((cell, phase) =>
        new Visit(elements.length, background, before[phase]).perform(
          written,
          Math.floor(cell / tile.cols),
          cell % tile.cols,
        ),
      );
      const after = visits.map((visit) => visit.held);
      const order = written.kind === "delay" ? "up" : written.order;
      elements.push({ written, order, visits: visits.map((visit) => visit.accesses), before, after });
      before = after;
    }
  }
  return {
    test,
    width: backgrounds[0].length,
    backgrounds,
    tile,
    phaseOfCell,
    phaseCount: samples.length,
    elements,
  };
}

export function phaseAt({ tile, phaseOfCell }: Program, row: number, column: number): number {
  return phaseOfCell[(row % tile.rows) * tile.cols + (column % tile.cols)];
}

export function phaseOfAddress(program: Program, { cols }: Geometry, address: number): number {
  return phaseAt(program, Math.floor(address / cols), address % cols);
}

export function bitOf(word: string, bit: number): number {
  return word[word.length - 1 - bit] === "1" ? 1 : 0;
}
