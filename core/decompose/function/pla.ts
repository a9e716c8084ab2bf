/** Reads Espresso's PLA format. Blanks mean nothing inside a row, which may span lines, so characters are counted. */
import type { Source, Warn } from "../../analysis/contract.ts";
import { limitError } from "../../analysis/errors.ts";
import { formatCount, plural } from "../../analysis/format.ts";
import { range } from "../../engines/combinatorics.ts";
import { stemOf, UniqueNames } from "../../text/names.ts";
import { errorAt, type Lexicon, locate, Scanner, type Span, type Token } from "../../text/scanner.ts";
import { withoutTitle } from "../../text/titles.ts";
import { MAX_DOMAIN, type Row, type SetFunction, type Signal } from "./model.ts";

const LEXICON: Lexicon = {
  // eslint-disable-next-line no-control-regex
  skip: /(?:[^\S\r\n]|[\x1A\u200B|,;"])+|#.*/y,
  token: /\r\n?|\n|[^\s|,;"#]+/y,
};
const TYPES = ["f", "fd", "fr", "fdr"] as const;
const REFUSED = /^\.(phase|pair|symbolic(-output)?|kiss)$/;
const INPUT_SETS: Partial<Record<string, number>> = { 0: 1, 1: 2, "-": 3, 2: 3 };
const MAX_SIGNALS = 4000;

export function checkNames(signals: { name: string; span: Span }[]): void {
  const seen = new Set<string>();
  for (const { name, span } of signals)
    if (seen.size === seen.add(name).size) throw errorAt(span, `two signals are named ${name}`);
}

class PlaReader {
  readonly #scanner: Scanner;
  readonly #warn: Warn;
  /** The words after each directive, with the directive first. */
  readonly #directives = new Map<string, Token[]>();
  readonly #lines: Token[][] = [];

  constructor(source: Source, warn: Warn) {
    [this.#scanner, this.#warn] = [new Scanner(source, LEXICON), warn];
  }

  read(): SetFunction {
    const scanner = this.#scanner;
    while (!scanner.is("") && !/^\.e(nd)?$/i.test(scanner.token)) {
      const line = scanner.line();
      if (line.at(0)?.text.startsWith(".")) this.#directive(line);
      else if (line.length > 0) this.#lines.push(line);
    }
    const { domains, binary, outputCount } = this.#shape();
    const inputs = this.#signals(".ilb", "x", domains, binary);
    const outputs = this.#signals(".ob", "y", new Array<number>(outputCount).fill(2), outputCount);
    checkNames([...inputs, ...outputs]);
    const [plainInputs, plainOutputs] = [inputs, outputs].map((own) =>
      own.map(({ name, domain }) => ({ name, domain })),
    );
    const read: SetFunction = {
      name: stemOf(scanner.span.source.name),
      inputs: plainInputs,
      outputs: plainOutputs,
      type: this.#type(),
      isNamed: this.#directives.has(".ilb") && this.#directives.has(".ob"),
      rows: [],
    };
    const widths = [
      ...domains.map((domain, input) => (input < binary ? 1 : domain)),
      ...outputs.map(() => 1),
    ];
    this.#forEachRow(
      widths.reduce((sum, width) => sum + width),
      (offsets) => read.rows.push(this.#row(read, widths, binary, offsets)),
    );
    return read;
  }

  #directive(line: Token[]): void {
    const [{ text, span }] = line;
    const name = text.toLowerCase();
    if (REFUSED.test(name))
      throw errorAt(span, `${text} is not supported`, "Write the function out as plain rows.");
    if (!/^\.(i|o|ilb|ob|type|mv|label|p)$/.test(name))
      return this.#warn(
        `${span.source.name}: line ${locate(span).line} has an unknown directive, and was skipped: "${text}"`,
      );
    const earlier = this.#directives.get(name);
    if (earlier && (name === ".ilb" || name === ".ob")) earlier.push(...line.slice(1));
    else if (earlier && name !== ".label" && name !== ".p" && earlier.at(1)?.text !== line.at(1)?.text)
      throw errorAt(span, `${text} is given twice`);
    else this.#directives.set(name, line);
  }

  #parts(directive: string): [first: Token | undefined, rest: Token[]] {
    const line = this.#directives.get(directive) ?? [];
    return [line.at(0), line.slice(1)];
  }

  #numbers(directive: string): number[] | undefined {
    const [first, words] = this.#parts(directive);
    if (first && words.length === 0) throw errorAt(first.span, `${first.text} needs a number`);
    return (
      first &&
      words.map(({ text, span }) => {
        if (!/^\d+$/.test(text)) throw errorAt(span, `"${text}" is not a whole number`);
        if (Number(text) > MAX_SIGNALS)
          throw limitError(
            `a function has at most ${formatCount(MAX_SIGNALS)} inputs, and as many outputs`,
            undefined,
            locate(span),
          );
        return Number(text);
      })
    );
  }

  #shape(): { domains: number[]; binary: number; outputCount: number } {
    const sizes = this.#numbers(".mv");
    if (sizes) {
      const [{ span }, [count, binary, ...fields]] = [(this.#directives.get(".mv") as Token[])[0], sizes];
      const outputCount = fields.pop();
      if (!outputCount || binary + fields.length + 1 !== count)
        throw errorAt(
          span,
          "the numbers of .mv do not agree",
          "Expected: all variables, the binary ones, and the size of each other one, the outputs last.",
        );
      if (count === 1) throw errorAt(span, "the function has no inputs");
      if (fields.some((size) => size < 2 || size > MAX_DOMAIN))
        throw errorAt(span, `an input takes from 2 to ${MAX_DOMAIN} values`);
      return { domains: [...range(binary).map(() => 2), ...fields], binary, outputCount };
    }
    // As in Espresso, a first row of two words tells what no directive does.
    const [binary, outputCount] = [
      [".i", ".ilb"],
      [".o", ".ob"],
    ].map(([directive, names], side) => {
      const named = this.#directives.get(names);
      const count =
        this.#numbers(directive)?.[0] ??
        (named && named.length - 1) ??
        (this.#lines.at(0)?.length === 2 ? this.#lines[0][side].text.length : 0);
      if (count > 0) return count;
      const span = (this.#directives.get(directive) ?? this.#lines.at(0))?.[0].span ?? this.#scanner.span;
      throw errorAt(
        span,
        `the function has no ${side === 0 ? "inputs" : "outputs"}`,
        `Give their number with ${directive}.`,
      );
    });
    return { domains: range(binary).map(() => 2), binary, outputCount };
  }

  /** The directive names the first `named` of them. */
  #signals(directive: string, prefix: string, domains: number[], named: number): (Signal & { span: Span })[] {
    const [first, names] = this.#parts(directive);
    if (first && names.length !== named && names.length !== domains.length)
      throw errorAt(first.span, `${first.text} has ${plural(names.length, "name")}, not ${named}`);
    const anywhere = [...this.#directives.values()].at(0)?.[0].span ?? this.#scanner.span;
    const unused = new UniqueNames(
      [".ilb", ".ob"].flatMap((own) => this.#parts(own)[1].map(({ text }) => text)),
    );
    return domains.map((domain, index) => ({
      name: names.at(index)?.text ?? unused.claim(prefix + (index + 1)),
      domain,
      span: names.at(index)?.span ?? anywhere,
    }));
  }

  #type(): SetFunction["type"] {
    const [first, words] = this.#parts(".type");
    if (!first) return "fd";
    const word = words.at(0) ?? first;
    const type = TYPES.find((known) => known === word.text.toLowerCase());
    if (!type)
      throw errorAt(word.span, "this .type is not supported", `Expected one of ${TYPES.join(", ")}.`);
    return type;
  }

  /** Gives the offset of each character. A row that spans lines must end with one, or a short row would shift all the rest. */
  #forEachRow(length: number, visit: (offsets: number[]) => void): void {
    let offsets: number[] = [];
    let begun: Token[] = [];
    const miscounted = (): Error => {
      const found = begun.reduce((sum, { text }) => sum + text.length, 0);
      return errorAt(begun[0].span, `this row has ${plural(found, "character")}, not ${length}`);
    };
    for (const line of this.#lines) {
      const own = line.flatMap(({ text, span }) => range(text.length).map((index) => span.offset + index));
      if (offsets.length === 0) begun = line;
      else if (offsets.length + own.length > length) throw miscounted();
      offsets = offsets.concat(own);
      if (offsets.length > length && offsets.length % length !== 0) throw miscounted();
      while (offsets.length >= length) visit(offsets.splice(0, length));
    }
    if (offsets.length > 0) throw miscounted();
  }

  #row({ inputs, type, rows }: SetFunction, widths: number[], binary: number, offsets: number[]): Row {
    const { source } = this.#scanner.span;
    const [cells, frees] = [[] as Span[], [] as number[]];
    const row: Row = { number: rows.length + 1, inputs: [], outputs: [], cells };
    let at = 0;
    widths.forEach((width, column) => {
      const own = offsets.slice(at, (at += width));
      const span = { source, offset: own[0], length: own[width - 1] - own[0] + 1 };
      const text = own.map((offset) => source.text[offset].replace(/[−–]/, "-")).join("");
      const refuse = (expected: string): Error =>
        errorAt(span, `unexpected "${text}"`, `Expected ${expected}.`);
      cells.push(span);
      if (column < binary) {
        if (INPUT_SETS[text] === undefined) throw refuse("0, 1 or - for an input");
        row.inputs.push(INPUT_SETS[text]);
      } else if (column < inputs.length) {
        if (!/^0*1[01]*$/.test(text))
          throw refuse(`a 0 or 1 for each value of ${inputs[column].name}, and at least one 1`);
        row.inputs.push(parseInt([...text].reverse().join(""), 2));
      } else {
        if (!/^[0-4~-]$/.test(text)) throw refuse("0, 1, - or ~ for an output");
        if (/[-2]/.test(text) && type.includes("d")) frees.push(row.outputs.length);
        row.outputs.push(/[14]/.test(text) ? 2 : text === "0" && type.includes("r") ? 1 : 3);
      }
    });
    return frees.length > 0 ? { ...row, frees } : row;
  }
}

export function readPla(source: Source, warn: Warn): SetFunction {
  return new PlaReader(withoutTitle(source, /^"?(\.|[-012][-01234~|,;\s"]*$|[-01]{2})/, warn), warn).read();
}
