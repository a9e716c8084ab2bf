/** Splits March notation into words and symbols. What a word means depends on where it stands. */
import type { Source, Warn } from "../../analysis/contract.ts";
import type { Location } from "../../analysis/errors.ts";
import { blankCellMarks, type Line, linesOf } from "../../text/lines.ts";

export interface Token {
  /** In lower case and without `_`. "\n" ends a line, and "" the text. */
  value: string;
  written: string;
  isWord: boolean;
  location: Location;
}

/** Words may have accents and subscripts: r₀. */
const TOKEN = /([\wÀ-ʯ₀-ₜ]+)|\S/gu;

/** Brackets, arrows, or a word that is an operation or a pause. */
const NOTATION = /[({<⟨⇑⇓⇕↑↓↕]|\b(?:(?:[rw]_?[01ct]*)+|del|delay|save|sig)\b/i;

/** Such as `March C-:` or `MATS+ =`, before the first bracket or arrow. */
const LABEL = /^[^({<⟨⇑⇓⇕↑↓↕,;]+[:=]/u;

function plain(word: string): string {
  return word.normalize("NFKC").toLowerCase().replaceAll("_", "");
}

/** A token as an error quotes it, with whatever clings to it: all of `x-1` for `x`. */
export function quoted({ value, written, location }: Token): string {
  if (value === "" || value === "\n") return written;
  const stretches = [...location.lineText.matchAll(/[^\s,;"(){}<>⟨⟩⇑⇓⇕↑↓↕]+/g)];
  const around = stretches.find(
    ({ index, 0: text }) => index < location.column && location.column <= index + text.length,
  );
  return `"${around?.[0] ?? written}"`;
}

function tokensOfLine(line: Line, content: string): Token[] {
  const tokens = [...content.matchAll(TOKEN)].map((match) => ({
    value: plain(match[0]),
    written: match[0],

    isWord: match[1] !== undefined,
    location: line.locate(match.index, match[0].length),
  }));
  const end = { value: "\n", written: "the end of the line", isWord: false };
  return [
    ...tokens.filter(({ value }) => value !== ""),
    { ...end, location: line.locate(content.length, 1) },
  ];
}

/** Such as `march-w1` or `tests/w0 (old).march`. */
const LOOKS_LIKE_A_NAME = /^\w*[-./\\][\w\-./\\+]*$|\.[a-z]+$/i;

/** Whether a reference is the test itself, and not the name of one. */
export function isNotation(text: string): boolean {
  return NOTATION.test(text) && !LOOKS_LIKE_A_NAME.test(text);
}

/** Signs that a line is meant as notation, even if it is mistyped. A first line with none of them is a title. */
const NOT_A_TITLE = [
  /[⇑⇓⇕↑↓↕]|\b[rw]_?\d|[(,{]\s*(r|w|wc|wt|wnt)\s*[,)}]/i,
  /^\s*[{<⟨]?\s*(up|down|dn|any|[uadvb^*]|bg|fill|set)\s*[({,;\t]/i,
  /^\s*[{<⟨]?\s*(over|order)\s*\(/i,
  /^\s*[{<⟨]?\s*(del|delay|save|sig)\s*([;,]|$)|[{<⟨]\s*$/i,
];

export function tokenize(source: Source, warn: Warn): Token[] {
  const all = linesOf(source);
  const lines = all
    .map((line) => ({ line, content: blankCellMarks(line.text.split("#")[0]) }))
    .filter(({ content }) => content.trim() !== "");
  if (lines.length > 1 && !NOT_A_TITLE.some((sign) => sign.test(lines[0].content)))
    lines.shift()?.line.skipAsTitle(warn);
  if (lines.length > 0)
    lines[0].content = lines[0].content.replace(LABEL, (label) => " ".repeat(label.length));
  const tokens = lines.flatMap(({ line, content }) => tokensOfLine(line, content));
  const location = tokens.at(-1)?.location ?? all[0].locate(0, 1);
  return [...tokens, { value: "", written: "the end of the test", isWord: false, location }];
}
