import { inputError, type Location } from "../../analysis/errors.ts";
import { didYouMean } from "../../analysis/suggest.ts";
import { complement, type Pattern } from "./model.ts";

const NAMED = new Map([
  ["solid", "0"],
  ["colstripe", "01"],
  ["rowstripe", "0/1"],
  ["checker", "01/10"],
]);

/** Reads a tile such as `01/10`, `checker` or `~checker`, given in lower case and without spaces. */
export function readPattern(text: string, location: Location): Pattern {
  if (text.startsWith("~")) return readPattern(text.slice(1), location).map(complement);
  const tile = NAMED.get(text) ?? text;
  if (!/^[01]+(\/[01]+)*$/.test(tile)) {
    const expected = `Expected rows of 0 and 1 such as 01/10, or one of ${[...NAMED.keys()].join(", ")}.`;
    throw inputError(`unknown pattern "${text}"`, didYouMean(text, NAMED.keys()) ?? expected, location);
  }
  const rows = tile.split("/");
  if (rows.some((row) => row.length !== rows[0].length)) {
    throw inputError(`the rows of the pattern "${text}" differ in length`, undefined, location);
  }
  return rows;
}

export function patternAt(pattern: Pattern, row: number, column: number): string {
  return pattern[row % pattern.length][column % pattern[0].length];
}
