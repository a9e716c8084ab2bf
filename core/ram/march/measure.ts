/** The cost of a test and the contents that it passes through, computed without running it. */
import { range } from "../../engines/combinatorics.ts";
import { type Geometry, phaseAt, type Program, type ProgramElement } from "./program.ts";

function cellsByPhase(program: Program, { rows, cols }: Geometry): bigint[] {
  const { tile } = program;
  const counts = range(program.phaseCount).map(() => 0n);
  for (let row = 0; row < Math.min(tile.rows, rows); row++) {
    for (let column = 0; column < Math.min(tile.cols, cols); column++) {
      const repeats = Math.ceil((rows - row) / tile.rows) * Math.ceil((cols - column) / tile.cols);
      counts[phaseAt(program, row, column)] += BigInt(repeats);
    }
  }
  return counts;
}

export function countAccesses(
  program: Program,
  geometry: Geometry,
  elements: ProgramElement[] = program.elements,
): { reads: bigint; writes: bigint } {
  const cells = cellsByPhase(program, geometry);
  const counts = { reads: 0n, writes: 0n };
  for (const { visits } of elements) {
    visits.forEach((accesses, phase) => {
      for (const { write } of accesses) counts[write ? "writes" : "reads"] += cells[phase];
    });
  }
  return counts;
}

/** Operations for each address, over one period of the patterns. */
export function lengthOf(program: Program, elements: ProgramElement[] = program.elements): number {
  const { reads, writes } = countAccesses(program, program.tile, elements);
  return Number(reads + writes) / (program.tile.rows * program.tile.cols);
}

export function formatWord(word: string): string {
  return /^(0+|1+)$/.test(word) ? word[0] : `[${word}]`;
}

/** The fault-free contents before an element as a pattern, in which a word of mixed bits stands in brackets. */
export function contentsBefore(program: Program, { before }: ProgramElement): string | null {
  if (before[0] === undefined) return null;
  const words = before.map((word) => formatWord(word as string));
  const rowText = (row: number): string =>
    range(program.tile.cols)
      .map((column) => words[phaseAt(program, row, column)])
      .join("");
  return range(program.tile.rows).map(rowText).join("/");
}
