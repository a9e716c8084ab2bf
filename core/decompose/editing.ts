/** A function's text as a grid of entries. An edit changes those characters alone, so comments and layout stay. */
import { NO_WARNINGS } from "../text/lines.ts";
import type { Span } from "../text/scanner.ts";
import { conflictingRows, readFunction } from "./function/read.ts";

export interface GridCell {
  text: string;
  span: Span;
  /** What a click makes of it. None if it has to be typed. */
  next?: string;
}

export interface GridRow {
  number: number;
  cells: GridCell[];
  conflicts: boolean;
}

export interface Grid {
  /** The inputs, and then the outputs. */
  names: string[];
  inputCount: number;
  rows: GridRow[];
}

export const MOST_GRID_CELLS = 4000;
const NEXT: Partial<Record<string, string>> = { 0: "1", 1: "-", "-": "0", 2: "0", 3: "0", 4: "-", "~": "0" };

/** None for a text that is too large, or cannot be read. */
export function gridOf(text: string): Grid | undefined {
  if (text.length > 20 * MOST_GRID_CELLS) return undefined;
  try {
    const read = readFunction({ name: "", text }, NO_WARNINGS);
    const signals = [...read.inputs, ...read.outputs];
    if (signals.length * read.rows.length > MOST_GRID_CELLS) return undefined;
    const conflicting = conflictingRows(read);
    const rows = read.rows.map(({ number, cells = [] }) => ({
      number,
      conflicts: conflicting.has(number),
      cells: cells.map((span, column) => {
        const own = text.slice(span.offset, span.offset + span.length);
        return { text: own, span, next: signals[column].domain === 2 ? NEXT[own] : undefined };
      }),
    }));
    return { names: signals.map(({ name }) => name), inputCount: read.inputs.length, rows };
  } catch {
    return undefined;
  }
}

export function withCell(text: string, { span }: GridCell, entry: string): string {
  return text.slice(0, span.offset) + entry + text.slice(span.offset + span.length);
}

function extentOf({ cells }: GridRow): [start: number, end: number] {
  const { offset, length } = cells[cells.length - 1].span;
  return [cells[0].span.offset, offset + length];
}

export function withoutRow(text: string, row: GridRow): string {
  const [start, end] = extentOf(row);
  return text.slice(0, start) + text.slice(end).replace(/^[^\S\r\n]*(\r\n?|\n)/, "");
}

/** A copy says nothing new in any type of table, which no other row does. */
export function withCopyOf(text: string, row: GridRow): string {
  const [start, end] = extentOf(row);
  const lineEnd = end + text.slice(end).search(/[\r\n]|$/);
  return `${text.slice(0, lineEnd)}\n${text.slice(start, end)}${text.slice(lineEnd)}`;
}
