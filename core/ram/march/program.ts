/**
 * A test compiled for a word width: the reads and writes that each element makes on a fault-free memory.
 *
 * A word is a string of binary digits, highest bit first. Addresses that no pattern of the test tells apart
 * get the same accesses and form a *phase*; a test without patterns has one.
 */
import { inputError, limitError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import { leastCommonMultiple, range } from "../../engines/combinatorics.ts";
import { type Geometry, MAX_TILE_CELLS, tileAt } from "../../memory/tile.ts";
import { formatElement, isPlain, type MarchTest, type Order, type PlainElement } from "./model.ts";
import { type Access, Visit } from "./visit.ts";

export type { Access, Geometry };

export interface ProgramElement {
  written: PlainElement;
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

const MAX_ACCESSES = 1_000_000;

function tileOf(elements: PlainElement[]): Geometry {
  const tile = { rows: 1, cols: 1 };
  for (const element of elements) {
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
function phasesOf(elements: PlainElement[], tile: Geometry): { phaseOfCell: number[]; samples: number[] } {
  const patterns = elements.flatMap((element) => (element.kind === "pattern" ? [element.pattern] : []));
  const phases = new Map<string, number>();
  const samples: number[] = [];
  const phaseOfCell = range(tile.rows * tile.cols).map((cell) => {
    const digits = patterns.map((pattern) => tileAt(pattern, Math.floor(cell / tile.cols), cell % tile.cols));
    const key = digits.join("");
    if (!phases.has(key)) phases.set(key, samples.push(cell) - 1);
    return phases.get(key) as number;
  });
  return { phaseOfCell, samples };
}

function plainElements({ elements }: MarchTest): PlainElement[] {
  if (elements.every(isPlain)) return elements;
  const other = elements.find((element) => !isPlain(element)) ?? elements[0];
  throw inputError(
    `this command takes only plain March tests, without ${other.sequence ? `order(${other.sequence.text})` : formatElement(other).slice(0, 40)}`,
    "ram coverage, run, info, trace, patterns and bist take any test.",
    (other.sequence ?? other).location,
  );
}

/** Runs the test once for each background word, with `0` meaning that word. Refuses a test that a good memory fails. */
export function compileTest(test: MarchTest, backgrounds: string[]): Program {
  const plain = plainElements(test);
  const tile = tileOf(plain);
  const { phaseOfCell, samples } = phasesOf(plain, tile);
  const elements: ProgramElement[] = [];
  let before: (string | undefined)[] = samples.map(() => undefined);
  let size = 0;
  for (const background of backgrounds) {
    for (const written of plain) {
      size += samples.length * (written.kind === "march" ? written.operations.length : 1);
      if (size > MAX_ACCESSES) {
        const message = `the test has more than ${formatCount(MAX_ACCESSES)} operations over all its tile phases and backgrounds`;
        throw limitError(message, "Split it into shorter tests.", written.location);
      }
      const visits = samples.map((cell, phase) =>
        new Visit(elements.length, background, before[phase]).perform(
          written,
          written.kind === "pattern"
            ? tileAt(written.pattern, Math.floor(cell / tile.cols), cell % tile.cols)
            : 0,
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
