/** The table method of Lou and Brzozowski: the block table, the compatibility table, and first fit on their lines. */
import { limitError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import type { Budget } from "../../engines/budget.ts";
import { type Ports, type Row, wholeSet } from "../function/model.ts";
import type { Split } from "../function/split.ts";
import { type Blanket, blanketOf, type Block, intersectionOf } from "./blanket.ts";
import { ENTRY_LINES, type EntryTable, firstFit, transposed } from "./lines.ts";

export interface Tables {
  u: Blanket;
  v: Blanket;
  blockTable: Block[][];
  entries: EntryTable;
}

/** The class of each block of U and of V, and the table that is left. */
export interface Merged {
  classOf: [lines: number[], columns: number[]];
  /** After the first of the two merges, and after both. */
  halfway: EntryTable;
  entries: EntryTable;
}

const MOST_ENTRIES = 1_000_000;

export function tablesOf({ inputs, outputs }: Ports, rows: Row[], split: Split, budget: Budget): Tables {
  const [u, v] = [split.u, split.v].map((set) =>
    blanketOf(
      rows,
      set.map((input) => ({ ...inputs[input], isShared: split.shared.includes(input) })),
      (row, column) => row.inputs[set[column]],
      budget,
    ),
  );
  if (u.blocks.length * v.blocks.length > MOST_ENTRIES)
    throw limitError(
      `The block table has more than ${formatCount(MOST_ENTRIES)} entries.`,
      "The exact method needs no table.",
    );
  const blockTable = u.blocks.map((line, index) => {
    const shares = [...u.shares[index]];
    budget.tick(0, 0);
    return v.blocks.map((block, column) =>
      shares.some((share) => v.shares[column].has(share)) ? intersectionOf(line, block) : [],
    );
  });
  const [byNumber, free] = [new Map(rows.map((row) => [row.number, row.outputs])), outputs.map(wholeSet)];
  const entryOf = (block: Block): number[] =>
    block.reduce(
      (entry, number) => entry.map((set, output) => set & (byNumber.get(number) as number[])[output]),
      free,
    );
  return { u, v, blockTable, entries: blockTable.map((line) => line.map(entryOf)) };
}

/** `order` says which sides are merged, and which first: 0 is U, whose blocks are the lines. */
export function mergeTables({ entries, u, v }: Tables, order: number[], { tick }: Budget): Merged {
  const merged: Merged = { classOf: [[...u.blocks.keys()], [...v.blocks.keys()]], halfway: entries, entries };
  const merging: typeof ENTRY_LINES = {
    ...ENTRY_LINES,
    merged: (one, other) => (tick(0, 0), ENTRY_LINES.merged(one, other)),
  };
  for (const side of order) {
    const turned = (table: EntryTable): EntryTable => (side === 0 ? table : transposed(table));
    const { classOf, classes } = firstFit(turned(merged.entries), merging);
    [merged.classOf[side], merged.halfway, merged.entries] = [classOf, merged.entries, turned(classes)];
  }
  return merged;
}
