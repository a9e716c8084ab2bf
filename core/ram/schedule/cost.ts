/** The operations of a schedule and the contents that it passes through, worked out on one period of its patterns. */
import { limitError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import { range } from "../../engines/combinatorics.ts";
import type { Geometry } from "../../memory/tile.ts";
import { formatWord } from "../march/measure.ts";
import { isTile, patternAt, periodOf } from "../march/pattern.ts";
import { cellsIn, cornerCounts } from "./blocks.ts";
import type { Routine, Schedule } from "./model.ts";
import { type CellVisit, type Pass, UNKNOWN } from "./passes.ts";
import { countWeightTest } from "./rowcol.ts";
import { countShifts } from "./shifts.ts";

export interface Counts {
  reads: bigint;
  writes: bigint;
}

const MAX_PERIOD_VISITS = 100_000_000;
const MOST_TRACED_OPERATIONS = 2e9;
const LARGEST_SPELT_PERIOD = 65_536;

/** The rows of a covering array are left out: they stand only in `xor`, which does the same work on any cell. */
function wholePeriod({ tiling, passes }: Routine): Geometry {
  const patterns = passes.flatMap(({ pattern }) =>
    pattern && (isTile(pattern) || !pattern.isGenerated) ? [pattern] : [],
  );
  return periodOf(patterns, tiling.shape.cols);
}

function within(period: Geometry, extent: Geometry): Geometry {
  return { rows: Math.min(period.rows, extent.rows), cols: Math.min(period.cols, extent.cols) };
}

/** Follows each cell of one period through the test, telling how many cells of `extent` are like it. */
export function followCells(
  { isTransparent }: Schedule,
  routine: Routine,
  extent: Geometry,
  onVisit: (pass: Pass, before: number, visit: CellVisit, alike: number) => void,
): void {
  const { rows, cols } = within(wholePeriod(routine), extent);
  if (rows * cols * routine.passes.length > MAX_PERIOD_VISITS)
    throw limitError(
      `The patterns of this test repeat only after ${formatCount(rows * cols)} cells.`,
      "Use patterns whose lengths divide one another, or smaller blocks.",
    );
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < cols; column++) {
      const alike = Math.ceil((extent.rows - row) / rows) * Math.ceil((extent.cols - column) / cols);
      let held = isTransparent ? 0 : UNKNOWN;
      for (const pass of routine.passes) {
        const visit = pass.visit(
          held,
          pass.pattern ? patternAt(pass.pattern, row, column, routine.tiling.shape.cols) : 0,
        );
        onVisit(pass, held, visit, alike);
        held = visit.after;
      }
    }
  }
}

/** For each element, on one block. */
function countPasses(schedule: Schedule, routine: Routine, extent = routine.tiling.shape): Counts[] {
  // For each element, how many cells get each visit.
  const tallies = routine.passes.map(() => new Map<CellVisit, number>());
  followCells(schedule, routine, extent, ({ number }, _, visit, alike) =>
    tallies[number].set(visit, (tallies[number].get(visit) ?? 0) + alike),
  );
  const cells = cellsIn(extent);
  return routine.passes.map(({ written, number }): Counts => {
    if (written.kind === "rowcol") return countWeightTest(extent);
    if (written.kind === "trc" || written.kind === "lfsr")
      return countShifts(written, cells, schedule.feedback === "reread");
    if (written.kind === "invert") return { reads: BigInt(cells), writes: BigInt(cells) };
    if (written.kind === "sig" || written.kind === "check")
      return { reads: BigInt(schedule.isParity ? 0 : cells), writes: 0n };
    const counts = { reads: 0n, writes: 0n };
    for (const [{ accesses }, alike] of tallies[number])
      for (const access of accesses) counts[access & 1 ? "writes" : "reads"] += BigInt(alike);
    return counts;
  });
}

export interface Cost extends Counts {
  blocks: number;
  length: number;
  elementLengths: number[];
}

export function costOf(schedule: Schedule): Cost {
  const { routines, size, hasBlocks, isTransparent, isRowCol } = schedule;
  const cost: Cost = { reads: 0n, writes: 0n, blocks: 0, length: 0, elementLengths: [] };
  for (const routine of routines) {
    const blocks = cellsIn(cornerCounts(routine.tiling));
    cost.blocks += blocks;
    countPasses(schedule, routine).forEach(({ reads, writes }, number) => {
      cost.reads += BigInt(blocks) * reads;
      cost.writes += BigInt(blocks) * writes;
      cost.elementLengths[number] =
        (cost.elementLengths.at(number) ?? 0) + (blocks * Number(reads + writes)) / cellsIn(size);
    });
  }
  cost.length = Number(cost.reads + cost.writes) / cellsIn(size);
  const period = wholePeriod(routines[0]);
  if (
    hasBlocks ||
    isTransparent ||
    isRowCol ||
    cellsIn(period) * routines[0].passes.length > MAX_PERIOD_VISITS
  )
    return cost;
  // Any other test has the length of one period, whatever the size.
  const operations = countPasses(schedule, routines[0], period).map(({ reads, writes }) =>
    Number(reads + writes),
  );
  return {
    ...cost,
    length: operations.reduce((sum, count) => sum + count, 0) / cellsIn(period),
    elementLengths: operations.map((count) => count / cellsIn(period)),
  };
}

/** For each element, the fault-free contents of a block before it; null where they are unknown or too long to write. */
export function contentsOfBlock(schedule: Schedule): (string | null)[] {
  const [routine] = schedule.routines;
  const whole = wholePeriod(routine);
  const isPeriodic = routine.passes.every(({ pattern }) => !pattern || isTile(pattern));
  const period = isPeriodic ? whole : within(whole, routine.tiling.shape);
  if (cellsIn(period) > LARGEST_SPELT_PERIOD) return routine.passes.map(() => null);
  const codes = routine.passes.map((): number[] => []);
  followCells(schedule, routine, period, ({ number }, before) => codes[number].push(before));
  return codes.map((own) => {
    if (own[0] === UNKNOWN) return null;
    const words = own.map((code) => formatWord(schedule.words.all[code]));
    return range(period.rows)
      .map((row) => words.slice(row * period.cols, (row + 1) * period.cols).join(""))
      .join("/");
  });
}

/** The copy and the vectors of a test that begins with `save`, for its largest block. */
export function storageBits({ routines, width }: Schedule): number | undefined {
  if (routines[0].test.elements[0].kind !== "save") return undefined;
  const bitsOf = ({ tiling, passes }: Routine): number =>
    passes.reduce(
      (sum, { pattern }) => sum + (pattern && !isTile(pattern) ? pattern.period : 0),
      width * cellsIn(tiling.shape),
    );
  return Math.max(...routines.map(bitsOf));
}

/** Refuses a run that would take minutes. */
export function operationsToRun(schedule: Schedule): number {
  const { reads, writes } = costOf(schedule);
  if (reads + writes <= MOST_TRACED_OPERATIONS) return Number(reads + writes);
  throw limitError(
    `This run has ${formatCount(String(reads + writes))} operations, and at most ${formatCount(MOST_TRACED_OPERATIONS)} are followed one by one.`,
    "Give a smaller size; ram info counts the operations of any.",
  );
}
