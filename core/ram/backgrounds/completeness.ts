/** What a list of backgrounds shows to a neighbourhood, and what it costs. */
import { limitError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import { wordsFor } from "../../engines/bits.ts";
import { leastCommonMultiple, range } from "../../engines/combinatorics.ts";
import { torusOf, type Group } from "./torus.ts";

export type { Group };

export interface SetCheck {
  tile: [number, number];
  total: number;
  covered: number;
  /** Operations per cell of the multirun test on these backgrounds. */
  length: number;
  /** States count up to complement, and are spelt with first digit 0. */
  missing: { row: number; column: number; state: string }[];
  /** For each position, row by row. */
  coveredAt: number[];
}

const MOST_TILE_CELLS = 65_536;
const MOST_GROUP_CELLS = 13;
const MOST_MISSING = 1000;

export function requireWithinLimits(group: Group, rows: number, cols: number): void {
  if (group.length > MOST_GROUP_CELLS) {
    throw limitError(
      `A neighbourhood has at most ${MOST_GROUP_CELLS} cells, and this one has ${group.length}.`,
    );
  }
  if (rows * cols > MOST_TILE_CELLS) {
    throw limitError(
      `The tile of the backgrounds has more than ${formatCount(MOST_TILE_CELLS)} cells.`,
      "Each of its sides is the least common multiple of those of all the backgrounds.",
    );
  }
}

/** Repeats a tile over `bits`, which has rows of `cols` cells, and lists the cells that change. */
function paint(bits: Uint8Array, cols: number, tile: string[]): number[] {
  const changed: number[] = [];
  for (let start = 0; start < bits.length; start += cols) {
    const line = tile[(start / cols) % tile.length].repeat(cols / tile[0].length);
    for (let column = 0; column < cols; column++) {
      if (bits[start + column] === (line.charCodeAt(column) & 1)) continue;
      bits[start + column] ^= 1;
      changed.push(start + column);
    }
  }
  return changed;
}

export function checkSet(tiles: string[][], group: Group, checkpoint: () => void): SetCheck {
  let [rows, cols] = [1, 1];
  requireWithinLimits(group, rows, cols);
  for (const tile of tiles) {
    rows = leastCommonMultiple(rows, tile.length);
    cols = leastCommonMultiple(cols, tile[0].length);
    requireWithinLimits(group, rows, cols);
  }
  const area = rows * cols;
  const size = group.length;
  const states = 1 << (size - 1);
  const { positions } = torusOf({ height: rows, width: cols, shear: 0 }, group);
  const words = wordsFor(states);
  const seen = new Int32Array(area * words);
  const isSeen = (position: number, state: number): boolean =>
    ((seen[position * words + (state >> 5)] >>> state) & 1) === 1;
  const coveredAt = new Array<number>(area).fill(0);
  const bits = new Uint8Array(area);
  const shown = new Int32Array(area);
  let changed = 0;
  for (const tile of tiles) {
    checkpoint();
    for (const cell of paint(bits, cols, tile)) {
      changed++;
      for (let place = 0; place < size; place++) shown[positions[cell * size + place]] ^= states >> place;
    }
    for (let position = 0; position < area; position++) {
      const state = Math.min(shown[position], shown[position] ^ (2 * states - 1));
      if (isSeen(position, state)) continue;
      seen[position * words + (state >> 5)] |= 1 << state;
      coveredAt[position]++;
    }
  }

  const missing: SetCheck["missing"] = [];
  for (let position = 0; position < area; position++) {
    if (coveredAt[position] === states) continue;
    for (let state = 0; state < states && missing.length < MOST_MISSING; state++) {
      if (isSeen(position, state)) continue;
      const spelling = state.toString(2).padStart(size, "0");
      missing.push({ row: Math.floor(position / cols), column: position % cols, state: spelling });
    }
  }
  return {
    tile: [rows, cols],
    total: area * states,
    covered: coveredAt.reduce((sum, count) => sum + count, 0),
    length: 2 + 4 * tiles.length + (2 * changed) / area,
    missing,
    coveredAt,
  };
}

/** The address bits that repeat with this period. */
function periodicBits(period: number): number[] {
  return range(31).filter((bit) => period % 2 ** (bit + 1) === 0);
}

/** The tile as an XOR of address bits, such as `r0^c1^1`, or null if it is none. */
export function formulaOf(tile: string[]): string | null {
  const corner = tile[0][0];
  const rowBits = periodicBits(tile.length).filter((bit) => tile[1 << bit][0] !== corner);
  const columnBits = periodicBits(tile[0].length).filter((bit) => tile[0][1 << bit] !== corner);
  const parity = (address: number, bits: number[]): number =>
    bits.reduce((sum, bit) => sum ^ ((address >> bit) & 1), 0);
  const lines = [0, 1].map((flip) =>
    range(tile[0].length)
      .map((column) => Number(corner) ^ flip ^ parity(column, columnBits))
      .join(""),
  );
  if (tile.some((line, row) => line !== lines[parity(row, rowBits)])) return null;
  const terms = [...rowBits.map((bit) => `r${bit}`), ...columnBits.map((bit) => `c${bit}`)];
  if (corner === "1" || terms.length === 0) terms.push(corner);
  return terms.join("^");
}
