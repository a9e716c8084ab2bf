/** Blankets: collections of sets of rows, which may overlap. A block is an ascending list of row numbers. */
import { inputError, limitError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import type { Budget } from "../../engines/budget.ts";
import { range } from "../../engines/combinatorics.ts";
import { countAssignments, type Row, type Signal } from "../function/model.ts";

export type Block = number[];

/** The blanket of some columns of a matrix. */
export interface Blanket {
  blocks: Block[];
  /** For each block, the values of the shared columns, as numbers, under which an assignment exemplifies it. */
  shares: Set<number>[];
  /** The block of each assignment in counting order, or -1 if it is empty. Only for a set of few assignments. */
  blockOf(): Int32Array;
}

/** The assignments of some first columns that leave the same rows, and agree on the shared ones. */
interface Prefix {
  rows: number[];
  share: number;
  /** By the value of the next column, the prefix that it leads to, or -1. */
  next: number[];
}

const MOST_BLOCKS = 200_000;

/**
 * `setOf` gives the set of a row in a column. Blocks come in the order in which they first appear as the assignment
 * counts up; equal prefixes are followed once, so the assignments are never gone through.
 */
export function blanketOf(
  rows: Row[],
  columns: (Signal & { isShared?: boolean })[],
  setOf: (row: Row, column: number) => number,
  { tick }: Budget,
): Blanket {
  const levels: Prefix[][] = [rows.length > 0 ? [{ rows: range(rows.length), share: 0, next: [] }] : []];
  columns.forEach(({ domain, isShared }, column) => {
    const [made, numbers] = [[] as Prefix[], new Map<string, number>()];
    for (const prefix of levels[column]) {
      prefix.next = range(domain).map((value) => {
        const left = prefix.rows.filter((row) => (setOf(rows[row], column) >> value) & 1);
        const share = isShared ? prefix.share * domain + value : prefix.share;
        const key = `${share} ${left.join()}`;
        if (left.length > 0 && !numbers.has(key))
          numbers.set(key, made.push({ rows: left, share, next: [] }) - 1);
        return numbers.get(key) ?? -1;
      });
      if (made.length > MOST_BLOCKS)
        throw limitError(
          `A blanket has more than ${formatCount(MOST_BLOCKS)} blocks.`,
          "The exact method needs no blankets.",
        );
    }
    tick(0, 0);
    levels.push(made);
  });
  const [blocks, shares, numbers] = [[] as Block[], [] as Set<number>[], new Map<string, number>()];
  const blockOfLast = levels[columns.length].map(({ rows: own, share }) => {
    if (!numbers.has(own.join()))
      numbers.set(own.join(), blocks.push(own.map((row) => rows[row].number)) - 1);
    const block = numbers.get(own.join()) as number;
    (shares[block] ??= new Set()).add(share);
    return block;
  });
  const blockOf = (): Int32Array => {
    const all = new Int32Array(countAssignments(columns)).fill(-1);
    const fill = (column: number, prefix: number, index: number): void => {
      if (column === columns.length) all[index] = blockOfLast[prefix];
      else
        levels[column][prefix].next.forEach(
          (next, value) => next >= 0 && fill(column + 1, next, index * columns[column].domain + value),
        );
    };
    if (rows.length > 0) fill(0, 0, 0);
    return all;
  };
  return { blocks, shares, blockOf };
}

export function intersectionOf(one: Block, other: Block): Block {
  const common: Block = [];
  for (let [first, second] = [0, 0]; first < one.length && second < other.length;) {
    if (one[first] === other[second]) common.push(one[first]);
    if (one[first] <= other[second]) first++;
    else second++;
  }
  return common;
}

export function unionOf(blocks: Block[]): Block {
  return [...new Set(blocks.flat())].sort((one, other) => one - other);
}

export function productOf(one: Block[], other: Block[]): Block[] {
  const all = one
    .flatMap((first) => other.map((second) => intersectionOf(first, second)))
    .filter(({ length }) => length > 0);
  return [...new Map(all.map((block) => [block.join(), block])).values()];
}

/** The first of the blocks that holds all of a block, or -1. */
export function holderOf(block: Block, blocks: Block[]): number {
  return blocks.findIndex(
    (other) => other.length >= block.length && intersectionOf(block, other).length === block.length,
  );
}

/** `3,6/1,2,4,5`. The numbers of rows that restrict nothing are dropped, as those rows are. */
export function readBlanket(flag: string, text: string, rows: Row[], highest: number): Block[] {
  const kept = new Set(rows.map(({ number }) => number));
  const blocks = text.split("/").map((written) =>
    (written.match(/[^\s,;{}]+/g) ?? []).map((word) => {
      if (!/^\d+$/.test(word) || Number(word) < 1 || Number(word) > highest)
        throw inputError(
          `${flag}: there is no row ${word}.`,
          `Expected blocks of the rows 1 to ${highest}, as in 3,6/1,2,4.`,
        );
      return Number(word);
    }),
  );
  if (blocks.some(({ length }) => length === 0))
    throw inputError(`${flag}: a block is empty.`, "Expected blocks as in 3,6/1,2,4.");
  return blocks.map((block) => unionOf([block.filter((number) => kept.has(number))]));
}
