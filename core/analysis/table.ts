import type { Tone } from "./waveform.ts";

export interface Column {
  label: string;
  /** Numbers are set flush right, and code in a fixed-width face. */
  style?: "number" | "code";
  /** Set on code made of 0, 1 and X, in which each X stands out. */
  isTernary?: boolean;
  /** Its cells take the tones of their rows. */
  isToned?: boolean;
}

export interface TableView {
  type: "table";
  title: string;
  columns: Column[];
  rows: string[][];
  tones?: (Tone | undefined)[];
  /** For each row, the item that a click on it has the analysis explain. */
  items?: string[];
  /** The item that explains the verdict. */
  lead?: string;
  /** The column to click in; by default, the one that holds the item. */
  itemColumn?: number;
  /** The window lets one sort it, filter it and save it. */
  isSortable?: boolean;
  /** Says what was left out, if anything. */
  footnote?: string;
}
