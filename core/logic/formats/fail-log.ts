/** Fail logs: a line `PATTERN OBSERVED-NAME` for each value that a chip got wrong. */
import type { DocumentKind, Source, Warn } from "../../analysis/contract.ts";
import { formatCount, plural } from "../../analysis/format.ts";
import { didYouMean } from "../../analysis/suggest.ts";
import { type Line, linesOf } from "../../text/lines.ts";
import type { FailingBit } from "../simulation/responses.ts";
import { oneLine, UniqueNames } from "../../text/names.ts";
import { asWord, type Word, wordsOf } from "./names.ts";

const EXPECTED = "Expected the number of a pattern and the name of an observed value.";
const NUMBER = /^(\d+)(?:\.0+)?:?$/;

/** An output port may have the very name of a next state. The later one then gets a number. */
function distinct(observed: string[]): string[] {
  const spare = new UniqueNames(observed);
  const seen = new Set<string>();
  return observed.map((name) => (seen.has(name) ? spare.claim(name) : (seen.add(name), name)));
}

function entriesOf(source: Source, isName: (text: string) => boolean, warn: Warn): [Line, Word, Word][] {
  const entries: [Line, Word, Word][] = [];
  let title: Line | undefined;
  let hasHeader = false;
  for (const line of linesOf(source)) {
    const words = /^\s*#/.test(line.text) ? [] : wordsOf(line.text, isName);
    if (words.length === 0) continue;
    const isNumbered = NUMBER.test(words[0].text);
    if (isNumbered && words.length === 2) entries.push([line, words[0], words[1]]);
    else if (
      entries.length > 0 ||
      isNumbered ||
      (words.length === 2 && isName(words[1].text) && /\d/.test(words[0].text))
    )
      throw line.error(words[0].offset, line.text.length, "this is not a failure", EXPECTED);
    else if (/^(pattern|sep=)/i.test(words[0].text)) hasHeader = true;
    else if (title) throw line.error(words[0].offset, line.text.length, "this is not a failure", EXPECTED);
    else title = line;
  }
  // Prose alone must not pass for a chip with no failures.
  if (title && entries.length === 0 && !hasHeader)
    throw title.error(0, title.text.length, "this is not a failure", EXPECTED);
  title?.skipAsTitle(warn);
  return entries;
}

/** Sorted, and without repeats. */
export function readFailLog(
  source: Source,
  observed: string[],
  patternCount: number,
  warn: Warn,
): FailingBit[] {
  if (source.text.trim() === "") warn(`${source.name} is empty, and is taken for a chip that passed.`);
  const indices = new Map(distinct(observed).map((name, index) => [name, index]));
  const keys = entriesOf(source, (text) => indices.has(text), warn).map(([line, number, name]) => {
    const pattern = parseInt(number.text, 10) - 1;
    if (pattern < 0 || pattern >= patternCount) {
      const hint = `Patterns count from 1, and the last is ${formatCount(patternCount)}.`;
      throw line.error(number.offset, number.text.length, `there is no pattern ${number.text}`, hint);
    }
    const index = indices.get(name.text);
    if (index === undefined) {
      const hint = didYouMean(name.text, observed) ?? "logic info --list shows the observed values.";
      throw line.error(name.offset, name.text.length, `"${name.text}" is not observed`, hint);
    }
    return pattern * observed.length + index;
  });
  return [...new Set(keys)]
    .sort((one, other) => one - other)
    .map((key) => ({ pattern: Math.floor(key / observed.length), observed: key % observed.length }));
}

/** Each name as a log spells it. */
export function failLogWords(observed: string[]): string[] {
  return distinct(observed).map(asWord);
}

export function writeFailLog(failures: Iterable<FailingBit>, observed: string[], heading: string): string {
  const words = failLogWords(observed);
  const lines = Array.from(failures, (failure) => `${failure.pattern + 1} ${words[failure.observed]}`);
  return [`# ${oneLine(heading)}`, "# pattern output", ...lines, ""].join("\n");
}

export const failLogKind: DocumentKind = {
  id: "fail-log",
  noun: "fail log",
  folder: "Patterns",
  extensions: [".fails"],
  template: "# pattern output\n2 sum\n",
  recognise: (text) => /^[#" \t]*pattern[" \t,;]+(output|observed)/im.test(text),
  check: (source, warn) =>
    plural(entriesOf(source, (text) => /^[^\d\s"#,;]\S*[^\s,;]$/.test(text), warn).length, "failure"),
  isInline: (reference) => reference.includes("\n"),
};
