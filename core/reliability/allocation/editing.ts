/** A table of parts as a grid. An edit rewrites only the rows that it touches, so comments and titles stay. */
import { FaultlineError } from "../../analysis/errors.ts";
import { locate, type Token } from "../../text/scanner.ts";
import { keysIn, readSheet, type Sheet } from "../reading/sheet.ts";
import { KNOWN_KEYS, readPart } from "./parts.ts";

export interface GridRow {
  cells: string[];
  /** The first error of the row. */
  problem?: { column: number; message: string };
}

export interface Grid {
  headers: string[];
  keys: string[];
  rows: GridRow[];
}

function sheetOf(text: string): Sheet {
  return readSheet({ name: "", text }, KNOWN_KEYS, () => undefined);
}

function problemIn(sheet: Sheet, row: Sheet["rows"][number]): GridRow["problem"] {
  try {
    readPart(sheet, row, 1);
    return undefined;
  } catch (error) {
    if (!(error instanceof FaultlineError)) throw error;
    const { message, location } = error.problem;
    const named = sheet.headers.findIndex(({ text }) =>
      message.startsWith(`row ${row.number}, column "${text}"`),
    );
    const isAt = ({ span }: Token): boolean =>
      locate(span).line === location?.line && locate(span).column === location.column;
    return { column: named >= 0 ? named : Math.max(0, row.cells.findIndex(isAt)), message };
  }
}

/** Undefined if the text is no table. */
export function gridOf(text: string): Grid | undefined {
  try {
    const sheet = sheetOf(text);
    const rows = sheet.rows.map((row) => ({
      cells: sheet.headers.map((_, column) => row.cells.at(column)?.text ?? ""),
      problem: problemIn(sheet, row),
    }));
    return { headers: sheet.headers.map((header) => header.text), keys: sheet.keys, rows };
  } catch (error) {
    if (error instanceof FaultlineError) return undefined;
    throw error;
  }
}

function lineOf(cells: string[], delimiter: string): string {
  const needsQuotes = (cell: string): boolean => cell.includes(delimiter) || /^#|["\r\n]/.test(cell);
  return cells.map((cell) => (needsQuotes(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)).join(delimiter);
}

function replaced(text: string, cells: Token[], line: string): string {
  const last = cells[cells.length - 1].span;
  return text.slice(0, cells[0].span.offset) + line + text.slice(last.offset + last.length);
}

/** Writes a block of cells from one place on, adding rows where it passes the end. Rows and columns count from 0. */
export function withCells(text: string, row: number, column: number, block: string[][]): string {
  const { headers, rows, delimiter } = sheetOf(text);
  const lines = block.map((given, down) =>
    lineOf(
      headers.map(
        (_, index) => given[index - column]?.trim() ?? rows.at(row + down)?.cells.at(index)?.text ?? "",
      ),
      delimiter,
    ),
  );
  const kept = rows.slice(row, row + lines.length);
  const edited = kept.reduceRight((whole, { cells }, down) => replaced(whole, cells, lines[down]), text);
  const end = text.includes("\r\n") ? "\r\n" : "\n";
  const added = lines.slice(kept.length).map((line) => line + end);
  return added.length === 0 ? edited : edited + (/[\r\n]$/.test(edited) ? "" : end) + added.join("");
}

/** Cells copied from a spreadsheet go in at one place; a table with its header takes the place of the whole. */
export function withPasted(text: string, row: number, column: number, pasted: string): string {
  const lines = pasted.replace(/[\r\n]+$/, "").split(/\r\n?|\n/);
  const known = keysIn({ name: "", text: lines[0] }, KNOWN_KEYS).filter(
    (key) => key.length > 1 && KNOWN_KEYS.includes(key),
  );
  if (lines.length > 1 && (known.length > 1 || /^\uFEFF?sep=/i.test(pasted))) return pasted;
  return withCells(
    text,
    row,
    column,
    lines.map((line) => line.split("\t")),
  );
}

export function withoutRow(text: string, row: number): string {
  const { cells } = sheetOf(text).rows[row];
  const [rest, start] = [replaced(text, cells, ""), cells[0].span.offset];
  return rest.slice(0, start) + rest.slice(start).replace(/^\r?\n/, "");
}

/** The rows need no change, since one may have fewer cells than the header. */
export function withColumn(text: string, header: string): string {
  const { headers, delimiter } = sheetOf(text);
  return replaced(text, headers, lineOf([...headers.map((own) => own.text), header], delimiter));
}
