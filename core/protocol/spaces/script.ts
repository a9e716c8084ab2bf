/** Runs scripts in the prefix notation of Negulescu's FIREMAPS. */
import type { Source, Warn } from "../../analysis/contract.ts";
import { FaultlineError, limitError } from "../../analysis/errors.ts";
import { didYouMean } from "../../analysis/suggest.ts";
import type { Budget } from "../../engines/budget.ts";
import { oneLine, pathFrom } from "../../text/names.ts";
import { errorAt, type Lexicon, locate, Scanner, type Span } from "../../text/scanner.ts";
import { withoutTitle } from "../../text/titles.ts";
import { NAME } from "./literals.ts";
import { type Later, NOUNS, OPERATORS, type Type, type Values } from "./operators.ts";
import type { Process } from "./process.ts";
import { type Listing, listingOf } from "./queries.ts";

export type Reply = boolean | string | number | string[] | number[] | Listing;

export interface ScriptHost {
  budget: Budget;
  include(path: string): Source;
  /** With the statement that asked for it, and its place. */
  onReply(reply: Reply, statement: string, span: Span): void;
}

const LEXICON: Lexicon = {
  // eslint-disable-next-line no-control-regex
  skip: /[\s\x1A\u200B]+|#.*/y,
  token: /\(in\)[^\S\r\n]+(?:"[^"\r\n]*"|[^\s#]+)|"[^"]*"|\([^\s()]*\)|[^\s;:,.#"(]+|\S/y,
};
const STATEMENTS =
  "= (=a) (=l) (=t) (=n) (=b) (=P) (wp) (wa) (wl) (wt) (wn) (wb) (in) (trace) (h) (help) (pdis) (q)".split(
    " ",
  );
const [MAX_INCLUDE_DEPTH, MAX_INCLUDES] = [32, 10_000];
const MAX_DEPTH = 500;

function once<Value>(later: Later<Value>): Later<Value> {
  let known: { value: Value } | undefined;
  return (budget) => (known ??= { value: later(budget) }).value;
}

class Interpreter {
  statements = 0;
  /** Absent if the script is only checked, without its included files. */
  readonly #host: ScriptHost | undefined;
  readonly #warn: Warn;
  /** By type and name. */
  readonly #variables = new Map<string, Later<unknown>>();
  #includes = 0;
  #depth = 0;
  #isDisabled = false;
  #hasQuit = false;

  constructor(host: ScriptHost | undefined, warn: Warn) {
    [this.#host, this.#warn] = [host, warn];
  }

  run(source: Source, outer: string[] = []): void {
    const scanner = new Scanner(withoutTitle(source, /^[=(]/, this.#warn), LEXICON);
    for (; !scanner.is("") && !this.#hasQuit; this.statements++)
      this.#statement(scanner, [...outer, source.name]);
  }

  #statement(scanner: Scanner, files: string[]): void {
    const { span, token } = scanner;
    const host = this.#isDisabled ? undefined : this.#host;
    const [, assigned] = /^\(=([pPaltnbB])\)$/.exec(token === "=" ? "(=p)" : token) ?? [];
    const [, printed] = /^\(w([paltnb])\)$/.exec(token) ?? [];
    if (!assigned && !printed && !STATEMENTS.includes(token) && !token.startsWith("(in)"))
      throw token.startsWith("(")
        ? errorAt(span, `${token} is no statement`, didYouMean(token, STATEMENTS))
        : scanner.unexpected("a statement, such as = or (wb). If a list stands before it, check its length");
    scanner.take();
    if (assigned) {
      const name = scanner.expectLike(NAME, "the name of a variable");
      const value = once(this.#expression(scanner, assigned as Type));
      if (host) value(host.budget);
      this.#variables.set(`${assigned} ${name}`, value);
    } else if (printed) {
      const value = this.#expression(scanner, printed as Type);
      if (!host) return;
      const written = span.source.text.slice(span.offset, scanner.span.offset).replace(/#.*/g, "");
      const reply =
        printed === "p" ? listingOf(value(host.budget) as Process, host.budget) : value(host.budget);
      host.onReply(reply as Reply, oneLine(written), span);
    } else if (token === "(pdis)") this.#isDisabled = !this.#isDisabled;
    else if (token === "(q)") this.#hasQuit = true;
    else if (token.startsWith("(in)"))
      this.#include(token.slice("(in)".length).trim().replaceAll('"', ""), span, files);
  }

  #include(written: string, span: Span, files: string[]): void {
    if (written === "") throw errorAt(span, "(in) names no file");
    const path = pathFrom(span.source.name, written);
    if (files.includes(path)) throw errorAt(span, `${path} includes itself`);
    if (files.length > MAX_INCLUDE_DEPTH || ++this.#includes > MAX_INCLUDES)
      throw limitError(
        `files are included more than ${MAX_INCLUDE_DEPTH} deep, or ${MAX_INCLUDES} times`,
        undefined,
        locate(span),
      );
    let source: Source | undefined;
    try {
      source = this.#host?.include(path);
    } catch (error) {
      if (!(error instanceof FaultlineError) || error.problem.location) throw error;
      throw errorAt(span, error.message, error.problem.hint);
    }
    if (source) this.run(source, files);
  }

  /** Assignments that `(pdis)` has put off can lie deeper on each other than any one expression is nested. */
  #evaluate<Value>(value: Later<Value>, budget: Budget, span: Span): Value {
    if (++this.#depth > MAX_DEPTH)
      throw limitError(`this rests on more than ${MAX_DEPTH} levels of operators`, undefined, locate(span));
    const result = value(budget);
    this.#depth--;
    return result;
  }

  #expression<Wanted extends Type>(scanner: Scanner, type: Wanted): Later<Values[Wanted]> {
    const { span, token } = scanner;
    if (Object.hasOwn(OPERATORS[type], token)) {
      const operator = OPERATORS[type][scanner.take()];
      const value = scanner.nested(() =>
        operator({ scanner, span, next: (wanted) => this.#expression(scanner, wanted) }),
      );
      return (budget) => this.#evaluate(value, budget, span);
    }
    const variable = this.#variables.get(`${type} ${token}`);
    // Where files have been left out, any name may be theirs.
    if (variable || (!this.#host && this.#includes > 0 && NAME.test(token))) {
      scanner.take();
      return variable as Later<Values[Wanted]>;
    }
    const other = (Object.keys(NOUNS) as Type[]).find(
      (candidate) =>
        Object.hasOwn(OPERATORS[candidate], token) || this.#variables.has(`${candidate} ${token}`),
    );
    if (other) throw errorAt(span, `${token} gives ${NOUNS[other]}`, `Expected ${NOUNS[type]}.`);
    if (!NAME.test(token))
      throw scanner.unexpected(`${NOUNS[type]}: ${Object.keys(OPERATORS[type]).join(" ")} or a variable`);
    const known = [...this.#variables.keys()].flatMap((key) => (key.startsWith(type) ? [key.slice(2)] : []));
    throw errorAt(span, `${token} has no value`, didYouMean(token, known) ?? `Expected ${NOUNS[type]}.`);
  }
}

export function runScript(source: Source, host: ScriptHost, warn: Warn): void {
  new Interpreter(host, warn).run(source);
}

/** Returns how many statements it has. */
export function checkScript(source: Source, warn: Warn): number {
  const interpreter = new Interpreter(undefined, warn);
  interpreter.run(source);
  return interpreter.statements;
}
