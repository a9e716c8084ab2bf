/** Chain constraints as text: `chain a+ b- c+ > a+ d- e+ when !r`. */
import type { Source, Warn } from "../../analysis/contract.ts";
import { limitError } from "../../analysis/errors.ts";
import { errorAt, type Lexicon, locate, Scanner, type Span, type Token } from "../../text/scanner.ts";
import { withoutTitle } from "../../text/titles.ts";
import { flawOf } from "./race.ts";

export interface Chain {
  /** Each is a signal and a sign. */
  slow: string[];
  quick: string[];
  /** `a` or `!a`. */
  when: string[];
  /** Absent if it was found and not read. */
  span?: Span;
}

const LEXICON: Lexicon = {
  // eslint-disable-next-line no-control-regex
  skip: /(?:[^\S\r\n]|[\x1A\u200B,;"])+|#.*/y,
  token: /\r\n?|\n|[^\s>#,;"]+|\S/y,
};
const FORM = "Expected: chain a+ b- c+ > a+ d- e+";
const MAX_EVENTS = 1000;

export function signalOf(edge: string): string {
  return edge.slice(0, -1);
}

export function spellChain({ slow, quick, when }: Chain): string {
  return ["chain", ...slow, ">", ...quick, ...(when.length > 0 ? ["when", ...when] : [])].join(" ");
}

/** The value that each watched signal has where a race starts; or what is wrong. */
export function baseOf({ slow, quick, when }: Chain): Map<string, number> | string {
  const flaw = flawOf(slow, quick, signalOf);
  if (flaw) return flaw;
  const base = new Map<string, number>();
  for (const edges of [slow, quick]) {
    const values = new Map<string, number>();
    for (const edge of edges) {
      const [signal, value] = [signalOf(edge), Number(edge.endsWith("+"))];
      if (values.get(signal) === value) return `${signal} ${value === 1 ? "rises" : "falls"} twice in a row`;
      if (!values.has(signal)) base.set(signal, 1 - value);
      values.set(signal, value);
    }
  }
  for (const condition of when) {
    const [signal, value] = [condition.replace(/^!/, ""), Number(!condition.startsWith("!"))];
    if (base.get(signal) === 1 - value) return `${signal} must be both 0 and 1 for the race to start`;
    base.set(signal, value);
  }
  return base;
}

function edgesOf(words: Token[]): string[] {
  if (words.length > MAX_EVENTS)
    throw limitError(`a chain has at most ${MAX_EVENTS} events`, undefined, locate(words[MAX_EVENTS].span));
  return words.map(({ text, span }) => {
    // A word processor makes a minus sign or a dash of the hyphen.
    const edge = text.replace(/[−–]$/, "-");
    if (!/.[+-]$/.test(edge))
      throw errorAt(span, `"${text}" is not an event such as ${text}+ or ${text}-`, FORM);
    return edge;
  });
}

function chainOf([keyword, ...words]: Token[]): Chain {
  if (keyword.text.toLowerCase() !== "chain")
    throw errorAt(keyword.span, `unexpected "${keyword.text}"`, FORM);
  const last = (words.at(-1) ?? keyword).span;
  const span = { ...keyword.span, length: last.offset + last.length - keyword.span.offset };
  const middle = words.findIndex(({ text }) => text === ">");
  if (middle < 0) throw errorAt(span, "there is no > between the slow chain and the quick one", FORM);
  const end = words.findIndex(({ text }, index) => index > middle && text.toLowerCase() === "when");
  if (end === words.length - 1) throw errorAt(words[end].span, "no condition follows", "Expected: when a !b");
  const chain = {
    slow: edgesOf(words.slice(0, middle)),
    quick: edgesOf(words.slice(middle + 1, end < 0 ? undefined : end)),
    when: end < 0 ? [] : words.slice(end + 1).map(({ text }) => text),
    span,
  };
  const base = baseOf(chain);
  if (typeof base === "string") throw errorAt(span, base);
  return chain;
}

export function readChains(source: Source, warn: Warn): Chain[] {
  const scanner = new Scanner(withoutTitle(source, /^"?chain\s+\S+[+-]|>/i, warn), LEXICON);
  const chains: Chain[] = [];
  while (!scanner.is("")) {
    const line = scanner.line();
    if (line.length > 0) chains.push(chainOf(line));
  }
  return chains;
}
