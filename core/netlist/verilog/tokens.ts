/** The words of structural Verilog. */
import { errorAt, type Lexicon, type Scanner } from "../../text/scanner.ts";
import { ONE, UNKNOWN, ZERO } from "../design.ts";

export const LEXICON: Lexicon = {
  // Attributes, but not the `(*)` of an event list; and the directives that have no bearing on structure.
  // eslint-disable-next-line no-control-regex
  skip: /[\s\x1A]+|\/\/.*|\/\*[^]*?\*\/|\(\*(?!\s*\))[^]*?\*\)|`(?:timescale|default_nettype|celldefine|endcelldefine|resetall)\b.*/y,
  token:
    /[A-Za-z_$`][\w$]*|\\\S+|(?:\d[\d_]*\s*)?'[sS]?[bodhBODH]\s*[\w?]+|\d[\d_]*(?:\.\d+)?|"(?:[^"\\\n]|\\.)*"|~\^|\^~|&&|\|\||<=|\S/y,
};

export const IDENTIFIER = /^[A-Za-z_$\\]/;
export const NUMBER = /^[\d']/;
/** The widest bus or constant. */
export const MAX_WIDTH = 1 << 20;

/** An escaped identifier is the same name without its backslash. */
export function readName(scanner: Scanner, what = "a name"): string {
  const token = scanner.expectLike(IDENTIFIER, what);
  return token[0] === "\\" ? token.slice(1) : token;
}

export function readIndex(scanner: Scanner): number {
  const sign = scanner.accept("-") ? -1 : 1;
  return sign * Number(scanner.expectLike(/^[\d_]+$/, "a whole number").replaceAll("_", ""));
}

/** Passes over a bracket and all that it holds. */
export function skipBrackets(scanner: Scanner): string {
  let text = "";
  let depth = 0;
  do {
    if (scanner.is("")) throw scanner.unexpected('")"');
    depth += scanner.is("(") ? 1 : scanner.is(")") ? -1 : 0;
    text += scanner.take();
  } while (depth > 0);
  return text;
}

/** `#1`, `#(1,2)`, or a list of parameters. */
export function readDelay(scanner: Scanner): string | undefined {
  return scanner.accept("#") ? skipBrackets(scanner) : undefined;
}

const BITS_OF_A_DIGIT: Partial<Record<string, number>> = { b: 1, o: 3, h: 4 };

/** The bits of a number, highest first, as constant nets. `z` is as unknown as `x`. */
export function readConstant(scanner: Scanner): number[] {
  const { span } = scanner;
  const written = scanner.take();
  const [, size, base = "d", digits] = /^(?:(\d*)'s?(.))?(.*)$/.exec(
    written.toLowerCase().replace(/[\s_]/g, ""),
  ) as RegExpExecArray;
  const valid = { b: /^[01xz?]+$/, o: /^[0-7xz?]+$/, h: /^[\da-fxz?]+$/ }[base] ?? /^(\d+|[xz?])$/;
  const width = size ? Number(size) : 32;
  if (!valid.test(digits) || width < 1 || width > MAX_WIDTH)
    throw errorAt(span, `"${written}" is not a valid constant`);
  const each = BITS_OF_A_DIGIT[base];
  const spell = (digit: string): string =>
    /[xz?]/.test(digit)
      ? "x".repeat(each ?? 1)
      : parseInt(digit, 16)
          .toString(2)
          .padStart(each ?? 1, "0");
  const binary = each || /\D/.test(digits) ? [...digits].map(spell).join("") : BigInt(digits).toString(2);
  const bits = binary.padStart(width, binary[0] === "x" ? "x" : "0").slice(-width);
  return [...bits].map((bit) => (bit === "x" ? UNKNOWN : bit === "1" ? ONE : ZERO));
}
