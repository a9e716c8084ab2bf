/** The general syntax of STIL (IEEE 1450): statements of words that end in a semicolon or a block. */
import type { Source } from "../../../analysis/contract.ts";
import { type Lexicon, Scanner, type Span } from "../../../text/scanner.ts";

export interface Statement {
  /** As written, quotes included, without a label. */
  words: string[];
  block: Statement[];
  span: Span;
}

const LEXICON: Lexicon = {
  // eslint-disable-next-line no-control-regex
  skip: /[\s\x1A]+|\/\/.*|\/\*[^]*?(?:\*\/|$)|Ann\s*\{\*[^]*?(?:\*\}|$)/y,
  token: /"[^"]*"(?:\[[\d. ]+\])?|'[^']*'|[^\s{};:="'!/]+|\S/y,
};
const ENDINGS = new Set([";", "{", "}", ""]);

function readBlock(scanner: Scanner, closing: string): Statement[] {
  const statements: Statement[] = [];
  while (!scanner.accept(closing)) {
    if (scanner.accept(";")) continue;
    const statement: Statement = { words: [], block: [], span: scanner.span };
    while (!ENDINGS.has(scanner.token)) {
      if (scanner.accept(":")) [statement.words, statement.span] = [[], scanner.span];
      else statement.words.push(scanner.take());
    }
    if (scanner.accept("{")) statement.block = scanner.nested(() => readBlock(scanner, "}"));
    else if (!scanner.accept(";") && (statement.words.length > 0 || !scanner.is(closing)))
      throw scanner.unexpected(statement.words.length > 0 ? '";"' : closing ? '"}"' : "a statement");
    if (statement.words.length > 0) statements.push(statement);
  }
  return statements;
}

export function readStatements(source: Source): Statement[] {
  const scanner = new Scanner(source, LEXICON);
  if (!scanner.is("STIL")) throw scanner.unexpected('"STIL 1.0;"');
  return readBlock(scanner, "");
}

export function opensAsStil(source: Source): boolean {
  return new Scanner(source, LEXICON).is("STIL");
}

export function unquoted(word: string): string {
  return word.startsWith('"') ? word.replaceAll('"', "") : word;
}

/** STIL has no way to put a quote in a name, so quotes are written as in a web address. */
export function stilName(name: string): string {
  return name.replace(/["']|%(?=2[257])/g, (character) => `%${character.charCodeAt(0).toString(16)}`);
}
