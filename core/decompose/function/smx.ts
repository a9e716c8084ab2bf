/** Reads a set matrix: rows of comma lists, for a function with multi-valued outputs. */
import type { Source, Warn } from "../../analysis/contract.ts";
import { plural } from "../../analysis/format.ts";
import { stemOf } from "../../text/names.ts";
import { errorAt, type Lexicon, Scanner, type Span, type Token } from "../../text/scanner.ts";
import { withoutTitle } from "../../text/titles.ts";
import { MAX_DOMAIN, type SetFunction, type Signal, wholeSet } from "./model.ts";
import { checkNames } from "./pla.ts";

const LEXICON: Lexicon = {
  // eslint-disable-next-line no-control-regex
  skip: /(?:[^\S\r\n]|[\x1A\u200B|;"])+|#.*/y,
  token: /\r\n?|\n|(?:[^\s|;"#,]|, *(?=\d)|,)+/y,
};

function signalOf({ text, span }: Token): Signal & { span: Span } {
  const [, name, size = "2"] = /^(.+?)(?::(\d+))?,?$/.exec(text) as RegExpExecArray;
  if (name.includes(":") || Number(size) < 2 || Number(size) > MAX_DOMAIN)
    throw errorAt(
      span,
      `"${text}" is not a signal`,
      `Expected a name, or name:d for one with from 2 to ${MAX_DOMAIN} values.`,
    );
  return { name, domain: Number(size), span };
}

function setOf({ text, span }: Token, signal: Signal): number {
  if (/^[-−–]$/.test(text)) return wholeSet(signal);
  if (!/^\d+(, *\d+)*$/.test(text))
    throw errorAt(span, `unexpected "${text}"`, "Expected values with commas between, or -.");
  const values = text.split(",").map(Number);
  const stray = values.find((value) => value >= signal.domain);
  if (stray !== undefined)
    throw errorAt(span, `${signal.name} takes the values 0 to ${signal.domain - 1}, not ${stray}`);
  return values.reduce((set, value) => set | (1 << value), 0);
}

export function readSetMatrix(source: Source, warn: Warn): SetFunction {
  const scanner = new Scanner(withoutTitle(source, /^"?(\.|[-\d][-\d,;|"\s]*$)/, warn), LEXICON);
  const declared: Record<string, (Signal & { span: Span })[]> = { ".inputs": [], ".outputs": [] };
  const lines: Token[][] = [];
  while (!scanner.is("") && !/^\.e(nd)?$/i.test(scanner.token)) {
    const line = scanner.line();
    const directive = line.at(0)?.text.toLowerCase();
    if (directive === ".inputs" || directive === ".outputs")
      declared[directive].push(...line.slice(1).map(signalOf));
    else if (directive?.startsWith("."))
      throw errorAt(line[0].span, `unexpected "${line[0].text}"`, "Expected .inputs or .outputs.");
    else if (directive) lines.push(line);
  }
  for (const [directive, signals] of Object.entries(declared))
    if (signals.length === 0)
      throw errorAt(
        lines.at(0)?.[0].span ?? scanner.span,
        `the matrix has no ${directive.slice(1)}`,
        `Name them with ${directive}.`,
      );
  const all = Object.values(declared).flat();
  checkNames(all);
  const [inputs, outputs] = Object.values(declared).map((own) =>
    own.map(({ name, domain }) => ({ name, domain })),
  );
  const rows = lines.map((line, index) => {
    if (line.length !== all.length)
      throw errorAt(
        line[0].span,
        `this row has ${plural(line.length, "entry", "entries")}, not ${all.length}`,
      );
    const sets = line.map((word, column) => setOf(word, all[column]));
    return {
      number: index + 1,
      inputs: sets.slice(0, inputs.length),
      outputs: sets.slice(inputs.length),
      cells: line.map(({ span }) => span),
    };
  });
  return { name: stemOf(source.name), inputs, outputs, rows, type: "fr", isNamed: true };
}
