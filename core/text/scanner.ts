/** Tokens of a long text, one at a time. They carry offsets; lines are counted only if an error needs them. */
import type { Source } from "../analysis/contract.ts";
import { type FaultlineError, inputError, limitError, type Location } from "../analysis/errors.ts";

/** A stretch of a source. */
export interface Span {
  source: Source;
  offset: number;
  length: number;
}

export interface Token {
  text: string;
  span: Span;
}

/** The token at the end of a line, in a lexicon that does not skip it. */
export const LINE_END = /^[\r\n]/;

export function locate({ source, offset, length }: Span): Location {
  const { name, text } = source;
  let [line, start] = [1, 0];
  for (let end = text.indexOf("\n"); end >= 0 && end < offset; end = text.indexOf("\n", start)) {
    line++;
    start = end + 1;
  }
  const end = text.indexOf("\n", start);
  const lineText = text.slice(start, end < 0 ? undefined : end).replace(/\r$/, "");
  return { source: name, line, column: offset - start + 1, length, lineText };
}

export function errorAt(span: Span, message: string, hint?: string): FaultlineError {
  return inputError(message, hint, locate(span));
}

/** Sticky patterns. `token` must match wherever `skip` stops, short of the end. */
export interface Lexicon {
  skip: RegExp;
  token: RegExp;
}

const MAX_NESTING = 500;

export class Scanner {
  /** The token ahead; empty at the end. */
  token = "";

  readonly #source: Source;
  readonly #lexicon: Lexicon;
  #offset = 0;
  #previousEnd = 0;
  #depth = 0;

  constructor(source: Source, lexicon: Lexicon) {
    this.#source = source;
    this.#lexicon = lexicon;
    this.take();
  }

  get span(): Span {
    return { source: this.#source, offset: this.#offset, length: this.token.length };
  }

  /** The blanks and comments before the token. */
  get skipped(): string {
    return this.#source.text.slice(this.#previousEnd, this.#offset);
  }

  take(): string {
    const { token: taken } = this;
    const { text } = this.#source;
    const { skip, token } = this.#lexicon;
    const end = this.#offset + taken.length;
    this.#offset = end;
    // One piece at a time, since a repeated group would overflow the matcher's stack on a long run of comments.
    for (skip.lastIndex = end; skip.test(text);) this.#offset = skip.lastIndex;
    this.#previousEnd = end;
    token.lastIndex = this.#offset;
    this.token = token.test(text) ? text.slice(this.#offset, token.lastIndex) : "";
    return taken;
  }

  is(token: string): boolean {
    return this.token === token;
  }

  accept(token: string): boolean {
    if (this.token !== token) return false;
    this.take();
    return true;
  }

  expect(token: string): void {
    if (!this.accept(token)) throw this.unexpected(`"${token}"`);
  }

  /** Takes a token of some form, which the error calls `what`. */
  expectLike(form: RegExp, what: string): string {
    if (!form.test(this.token)) throw this.unexpected(what);
    return this.take();
  }

  /** The tokens up to the end of the line, which is taken too. */
  line(): Token[] {
    const tokens: Token[] = [];
    while (!this.is("") && !LINE_END.test(this.token)) tokens.push({ span: this.span, text: this.take() });
    this.take();
    return tokens;
  }

  /** One or more items with commas between. */
  list<Item>(item: () => Item): Item[] {
    const items = [item()];
    while (this.accept(",")) items.push(item());
    return items;
  }

  /** Reads something that may contain its own kind, without exhausting the stack. */
  nested<Value>(read: () => Value): Value {
    if (++this.#depth > MAX_NESTING)
      throw limitError(`this is nested more than ${MAX_NESTING} deep`, undefined, locate(this.span));
    const value = read();
    this.#depth--;
    return value;
  }

  unexpected(expected: string): FaultlineError {
    const found =
      this.token === "" ? "the text ends too early" : `unexpected "${this.token.trim().slice(0, 80)}"`;
    return errorAt(this.span, found, `Expected ${expected}.`);
  }
}
