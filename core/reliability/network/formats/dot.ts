/** Reads Graphviz's DOT language. */
import type { Source } from "../../../analysis/contract.ts";
import { limitError } from "../../../analysis/errors.ts";
import { formatCount } from "../../../analysis/format.ts";
import { errorAt, type Lexicon, locate, Scanner, type Span, type Token } from "../../../text/scanner.ts";
import { type Attributes, type Ends, Topology } from "../topology.ts";

const LEXICON: Lexicon = {
  skip: /\s+|\/\/.*|\/\*[^]*?\*\/|#.*/y,
  token:
    /->|--|"[^"\\]*(?:\\[^][^"\\]*)*"|<[^<>]*(?:<[^<>]*>[^<>]*)*>|-?[\d.]+e[-+]\d+|-?[\w.%\u0080-\uffff]+|[^]/iy,
};
const IDENTIFIER = /^(?:["<][^]|-?[\w.\u0080-\uffff])/;
/** Two subgraphs that are joined give a link for each pair. */
const MOST_LINKS = 2_000_000;

interface Defaults {
  node: Attributes;
  edge: Attributes;
}

class DotReader {
  readonly #scanner: Scanner;
  readonly #topology = new Topology();
  readonly #edges: { ends: Ends; span: Span; attributes: Attributes }[] = [];
  /** Of a strict graph: the attributes of the one edge between two nodes. */
  #between: Map<string, Attributes> | undefined;
  readonly #subgraphs = new Map<string, Set<number>>();
  #isDirected = false;

  constructor(source: Source) {
    this.#scanner = new Scanner(source, LEXICON);
  }

  read(): Topology {
    const scanner = this.#scanner;
    if (this.#acceptWord("strict")) this.#between = new Map();
    this.#isDirected = /^di/i.test(scanner.expectLike(/^(di)?graph$/i, '"graph" or "digraph"'));
    if (!scanner.is("{")) this.#identifier();
    this.#body({ node: new Map(), edge: new Map() }, new Set());
    for (const { ends, span, attributes } of this.#edges) {
      const direction = attributes.get("dir")?.text.toLowerCase() ?? (this.#isDirected ? "forward" : "none");
      const [from, to] = direction === "back" ? [ends.to, ends.from] : [ends.from, ends.to];
      this.#topology.link(
        { from, to, isOneWay: direction !== "both" && direction !== "none" },
        span,
        attributes,
      );
    }
    return this.#topology;
  }

  #acceptWord(word: string): boolean {
    return this.#scanner.token.toLowerCase() === word && this.#scanner.accept(this.#scanner.token);
  }

  #identifier(): Token {
    const [scanner, { span }] = [this.#scanner, this.#scanner];
    let text = "";
    do {
      const written = scanner.expectLike(IDENTIFIER, "a name");
      text += /^["<]/.test(written) ? written.slice(1, -1).replace(/\\\r?\n|\\(")/g, "$1") : written;
    } while (scanner.accept("+"));
    return { text, span };
  }

  #attributes(into: Attributes = new Map()): Attributes {
    const scanner = this.#scanner;
    while (scanner.accept("["))
      while (!scanner.accept("]")) {
        const place = this.#identifier().text;
        scanner.expect("=");
        const value = this.#identifier();
        // Graphviz writes the label "\N" for a node's own name.
        if (value.text === "" || value.text === "\\N") into.delete(place.toLowerCase());
        else into.set(place.toLowerCase(), { ...value, place });
        if (!scanner.accept(",")) scanner.accept(";");
      }
    return into;
  }

  /** Adds the nodes that it mentions to `members`. */
  #body(outer: Defaults, members: Set<number>): void {
    const [scanner, defaults] = [this.#scanner, { node: new Map(outer.node), edge: new Map(outer.edge) }];
    scanner.expect("{");
    while (!scanner.accept("}")) {
      if (this.#acceptWord("node")) this.#attributes(defaults.node);
      else if (this.#acceptWord("edge")) this.#attributes(defaults.edge);
      else if (this.#acceptWord("graph")) this.#attributes();
      else if (!scanner.accept(";")) for (const node of this.#chain(defaults).flat()) members.add(node);
    }
  }

  #operand(defaults: Defaults): number[] {
    const scanner = this.#scanner;
    if (this.#acceptWord("subgraph") || scanner.is("{")) {
      const name = scanner.is("{") ? undefined : this.#identifier().text;
      const members = (name === undefined ? undefined : this.#subgraphs.get(name)) ?? new Set<number>();
      if (name !== undefined) this.#subgraphs.set(name, members);
      if (scanner.is("{")) scanner.nested(() => this.#body(defaults, members));
      return [...members];
    }
    return scanner
      .list(() => {
        const { text, span } = this.#identifier();
        if (scanner.accept("=")) return void this.#identifier();
        while (scanner.accept(":")) this.#identifier();
        return this.#topology.node(text, span, defaults.node);
      })
      .filter((node) => node !== undefined);
  }

  #chain(defaults: Defaults): number[][] {
    const [scanner, { span }] = [this.#scanner, this.#scanner];
    const operands = [this.#operand(defaults)];
    while (scanner.is("->") || scanner.is("--")) {
      if (scanner.is("->") !== this.#isDirected)
        throw errorAt(scanner.span, `a ${this.#isDirected ? "digraph" : "graph"} has no "${scanner.token}"`);
      scanner.take();
      operands.push(this.#operand(defaults));
    }
    const own = this.#attributes();
    if (operands.length === 1) for (const node of operands[0]) this.#topology.describe(node, own);
    for (const [index, heads] of operands.slice(1).entries()) {
      if (this.#edges.length + heads.length * operands[index].length > MOST_LINKS)
        throw limitError(`a graph has at most ${formatCount(MOST_LINKS)} links`, undefined, locate(span));
      for (const from of operands[index])
        for (const to of heads) this.#edge(from, to, span, defaults.edge, own);
    }
    return operands;
  }

  #edge(from: number, to: number, span: Span, defaults: Attributes, own: Attributes): void {
    const pair = (this.#isDirected || from < to ? [from, to] : [to, from]).join();
    const earlier = this.#between?.get(pair);
    const attributes = earlier ?? new Map(defaults);
    for (const [key, value] of own) attributes.set(key, value);
    if (earlier) return;
    this.#between?.set(pair, attributes);
    this.#edges.push({ ends: { from, to, isOneWay: this.#isDirected }, span, attributes });
  }
}

export function readDot(source: Source): Topology {
  return new DotReader(source).read();
}
