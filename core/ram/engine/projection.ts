/**
 * The array is never simulated. A fault sees only the operations on its own cells, so each element is
 * projected onto them, and all that happens between two of them is summed up in at most one symbol.
 */
import { groupBy } from "../../engines/combinatorics.ts";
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
  access?: Access & { address: number; operation: number };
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

/** What an element does strictly between two addresses, on its way from the first to the second. */
function between(
  program: Program,
  { visits }: ProgramElement,
  position: Position,
  detail: Detail,
  from: number,
  to: number,
): Moment[] {
  if (!seesEdges(detail)) return [];
  const counts = (access: Access): boolean => detail === "other-accesses" || !access.write;
  const backwards = Math.sign(from - to);
  const last = findAddress(program, position.geometry, [to + backwards, from, backwards], (phase) =>
    visits[phase].some(counts),
  );
  if (last === undefined) return [];
  if (detail === "other-accesses") return [{ symbol: symbolOf(BREAK) }];
  const { word } = visits[phaseOfAddress(program, position.geometry, last)].findLast(counts) as Access;
  return [{ symbol: symbolOf(OTHER_READ, 0, bitOf(word, position.bits[0])) }];
}

function visit(program: Program, { visits }: ProgramElement, position: Position, cells: number[]): Moment[] {
  const address = position.addresses[cells[0]];
  const mask = cells.reduce((sum, cell) => sum | (1 << cell), 0);
  return visits[phaseOfAddress(program, position.geometry, address)].map(({ write, word }, operation) => {
    const data = cells.reduce((sum, cell) => sum | (bitOf(word, position.bits[cell]) << cell), 0);
    return {
      symbol: symbolOf(write ? WRITE : READ, mask, data),
      access: { write, word, address, operation },
    };
  });
}

/** `shuffle` lists the fault's words in the order in which ⇑ meets them, if that is not the order of address. */
export function project(
  program: Program,
  element: ProgramElement,
  direction: Direction,
  position: Position,
  detail: Detail,
  shuffle?: number[],
): Moment[] {
  if (element.written.kind === "delay") return [{ symbol: symbolOf(PAUSE) }];
  const words = [...groupBy(position.addresses.keys(), (cell) => position.addresses[cell])];
  words.sort(([first], [second]) => first - second);
  const stops = [-1, ...words.map(([address]) => address), position.geometry.rows * position.geometry.cols];
  const visited = shuffle?.map((index) => words[index]) ?? words;
  if (direction === "down") {
    stops.reverse();
    visited.reverse();
  }
  const gap = (index: number): Moment[] =>
    between(program, element, position, detail, stops[index], stops[index + 1]);
  const moments = visited.flatMap(([, cells], index) => [
    ...gap(index),
    ...visit(program, element, position, cells),
  ]);
  moments.push(...gap(visited.length));
  if (detail === "element-ends") moments.push({ symbol: symbolOf(BREAK) });
  return moments;
}
