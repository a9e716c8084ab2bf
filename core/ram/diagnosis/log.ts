/** Fail logs of a memory: a line for each failing read, with its element, operation and address, and perhaps its data. */
import type { Context, DocumentKind, Source } from "../../analysis/contract.ts";
import { formatCount, plural } from "../../analysis/format.ts";
import { type Geometry, phaseOfAddress, type Program } from "../march/program.ts";
import { entriesOf, type Entry, type Field, type NumberCell } from "./log-table.ts";

export interface LoggedRead {
  element: number;
  op: number;
  address: number;
  /** The bits that were read wrongly, if the log has the data. */
  wrongBits?: bigint;
}

function readOf({ line, cells }: Entry, program: Program, size: Geometry): LoggedRead {
  const fail = ({ offset, text }: NumberCell, message: string, hint?: string): Error =>
    line.error(offset, text.length, message, hint);
  const below = (field: Field, noun: string, count: number): number => {
    const cell = cells[field] as NumberCell;
    if (cell.value < BigInt(count)) return Number(cell.value);
    throw fail(
      cell,
      `there is no ${noun} ${cell.text}`,
      count > 0
        ? `They count from 0 to ${formatCount(count - 1)}.`
        : "That element leaves this address alone.",
    );
  };
  // As many binary digits as a word has are that word, whatever they would be in decimal.
  const wordOf = (cell: NumberCell): bigint =>
    cell.isBare && cell.text.length === program.width && /^[01]+$/.test(cell.text)
      ? BigInt(`0b${cell.text}`)
      : cell.value;

  const element = below("element", "element", program.elements.length);
  const address = cells.address
    ? below("address", "address", size.rows * size.cols)
    : below("row", "row", size.rows) * size.cols + below("column", "column", size.cols);
  const accesses = program.elements[element].visits[phaseOfAddress(program, size, address)];
  const op = below("op", "operation", accesses.length);
  if (accesses[op].write)
    throw fail(
      cells.op as NumberCell,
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
export function readLog(
  source: Source,
  program: Program,
  size: Geometry,
  { warn, checkpoint }: Pick<Context, "warn" | "checkpoint">,
): LoggedRead[] {
  const reads = new Map<string, LoggedRead>();
  for (const entry of entriesOf(source, warn, checkpoint)) {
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
