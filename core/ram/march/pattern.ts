/** What a test writes or compares: a tile, or a vector with a bit for each cell of a block in turn. */
import { greatestCommonDivisor, leastCommonMultiple, range } from "../../engines/combinatorics.ts";
import { complement, type Geometry, readTile, sizeOfTile, type Tile, tileAt } from "../../memory/tile.ts";
import type { Complain } from "../../text/lines.ts";

export interface Vector {
  period: number;
  at(index: number): number;
  /** Set on a row of a covering array, which is made for the whole block and need not be stored. */
  isGenerated?: boolean;
}

export type Pattern = Tile | Vector;

export const LONGEST_WRITTEN_VECTOR = 1024;

export function isTile(pattern: Pattern): pattern is Tile {
  return Array.isArray(pattern);
}

export function vectorOf(digits: string): Vector {
  return { period: digits.length, at: (index) => digits.charCodeAt(index) & 1 };
}

/** Given in lower case and without spaces. */
export function readPattern(text: string, complain: Complain): Pattern {
  const vector = /^(~*):(.*)$/s.exec(text);
  if (!vector) return readTile(text, complain);
  const [, tildes, digits] = vector;
  if (!/^[01]+$/.test(digits))
    complain(`unknown pattern "${text}"`, "Expected a bit for each cell, such as :0110.");
  return vectorOf(tildes.length % 2 === 1 ? complement(digits) : digits);
}

export function formatPattern(pattern: Pattern): string {
  if (isTile(pattern)) return pattern.join("/");
  const isCut = pattern.isGenerated && pattern.period > LONGEST_WRITTEN_VECTOR;
  const digits = range(isCut ? 32 : pattern.period).map((index) => pattern.at(index));
  return `:${digits.join("")}${isCut ? "…" : ""}`;
}

/** In a block of `cols` columns. */
export function patternAt(pattern: Pattern, row: number, column: number, cols: number): number {
  return isTile(pattern) ? tileAt(pattern, row, column) : pattern.at((row * cols + column) % pattern.period);
}

/** After how many rows and columns all the patterns repeat, in a block of `cols` columns. It may exceed the block. */
export function periodOf(patterns: Pattern[], cols: number): Geometry {
  const periods = patterns.map((pattern) =>
    isTile(pattern)
      ? sizeOfTile(pattern)
      : { rows: pattern.period / greatestCommonDivisor(pattern.period, cols), cols: pattern.period },
  );
  return commonPeriod(periods);
}

export function commonPeriod(periods: Geometry[]): Geometry {
  // Beyond any side of an array a period need not be exact, and must not overflow.
  const along = (axis: keyof Geometry): number =>
    periods.reduce((all, own) => Math.min(leastCommonMultiple(all, own[axis]), 2 ** 52), 1);
  return { rows: along("rows"), cols: along("cols") };
}
