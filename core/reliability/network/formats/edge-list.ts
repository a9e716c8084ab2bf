/** Reads `u v [p [name]]`, `u -> v [p [name]]` and `node n p`. */
import type { Source, Warn } from "../../../analysis/contract.ts";
import { errorAt, type Lexicon, Scanner, type Token } from "../../../text/scanner.ts";
import { withoutTitle } from "../../../text/titles.ts";
import type { Value } from "../../reading/values.ts";
import { Topology } from "../topology.ts";

const LEXICON: Lexicon = {
  skip: /(?:[^\S\r\n]|;|,(?!\d))+|#.*/y,
  token: /\r\n?|\n|->|=|"[^"\r\n]*"|(?:(?!->)[^\s;,=#]|,(?=\d))+/y,
};
const STATEMENT =
  /^(?:"[^"]*"|[^\s;]+)[\s;]*(?:->|--)?[\s;]*(?:"[^"]*"|[^\s;]+)(?:[\s;]+(?:[-.]|[^\s;\d]*\d).*)?[\s;]*(?:#.*)?$/;

/** The lines that are not empty. A word in quotes may hold blanks. */
export function* wordsByLine(source: Source): Generator<Token[]> {
  const scanner = new Scanner(source, LEXICON);
  while (!scanner.is("")) {
    const words = scanner.line().map(({ text, span }) => ({ text: text.replace(/^"(.*)"$/, "$1"), span }));
    if (words.length > 0) yield words;
  }
}

export function valueOf(word: Token, place: string): Value {
  return { ...word, place, hasDecimalComma: true };
}

export function readEdgeList(source: Source, warn: Warn): Topology {
  const topology = new Topology();
  const attributesOf = (words: Token[]): Map<string, Value> =>
    new Map(
      ["p", "name"].flatMap((key, index) =>
        words.at(index) && words[index].text !== "-" ? [[key, valueOf(words[index], key)]] : [],
      ),
    );
  for (const words of wordsByLine(withoutTitle(source, STATEMENT, warn))) {
    const arrow = words.length > 1 && /^-[->]$/.test(words[1].text) ? words.splice(1, 1)[0].text : undefined;
    const [first, second, ...rest] = words;
    if (words.length < 2 || words.length > 4)
      throw errorAt(
        (words.at(4) ?? first).span,
        `unexpected "${(words.at(4) ?? first).text}"`,
        "Expected: u v [p [name]], u -> v [p [name]], or node n p.",
      );
    if (!arrow && /^node$/i.test(first.text) && words.length <= 3) {
      topology.describe(topology.node(second.text, second.span), attributesOf(rest));
    } else {
      const [from, to] = [first, second].map(({ text, span }) => topology.node(text, span));
      topology.link({ from, to, isOneWay: arrow === "->" }, first.span, attributesOf(rest));
    }
  }
  return topology;
}
