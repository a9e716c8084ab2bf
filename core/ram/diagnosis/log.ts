/** Fail logs of a memory: a line for each failing read, with its element, operation and address, and perhaps its data. */
import type { DocumentKind, Source, Warn } from "../../analysis/contract.ts";
import { formatCount, plural } from "../../analysis/format.ts";
import { type Line, linesOf } from "../../text/lines.ts";
import { type Geometry, phaseOfAddress, type Program } from "../march/program.ts";

export interface LoggedRead {
  element: number;
  op: number;
  address: number;
  /** The bits that were read wrongly, if the log has the data. */
  wrongBits?: bigint;
}

const FIELDS = ["element", "op", "address", "expected", "read"] as const;
type Field = (typeof FIELDS)[number] | "row" | "column";

interface Cell {
  text: string;
  offset: number;
}

interface Entry {
  line: Line;
  cells: Partial<Record<Field, Cell>>;
}

const HEADINGS: [Field, RegExp][] = [
  ["element", /^(march)?(el|elem|element)(no|number|index)?$/],
  ["op", /^(op|operation)(no|number|index)?$/],
  ["address", /^(fail(ing)?)?(addr|address)(hex|dec)?$/],
  ["expected", /^(exp|expect|expected)(data|value)?$/],
  ["read", /^(read|actual|observed|got)(data|value)?$/],
  ["row", /^row$/],
  ["column", /^(col|column)$/],
];
const EXPECTED =
  "Expected an element, an operation and an address, and perhaps the expected and the read data.";
/** A spreadsheet may add ".0", and with a decimal comma ",0". */
const NUMBER = /^(?:0x[\da-f]+|0b[01]+|\d+(?:[.,]0+)?)$/i;

/** Split at semicolons or tabs if it has any, else at commas, else at spaces. */
function cellsOf({ text }: Line): Cell[] {
  const content = text.replace(/["“”]/g, " ").replace(/(^|\s)(#|\/\/).*/, "");
  const separator = [";", "\t", "|", ","].find((mark) => content.includes(mark));
  const cells: Cell[] = [];
  let offset = 0;
  for (const piece of separator ? content.split(separator) : [content]) {
    // Numbers may stand apart by spaces too, but the words of a heading may not.
    const words =
      !separator || /^[\s\dxa-f]+$/i.test(piece)
        ? [...piece.matchAll(/\S+/g)]
        : [...piece.matchAll(/\S(?:.*\S)?/g)];
    cells.push(
      ...(words.length > 0
        ? words.map((word) => ({ text: word[0], offset: offset + word.index }))
        : [{ text: "", offset }]),
    );
    offset += piece.length + 1;
  }
  return cells;
}

function columnsOf(cells: Cell[]): (Field | undefined)[] | undefined {
  const fields = cells.map(
    ({ text }) =>
      HEADINGS.find(([, pattern]) => pattern.test(text.toLowerCase().replace(/[^a-z]/g, "")))?.[0],
  );
  const hasPlace = fields.includes("address") || (fields.includes("row") && fields.includes("column"));
  return hasPlace && fields.includes("element") && fields.includes("op") ? fields : undefined;
}

function entriesOf(source: Source, warn: Warn): Entry[] {
  const entries: Entry[] = [];
  const titles: Line[] = [];
  let columns: (Field | undefined)[] | undefined;
  for (const line of linesOf(source)) {
    const cells = cellsOf(line);
    const filled = cells.filter(({ text }) => text !== "");
    if (filled.length === 0 || /^sep=/i.test(line.text)) continue;
    const heading = columnsOf(cells);
    if (heading) columns = heading;
    else if (entries.length === 0 && !columns && !/^[\d-]/.test(filled[0].text)) titles.push(line);
    else {
      const fields = columns ?? FIELDS;
      const named = (columns ? cells : filled).flatMap((cell, index) =>
        fields[index] && cell.text !== "" ? [[fields[index], cell] as const] : [],
      );
      const entry: Entry = { line, cells: Object.fromEntries(named) };
      const bad = named.find(([, { text }]) => !NUMBER.test(text))?.[1];
      if (bad)
        throw line.error(
          bad.offset,
          bad.text.length,
          `"${bad.text}" is not a number`,
          "Expected decimal digits, or 0x and hexadecimal ones.",
        );
      const { element, op, address, row, column } = entry.cells;
      if (
        !element ||
        !op ||
        !(address ?? (row && column)) ||
        (!columns && filled.length !== 3 && filled.length !== 5)
      )
        throw line.error(0, line.text.length, "this is not a failing read", EXPECTED);
      entries.push(entry);
    }
  }
  // Prose alone must not pass for a memory with no failures.
  if (titles.length > 0 && entries.length === 0 && !columns)
    throw titles[0].error(0, titles[0].text.length, "this is not a failing read", EXPECTED);
  for (const title of titles) title.skipAsTitle(warn);
  return entries;
}

function readOf({ line, cells }: Entry, program: Program, size: Geometry): LoggedRead {
  const fail = ({ offset, text }: Cell, message: string, hint?: string): Error =>
    line.error(offset, text.length, message, hint);
  const valueOf = ({ text }: Cell): bigint => BigInt(text.replace(/[.,]0+$/, "").toLowerCase());
  const below = (field: Field, noun: string, count: number): number => {
    const cell = cells[field] as Cell;
    if (valueOf(cell) < BigInt(count)) return Number(valueOf(cell));
    throw fail(
      cell,
      `there is no ${noun} ${cell.text}`,
      count > 0
        ? `They count from 0 to ${formatCount(count - 1)}.`
        : "That element leaves this address alone.",
    );
  };
  // As many binary digits as a word has are that word, whatever they would be in decimal.
  const wordOf = (cell: Cell): bigint =>
    cell.text.length === program.width && /^[01]+$/.test(cell.text)
      ? BigInt(`0b${cell.text}`)
      : valueOf(cell);

  const element = below("element", "element", program.elements.length);
  const address = cells.address
    ? below("address", "address", size.rows * size.cols)
    : below("row", "row", size.rows) * size.cols + below("column", "column", size.cols);
  const accesses = program.elements[element].visits[phaseOfAddress(program, size, address)];
  const op = below("op", "operation", accesses.length);
  if (accesses[op].write)
    throw fail(
      cells.op as Cell,
      `operation ${op} of element ${element} is a write`,
      "Elements and their operations count from 0, writes too. Is this the test that was run?",
    );
  const expected = BigInt(`0b${accesses[op].word}`);
  if (cells.expected && wordOf(cells.expected) !== expected)
    throw fail(
      cells.expected,
      `the test expects ${expected} there, not ${cells.expected.text}`,
      "Is this the test that was run, with its --width and backgrounds?",
    );
  if (!cells.read) return { element, op, address };
  const wrongBits = wordOf(cells.read) ^ expected;
  if (wrongBits === 0n) throw fail(cells.read, "this read did not fail");
  if (wrongBits >> BigInt(program.width) !== 0n)
    throw fail(cells.read, `${cells.read.text} does not fit a word of ${plural(program.width, "bit")}`);
  return { element, op, address, wrongBits };
}

export function keyOf({ element, op, address }: LoggedRead): string {
  return `${element} ${op} ${address}`;
}

/** A read that is logged twice counts once, with the wrong bits of both. */
export function readLog(source: Source, program: Program, size: Geometry, warn: Warn): LoggedRead[] {
  const reads = new Map<string, LoggedRead>();
  for (const entry of entriesOf(source, warn)) {
    const read = readOf(entry, program, size);
    const wrongBits = (reads.get(keyOf(read))?.wrongBits ?? 0n) | (read.wrongBits ?? 0n);
    reads.set(keyOf(read), { ...read, wrongBits: wrongBits === 0n ? undefined : wrongBits });
  }
  return [...reads.values()];
}

export const logKind: DocumentKind = {
  id: "ram-log",
  noun: "memory fail log",
  folder: "Memories",
  extensions: [".log"],
  template: "# element op address\n1 0 9\n",
  recognise: (text) =>
    /^[#" \t]*element[" \t,;]+op/im.test(text) ||
    /^(?:[ \t]*\d+[ \t,;]+\d+[ \t,;]+(?:0x)?[\da-f]+[ \t]*(?:\n|$))+$/i.test(text),
  check: (source, warn) => plural(entriesOf(source, warn).length, "failing read"),
  isInline: (reference) => reference.includes("\n"),
};
