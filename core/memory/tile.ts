/** A tile of `0` and `1`, one string a row, repeated from cell (0,0). */
import { limitError } from "../analysis/errors.ts";
import { formatCount } from "../analysis/format.ts";
import { didYouMean } from "../analysis/suggest.ts";
import { countBits } from "../engines/bits.ts";
import { range } from "../engines/combinatorics.ts";
import type { Complain } from "../text/lines.ts";

export type Tile = string[];

export interface Geometry {
  rows: number;
  cols: number;
}

export const MAX_TILE_CELLS = 65_536;

const NAMED = new Map([
  ["solid", "0"],
  ["colstripe", "01"],
  ["rowstripe", "0/1"],
  ["checker", "01/10"],
]);

export function complement(digits: string): string {
  return digits.replace(/[01]/g, (digit) => (digit === "0" ? "1" : "0"));
}

/** `r0^c1^1`: the XOR of bits of the row and of the column. */
function readFormula(text: string, complain: Complain): Tile {
  const terms = text.split("^");
  const wrong = terms.find((term) => !/^([rc]\d+|[01])$/.test(term));
  if (wrong !== undefined)
    complain(`"${wrong}" is not a term of the pattern "=${text}"`, "Expected such as =r0^c1^1.");
  const bitsOn = (axis: string): number[] =>
    terms.filter((term) => term[0] === axis).map((term) => Number(term.slice(1)));
  const [rows, cols] = ["r", "c"].map((axis) => 2 ** (Math.max(-1, ...bitsOn(axis)) + 1));
  if (rows * cols > MAX_TILE_CELLS)
    throw limitError(
      `The pattern =${text} repeats only after more than ${formatCount(MAX_TILE_CELLS)} cells.`,
      "Use lower address bits.",
    );
  const [rowMask, columnMask] = ["r", "c"].map((axis) =>
    bitsOn(axis).reduce((mask, bit) => mask ^ (1 << bit), 0),
  );
  const ones = terms.filter((term) => term === "1").length;
  return range(rows).map((row) =>
    range(cols)
      .map((column) => (countBits(row & rowMask) + countBits(column & columnMask) + ones) % 2)
      .join(""),
  );
}

/** Reads such as `01/10`, `~checker` or `=r0^c1`, given in lower case and without spaces. */
export function readTile(text: string, complain: Complain): Tile {
  const [, tildes, written] = /^(~*)(.*)$/s.exec(text) as RegExpExecArray;
  if (tildes.length % 2 === 1) return readTile(written, complain).map(complement);
  if (written.startsWith("=")) return readFormula(written.slice(1), complain);
  const tile = NAMED.get(written) ?? written;
  if (!/^[01]+(\/[01]+)*$/.test(tile)) {
    const expected = `Expected rows of 0 and 1 such as 01/10, address bits such as =r0^c1, or one of ${[...NAMED.keys()].join(", ")}.`;
    complain(`unknown pattern "${written}"`, didYouMean(written, NAMED.keys()) ?? expected);
  }
  const rows = tile.split("/");
  if (rows.some((row) => row.length !== rows[0].length))
    complain(`the rows of the pattern "${written}" differ in length`);
  return rows;
}

export function tileAt(tile: Tile, row: number, column: number): number {
  return tile[row % tile.length].charCodeAt(column % tile[0].length) & 1;
}

export function sizeOfTile(tile: Tile): Geometry {
  return { rows: tile.length, cols: tile[0].length };
}
