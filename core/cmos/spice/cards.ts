/** The cards of a SPICE or CDL file: its lines without comments, with their continuations joined. */
import type { Source } from "../../analysis/contract.ts";
import type { FaultlineError } from "../../analysis/errors.ts";
import { type Line, linesOf } from "../../text/lines.ts";

export interface Card {
  line: Line;
  continuations: Line[];
  /** Those that count as positions. */
  words: string[];
  /** Each `key=value`. */
  parameters: string[];
}

const COMMENT_CARD = /^\s*\*\.(pininfo|vdd|gnd)\s/i;
const WORD = /(?:'[^']*'|"[^"]*"|\{[^}]*\}|[^\s=])+(?:\s*=\s*(?:'[^']*'|"[^"]*"|\{[^}]*\}|\S)*)?/g;

const withoutComment = (text: string): string => text.replace(/(^|\s)[$;].*/, "");

/** Points at a word of the card, or else at its first word. */
export function errorOn(card: Card, culprit: string, message: string, hint?: string): FaultlineError {
  const words = [card.line, ...card.continuations].flatMap((line) =>
    Array.from(withoutComment(line.text).matchAll(/[^\s+]\S*/g), ({ index, 0: text }) => ({
      line,
      index,
      text,
    })),
  );
  const { line, index, text } = words.findLast((word) => word.text === culprit) ?? words[0];
  return line.error(index, text.length, message, hint);
}

/** SPICE lets commas and brackets stand round a list of nets. A name such as a(0), and a quoted path, stay whole. */
function namesIn(word: string): string[] {
  if (!/[(),]/.test(word) || /^["'{]/.test(word)) return [word];
  return word
    .replace(/^\(/, "")
    .split(",")
    .map((name) => (name.includes("(") ? name : name.replace(/\)$/, "")))
    .filter(Boolean);
}

type Joined = Pick<Card, "line" | "continuations"> & { text: string };

function cardOf({ line, continuations, text }: Joined): Card {
  const card: Card = { line, continuations, words: [], parameters: [] };
  for (const word of text.match(WORD) ?? []) {
    if (word.includes("=") && !/^["']/.test(word))
      card.parameters.push(word.replace(/\s*=\s*/, "=").replace(/^params:/i, ""));
    else if (word !== "/" && word.toLowerCase() !== "params:") card.words.push(...namesIn(word));
  }
  return card;
}

/** The comments `*.PININFO`, `*.VDD` and `*.GND` are cards too, though no line continues them. */
export function cardsOf(source: Source): Card[] {
  const joined: Joined[] = [];
  let last: Joined | undefined;
  for (const line of linesOf(source)) {
    const text = withoutComment(line.text).trim();
    if (COMMENT_CARD.test(text)) joined.push({ line, continuations: [], text });
    else if (text.startsWith("+")) {
      if (!last) throw line.error(line.text.indexOf("+"), 1, "this line continues nothing");
      last.text += ` ${text.slice(1)}`;
      last.continuations.push(line);
    } else if (text !== "" && !text.startsWith("*")) joined.push((last = { line, continuations: [], text }));
  }
  return joined.map(cardOf).filter(({ words, parameters }) => words.length + parameters.length > 0);
}
