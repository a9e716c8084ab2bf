/** Checks that every set of `strength` cells shows all of its values. */
import { limitError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import { binomial } from "../../engines/combinatorics.ts";
import { scanTuples, type Rows } from "./tuple-scan.ts";

export interface CoveringCheck {
  total: number;
  covered: number;
  missing: { cells: number[]; values: string }[];
}

const MOST_MISSING = 1000;
const MOST_WORK = 2 ** 30;
const MOST_CELLS = 2 ** 20;
const MOST_ENTRIES = 2 ** 28;
const STRONGEST = 20;

/** Roughly in operations on words. The higher the strength, the more rows are passed before a value turns up. */
export function workOfCheck(cells: number, strength: number): number {
  return binomial(cells, strength) * 2 ** strength * Math.min(Math.max(2 ** strength / 32, 1), 8);
}

export function isCheckable(cells: number, strength: number): boolean {
  if (strength === 0 || strength > cells) return true;
  return cells <= MOST_CELLS && strength <= STRONGEST && workOfCheck(cells, strength) <= MOST_WORK;
}

export function checkCovering(array: Rows, strength: number, checkpoint: () => void): CoveringCheck {
  const { count, cells } = array;
  if (strength > cells) return { total: 0, covered: 0, missing: [] };
  if (strength === 0) {
    return { total: 1, covered: Math.min(count, 1), missing: count > 0 ? [] : [{ cells: [], values: "" }] };
  }
  if (!isCheckable(cells, strength) || count * cells > MOST_ENTRIES) {
    throw limitError(
      `An array of ${formatCount(count)} rows and ${formatCount(cells)} cells is too large to check at strength ${strength}.`,
      "Use fewer cells or a lower strength.",
    );
  }
  const total = binomial(cells, strength) * 2 ** strength;
  const result: CoveringCheck = { total, covered: total, missing: [] };
  const onMissing = (chosen: readonly number[], value: number): boolean => {
    result.covered--;
    if (result.missing.length < MOST_MISSING) {
      result.missing.push({ cells: [...chosen], values: value.toString(2).padStart(strength, "0") });
    }
    return true;
  };
  scanTuples(array, strength, 0, onMissing, checkpoint);
  return result;
}

const MOST_CERTIFIED_CELLS = 2 ** 22;

/**
 * A proof of strength 2 in linear time. A row of zeros gives every pair 00. Different columns of one weight give 01 and
 * 10, and if that weight is more than half of the other rows, 11.
 */
export function isIntersectingFamily(array: Rows, checkpoint: () => void): boolean {
  const { count, cells } = array;
  if (cells > MOST_CERTIFIED_CELLS || count > 53) return false;
  const [columns, weights, hasOne] = [new Set<number>(), new Set<number>(), new Uint8Array(count)];
  for (let cell = 0; cell < cells; cell++) {
    if (cell % 65_536 === 0) checkpoint();
    let [column, weight] = [0, 0];
    for (let row = 0; row < count; row++) {
      const bit = array.at(row, cell);
      column = 2 * column + bit;
      weight += bit;
      hasOne[row] |= bit;
    }
    columns.add(column);
    weights.add(weight);
  }
  return (
    columns.size === cells && weights.size === 1 && hasOne.includes(0) && 2 * [...weights][0] > count - 1
  );
}
