/** The cards of a SPICE or CDL file: its lines without comments, with their continuations joined. */
import type { Source } from "../../analysis/contract.ts";
import type { FaultlineError } from "../../analysis/errors.ts";
import { type Line, linesOf } from "../../text/lines.ts";

export interface Card {
  line: Line;
  /** Those that count as positions. */
  words: string[];
  /** Each `key=value`. */
  parameters: string[];
}

const PIN_INFO = /^\s*\*\.pininfo\b/i;
const WORD = /(?:'[^']*'|"[^"]*"|\{[^}]*\}|[^\s=])+(?:\s*=\s*(?:'[^']*'|"[^"]*"|\{[^}]*\}|\S)*)?/g;

/** Points at a word of the card's first line, or else at its first word. */
export function errorOn({ line }: Card, culprit: string, message: string, hint?: string): FaultlineError {
  const words = [...line.text.matchAll(/\S+/g)];
  const word = words.findLast(([text]) => text === culprit) ?? words[0];
  return line.error(word.index, word[0].length, message, hint);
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

function cardOf(line: Line, text: string): Card {
  const card: Card = { line, words: [], parameters: [] };
  for (const word of text.match(WORD) ?? []) {
    if (word.includes("=") && !/^["']/.test(word))
      card.parameters.push(word.replace(/\s*=\s*/, "=").replace(/^params:/i, ""));
    else if (word !== "/" && word.toLowerCase() !== "params:") card.words.push(...namesIn(word));
  }
  return card;
}

/** A `*.PININFO` comment is a card too, though no line continues it. */
export function cardsOf(source: Source): Card[] {
  const joined: { line: Line; text: string }[] = [];
  let last: (typeof joined)[number] | undefined;
  for (const line of linesOf(source)) {
    const text = line.text.replace(/(^|\s)[$;].*/, "").trim();
    if (PIN_INFO.test(text)) joined.push({ line, text });
    else if (text.startsWith("+")) {
      if (!last) throw line.error(line.text.indexOf("+"), 1, "this line continues nothing");
      last.text += ` ${text.slice(1)}`;
    } else if (text !== "" && !text.startsWith("*")) joined.push((last = { line, text }));
  }
  return joined
    .map(({ line, text }) => cardOf(line, text))
    .filter(({ words, parameters }) => words.length + parameters.length > 0);
}
