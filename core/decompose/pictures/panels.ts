/** What the window's own panels of this area are given, as plain data. */
import type { SchematicView } from "../../analysis/schematic.ts";
import type { EntryTable } from "../blankets/lines.ts";
import type { Signal } from "../function/model.ts";

export interface SplitPanel {
  inputs: string[];
  u: string[];
  v: string[];
  /** What each of the two sets comes to, such as its classes. */
  notes: string[];
}

export interface RowsShown {
  inputs: string[];
  outputs: string[];
  /** Each is its number, and then its sets. */
  rows: string[][];
  /** Whether there are more. */
  isCut: boolean;
}

export interface BlanketsPanel {
  matrix: RowsShown;
  blankets: { name: string; blocks: number[][] }[];
}

export interface TableShown {
  title: string;
  lines: string[];
  columns: string[];
  cells: string[][];
}

export interface MergingPanel {
  /** The block table, the compatibility table, and what each merge makes of that. */
  tables: TableShown[];
  /** The compatibility table, to merge by hand. */
  entries: EntryTable;
  outputs: Signal[];
}

export interface BlocksPanel {
  schematic: SchematicView;
  blocks: (RowsShown & { name: string })[];
  /** The further steps that have been taken; absent if none can be. */
  steps?: string[];
}

export interface Panels {
  split?: SplitPanel;
  blocks?: BlocksPanel;
  blankets?: BlanketsPanel;
  merging?: MergingPanel;
}
