/** Tables as spreadsheets save them. Each cell keeps its place, for errors and for editing, which a CSV library does not give. */
import type { Source, Warn } from "../../analysis/contract.ts";
import { plural } from "../../analysis/format.ts";
import { errorAt, LINE_END, locate, Scanner, type Span, type Token } from "../../text/scanner.ts";
import type { Value } from "./values.ts";

export interface SheetRow {
  /** From 1, not counting the header or empty rows. */
  number: number;
  /** As written, empty ones too. There may be fewer than headers. */
  cells: Token[];
  /** The cells that are not empty, by key. */
  fields: Map<string, Value>;
}

export interface Sheet {
  delimiter: string;
  headers: Token[];
  /** Each header in lower case and without its unit. */
  keys: string[];
  rows: SheetRow[];
}

const DELIMITERS = [",", ";", "\t"];
/** So many lines of titles may stand above the header. */
const MOST_TITLES = 5;

export function keyOf(header: string): string {
  return header
    .replace(/\s*[([][^()[\]]*[)\]]\s*$/, "")
    .replace(/\s+/g, " ")
    .trim()
    .toLowerCase();
}

/** The first of these that the row has. */
export function fieldOf(fields: ReadonlyMap<string, Value>, ...keys: string[]): Value | undefined {
  return keys.map((key) => fields.get(key)).find((value) => value !== undefined);
}

function unquoted(written: string, span: Span): string {
  const text = written.trim();
  if (!text.startsWith('"')) return text;
  if (!/^"[^"]*(?:""[^"]*)*"$/.test(text)) throw errorAt(span, "this quotation does not end with its cell");
  return text.slice(1, -1).replaceAll('""', '"').trim();
}

/** The rows that are neither empty nor comments. */
function* recordsOf(source: Source, delimiter: string): Generator<Token[]> {
  const cell = `(?: *"[^"]*(?:""[^"]*)*")?[^${delimiter}\\r\\n]*`;
  const scanner = new Scanner(source, {
    skip: /(?<=^|[\r\n])[ \t]*(?:"?# .*|#.*|"?sep=.*)|\uFEFF/iy,
    token: new RegExp(`\\r\\n?|\\n|${delimiter}|${cell}`, "y"),
  });
  while (!scanner.is("")) {
    const cells: Token[] = [];
    do {
      const { span } = scanner;
      const isEmpty = scanner.is("") || scanner.is(delimiter) || LINE_END.test(scanner.token);
      cells.push(
        isEmpty ? { text: "", span: { ...span, length: 0 } } : { text: unquoted(scanner.take(), span), span },
      );
    } while (scanner.accept(delimiter));
    scanner.take();
    if (cells.some(({ text }) => text !== "")) yield cells;
  }
}

/** How many records stand above the first with a known header, and how many of those it has. */
function headerUnder(
  source: Source,
  delimiter: string,
  known: readonly string[],
): { titles: number; found: number } {
  let [best, titles] = [{ titles: 0, found: 0 }, 0];
  try {
    for (const cells of recordsOf(source, delimiter)) {
      const found = cells.filter(({ text }) => known.includes(keyOf(text))).length;
      if (found > best.found) best = { titles, found };
      if (found > 1 || ++titles > MOST_TITLES) break;
    }
  } catch {
    // Under the wrong delimiter, quotations need not fit.
  }
  return best;
}

/** The keys of the header, if any of them is `known`. */
export function keysIn(source: Source, known: readonly string[]): string[] {
  const { delimiter, titles, found } = layoutOf(source, known);
  let index = 0;
  if (found > 0)
    for (const cells of recordsOf(source, delimiter))
      if (index++ === titles) return cells.map(({ text }) => keyOf(text));
  return [];
}

function layoutOf(
  source: Source,
  known: readonly string[],
): { delimiter: string; titles: number; found: number } {
  const declared = /^\uFEFF?"?sep=([,;\t])/i.exec(source.text)?.[1];
  return (declared ? [declared] : DELIMITERS)
    .map((delimiter) => ({ delimiter, ...headerUnder(source, delimiter, known) }))
    .reduce((best, other) => (other.found > best.found ? other : best));
}

/** `known` are the keys by which the header and the delimiter are found. */
export function readSheet(source: Source, known: readonly string[], warn: Warn): Sheet {
  const { delimiter, titles, found } = layoutOf(source, known);
  const records = [...recordsOf(source, delimiter)];
  if (found === 0)
    throw errorAt(
      records.at(0)?.[0].span ?? { source, offset: 0, length: 0 },
      "the table has no header",
      `Expected columns such as ${known.slice(0, 4).join(", ")}.`,
    );
  for (const [{ span }] of records.splice(0, titles))
    warn(`${source.name}: line ${locate(span).line} was skipped as a title.`);
  const [headers, ...body] = records;
  const keys = headers.map(({ text }) => keyOf(text));
  const twice = keys.findIndex((key, column) => known.includes(key) && keys.indexOf(key) < column);
  if (twice >= 0) throw errorAt(headers[twice].span, `the column "${headers[twice].text}" is there twice`);
  const rows = body.map((cells, index): SheetRow => {
    const stray = cells.slice(headers.length).find(({ text }) => text !== "");
    if (stray)
      throw errorAt(
        stray.span,
        `row ${index + 1}: "${stray.text}" lies beyond the ${plural(headers.length, "column")}`,
      );
    const fields = cells.flatMap((cell, column): [string, Value][] => {
      if (cell.text === "") return [];
      const place = `row ${index + 1}, column "${headers[column].text}"`;
      return [[keys[column], { ...cell, place, hasDecimalComma: delimiter !== "," }]];
    });
    return { number: index + 1, cells, fields: new Map(fields) };
  });
  return { delimiter, headers, keys, rows };
}
