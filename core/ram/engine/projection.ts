/**
 * The array is never simulated. A fault sees only the operations on its own cells, so each element is
 * projected onto them, and all that happens between two of them is summed up in at most one symbol.
 */
import type { Direction } from "../march/model.ts";
import {
  type Access,
  bitOf,
  type Geometry,
  phaseAt,
  phaseOfAddress,
  type Program,
  type ProgramElement,
} from "../march/program.ts";
import { BREAK, OTHER_READ, PAUSE, READ, symbolOf, WRITE } from "./symbols.ts";

/** What a fault must see besides the accesses to its own cells. */
export type Detail = "own" | "element-ends" | "other-accesses" | "other-reads";

/** Where each cell of a machine lies. */
export interface Position {
  geometry: Geometry;
  addresses: number[];
  bits: number[];
}

export interface Moment {
  symbol: number;
  /** Set if the moment is an access to one of the fault's words. */
  access: (Access & { address: number; operation: number; isUnchecked?: boolean }) | undefined;
}

/** Whether the ends of the array differ from its middle. */
export function seesEdges(detail: Detail): boolean {
  return detail === "other-accesses" || detail === "other-reads";
}

/**
 * The first address from `start` on, in steps of ±1 and short of `stop`, whose phase is wanted. Phases repeat,
 * so this looks at one period of each of a few rows, whatever the size of the array.
 */
export function findAddress(
  program: Program,
  { cols }: Geometry,
  [start, stop, step]: [start: number, stop: number, step: number],
  isWanted: (phase: number) => boolean,
): number | undefined {
  let row = Math.floor(start / cols);
  let firstColumn = start - row * cols;
  for (let rowsSeen = 0; rowsSeen <= program.tile.rows; rowsSeen++, row += step) {
    for (
      let seen = 0, column = firstColumn;
      seen < program.tile.cols && column >= 0 && column < cols;
      seen++, column += step
    ) {
      const address = row * cols + column;
      if ((stop - address) * step <= 0) return undefined;
      if (isWanted(phaseAt(program, row, column))) return address;
    }
    firstColumn = step > 0 ? 0 : cols - 1;
  }
  return undefined;
}

/** The cells of a fault that share an address. */
interface Word {
  address: number;
  phase: number;
  cells: number;
}

/** The projections of a test's elements onto one position. */
export class Projector {
  readonly #program: Program;
  readonly #position: Position;
  readonly #detail: Detail;
  /** In the order in which ⇑ meets them. */
  readonly #words: Word[] = [];
  /** The addresses of the words, ascending, between one before the first address and one past the last. */
  readonly #stops: number[];

  /** `shuffle` lists the words in the order in which ⇑ meets them, if that is not the order of address. */
  constructor(program: Program, position: Position, detail: Detail, shuffle?: number[]) {
    this.#program = program;
    this.#position = position;
    this.#detail = detail;
    const { geometry, addresses } = position;
    const ascending = [...new Set(addresses)].sort((first, second) => first - second);
    this.#stops = [-1, ...ascending, geometry.rows * geometry.cols];
    for (const address of shuffle?.map((index) => ascending[index]) ?? ascending) {
      const cells = addresses.reduce(
        (mask, other, cell) => (other === address ? mask | (1 << cell) : mask),
        0,
      );
      this.#words.push({ address, phase: phaseOfAddress(program, geometry, address), cells });
    }
  }

  project(element: ProgramElement, direction: Direction): Moment[] {
    if (element.written.kind === "delay") return [{ symbol: symbolOf(PAUSE), access: undefined }];
    const words = direction === "up" ? this.#words : this.#words.toReversed();
    const stops = direction === "up" ? this.#stops : this.#stops.toReversed();
    const moments: Moment[] = [];
    for (let index = 0; index <= words.length; index++) {
      const gap = seesEdges(this.#detail)
        ? this.#between(element, stops[index], stops[index + 1])
        : undefined;
      if (gap !== undefined) moments.push({ symbol: gap, access: undefined });
      if (index < words.length) this.#visit(element, words[index], moments);
    }
    if (this.#detail === "element-ends") moments.push({ symbol: symbolOf(BREAK), access: undefined });
    return moments;
  }

  #visit({ visits }: ProgramElement, { address, phase, cells }: Word, moments: Moment[]): void {
    const { bits } = this.#position;
    for (let operation = 0; operation < visits[phase].length; operation++) {
      const { write, word } = visits[phase][operation];
      let data = 0;
      for (let cell = 0; cell < bits.length; cell++)
        if ((cells >> cell) & 1) data |= bitOf(word, bits[cell]) << cell;
      moments.push({
        symbol: symbolOf(write ? WRITE : READ, cells, data),
        access: { write, word, address, operation },
      });
    }
  }

  /** What an element does strictly between two addresses, on its way from the first to the second. */
  #between({ visits }: ProgramElement, from: number, to: number): number | undefined {
    const { geometry, bits } = this.#position;
    const anyAccessCounts = this.#detail === "other-accesses";
    const counts = (access: Access): boolean => anyAccessCounts || !access.write;
    const backwards = Math.sign(from - to);
    const last = findAddress(this.#program, geometry, [to + backwards, from, backwards], (phase) =>
      visits[phase].some(counts),
    );
    if (last === undefined) return undefined;
    if (anyAccessCounts) return symbolOf(BREAK);
    const { word } = visits[phaseOfAddress(this.#program, geometry, last)].findLast(counts) as Access;
    return symbolOf(OTHER_READ, 0, bitOf(word, bits[0]));
  }
}
