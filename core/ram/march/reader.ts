/** Reads March notation in the spellings of the literature, and one element a line as `up,r0,w1`. */
import type { Source, Warn } from "../../analysis/contract.ts";
import { type FaultlineError, inputError, limitError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import {
  type Argument,
  type Include,
  NO_FILES,
  patternsOf,
  patternOf,
  sequenceOf,
  shiftOf,
} from "./arguments.ts";
import type { Element, MarchTest, Operation, Order, PatternAction, Sequence } from "./model.ts";
import { quoted, type Token, tokenize } from "./tokens.ts";

const SPELLINGS: Record<Order, string[]> = {
  up: ["⇑", "↑", "🡑", "⇧", "up", "u", "a", "^"],
  down: ["⇓", "↓", "🡓", "⇩", "down", "dn", "d", "v"],
  any: ["⇕", "↕", "🡙", "⇳", "any", "b", "*"],
};
const ORDERS = new Map(
  Object.entries(SPELLINGS).flatMap(([order, spellings]) => spellings.map((word) => [word, order as Order])),
);

const CLOSERS = new Map([
  ["(", ")"],
  ["{", "}"],
  ["<", ">"],
  ["⟨", "⟩"],
  ["〈", "〉"],
]);

/** A word before the brackets. Nothing need separate its parts: `deldownbg`. */
const HEAD = /^((?:delay|del)*)(up|u|a|down|dn|d|v|any|b)?(fill|bg|set|xor)?$/;
const OPERATION = /wnt|wc|wt|[rw][01]*/g;

const BARE = ["save", "sig", "check", "invert", "rowcol"] as const;
const MAX_ELEMENTS = 1_000_000;

const EXPECTED_OPERATION = "Expected r0, r1, w0, w1, r, w or wc.";
const EXPECTED_ELEMENT = "Expected an element such as up(r0,w1), bg(01/10) or del.";

function isOperations(token: Token): boolean {
  return token.isWord && token.value.replace(OPERATION, "") === "";
}

function operationsOf({ value, location }: Token): Operation[] {
  return [...value.matchAll(OPERATION)].map(([word]) => {
    const relative = word === "wc" || word === "wt" ? "complement" : "same";
    return {
      write: word[0] === "w",
      data: /[01]/.test(word) ? { digits: word.slice(1) } : relative,
      location,
    };
  });
}

class Parser {
  readonly #tokens: Token[];
  readonly #elements: Element[] = [];
  readonly #warn: Warn;
  readonly #include: Include;
  #position = 0;
  #sequence: Sequence | undefined;
  #isInOver = false;

  constructor(tokens: Token[], warn: Warn, include: Include) {
    [this.#tokens, this.#warn, this.#include] = [tokens, warn, include];
  }

  parse(): Element[] {
    const opener = this.#peek();
    const outer = this.#opensTest() ? CLOSERS.get(this.#take().value) : undefined;
    this.#elementsUntil(outer ?? "", opener);
    this.#skip("\n", ";", ".");
    if (this.#peek().value !== "")
      throw inputError(
        `${quoted(this.#peek())} stands after the end of the test`,
        undefined,
        this.#peek().location,
      );
    if (this.#elements.length === 0)
      throw inputError("the test has no elements", EXPECTED_ELEMENT, opener.location);
    return this.#elements;
  }

  #elementsUntil(closer: string, opener: Token): void {
    for (this.#skip("\n", ";", ","); this.#peek().value !== closer; this.#skip("\n", ";", ",")) {
      if (this.#peek().value === "" || (this.#isInOver && this.#peek().value === "}"))
        throw this.#unclosed(opener);
      if (!this.#keywordElement()) this.#element();
    }
    this.#take();
  }

  #keywordElement(): boolean {
    const first = this.#peek();
    const { value, location } = first;
    const bare = BARE.find((kind) => kind === value);
    if (!bare && !["trc", "lfsr", "order", "over"].includes(value)) return false;
    this.#take();
    if (bare) this.#elements.push({ kind: bare, location });
    else if (value === "over") this.#over(first);
    else if (value === "order")
      this.#sequence = sequenceOf(this.#arguments(first), first, this.#include, this.#warn);
    else this.#elements.push(shiftOf(this.#arguments(first), first, (word) => ORDERS.get(word)));
    return true;
  }

  /** The brackets are read again for each pattern, so that an `order` within them holds as it would written out. */
  #over(first: Token): void {
    if (this.#isInOver) throw this.#fail(first, "over cannot stand within another");
    const patterns = this.#arguments(first).flatMap((argument) =>
      patternsOf(argument, this.#include, this.#warn),
    );
    this.#skip("\n");
    const opener = this.#take();
    if (opener.value !== "[")
      throw this.#fail(opener, "over needs its elements", "Expected such as over(0, 01)[up(r,wc)].");
    const action = ["save", "sig"].includes(this.#elements.at(0)?.kind ?? "") ? "xor" : "bg";
    const [start, { location }] = [this.#position, first];
    this.#isInOver = true;
    for (const pattern of patterns) {
      this.#position = start;
      this.#elements.push({
        kind: "pattern",
        order: "up",
        action,
        pattern,
        location,
        sequence: this.#sequence,
      });
      this.#elementsUntil("]", opener);
      if (this.#elements.length > MAX_ELEMENTS)
        throw limitError(`the test has more than ${formatCount(MAX_ELEMENTS)} elements`, undefined, location);
    }
    this.#isInOver = false;
  }

  /** What stands between the brackets after a word, split at commas and at the ends of lines. */
  #arguments(word: Token, name = word.value): Argument[] {
    const opener = this.#take();
    const closer = CLOSERS.get(opener.value);
    if (!closer) {
      const example = { trc: "up", lfsr: "up,8", order: "gray" }[name] ?? "01/10";
      throw this.#fail(
        opener,
        `${name} needs ${example === "01/10" ? "a pattern" : "brackets"}`,
        `Expected ${name}(${example}) or the like.`,
      );
    }
    const pieces: Token[][] = [[]];
    // A file's name may have brackets of its own.
    for (let depth = 0; depth > 0 || this.#peek().value !== closer;) {
      const token = this.#take();
      const piece = pieces[pieces.length - 1];
      if (token.value === "" || (name !== "over" && ["\n", ";"].includes(token.value)))
        throw this.#unclosed(opener);
      if (piece.at(0)?.value === "@")
        depth += Number(token.value === opener.value) - Number(token.value === closer);
      else if (token.value === "[") throw this.#unclosed(opener);
      if (["\n", ",", ";"].includes(token.value)) pieces.push([]);
      else piece.push(token);
    }
    const end = this.#take();
    const written = pieces
      .filter(({ length }) => length > 0)
      .map((tokens): Argument => {
        const [{ location: from }, { location: to }] = [tokens[0], tokens[tokens.length - 1]];
        const location = { ...from, length: to.column + to.length - from.column };
        const raw = from.lineText.slice(from.column - 1, from.column - 1 + location.length);
        return { text: tokens.map(({ value }) => value).join(""), raw, location };
      });
    return written.length > 0 ? written : [{ text: "", raw: "", location: end.location }];
  }

  /** A leading `{` may also be the bracket of a first element with no order: `{w0}; up{r0}`. */
  #opensTest(): boolean {
    const { value } = this.#peek();
    if (!CLOSERS.has(value) || value === "(") return false;
    let ahead = 1;
    while (isOperations(this.#peek(ahead)) || this.#peek(ahead).value === ",") ahead++;
    return value !== "{" || ahead === 1 || this.#peek(ahead).value !== "}";
  }

  #element(): void {
    const first = this.#peek();
    let order: Order | undefined;
    if (!first.isWord && ORDERS.has(first.value)) order = ORDERS.get(this.#take().value);
    for (let head = this.#head(); head; head = this.#head()) {
      const [, pauses, orderWord, action] = head;
      if (order && pauses) throw this.#fail(first, "a pause has no order", "Expected del on its own.");
      if (order && orderWord) break;
      const { location } = this.#take();
      const pauseCount = pauses.split("del").length - 1;
      for (let count = 0; count < pauseCount; count++) this.#elements.push({ kind: "delay", location });
      if (pauses && !orderWord && !action) return;
      order = ORDERS.get(orderWord) ?? order;
      if (action) return this.#patternElement(first, order ?? "up", action as PatternAction | "xor");
    }
    const bracketed = ["(", "{"].includes(this.#peek().value);
    if (!bracketed && !order && !isOperations(first)) {
      throw this.#fail(
        first,
        first.isWord ? `unknown name ${quoted(first)}` : `unexpected ${quoted(first)}`,
        EXPECTED_ELEMENT,
      );
    }
    const operations = bracketed ? this.#bracketedOperations() : this.#lineOfOperations(order !== undefined);
    if (operations.length === 0) throw this.#fail(first, "there are no operations", EXPECTED_OPERATION);
    this.#elements.push({
      kind: "march",
      order: order ?? "any",
      operations,
      location: first.location,
      sequence: this.#sequence,
    });
  }

  #head(): RegExpExecArray | null {
    return this.#peek().isWord ? HEAD.exec(this.#peek().value) : null;
  }

  #patternElement(first: Token, order: Order, action: PatternAction | "xor"): void {
    const [argument, ...others] = this.#arguments(first, action);
    if (others.length > 0)
      throw this.#fail(first, `${action} takes one pattern`, "over(…)[…] takes several.");
    const [pattern, { location }] = [patternOf(argument), first];
    this.#elements.push({ kind: "pattern", order, action, pattern, location, sequence: this.#sequence });
  }

  #bracketedOperations(): Operation[] {
    const opener = this.#take();
    const operations: Operation[][] = [];
    for (
      this.#skip("\n", ",", ";");
      this.#peek().value !== CLOSERS.get(opener.value);
      this.#skip("\n", ",", ";")
    ) {
      const token = this.#peek();
      const nextElement = CLOSERS.has(this.#peek(1).value) || (!token.isWord && ORDERS.has(token.value));
      if (token.value === "" || token.value === "}" || nextElement) throw this.#unclosed(opener);
      operations.push(this.#operations());
    }
    this.#take();
    return operations.flat();
  }

  /** `up,r0,w1`, or `up;r0;w1` as some spreadsheets save it. */
  #lineOfOperations(afterOrder: boolean): Operation[] {
    const semicolons = afterOrder && this.#peek().value === ";";
    const separators = semicolons ? [",", ";"] : [","];
    const operations: Operation[][] = [];
    for (this.#skip(...separators); this.#peek().isWord && !this.#head(); this.#skip(...separators)) {
      operations.push(this.#operations());
    }
    return operations.flat();
  }

  #operations(): Operation[] {
    const token = this.#take();
    if (!isOperations(token))
      throw this.#fail(token, `unknown operation ${quoted(token)}`, EXPECTED_OPERATION);
    return operationsOf(token);
  }

  #peek(ahead = 0): Token {
    return this.#tokens[Math.min(this.#position + ahead, this.#tokens.length - 1)];
  }

  #take(): Token {
    const token = this.#peek();
    this.#position++;
    return token;
  }

  #skip(...values: string[]): void {
    while (values.includes(this.#peek().value)) this.#position++;
  }

  #unclosed(opener: Token): FaultlineError {
    return inputError(
      `${quoted(opener)} is never closed`,
      `Expected "${CLOSERS.get(opener.value) ?? "]"}".`,
      opener.location,
    );
  }

  #fail(token: Token, message: string, hint?: string): FaultlineError {
    return inputError(`element ${this.#elements.length}: ${message}`, hint, token.location);
  }
}

export function readMarchTest(source: Source, warn: Warn, include = NO_FILES): MarchTest {
  return { name: source.name, elements: new Parser(tokenize(source, warn), warn, include).parse() };
}
