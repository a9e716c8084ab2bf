/** Lists of faults: one name a line, or the table of a campaign as CSV. */
import { CsvError, parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import type { DocumentKind, Source, Warn } from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import { plural } from "../../analysis/format.ts";
import { didYouMean } from "../../analysis/suggest.ts";
import { type Line, linesOf } from "../../text/lines.ts";
import { wordsOf } from "./names.ts";

export interface FaultRow {
  name: string;
  class: string;
  status: string;
  /** As it stands in the file, where patterns count from 1. */
  firstPattern?: number;
}

export type KnownNames = Iterable<string> & { has(name: string): boolean };

const COLUMNS = ["name", "class", "status", "first pattern"];
const HEADER = /^(?=(?:.*[,;\t])?[ "]*name[ "]*(?:[,;\t]|$)).*?([,;\t])[ "]*(?:class|status|name)\b/i;
const HEADER_WITHIN = 10;
const FAULT = /:(sa[01]|st[rf]|open|defect)$/;
/** A spreadsheet would run these, unless an apostrophe comes first. A name's own apostrophes get one more. */
const FORMULA = /^'*[=+\-@＝＋－＠]/;

function guarded(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}

function unguarded(text: string): string {
  return FORMULA.test(text) ? text.replace(/^'/, "") : text;
}

export function writeFaultTable(rows: Iterable<FaultRow>): string {
  const records = Array.from(rows, (row) => [
    guarded(row.name),
    guarded(row.class),
    guarded(row.status),
    row.firstPattern ?? "",
  ]);
  const text = stringify([COLUMNS, ...records], { quoted_match: /[;#]/ });
  // Excel needs the mark for other than ASCII, and scripts do better without it.
  return /[^\n -~]/.test(text) ? `\uFEFF${text}` : text;
}

function cellsOf(line: Line, delimiter: string): string[] {
  // No name holds a line end, so each line is a record, and most need no parser.
  if (!line.text.includes('"')) return line.text.split(delimiter).map((cell) => cell.trim());
  try {
    return parse(line.text, { delimiter, trim: true, relax_quotes: true })[0].map((cell) => cell.trim());
  } catch (error) {
    if (error instanceof CsvError)
      throw line.error(0, line.text.length, "the quotes on this line do not match");
    throw error;
  }
}

/** Nothing if the text has no header. What stands above the header is a title. */
function tableOf(lines: Line[]): { line: Line; row: FaultRow }[] | undefined {
  const start = lines
    .slice(0, HEADER_WITHIN)
    .findIndex(({ text }) => HEADER.test(text.slice(0, 500)) && !/^\s*#/.test(text));
  if (start < 0) return undefined;
  const delimiter = (HEADER.exec(lines[start].text.slice(0, 500)) as RegExpExecArray)[1];
  const header = cellsOf(lines[start], delimiter).map((cell) => cell.toLowerCase().replace(/[\s_-]/g, ""));
  const places = COLUMNS.map((column) => header.indexOf(column.replace(" ", "")));
  return lines.slice(start + 1).flatMap((line) => {
    if (/^[\s,;"]*$|^\s*#/.test(line.text)) return [];
    const cells = cellsOf(line, delimiter);
    const [name, className, status, first] = places.map((place) => unguarded(cells[place] ?? ""));
    if (name === "") throw line.error(0, line.text.length, "this row has no name");
    const digits = first.replace(/[.,]0{1,2}$/, "").replace(/[\s.,'](?=\d{3}(?!\d*e))/gi, "");
    if (!/^(\d+(\.\d+)?e\+?\d+|\d*)$/i.test(digits) || !Number.isInteger(Number(digits)))
      throw line.error(
        Math.max(0, line.text.lastIndexOf(first)),
        first.length,
        `"${first}" is not the number of a pattern`,
      );
    return [
      { line, row: { name, class: className, status, ...(digits && { firstPattern: Number(digits) }) } },
    ];
  });
}

export function readFaultTable(source: Source): FaultRow[] {
  const table = tableOf(linesOf(source));
  if (!table)
    throw inputError(
      `${source.name} is not a table of faults.`,
      `Expected the columns ${COLUMNS.join(", ")}.`,
    );
  return table.map(({ row }) => row);
}

function namesOf(
  source: Source,
  isName: (text: string) => boolean,
  warn: Warn,
): { line: Line; name: string }[] {
  const lines = linesOf(source);
  const names =
    tableOf(lines)?.map(({ line, row }) => ({ line, name: row.name })) ?? listedNames(lines, isName, warn);
  if (names.length === 0)
    throw inputError(`${source.name} lists no faults.`, "Expected one name a line, such as n1:sa0.");
  return names;
}

function listedNames(
  lines: Line[],
  isName: (text: string) => boolean,
  warn: Warn,
): { line: Line; name: string }[] {
  const rows = lines
    .map((line) => ({ line, words: wordsOf(line.text, isName).map(({ text }) => unguarded(text)) }))
    .filter(({ words }) => words.length > 0);
  const [first] = rows;
  if (rows.length > 1 && !first.words.some((word) => /\S:\S/.test(word))) {
    if (!/^(name|fault)s?$/i.test(first.words.join(" "))) first.line.skipAsTitle(warn);
    rows.shift();
  }
  return rows.flatMap(({ line, words }) => words.map((name) => ({ line, name })));
}

function locatedError(line: Line, name: string, message: string, hint: string): Error {
  return line.error(Math.max(0, line.text.indexOf(name)), name.length, message, hint);
}

export function readFaultNames(source: Source, known: KnownNames, warn: Warn): Set<string> {
  const names = namesOf(source, (text) => known.has(text), warn);
  for (const { line, name } of names) {
    if (known.has(name)) continue;
    const hint = didYouMean(name, known) ?? "logic faults --list shows the faults under these options.";
    throw locatedError(line, name, `there is no fault "${name}"`, hint);
  }
  return new Set(names.map(({ name }) => name));
}

export const faultNamesKind: DocumentKind = {
  id: "fault-names",
  noun: "fault list",
  folder: "Fault libraries",
  extensions: [".flt"],
  template: "# One fault a line\nsum:sa0\nsum:sa1\n",
  recognise: (text) => /^[ \t"]*[^\s#]\S*:(sa[01]|st[rf]|open|defect)["\t ]*([,;\t].*)?$/m.test(text),
  check(source, warn) {
    const names = namesOf(source, (text) => FAULT.test(text), warn);
    for (const { line, name } of names) {
      if (!FAULT.test(name))
        throw locatedError(line, name, `"${name}" is not the name of a fault`, "Expected such as n1:sa0.");
    }
    return plural(names.length, "fault");
  },
  isInline: (reference) => reference.includes("\n"),
};
