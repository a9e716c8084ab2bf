/** Reads the lists that a test refers to: patterns or vectors, one a line, and addresses. */
import type { Source, Warn } from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import { blankCellMarks, type Line, linesOf } from "../../text/lines.ts";
import { isTile, type Pattern, readPattern } from "../march/pattern.ts";

export interface ListedPattern {
  pattern: Pattern;
  line: Line;
  /** In lower case and without spaces. */
  text: string;
}

/** A first line that does not begin like an entry is a title. */
const PATTERN_START = /^\s*(?:[~=:]|[01][\s\d/,;x]*$|[01]+\/|(?:solid|colstripe|rowstripe|checker)\s*$)/i;
const ADDRESS_START = /^\s*(?:\d+|0x[\da-f]+)\s*(?:$|[,;]|\s\d)/i;

function entriesOf(source: Source, start: RegExp, warn: Warn): { line: Line; content: string }[] {
  const entries = linesOf(source)
    .map((line) => ({ line, content: blankCellMarks(line.text.split("#")[0]) }))
    .filter(({ content }) => content.trim() !== "");
  if (entries.length > 1 && !start.test(entries[0].content)) entries.shift()?.line.skipAsTitle(warn);
  if (entries.length === 0) throw inputError(`${source.name} lists nothing.`);
  return entries;
}

export function readPatternList(source: Source, warn: Warn): ListedPattern[] {
  return entriesOf(source, PATTERN_START, warn).map(({ line, content }) => {
    const written = content.trim().toLowerCase();
    const complain = line.complaint(content.search(/\S/), written.length);
    // A spreadsheet has a cell for each bit.
    const isSpread = /^[01](?:[\s,;/]+[01])+$/.test(written);
    if (!isSpread && /\w[\s,;]+[\w=~:]/.test(written))
      complain(
        `"${content.trim()}" is not one pattern`,
        "Expected one on each line, such as 01/10 or =r0^c1.",
      );
    const text = written.replace(/[\s,;]/g, "");
    return { pattern: readPattern(text, complain), line, text };
  });
}

/** The rows of a covering array, as digits. */
export function readVectors(source: Source, warn: Warn): { digits: string; line: Line }[] {
  const vectors = readPatternList(source, warn).map(({ pattern, line, text }) => {
    if (!/^:?[01]+$/.test(text))
      throw line.error(
        0,
        line.text.length,
        `"${text}" is not a vector`,
        "Expected a bit for each cell, such as 0110.",
      );
    return { digits: isTile(pattern) ? text : text.slice(1), line };
  });
  const { length } = vectors[0].digits;
  const odd = vectors.find(({ digits }) => digits.length !== length);
  if (!odd) return vectors;
  const message = `this vector has length ${odd.digits.length}, but the first has ${length}`;
  throw odd.line.error(
    0,
    odd.line.text.length,
    message,
    "A spreadsheet drops leading zeros unless the cells are text.",
  );
}

/** A permutation of 0, 1, … in decimal or 0x form. */
export function readAddressList(source: Source, warn: Warn): number[] {
  const items = entriesOf(source, ADDRESS_START, warn).flatMap(({ line, content }) =>
    [...content.matchAll(/[^\s,;]+/g)].map((match) => ({ line, match })),
  );
  const seen = new Set<number>();
  for (const { line, match } of items) {
    const [text, complain] = [match[0], line.complaint(match.index, match[0].length)];
    const hint = `Expected a permutation: each address from 0 to ${items.length - 1} once.`;
    if (!/^(\d+|0x[\da-f]+)$/i.test(text)) complain(`"${text}" is not an address`, hint);
    if (seen.has(Number(text))) complain(`address ${text} is listed twice`, hint);
    if (Number(text) >= items.length) complain(`address ${text} is beyond the ${items.length} listed`, hint);
    seen.add(Number(text));
  }
  return [...seen];
}
