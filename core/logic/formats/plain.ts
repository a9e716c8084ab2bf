/** Plain pattern files: a pattern a line, as one word for each vector, perhaps with an index and a response. */
import type { Source, Warn } from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import { plural } from "../../analysis/format.ts";
import { didYouMean } from "../../analysis/suggest.ts";
import { groupBy } from "../../engines/combinatorics.ts";
import { type Line, linesOf } from "../../text/lines.ts";
import { observedOf } from "../circuit/model.ts";
import { columnNames, type Layout, observedNames, type TestProgram } from "../patterns/layout.ts";
import { oneLine } from "../../text/names.ts";
import { asWord, type Word, wordsOf } from "./names.ts";

interface Row {
  kind: "inputs" | "outputs" | "pattern";
  line: Line;
  words: Word[];
}

const HEADING = /^(in|out)puts?:?$/i;
const INDEX = /^[\s"]*\d+\s*:/;
const EXPECTED = "Expected a word of 0, 1 and X for each vector.";

function checkBits(line: Line, { text, offset }: Word): void {
  const wrong = text.search(/[^01Xx]/);
  if (wrong >= 0) throw line.error(offset + wrong, 1, `"${text[wrong]}" is not 0, 1 or X`, EXPECTED);
}

function* rowsOf(source: Source, names: Set<string>, warn: Warn): Generator<Row> {
  let [rowCount, hasTitle] = [0, false];
  for (const line of linesOf(source)) {
    if (/^[\s"]*[*#]/.test(line.text)) continue;
    const index = INDEX.exec(line.text)?.[0] ?? "";
    const text = index.replace(/[^"]/g, " ") + line.text.slice(index.length);
    const words = wordsOf(text, /^[\s"]*[io]/i.test(text) ? (word) => names.has(word) : undefined);
    if (words.length === 0 && !index) continue;
    const heading = index ? undefined : HEADING.exec(words[0].text)?.[1].toLowerCase();
    if (heading) yield { kind: heading === "in" ? "inputs" : "outputs", line, words: words.slice(1) };
    else if (rowCount === 0 && !hasTitle && !index && isTitle(words, names)) {
      line.skipAsTitle(warn);
      hasTitle = true;
      continue;
    } else {
      for (const word of words) checkBits(line, word);
      yield { kind: "pattern", line, words };
    }
    rowCount++;
  }
  if (rowCount === 0) throw inputError(`${source.name} has no patterns.`, EXPECTED);
}

/** Prose, and neither a mistyped pattern nor a list of columns whose keyword is wrong or missing. */
function isTitle(words: Word[], names: Set<string>): boolean {
  const listsNames = words.length > 1 && words.slice(1).every(({ text }) => names.has(text));
  return !listsNames && !/^[01Xx]{2}/.test(words[0].text) && words.some(({ text }) => /\p{L}{3}/u.test(text));
}

/** For each column, its place in the words that follow; nothing if that is its own. Clocks may be listed too. */
function placesOf({ line, words }: Row, layout: Layout): number[] | undefined {
  const columns = columnNames(layout);
  const open = groupBy(columns.keys(), (column) => columns[column]);
  const places = columns.map(() => -1);
  words.forEach(({ text, offset }, place) => {
    const column = open.get(text)?.shift();
    if (column !== undefined) places[column] = place;
    else if (open.has(text)) throw line.error(offset, text.length, `the column ${text} is listed twice`);
    else if (!layout.circuit.clocks.includes(text)) {
      const hint = didYouMean(text, columns) ?? "logic info --list shows the columns.";
      throw line.error(offset, text.length, `${layout.circuit.name} has no column "${text}"`, hint);
    }
  });
  const missing = places.indexOf(-1);
  if (missing >= 0)
    throw line.error(
      0,
      line.text.length,
      `the column ${columns[missing]} is not listed`,
      "List every column.",
    );
  return words.length === columns.length && places.every((place, column) => place === column)
    ? undefined
    : places;
}

function checkShape({ line, words }: Row, width: number, vectors: number): void {
  const needed = width === 0 ? 0 : vectors;
  const wrong = words.slice(0, needed).find(({ text }) => text.length !== width);
  if (wrong && (words.length >= needed || wrong === words[0])) {
    const message = `this vector has ${plural(wrong.text.length, "bit")}, but there are ${plural(width, "column")}`;
    throw line.error(wrong.offset, wrong.text.length, message, "logic info --list shows the columns.");
  }
  if (words.length < needed || words.length > needed + 1) {
    const shape = vectors === 1 ? "one vector" : "two vectors";
    const hint = `Under this --model a pattern is ${shape}, and perhaps a response.`;
    throw line.error(0, line.text.length, `this line has ${plural(words.length, "word")}`, hint);
  }
}

const ASCII = new TextDecoder();

function reordered(vector: string, places: number[]): string {
  const codes = new Uint8Array(places.length);
  for (let column = 0; column < places.length; column++) codes[column] = vector.charCodeAt(places[column]);
  return ASCII.decode(codes);
}

export function readPlain(source: Source, layout: Layout, warn: Warn): string[] {
  const { circuit, scan, vectors } = layout;
  const [columns, observed] = [columnNames(layout), observedOf(circuit, scan)];
  let responseWidths = [observed.length, observed.length - circuit.outputs.length, circuit.outputs.length];
  let width = columns.length;
  let places: number[] | undefined;
  let oddResponse: Line | undefined;
  const patterns: string[] = [];
  for (const row of rowsOf(source, new Set([...columns, ...circuit.clocks, ...observed]), warn)) {
    const { kind, words } = row;
    if (kind === "inputs") [places, width] = [placesOf(row, layout), words.length];
    else if (kind === "outputs") responseWidths = [words.length];
    else {
      checkShape(row, width, vectors);
      const given = words.slice(0, width === 0 ? 0 : vectors);
      const response = words.at(given.length);
      if (response && !responseWidths.includes(response.text.length)) oddResponse ??= row.line;
      const pattern = given.map(({ text }) => (places ? reordered(text, places) : text)).join("");
      patterns.push(pattern.includes("x") ? pattern.toUpperCase() : pattern);
    }
  }
  const [, madeFor] =
    /^# .*: [\d,]+ patterns?, ((?:full|no) scan.*?)\s*$/m.exec(source.text.slice(0, 1000)) ?? [];
  if (madeFor && madeFor !== describeLayout(layout))
    warn(`${source.name} was made for ${madeFor}, but is applied with ${describeLayout(layout)}.`);
  if (oddResponse) {
    warn(
      `${source.name}: the last word of line ${oddResponse.number} was taken for a response, but has not the width of one. Is --model right?`,
    );
  }
  return patterns;
}

/** Checks what can be checked without the circuit. */
export function countPlain(source: Source, warn: Warn): number {
  let count = 0;
  let width: number | undefined;
  for (const { kind, line, words } of rowsOf(source, new Set(), warn)) {
    if (kind === "inputs") width = undefined;
    if (kind !== "pattern") continue;
    const { text, offset } = words.at(0) ?? { text: "", offset: 0 };
    if (text.length !== (width ??= text.length)) {
      const message = `this vector has ${plural(text.length, "bit")}, but the one before has ${width}`;
      throw line.error(offset, text.length, message);
    }
    count++;
  }
  return count;
}

/** How the patterns are applied, in a few words. */
export function describeLayout({ scan, vectors, launch, holdPi, maskPo }: Layout): string {
  return [
    scan === "full" ? "full scan" : "no scan",
    ...(vectors === 2 ? [`two vectors, launch ${launch}`] : []),
    ...(vectors === 2 && holdPi ? ["inputs held"] : []),
    ...(maskPo ? ["outputs masked"] : []),
  ].join(", ");
}

export function writePlain(program: TestProgram): string {
  const { circuit, patterns, responses } = program;
  const columns = columnNames(program);
  const digits = String(patterns.length).length;
  const rows = patterns.map((pattern, index) =>
    [
      `${String(index + 1).padStart(digits)}:`,
      pattern.slice(0, columns.length),
      pattern.slice(columns.length),
      responses[index],
    ]
      .filter(Boolean)
      .join(" "),
  );
  return [
    `# ${oneLine(circuit.name)}: ${plural(patterns.length, "pattern")}, ${describeLayout(program)}`,
    ["inputs", ...columns.map(asWord)].join(" "),
    ["outputs", ...observedNames(program).map(asWord)].join(" "),
    ...rows,
    "",
  ].join("\n");
}
