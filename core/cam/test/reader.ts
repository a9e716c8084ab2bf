/** Reads the notation of CAM tests. Keywords and outputs may be in any letter case. */
import type { Source, Warn } from "../../analysis/contract.ts";
import { didYouMean } from "../../analysis/suggest.ts";
import { linesOf } from "../../text/lines.ts";
import { errorAt, type Lexicon, Scanner, type Span } from "../../text/scanner.ts";
import { type Output, OUTPUTS } from "../model.ts";
import { readOutputs } from "../options.ts";
import { CITED_COSTS } from "./costs.ts";
import { ExpressionReader, NAME } from "./expression-reader.ts";
import {
  type Assignment,
  binaryOf,
  type CamTest,
  type Data,
  type Item,
  numberAt,
  type RangeLoop,
  variableAt,
  type WrittenOperation,
} from "./syntax.ts";
import { KINDS } from "./trace.ts";

const LEXICON: Lexicon = {
  skip: /[^\S\n]+|#.*/y,
  token: /\w+|"[^"\n]*"|<<|>>|[<>=!]=|&&|\|\||[^]/uy,
};

const HEADERS = ["memory", "param", "needs", "length", "cited"];
const MARCHES = ["up", "down", "any", "bits"] as const;
const STARTERS: string[] = [...MARCHES, "for", "if", "let", ...KINDS];
const SETTINGS = ["cell", "valid", "priority", "observe"] as const;
const SINGLE_VALUED: Output[] = ["hit", "multi", "address", "allhit", "error", "wordline"];
const ARROWS: Partial<Record<string, string>> = { "⇑": "up", "⇓": "down", "⇕": "any" };
const SEPARATORS = [",", ";", "\n"];
/** As the papers write an operation: `w0`, `cx`. */
const JOINED = /^([wrc])([01x])$/;
const SPELLED_OUT = new Map(
  Object.entries({ write: "w", read: "r", compare: "c", search: "c", erase: "e" }).map(([word, kind]) => [
    word,
    `Did you mean "${kind}"?`,
  ]),
);
const MAX_DEPTH = 100;

function startsTest(text: string): boolean {
  const first = /^[\s,;]*(\w+|\S)/u.exec(text)?.[1].toLowerCase() ?? "";
  return STARTERS.includes(first) || HEADERS.includes(first) || first in ARROWS || JOINED.test(first);
}

/** Whether a reference is the notation itself, and not the name of a test or a file. */
export function isNotation(text: string): boolean {
  if (text.includes("\n")) return true;
  return startsTest(text) && /[\s(,;]/.test(text) && !/\.cam$/i.test(text);
}

/** What a mistyped item or header would hold, and a title would not. */
const NOTATION_MARKS = /[{}=@&]|\(\s*[wrce][01x]?\b|^\s*\w+\s*\(\s*$|^\s*[a-z]+\s+([01x]|"[01x]+")\s*(,|;|$)/;

/** Begins with a keyword, but goes on as no header does: "Memory test for lot 7". */
const PROSE = /^\W*memory\s+(?!cell|valid|priority|observe)[a-z]/i;
const MOST_TITLE_LINES = 3;

/** An operation by its full name or run together, a comparison, a mask, or a setting without its sign. */
const MISTYPED =
  /^\W*((write|read|compare|search|erase|drive|wr|rd)[01x]?\s*([01x]\b|,|;|$)|([wrc][01x])+\s*$)|[<>]|\b(only|mask)\s+\d|^\W*memory\s+(\w+\s+)?(binary|ternary|yes|no|low|high|read|hit)\b/i;

function isMistypedHeader(line: string): boolean {
  const [, word] = /^\W*([a-z]{4,})\s+\w+[\s,;]*$/i.exec(line) ?? [];
  return word !== undefined && didYouMean(word, ["length", "needs", "param"]) !== undefined;
}

function mayBeTitle(line: string): boolean {
  return (
    !NOTATION_MARKS.test(line) &&
    !MISTYPED.test(line) &&
    !isMistypedHeader(line) &&
    (!startsTest(line) || PROSE.test(line))
  );
}

/** With plain quotes and line ends, and without a title. Lines and columns stay. */
function plainText(source: Source, warn: Warn): string {
  const lines = linesOf(source);
  const texts = lines.map(({ text }) => text.replace(/[“”„‘’']/g, '"').replace(/[−–]/g, "-"));
  const bare = texts.map((text) => text.replace(/#.*/, ""));
  const filled = [...bare.keys()].filter((index) => /[^\s,;]/.test(bare[index]));
  const titles = filled.findIndex((index) => !mayBeTitle(bare[index]));
  if (titles <= MOST_TITLE_LINES && titles > 0 && startsTest(bare[filled[titles]])) {
    for (const index of filled.slice(0, titles)) {
      lines[index].skipAsTitle(warn);
      texts[index] = "";
    }
  }
  return texts.join("\n");
}

class Reader {
  readonly #test: CamTest;
  readonly #scanner: Scanner;
  readonly #values: ExpressionReader;
  /** The line of the last operation, and where that line ends. */
  #line = 0;
  #lineEnd = -1;

  constructor(source: Source, warn: Warn) {
    this.#test = { name: source.name, source, settings: {}, params: [], needs: [], items: [] };
    this.#scanner = new Scanner({ name: source.name, text: plainText(source, warn) }, LEXICON);
    this.#values = new ExpressionReader(this.#scanner);
  }

  read(): CamTest {
    const [test, { span }] = [this.#test, this.#scanner];
    test.items = this.#items(0);
    if (test.items.length === 0 && !test.cited)
      throw errorAt(span, "the test has no operations", "Expected items such as any(w 0) or c 1.");
    if (test.items.length > 0 && test.cited)
      throw errorAt(span, "a test that is only cited cannot have steps");
    this.#values.resolveNames();
    return test;
  }

  get #word(): string {
    return ARROWS[this.#scanner.token] ?? this.#scanner.token.toLowerCase();
  }

  #accept(keyword: string): boolean {
    return this.#word === keyword && this.#scanner.take() !== "";
  }

  #oneOf<const Word extends string>(words: readonly Word[]): Word {
    const word = words.find((known) => this.#accept(known));
    if (word === undefined) throw this.#unexpected(words.join(" or "));
    return word;
  }

  #unexpected(expected: string): Error {
    if (!this.#scanner.is("\n")) return this.#scanner.unexpected(expected);
    return errorAt(this.#scanner.span, "the line ends too early", `Expected ${expected}.`);
  }

  #skip(tokens: string[]): void {
    while (tokens.includes(this.#scanner.token)) this.#scanner.take();
  }

  #lineOf({ source, offset }: Span): number {
    for (; this.#lineEnd < offset; this.#line++) {
      const end = source.text.indexOf("\n", this.#lineEnd + 1);
      this.#lineEnd = end < 0 ? Infinity : end;
    }
    return this.#line;
  }

  #items(depth: number): Item[] {
    const items: Item[] = [];
    const ends = depth === 0 ? [""] : ["", ")"];
    for (this.#skip(SEPARATORS); !ends.includes(this.#scanner.token); this.#skip(SEPARATORS)) {
      if (depth === 0 && this.#accept("memory")) {
        this.#settings();
        continue;
      }
      if (depth === 0 && HEADERS.includes(this.#word)) this.#header();
      else items.push(this.#item(depth));
      if (![...SEPARATORS, ...ends].includes(this.#scanner.token))
        throw this.#unexpected(`a comma, a semicolon or ${depth === 0 ? "the end of the line" : '")"'}`);
    }
    return items;
  }

  #header(): void {
    const [test, { span }] = [this.#test, this.#scanner];
    if (this.#accept("param")) test.params.push(this.#assignment());
    else if (this.#accept("needs")) test.needs.push(this.#values.value());
    else if (this.#accept("cited")) test.cited = this.#citedName();
    else if (test.length) throw errorAt(span, "the test has a length already");
    else if (this.#accept("length")) test.length = this.#values.value();
  }

  #citedName(): string {
    const { span } = this.#scanner;
    const name = this.#scanner.take().replaceAll('"', "");
    if (!CITED_COSTS.has(name)) throw errorAt(span, `no cost is known for "${name}"`);
    return name;
  }

  #settings(): void {
    const [{ settings }, scanner] = [this.#test, this.#scanner];
    for (
      this.#skip([",", ";"]);
      NAME.test(scanner.token) && !startsTest(scanner.token);
      this.#skip([",", ";"])
    ) {
      const setting = this.#oneOf(SETTINGS);
      scanner.expect("=");
      if (setting === "cell") settings.cell = this.#oneOf(["binary", "ternary"]);
      else if (setting === "valid") settings.valid = this.#oneOf(["no", "yes"]) === "yes";
      else if (setting === "priority") settings.priority = this.#oneOf(["low", "high"]);
      else settings.observe = this.#outputs();
    }
  }

  #outputs(): Output[] {
    const scanner = this.#scanner;
    const named: Output[] = [];
    do {
      const { span } = scanner;
      const complain = (message: string, hint?: string): never => {
        throw errorAt(span, message, hint);
      };
      named.push(...readOutputs(scanner.take().replaceAll('"', ""), complain));
      this.#skip([",", ";"]);
    } while (
      NAME.test(scanner.token) &&
      !startsTest(scanner.token) &&
      !SETTINGS.some((name) => name === this.#word)
    );
    return OUTPUTS.filter((output) => named.includes(output));
  }

  #assignment(): Assignment {
    const variable = this.#values.target();
    this.#scanner.expect("=");
    return { kind: "let", variable, value: this.#values.value() };
  }

  #body(depth: number): Item[] {
    this.#skip(["\n"]);
    const { span } = this.#scanner;
    if (depth === MAX_DEPTH) throw errorAt(span, `this is nested more than ${MAX_DEPTH} deep`);
    this.#scanner.expect("(");
    const body = this.#items(depth + 1);
    if (!this.#scanner.accept(")")) throw errorAt(span, "this bracket is never closed", 'Expected ")".');
    return body;
  }

  #item(depth: number): Item {
    const { span } = this.#scanner;
    const form = MARCHES.find((march) => this.#accept(march));
    if (form) return this.#march(form, span, depth);
    if (this.#accept("for")) return this.#for(span, depth);
    if (this.#accept("if")) return { kind: "if", condition: this.#values.value(), body: this.#body(depth) };
    if (this.#accept("let")) return this.#assignment();
    const operations = [this.#operation()];
    while (this.#scanner.accept("&")) {
      this.#skip(["\n"]);
      operations.push(this.#operation());
    }
    return { kind: "cycle", operations };
  }

  #march(form: RangeLoop["form"], span: Span, depth: number): RangeLoop {
    const [zero, step] = [numberAt(span, 0n), numberAt(span, 1n)];
    const last = binaryOf("-", variableAt(span, form === "bits" ? "B" : "N"), step);
    const isDown = form === "down";
    const [from, to] = isDown ? [last, zero] : [zero, last];
    const variable = this.#values.declare(form === "bits" ? "j" : "i");
    return { kind: "range", form, variable, from, to, step, isDown, span, body: this.#body(depth) };
  }

  #for(span: Span, depth: number): Item {
    const [scanner, values] = [this.#scanner, this.#values];
    const variable = values.target();
    if (this.#oneOf(["=", "in"]) === "in") {
      const list = [];
      scanner.expect("[");
      for (this.#skip(SEPARATORS); !scanner.accept("]"); this.#skip(SEPARATORS)) {
        list.push(values.value());
        if (![...SEPARATORS, "]"].includes(scanner.token)) throw scanner.unexpected('a comma or "]"');
      }
      return { kind: "list", variable, values: list, span, body: this.#body(depth) };
    }
    const from = values.value();
    const isDown = this.#oneOf(["to", "downto"]) === "downto";
    const to = values.value();
    const step = this.#accept("step") ? values.value() : numberAt(span, 1n);
    return { kind: "range", form: "for", variable, from, to, step, isDown, span, body: this.#body(depth) };
  }

  #unknownOperation(): Error {
    const { span, token } = this.#scanner;
    const expected = "w, r, c, e, drive, up, down, any, bits, for, if or let";
    if (!NAME.test(token)) return this.#unexpected(expected);
    if (HEADERS.includes(this.#word))
      return errorAt(span, `"${token}" must stand on a line of its own, outside all brackets`);
    const longer = [...STARTERS, ...HEADERS].filter((word) => word.length > 3);
    return errorAt(
      span,
      `unknown operation "${token}"`,
      SPELLED_OUT.get(this.#word) ?? didYouMean(token, longer) ?? `Expected ${expected}.`,
    );
  }

  #operation(): WrittenOperation {
    const { span } = this.#scanner;
    const joined = JOINED.exec(this.#word);
    const kind = KINDS.find((known) => known === (joined?.[1] ?? this.#word));
    if (!kind) throw this.#unknownOperation();
    this.#scanner.take();
    const origin = { source: span.source.name, line: this.#lineOf(span) };
    const operation: WrittenOperation = { kind, expects: [], span, origin };
    const takesMask = kind !== "r" && kind !== "e";
    if (joined) operation.data = { kind: "digits", digits: joined[2] };
    else if (takesMask || (kind === "r" && /^[\w"{]/.test(this.#word))) operation.data = this.#data("01x");
    if (takesMask && this.#accept("mask")) operation.mask = this.#data("01");
    else if (takesMask && this.#accept("only")) operation.only = this.#values.value();
    if (kind === "c") this.#expects(operation);
    else if (kind !== "drive") this.#address(operation);
    return operation;
  }

  #data(allowed: string): Data {
    if (this.#scanner.is("{")) return this.#values.value();
    const digits = new RegExp(`^(?:([${allowed}])|"([${allowed}]+)")$`).exec(this.#word);
    if (!digits)
      throw this.#unexpected(`${[...allowed].join(", ")}, such digits in quotes, or {an expression}`);
    this.#scanner.take();
    return { kind: "digits", digits: digits[0].replaceAll('"', "") };
  }

  #address(operation: WrittenOperation): void {
    if (!this.#scanner.accept("@")) return void (operation.address = variableAt(operation.span, "i"));
    const { span } = this.#scanner;
    operation.bulk = (["all", "even", "odd"] as const).find((bulk) => this.#accept(bulk));
    if (!operation.bulk) operation.address = this.#values.value();
    else if (operation.kind !== "w")
      throw errorAt(span, `only a write can address ${operation.bulk} words at once`);
  }

  #expects({ expects }: WrittenOperation): void {
    if (!this.#accept("expect")) return;
    do {
      const { span } = this.#scanner;
      const output = this.#oneOf(SINGLE_VALUED);
      if (expects.some((earlier) => earlier.output === output))
        throw errorAt(span, `${output} is expected twice`);
      this.#scanner.expect("=");
      const isNone = this.#accept("none");
      if (isNone && output !== "address") throw errorAt(span, `${output} is never none`, "Expected 0 or 1.");
      expects.push({ output, value: isNone ? undefined : this.#values.value() });
    } while (this.#accept("expect") || NAME.test(this.#scanner.token));
  }
}

export function readTest(source: Source, warn: Warn): CamTest {
  return new Reader(source, warn).read();
}
