/** The rows of a fail log as testers and spreadsheets save them, as numbers by field. What they mean is not checked here. */
import type { Source, Warn } from "../../analysis/contract.ts";
import { plural } from "../../analysis/format.ts";
import { type Line, linesOf } from "../../text/lines.ts";

const FIELDS = ["element", "op", "address", "expected", "read"] as const;
export type Field = (typeof FIELDS)[number] | "row" | "column";

interface Cell {
  text: string;
  offset: number;
}

export interface NumberCell extends Cell {
  value: bigint;
  /** Whether it is bare digits, which nothing marks as being of one base. */
  isBare: boolean;
}

export interface Entry {
  line: Line;
  cells: Partial<Record<Field, NumberCell>>;
}

interface Column {
  field?: Field;
  isHexadecimal?: boolean;
}

const HEADINGS: [Field, RegExp][] = [
  ["element", /^(march)?(el|elem|element)(no|number|index)?$/],
  ["op", /^(op|operation)(no|number|index)?$/],
  ["address", /^(fail(ing)?)?(addr|address)$/],
  ["expected", /^(exp|expect|expected)(data|value)?$/],
  ["read", /^(read|actual|observed|got)(data|value)?$/],
  ["row", /^row$/],
  ["column", /^(col|column)$/],
];
const EXPECTED =
  "Expected an element, an operation and an address, and perhaps the expected and the read data.";
/** A spreadsheet's error, such as #N/A, is no comment: its row would be lost unseen. */
const COMMENT = /(^|\s)(#(?!N\/A\b|[A-Z/0]+[!?])|\/\/).*/;
const QUOTED = /["“][^"”]*["”]/g;
/** Between spaces, a heading of several words is known by its qualifiers. */
const SPACED_HEADING =
  /(?:(?:fail(?:ing)?|march) +)?\S+(?: +(?:data|value|no\.?|number|index|[([]?(?:hex|dec)[)\]]?)(?!\S))*/gi;
const RULE = /^[\s|+=:_-]*$|^sep=/i;
const FOOTER = /^\W*(total|end|summary)\b/i;

/** Split at semicolons, tabs, bars or commas, whichever it has first of these, else into words; never within quotes. */
function cellsOf(text: string, word = /\S+/g): { cells: Cell[]; isSpaced: boolean } {
  const masked = text.replace(QUOTED, (quoted) => "x".repeat(quoted.length));
  const separator = [";", "\t", "|", ","].find((mark) => masked.includes(mark));
  const cellAt = (start: number, length: number): Cell => {
    const content = text.slice(start, start + length).replace(/["“”]/g, " ");
    return { text: content.trim(), offset: start + content.length - content.trimStart().length };
  };
  let end = -1;
  const cells = separator
    ? masked.split(separator).map(({ length }) => cellAt((end += length + 1) - length, length))
    : Array.from(masked.matchAll(word), (match) => cellAt(match.index, match[0].length));
  return { cells, isSpaced: separator === undefined };
}

function columnsOf({ text }: Line): Column[] | undefined {
  if (!/op/i.test(text) || /^\s*(# *[a-z]|\/\/)/i.test(text)) return undefined;
  // Between separators a # is part of a heading, as in "Element #".
  const content = cellsOf(text).isSpaced ? text.replace(COMMENT, "") : text.replace(/\s#\s+[a-z].*/i, "");
  const columns = cellsOf(content, SPACED_HEADING).cells.map((cell): Column => {
    const [, name, base] = /^(.*?)(hex|dec)?$/.exec(cell.text.toLowerCase().replace(/[^a-z]/g, "")) ?? [];
    return { field: HEADINGS.find(([, pattern]) => pattern.test(name))?.[0], isHexadecimal: base === "hex" };
  });
  const has = (wanted: Field): boolean => columns.some(({ field }) => field === wanted);
  return has("element") && has("op") && (has("address") || (has("row") && has("column")))
    ? columns
    : undefined;
}

function numberOf(line: Line, cell: Cell, isHexadecimal = false): NumberCell {
  const { text, offset } = cell;
  const as = (digits: string, isBare = false): NumberCell => ({
    text,
    offset,
    value: BigInt(digits),
    isBare,
  });
  const refuse = (message: string, hint: string): Error => line.error(offset, text.length, message, hint);
  if (isHexadecimal && /^[\da-f]+$/i.test(text)) return as(`0x${text}`);
  if (/^\d+$/.test(text)) return as(text, true);
  if (/^(0x[\da-f]+|0b[01]+)$/i.test(text)) return as(text);
  if (/^[1-9]\d{0,2}[.,]000$/.test(text))
    throw refuse(`"${text}" may have thousands or decimals`, "Save the column as plain whole numbers.");
  // A spreadsheet may group thousands, or add zero decimals.
  if (/^[1-9]\d{0,2}([\s.,'’])\d{3}(\1\d{3})*$/.test(text)) return as(text.replace(/\D/g, ""));
  if (/^\d+[.,]0+$/.test(text)) return as(text.replace(/[.,].*/, ""));
  throw refuse(
    `"${text}" is not a number`,
    /^[\d.,]+E\+?\d+$/i.test(text)
      ? "An exponent may hide digits. Save the column as plain whole numbers."
      : "Expected decimal digits, or 0x and hexadecimal ones.",
  );
}

function entryOf(line: Line, content: string, headed: Column[] | undefined): Entry {
  const refuse = (message: string, hint: string): Error => line.error(0, line.text.length, message, hint);
  // Without headings, nothing but numbers can be on the line, so any mix of separators will do.
  const { cells, isSpaced } = cellsOf(
    headed || /[;\t|]|[\d ]"/.test(content) ? content : content.replaceAll(",", " "),
  );
  const given = headed ? cells : cells.filter(({ text }) => text !== "");
  const columns = headed ?? FIELDS.map((field): Column => ({ field }));
  const count = given.findLastIndex(({ text }) => text !== "") + 1;
  if (headed && (count > headed.length || (isSpaced && count < headed.length)))
    throw refuse(
      `this row has ${plural(count, "value")} under ${plural(headed.length, "heading")}`,
      "Separate the columns by commas, semicolons or tabs.",
    );
  const entry: Entry = { line, cells: {} };
  given.slice(0, columns.length).forEach((cell, index) => {
    const { field, isHexadecimal } = columns[index];
    if (field && cell.text !== "") entry.cells[field] = numberOf(line, cell, isHexadecimal);
  });
  const { element, op, address, row, column } = entry.cells;
  if (!element || !op || !(address ?? (row && column)) || (!headed && count !== 3 && count !== 5))
    throw refuse("this is not a failing read", EXPECTED);
  return entry;
}

export function entriesOf(source: Source, warn: Warn, checkpoint?: () => void): Entry[] {
  const lines = linesOf(source);
  const firstHeading = lines.findIndex((line) => columnsOf(line));
  const entries: Entry[] = [];
  const titles: Line[] = [];
  let columns: Column[] | undefined;
  const isTitle = (content: string, index: number): boolean => {
    const cells = cellsOf(content).cells.filter(({ text }) => text !== "");
    if (index < firstHeading && /[^\s\da-fx,;|"]/i.test(content)) return true;
    return (columns ? cells : cells.slice(0, 1)).every(({ text }) => !/^[\d#-]/.test(text));
  };
  lines.forEach((line, index) => {
    if (index % 1024 === 0) checkpoint?.();
    const [heading, content] = [columnsOf(line), line.text.replace(COMMENT, "")];
    if (heading) columns = heading;
    else if (RULE.test(content) || /^[\s,;"]*$/.test(content)) return;
    else if (FOOTER.test(content) || (entries.length === 0 && isTitle(content, index))) titles.push(line);
    else entries.push(entryOf(line, content, columns));
  });
  // Prose alone must not pass for a memory with no failures.
  if (titles.length > 0 && entries.length === 0 && !columns)
    throw titles[0].error(0, titles[0].text.length, "this is not a failing read", EXPECTED);
  if (entries.length === 0)
    warn(`${source.name} lists no failing read, so the memory is taken to have passed.`);
  for (const title of titles) title.skipAsTitle(warn);
  return entries;
}
