/**
 * A March test as microcode for three parts, after Cașcaval's BIST for MarchS3C: an address generator, a data generator
 * with its comparator, and a controller. The model, the Verilog and the C function are all made from this.
 */
import { range } from "../../engines/combinatorics.ts";
import { bitsBelow } from "../../netlist/rtl/signal.ts";
import { complement, formatElement } from "../march/model.ts";
import type { Geometry, Program, ProgramElement } from "../march/program.ts";

/** One digit for each cell of the tile, row by row. */
export type TileFunction = string;

export interface MicroOperation {
  element: number;
  kind: "read" | "write" | "pause";
  /** The data are `words[word]`, inverted if `invert` differs from `backgrounds[background]` at the address. */
  word: number;
  background: number;
  invert: boolean;
  /** An index into `skips`, which is 1 on the cells that the element passes over. */
  skip: number;
  isLast: boolean;
  isDown: boolean;
}

export interface MemoryShape extends Geometry {
  width: number;
  arrays: number;
}

export interface BistDesign extends MemoryShape {
  compare: "expected" | "mutual";
  tile: Geometry;
  /** Each list starts with all zeros. */
  words: string[];
  backgrounds: TileFunction[];
  skips: TileFunction[];
  microcode: MicroOperation[];
  /** In notation. */
  elements: string[];
}

/** The clocks of a pause, unless the module is given another `DELAY`. */
export const DEFAULT_DELAY = 16;
export const ELEMENT_BITS = 8;

export function bitsFor(count: number): number {
  return Math.max(1, bitsBelow(count));
}

/** Adds the value if it is new. */
export function indexIn(list: string[], value: string): number {
  return list.includes(value) ? list.indexOf(value) : list.push(value) - 1;
}

export function designOf(
  program: Program,
  shape: Pick<BistDesign, "rows" | "cols" | "arrays" | "compare">,
): BistDesign {
  const { width, tile, phaseOfCell } = program;
  const nowhere = "0".repeat(phaseOfCell.length);
  const [words, backgrounds, skips] = [["0".repeat(width)], [nowhere], [nowhere]];

  const operationsOf = ({ visits, order }: ProgramElement, element: number): MicroOperation[] => {
    const visited = phaseOfCell.map((phase) => visits[phase]).find((accesses) => accesses.length > 0);
    const skip = indexIn(skips, phaseOfCell.map((phase) => Number(visits[phase].length === 0)).join(""));
    const common = { element, skip, isDown: order === "down" };
    // A change of background that finds every cell in place takes no operation.
    return (visited ?? []).map(({ write, word }, place): MicroOperation => {
      const isInverted = word.endsWith("1");
      const pattern = phaseOfCell
        .map((phase) => Number((visits[phase].at(place)?.word ?? word) !== word))
        .join("");
      return {
        ...common,
        kind: write ? "write" : "read",
        word: indexIn(words, isInverted ? complement(word) : word),
        background: indexIn(backgrounds, pattern),
        invert: isInverted,
        isLast: place === (visited?.length ?? 0) - 1,
      };
    });
  };
  const pause = (element: number): MicroOperation => ({
    element,
    kind: "pause",
    word: 0,
    background: 0,
    invert: false,
    skip: 0,
    isLast: true,
    isDown: false,
  });
  const microcode = program.elements.flatMap((element, index) =>
    element.written.kind === "delay"
      ? [pause(index)]
      : element.visits.some(({ length }) => length > 0)
        ? operationsOf(element, index)
        : [],
  );
  const elements = program.elements.map(({ written }) => formatElement(written));
  return { ...shape, width, tile, words, backgrounds, skips, microcode, elements };
}

/** Whether a tile's side can be read off the low bits of its counter. */
export function isInCounter(side: number, count: number): boolean {
  return (side & (side - 1)) === 0 && bitsFor(side) <= bitsFor(count);
}

/** Every register of the Verilog, with its bits. */
export function registersOf({
  rows,
  cols,
  tile,
  width,
  compare,
  microcode,
}: BistDesign): Record<string, number> {
  const [address, counter] = [bitsFor(rows * cols), bitsFor(microcode.length)];
  const needsPlace = tile.rows * tile.cols > 1;
  const phase = (name: string, side: number, count: number): Record<string, number> =>
    side > 1 && !isInCounter(side, count) ? { [name]: bitsFor(side) } : {};
  return {
    running: 1,
    finishing: 1,
    done: 1,
    pc: counter,
    loop_pc: counter,
    address,
    ...(needsPlace && { row: bitsFor(rows), column: bitsFor(cols) }),
    ...phase("row_phase", tile.rows, rows),
    ...phase("column_phase", tile.cols, cols),
    ...(microcode.some(({ kind }) => kind === "pause") && { waited: bitsFor(DEFAULT_DELAY + 1) }),
    comparing: 1,
    ...(compare === "expected" && { expected: width }),
    read_address: address,
    read_element: ELEMENT_BITS,
    fail: 1,
    fail_addr: address,
    fail_element: ELEMENT_BITS,
  };
}

/** `c0`, `c0 ^ r0` and the like for a small tile, and otherwise the tile itself. */
export function describeFunction(digits: TileFunction, tile: Geometry): string {
  const rows = range(tile.rows).map((row) => digits.slice(row * tile.cols, (row + 1) * tile.cols));
  const valueAt = (cell: number): string => rows[(cell >> 1) % tile.rows][(cell & 1) % tile.cols];
  const names: Partial<Record<string, string>> = {
    "0000": "0",
    "0101": "c0",
    "0011": "r0",
    "0110": "c0 ^ r0",
  };
  const table = range(4).map(valueAt).join("");
  const negated = names[complement(table)];
  const name = names[table] ?? (negated && (negated.includes("^") ? `~(${negated})` : `~${negated}`));
  return tile.rows <= 2 && tile.cols <= 2 && name ? name : rows.join("/");
}
