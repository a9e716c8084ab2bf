/** The general syntax of Liberty: groups, and simple and complex attributes. */
import type { Source } from "../analysis/contract.ts";
import { type Lexicon, Scanner, type Span } from "../text/scanner.ts";

export interface Group {
  kind: string;
  /** What stands in its brackets, without quotes. */
  names: string[];
  /** The value of each simple attribute, as written. */
  attributes: Map<string, Span>;
  groups: Group[];
  span: Span;
}

const LEXICON: Lexicon = {
  skip: /[\s\\]+|\/\*[^]*?\*\/|\/\/.*/y,
  token: /"[^"]*"|(?:[^\s\\(){}:;,"/]|\/(?![*/]))+|\S/y,
};
const WORD = /^[^(){}:;,]/;

function unquoted(text: string): string {
  return text.replaceAll('"', "").trim();
}

export function attributeOf(group: Group, name: string): string | undefined {
  const span = group.attributes.get(name);
  return span && unquoted(span.source.text.slice(span.offset, span.offset + span.length));
}

/** A value ends at its semicolon or, where that is left out, with its line. */
function readValue(scanner: Scanner): Span {
  const { source, offset } = scanner.span;
  let end = offset;
  while (
    !["", ";", "}"].includes(scanner.token) &&
    (end === offset || !/(?<!\\\s*)\n/.test(scanner.skipped))
  ) {
    end = scanner.span.offset + scanner.take().length;
  }
  if (end === offset) throw scanner.unexpected("a value");
  return { source, offset, length: end - offset };
}

function readNames(scanner: Scanner): string[] {
  const names: string[] = [];
  while (!scanner.accept(")")) {
    if (!scanner.accept(",") && !scanner.accept(":"))
      names.push(unquoted(scanner.expectLike(WORD, 'a name or ")"')));
  }
  return names;
}

function readStatement(scanner: Scanner, parent: Group): void {
  const { span } = scanner;
  const kind = unquoted(scanner.expectLike(WORD, 'an attribute, a group or "}"'));
  if (scanner.accept(":")) parent.attributes.set(kind, readValue(scanner));
  else {
    if (!scanner.accept("(")) throw scanner.unexpected('":" or "("');
    const names = readNames(scanner);
    if (scanner.accept("{")) {
      const group: Group = { kind, names, attributes: new Map(), groups: [], span };
      parent.groups.push(group);
      while (!scanner.accept("}")) scanner.nested(() => readStatement(scanner, group));
    }
  }
  while (scanner.is(";")) scanner.take();
}

export function readLibertyGroups(source: Source): Group[] {
  const scanner = new Scanner(source, LEXICON);
  const file: Group = { kind: "file", names: [], attributes: new Map(), groups: [], span: scanner.span };
  while (!scanner.is("")) readStatement(scanner, file);
  return file.groups;
}

export function isLiberty(source: Source): boolean {
  const scanner = new Scanner(source, LEXICON);
  return scanner.take().toLowerCase() === "library" && scanner.is("(");
}
