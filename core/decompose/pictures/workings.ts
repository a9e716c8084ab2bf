/** The blankets and the tables of the table method, step by step. */
import { groupBy } from "../../engines/combinatorics.ts";
import type { Block } from "../blankets/blanket.ts";
import type { EntryTable } from "../blankets/lines.ts";
import type { Merged, Tables } from "../blankets/tables.ts";
import { type Signal, spellEntry } from "../function/model.ts";
import type { MergingPanel, TableShown } from "./panels.ts";

/** Of lines, and of columns. */
const MOST_SHOWN = 64;

export function spellBlock(block: Block): string {
  return `{${block.join()}}`;
}

/** `order` is that of the merges, where 0 is the lines. None if the table is too large to look at. */
export function mergingPanel(
  { u, v, blockTable, entries }: Tables,
  merged: Merged,
  order: number[],
  outputs: Signal[],
): MergingPanel | undefined {
  if (u.blocks.length === 0 || Math.max(u.blocks.length, v.blocks.length) > MOST_SHOWN) return undefined;
  const plain = [u, v].map(({ blocks }, side) => blocks.map((_, block) => `${"UV"[side]}${block}`));
  const joined = plain.map((labels, side) =>
    [...groupBy(labels.keys(), (block) => merged.classOf[side][block]).values()].map((members) =>
      members.map((block) => labels[block]).join(" "),
    ),
  );
  const shown = (title: string, table: EntryTable, sides: number[]): TableShown => {
    const [lines, columns] = [0, 1].map((side) => (sides.includes(side) ? joined : plain)[side]);
    return {
      title,
      lines,
      columns,
      cells: table.map((line) => line.map((entry) => spellEntry(entry, outputs))),
    };
  };
  const tables = [
    {
      title: "Block table",
      lines: plain[0],
      columns: plain[1],
      cells: blockTable.map((line) => line.map((block) => block.join())),
    },
    shown("Compatibility table", entries, []),
    ...(order.length > 1
      ? [shown(`Merged ${order[0] === 0 ? "lines" : "columns"}`, merged.halfway, order.slice(0, 1))]
      : []),
    shown("Final table", merged.entries, order),
  ];
  return { tables, entries, outputs };
}
