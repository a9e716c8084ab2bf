/** Backgrounds as functions of the address: XORs of its low bits where there are such, and otherwise tables over a period. */
import { limitError } from "../../../analysis/errors.ts";
import { formatCount } from "../../../analysis/format.ts";
import { groupBy, range } from "../../../engines/combinatorics.ts";
import { sizeOfTile, type Tile } from "../../../memory/tile.ts";
import { type Circuit, digitOf } from "../../../netlist/rtl/circuit.ts";
import { bit, bitsBelow, concat, constant, type Signal, xor } from "../../../netlist/rtl/signal.ts";
import { formulaOf } from "../../backgrounds/completeness.ts";
import { formatPattern, isTile, type Pattern } from "../../march/pattern.ts";
import { cellsIn } from "../../schedule/blocks.ts";
import { PARTS } from "./controller.ts";
import type { RoutineProgram } from "./microprogram.ts";
import type { Walker } from "./walker.ts";

const MOST_PATTERN_BITS = 2 ** 22;
const LONGEST_NOTE = 48;

export function formulaLogic(tile: Tile, row: Signal, column: Signal): Signal | undefined {
  const terms = formulaOf(tile)?.split("^");
  const logicOf = (term: string): Signal =>
    term.length === 1
      ? constant(1, Number(term))
      : bit(term[0] === "r" ? row : column, Number(term.slice(1)));
  return terms && xor(...terms.map(logicOf));
}

/** Both sides are filled up to powers of two, so that a row and a column address it without an adder. */
export function tileDigits(tile: Tile): string {
  const pitch = 2 ** bitsBelow(tile[0].length);
  const rows = tile.map((row) => row.padEnd(pitch, "0"));
  return rows.join("").padEnd(pitch * 2 ** bitsBelow(tile.length), "0");
}

/** The rows of a pattern. A vector is one row, cut off at the end of the block. */
export function rowsOf(pattern: Pattern, cells: number): Tile {
  if (isTile(pattern)) return pattern;
  const digits = range(Math.min(pattern.period, cells)).map((cell) => pattern.at(cell));
  return [digits.join("")];
}

export function checkPatternBits({ patterns, routine }: RoutineProgram): void {
  const bitsOf = (pattern: Pattern): number =>
    isTile(pattern) ? cellsIn(sizeOfTile(pattern)) : Math.min(pattern.period, cellsIn(routine.tiling.shape));
  if (patterns.reduce((sum, pattern) => sum + bitsOf(pattern), 0) > MOST_PATTERN_BITS)
    throw limitError(
      `The patterns of this test have more than ${formatCount(MOST_PATTERN_BITS)} bits to store.`,
      "Run it on smaller blocks, such as --blocks 64/32.",
    );
}

function noteOn(pattern: Pattern): string {
  if (!isTile(pattern)) return pattern.period < LONGEST_NOTE ? formatPattern(pattern) : "a vector";
  return (formulaOf(pattern) ?? formatPattern(pattern)).slice(0, LONGEST_NOTE);
}

/** What the cell holds before and after the change of background that `background` counts. */
export function backgroundLogic(
  circuit: Circuit,
  program: RoutineProgram,
  walker: Walker,
  background: Signal,
  prefix: string,
): { before: Signal; after: Signal } {
  checkPatternBits(program);
  const [{ patterns, changes, routine }, { row, column }] = [program, walker.place];
  const formulas = patterns.map((pattern) =>
    isTile(pattern) ? formulaLogic(pattern, row, column) : undefined,
  );
  const rows = patterns.map((pattern) => rowsOf(pattern, cellsIn(routine.tiling.shape)));
  // Patterns of one size share a table.
  const sizes = groupBy(
    range(patterns.length).filter((number) => !formulas[number]),
    (number) =>
      `${isTile(patterns[number]) ? `TILES_${rows[number].length}X` : "VECTORS_"}${rows[number][0].length}`,
  );
  const tables = [...sizes].map(([size, members]) => {
    const { rows: height, cols: width } = sizeOfTile(rows[members[0]]);
    const index = isTile(patterns[members[0]])
      ? concat(walker.phase("row", height), walker.phase("column", width))
      : walker.phase("address", width);
    circuit.part = PARTS.data;
    const digits = members.map((number) => tileDigits(rows[number])).join("");
    const entries = new Map(members.map((number, entry) => [number, entry]));
    return { size, entries, index, rom: circuit.rom(prefix.toUpperCase() + size, digits) };
  });

  circuit.part = PARTS.data;
  const multiplexer = (name: string, numbers: number[]): Signal => {
    const choices = [...formulas];
    for (const { size, entries, index, rom } of tables) {
      const own = numbers.map((number) => constant(bitsBelow(entries.size), entries.get(number) ?? 0));
      const entry = circuit.select(`${name}_${size.toLowerCase()}_entry`, background, own);
      const digit = circuit.wire(`${name}_${size.toLowerCase()}`, digitOf(rom, concat(entry, index)));
      for (const number of entries.keys()) choices[number] = digit;
    }
    return circuit.select(
      name,
      background,
      numbers.map((number) => choices[number] as Signal),
      numbers.map((number) => noteOn(patterns[number])),
    );
  };
  const [before, after] = (["before", "after"] as const).map((side) =>
    multiplexer(
      `${prefix}background_${side}`,
      changes.map((change) => change[side]),
    ),
  );
  const inversions = changes.map(({ wasInverted }) => constant(1, wasInverted));
  return { before: xor(before, circuit.select(`${prefix}was_inverted`, background, inversions)), after };
}
