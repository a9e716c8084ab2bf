/**
 * Reads signal transition graphs and state graphs, as SIS, petrify and Workcraft write them. Both become a Petri net: in
 * a state graph each state is a place, and each arc a transition.
 */
import type { Source, Warn } from "../analysis/contract.ts";
import { didYouMean } from "../analysis/suggest.ts";
import { stemOf } from "../text/names.ts";
import { errorAt, type Lexicon, LINE_END, locate, Scanner, type Span, type Token } from "../text/scanner.ts";

export interface StgSignal {
  name: string;
  kind: "input" | "output" | "internal" | "dummy";
  /** From `.initial state`. */
  initial?: number;
  span: Span;
}

export interface StgTransition {
  /** `a+/1`, with no instance if that is 0. In a state graph they repeat. */
  label: string;
  signal: number;
  /** `~` toggles. A dummy has it too. */
  direction: "+" | "-" | "~";
  from: Set<number>;
  to: Set<number>;
  span: Span;
}

export interface Stg {
  name: string;
  isStateGraph: boolean;
  signals: StgSignal[];
  places: string[];
  transitions: StgTransition[];
  /** The tokens on each place that has any. */
  marking: Map<number, number>;
}

const LEXICON: Lexicon = {
  // eslint-disable-next-line no-control-regex
  skip: /(?:[^\S\r\n]|[\x1A\u200B,;"])+|#.*/y,
  token: /\r\n?|\n|<[^<>\r\n]*>|[^\s{}=#<,;"]+|\S/y,
};
const KINDS = new Map<string, StgSignal["kind"]>([
  [".inputs", "input"],
  [".outputs", "output"],
  [".internal", "internal"],
  [".dummy", "dummy"],
]);

class StgReader {
  readonly #scanner: Scanner;
  readonly #warn: Warn;
  readonly #stg: Stg;
  readonly #signals = new Map<string, number>();
  readonly #places = new Map<string, number>();
  readonly #transitions = new Map<string, StgTransition>();
  /** Kept to the end, since a signal may be declared after its use. */
  readonly #arcs: Token[][] = [];
  readonly #initial: Token[] = [];
  #marking: Token[] | undefined;
  #isInGraph = false;

  constructor(source: Source, warn: Warn) {
    this.#scanner = new Scanner(source, LEXICON);
    this.#warn = warn;
    const name = stemOf(source.name);
    this.#stg = { name, isStateGraph: false, signals: [], places: [], transitions: [], marking: new Map() };
  }

  read(): Stg {
    const scanner = this.#scanner;
    for (let isFirst = true; !scanner.is("") && scanner.token.toLowerCase() !== ".end";) {
      const line = scanner.token.toLowerCase() === ".marking" ? this.#readMarking() : scanner.line();
      if (line.length === 0) continue;
      if (line[0].text.startsWith(".")) this.#readDirective(line);
      else if (this.#isInGraph) this.#arcs.push(line);
      else if (isFirst) this.#skip(line[0].span, "was skipped as a title");
      else
        throw errorAt(
          line[0].span,
          `unexpected "${line[0].text}"`,
          "Expected .graph or .state graph before the arcs.",
        );
      isFirst = false;
    }
    if (!this.#isInGraph) throw scanner.unexpected(".graph or .state graph");
    for (const line of this.#arcs) {
      if (this.#stg.isStateGraph) this.#addPath(line);
      else this.#addArcs(line);
    }
    for (const { text, span } of this.#initial)
      this.#stg.signals[this.#signalNamed(text.replace(/^!/, ""), span)].initial = Number(
        !text.startsWith("!"),
      );
    this.#mark(this.#marking ?? []);
    if (this.#stg.isStateGraph && [...this.#stg.marking.values()].join() !== "1")
      throw errorAt(
        this.#marking?.at(0)?.span ?? scanner.span,
        "a state graph needs one marked state",
        "Expected .marking {s0}.",
      );
    return this.#stg;
  }

  #skip(span: Span, what: string): void {
    const { source, line, lineText } = locate(span);
    this.#warn(`${source}: line ${line} ${what}: "${lineText.trim()}"`);
  }

  #readDirective([{ text, span }, ...words]: Token[]): void {
    const directive = text.toLowerCase();
    const kind = KINDS.get(directive);
    if (kind) for (const word of words) this.#declare(word, kind);
    else if (directive === ".model" || directive === ".name")
      this.#stg.name = words.at(0)?.text ?? this.#stg.name;
    else if (directive === ".initial") for (const word of words.slice(1)) this.#initial.push(word);
    else if (directive === ".graph" || directive === ".state")
      [this.#isInGraph, this.#stg.isStateGraph] = [true, directive === ".state"];
    else this.#skip(span, "has an unknown directive, and was skipped");
  }

  #declare({ text: name, span }: Token, kind: StgSignal["kind"]): void {
    const earlier = this.#stg.signals[this.#signals.get(name) ?? -1] as StgSignal | undefined;
    if (earlier && earlier.kind !== kind)
      throw errorAt(span, `${name} is declared as both ${earlier.kind} and ${kind}`);
    if (!earlier) this.#signals.set(name, this.#stg.signals.push({ name, kind, span }) - 1);
  }

  /** It may span lines. Returns the empty rest of its line. */
  #readMarking(): Token[] {
    const scanner = this.#scanner;
    const marking = (this.#marking ??= []);
    scanner.take();
    while (LINE_END.test(scanner.token)) scanner.take();
    scanner.expect("{");
    while (!scanner.accept("}")) {
      const { span } = scanner;
      const text = scanner.expectLike(/^[^.{]/, 'a place or "}"');
      if (!LINE_END.test(text)) marking.push({ text, span });
    }
    return [];
  }

  #signalNamed(name: string, span: Span): number {
    const signal = this.#signals.get(name);
    if (signal !== undefined) return signal;
    const hint = didYouMean(name, this.#signals.keys()) ?? "Declare it under .inputs or .outputs.";
    throw errorAt(span, `the signal ${name} is not declared`, hint);
  }

  /** Undefined if the word names a place. The key is the same for each way to write one transition. */
  #eventOf({
    text,
    span,
  }: Token): (Pick<StgTransition, "label" | "signal" | "direction" | "span"> & { key: string }) | undefined {
    const [, name, sign, instance = "0"] = /^(.*?)([+~-]?)(?:\/(\d+))?$/.exec(text) as RegExpExecArray;
    if (sign === "" && !this.#signals.has(name)) return undefined;
    const direction = (sign || "~") as StgTransition["direction"];
    return {
      signal: this.#signalNamed(name, span),
      direction,
      span,
      label: name + sign + (Number(instance) === 0 ? "" : `/${Number(instance)}`),
      key: `${name}${direction}/${Number(instance)}`,
    };
  }

  #placeNamed(name: string): number {
    if (!this.#places.has(name)) this.#places.set(name, this.#stg.places.push(name) - 1);
    return this.#places.get(name) as number;
  }

  /** `s0 a+ s1 b- s2` */
  #addPath(line: Token[]): void {
    if (line.length % 2 === 0)
      throw errorAt(line[line.length - 1].span, "this arc leads to no state", "Expected s0 a+ s1.");
    let from = this.#placeNamed(line[0].text);
    for (let index = 1; index < line.length; index += 2) {
      const { text, span } = line[index];
      const { signal, direction } = this.#eventOf(line[index]) ?? {
        signal: this.#signalNamed(text, span),
        direction: "~",
      };
      const to = this.#placeNamed(line[index + 1].text);
      this.#stg.transitions.push({
        label: text,
        signal,
        direction,
        from: new Set([from]),
        to: new Set([to]),
        span,
      });
      from = to;
    }
  }

  #nodeOf(word: Token): { key: string; transition?: StgTransition } {
    const event = this.#eventOf(word);
    if (!event) return { key: word.text };
    const { key, ...rest } = event;
    if (!this.#transitions.has(key)) {
      const transition = { ...rest, from: new Set<number>(), to: new Set<number>() };
      this.#transitions.set(key, transition);
      this.#stg.transitions.push(transition);
    }
    return { key, transition: this.#transitions.get(key) };
  }

  /** `node successor successor` */
  #addArcs([first, ...successors]: Token[]): void {
    const from = this.#nodeOf(first);
    if (!from.transition) this.#placeNamed(from.key);
    for (const word of successors) {
      const to = this.#nodeOf(word);
      if (!from.transition && !to.transition)
        throw errorAt(word.span, `an arc joins the places ${from.key} and ${to.key}`);
      const place = this.#placeNamed(
        !from.transition ? from.key : to.transition ? `<${from.key},${to.key}>` : to.key,
      );
      from.transition?.to.add(place);
      to.transition?.from.add(place);
    }
  }

  #mark(words: Token[]): void {
    for (let index = 0; index < words.length; index++) {
      const { text, span } = words[index];
      const ends = /^<.*>$/.test(text) ? text.slice(1, -1).split(",") : undefined;
      const name = ends
        ? `<${ends.map((end) => this.#eventOf({ text: end.trim(), span })?.key).join()}>`
        : text;
      const isOnlyState = this.#stg.isStateGraph && this.#places.size === 0;
      const place = isOnlyState ? this.#placeNamed(name) : this.#places.get(name);
      if (place === undefined)
        throw errorAt(
          span,
          `the marking names ${text}, which is not in the graph`,
          didYouMean(text, this.#places.keys()),
        );
      const tokens = words[index + 1]?.text === "=" ? (words[(index += 2)]?.text ?? "") : "1";
      if (!/^\d+$/.test(tokens)) throw errorAt(span, `${text} needs a whole number of tokens`);
      this.#stg.marking.set(place, Number(tokens));
    }
  }
}

/** Whether a place stands for an arc between two transitions. */
export function isImplicit(place: string): boolean {
  return place.startsWith("<");
}

/** As a file would have it: `<a+,b-/1>`. */
export function spellPlace(place: string): string {
  return isImplicit(place) ? place.replace(/\/0(?=[,>])/g, "") : place;
}

export function readStg(source: Source, warn: Warn): Stg {
  return new StgReader(source, warn).read();
}
