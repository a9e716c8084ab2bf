/** Pictures of a content-addressable array, as plain data. Bit 0 is drawn on the right, and word 0 at the top. */
import type { TableView } from "./table.ts";

/** A cell has both, a row only a word, and a column only a bit. */
export interface Place {
  word?: number;
  bit?: number;
}

export interface OutputSample {
  name: string;
  value: string;
  /** `unchecked` if its fault-free value depends on power-up, and `hidden` if it is wrong but unobserved. */
  check: "passed" | "failed" | "first-failed" | "unchecked" | "unobserved" | "hidden";
}

/** One memory after an operation. Strings have a character for each word or cell shown: 0, 1, x, or ? for unknown. */
export interface MemoryFrame {
  /** Row by row. */
  cells: string;
  valid?: string;
  /** Only after a compare. */
  lines?: string;
  outputs: OutputSample[];
  /** For each cell, the index of one of the view's `details`, or -1. */
  details: number[];
}

export interface MatchFrame {
  /** What the operation brings: "key" or "data", with a digit and a mask digit for each bit shown. */
  applied?: { label: string; digits: string; mask: string };
  /** The words that it addresses. */
  selected: number[];
  memories: MemoryFrame[];
}

/** A good memory, and perhaps a faulty one beside it, at each step of a replay. */
export interface MatchArrayView {
  type: "match-array";
  title: string;
  /** Those shown, which need not be adjacent: words ascending and bits descending. */
  words: number[];
  bits: number[];
  size: [words: number, bits: number];
  /** The heading of each memory. */
  memories: string[];
  /** Where the last memory's faults are. */
  sites: Place[];
  frames: MatchFrame[];
  /** What a click on a cell opens. */
  details: TableView[];
}

/** Where some faults lie. Those of a whole row or column, and those with no place, stand in the margins. */
export interface SiteMapView {
  type: "site-map";
  title: string;
  size: [words: number, bits: number];
  /** How many words and bits a square stands for. */
  block: [words: number, bits: number];
  /** Places count squares. A click has the analysis explain `item`. */
  marks: (Place & { count: number; label: string; item?: string })[];
  footnote?: string;
}

/** A cell of one of the memories, by its index among those shown. */
export interface OpenedCell {
  memory: number;
  cell: number;
}

export function nameOfCell({ words, bits }: MatchArrayView, cell: number): string {
  return `w${words[Math.floor(cell / bits.length)]}b${bits[cell % bits.length]}`;
}

/** What an opened cell does at a step, if anything. */
export function detailOf(
  view: MatchArrayView,
  step: number,
  { memory, cell }: OpenedCell,
): TableView | undefined {
  return view.details[view.frames[step].memories[memory].details[cell]];
}
