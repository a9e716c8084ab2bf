/** Reads trace commands: `def` and `component` statements over Ebergen's operators. */
import type { Source, Warn } from "../../analysis/contract.ts";
import { errorAt, type Lexicon, Scanner, type Span, type Token } from "../../text/scanner.ts";
import { withoutTitle } from "../../text/titles.ts";

export type Command =
  | { kind: "empty" }
  | { kind: "symbol"; name: string; isInput: boolean; isOutput: boolean }
  | { kind: "call"; name: string; symbols: string[]; span: Span }
  | { kind: "pref" | "reflect" | "repeat"; operand: Command }
  | { kind: "proj"; operand: Command; symbols: string[] }
  | { kind: "|" | ";" | "||"; operands: Command[] };

export interface Statement {
  name: string;
  isComponent: boolean;
  parameters: string[];
  command: Command;
  span: Span;
}

const LEXICON: Lexicon = {
  // eslint-disable-next-line no-control-regex
  skip: /[\s\x1A\u200B]+|#.*/y,
  token: /\|\||[\p{L}_][\p{L}\p{N}_.@']*(?:\[\d+\])*|\S/uy,
};
const NAME = /^[\p{L}_]/u;
const STATEMENT = /^(def|component)$/i;
const AFTER_COMMAND = /^(def|component|proj)$/i;
const LOOSEST_FIRST = ["|", ";", "||"] as const;

class CommandReader {
  readonly #scanner: Scanner;

  constructor(source: Source) {
    this.#scanner = new Scanner(source, LEXICON);
  }

  read(): Statement[] {
    const scanner = this.#scanner;
    const statements = new Map<string, Statement>();
    do {
      const isComponent = scanner.expectLike(STATEMENT, "def or component").toLowerCase() === "component";
      const { text: name, span } = this.#name("a name");
      if (statements.has(name)) throw errorAt(span, `${name} is defined twice`);
      const parameters = isComponent ? [] : this.#symbols("(", ")");
      if (new Set(parameters).size < parameters.length)
        throw errorAt(span, `${name} has two parameters of one name`);
      scanner.expect("=");
      statements.set(name, { name, isComponent, parameters, command: this.#binary(0), span });
      if (!scanner.is("") && !STATEMENT.test(scanner.token))
        throw scanner.unexpected("one of ; | || proj, or the next def or component");
    } while (!scanner.is(""));
    return [...statements.values()];
  }

  #name(what: string): Token {
    return { span: this.#scanner.span, text: this.#scanner.expectLike(NAME, what) };
  }

  /** None if the bracket does not open here. */
  #symbols(open: string, close: string): string[] {
    const scanner = this.#scanner;
    if (!scanner.accept(open) || scanner.accept(close)) return [];
    const symbols = scanner.list(() => this.#name("a symbol").text);
    scanner.expect(close);
    return symbols;
  }

  #binary(level: number): Command {
    const kind = LOOSEST_FIRST.at(level);
    if (!kind) return this.#projected(this.#prefixed());
    const operands = [this.#binary(level + 1)];
    while (this.#scanner.accept(kind)) operands.push(this.#binary(level + 1));
    return operands.length === 1 ? operands[0] : { kind, operands };
  }

  #projected(operand: Command): Command {
    const scanner = this.#scanner;
    if (scanner.token.toLowerCase() !== "proj") return operand;
    scanner.take();
    if (!scanner.is("{")) throw scanner.unexpected('"{" and the symbols to keep');
    return scanner.nested(() => this.#projected({ kind: "proj", operand, symbols: this.#symbols("{", "}") }));
  }

  #enclosed(close: string): Command {
    const command = this.#scanner.nested(() => this.#binary(0));
    this.#scanner.expect(close);
    return command;
  }

  /** After its first mark. */
  #internal(): Command {
    const { text: name } = this.#name("an internal symbol, such as !x?");
    this.#scanner.expect("?");
    return { kind: "symbol", name, isInput: true, isOutput: true };
  }

  #prefixed(): Command {
    const scanner = this.#scanner;
    if (scanner.accept("(")) return this.#enclosed(")");
    if (scanner.accept("[")) return { kind: "repeat", operand: this.#enclosed("]") };
    if (scanner.accept("!")) return this.#internal();
    const expected = "a command, such as a?, b! or pref[…]";
    if (STATEMENT.test(scanner.token)) throw scanner.unexpected(expected);
    const { text: name, span } = this.#name(expected);
    if (scanner.accept("?")) return { kind: "symbol", name, isInput: true, isOutput: false };
    const word = name.toLowerCase();
    const isPrefix = word === "pref" || word === "reflect";
    if (scanner.accept("!")) {
      // `pref!` is an output, but in `pref !x?` the mark belongs to the operand.
      const isOperand = isPrefix && NAME.test(scanner.token) && !AFTER_COMMAND.test(scanner.token);
      if (isOperand) return { kind: word, operand: this.#internal() };
      return { kind: "symbol", name, isInput: false, isOutput: true };
    }
    if (word === "eps") return { kind: "empty" };
    if (isPrefix) return { kind: word, operand: scanner.nested(() => this.#prefixed()) };
    return { kind: "call", name, symbols: this.#symbols("(", ")"), span };
  }
}

export function readCommands(source: Source, warn: Warn): Statement[] {
  return new CommandReader(withoutTitle(source, /^(def|component)\b|=/i, warn)).read();
}
