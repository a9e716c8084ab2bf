/** Reads March notation in the spellings of the literature, and one element a line as `up,r0,w1`. */
import type { Source, Warn } from "../../analysis/contract.ts";
import { type FaultlineError, inputError } from "../../analysis/errors.ts";
import type { Element, MarchTest, Operation, Order, PatternAction } from "./model.ts";
import { readPattern } from "./pattern.ts";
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
const HEAD = /^((?:delay|del)*)(up|u|a|down|dn|d|v|any|b)?(fill|bg|set)?$/;
const OPERATION = /wnt|wc|wt|[rw][01]*/g;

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
  #position = 0;

  constructor(tokens: Token[]) {
    this.#tokens = tokens;
  }

  parse(): Element[] {
    const opener = this.#peek();
    const outer = this.#opensTest() ? CLOSERS.get(this.#take().value) : undefined;
    for (this.#skip("\n", ";", ","); this.#peek().value !== (outer ?? ""); this.#skip("\n", ";", ",")) {
      if (this.#peek().value === "") throw this.#unclosed(opener);
      this.#element();
    }
    this.#take();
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
      if (action) return this.#patternElement(first, order ?? "up", action as PatternAction);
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
    this.#elements.push({ kind: "march", order: order ?? "any", operations, location: first.location });
  }

  #head(): RegExpExecArray | null {
    return this.#peek().isWord ? HEAD.exec(this.#peek().value) : null;
  }

  #patternElement(first: Token, order: Order, action: PatternAction): void {
    const opener = this.#take();
    const closer = CLOSERS.get(opener.value);
    if (!closer)
      throw this.#fail(opener, `${action} needs a pattern`, `Expected ${action}(01/10) or the like.`);
    const start = this.#peek().location;
    let text = "";
    while (this.#peek().value !== closer) {
      if (["", "\n", ";"].includes(this.#peek().value)) throw this.#unclosed(opener);
      text += this.#take().value;
    }
    const length = this.#take().location.column - start.column;
    const pattern = readPattern(text, { ...start, length });
    this.#elements.push({ kind: "pattern", order, action, pattern, location: first.location });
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
      `Expected "${CLOSERS.get(opener.value)}".`,
      opener.location,
    );
  }

  #fail(token: Token, message: string, hint?: string): FaultlineError {
    return inputError(`element ${this.#elements.length}: ${message}`, hint, token.location);
  }
}

export function readMarchTest(source: Source, warn: Warn): MarchTest {
  return { name: source.name, elements: new Parser(tokenize(source, warn)).parse() };
}
