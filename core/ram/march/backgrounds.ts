/** The data words for which a test is repeated on a word-oriented memory. */
import { inputError } from "../../analysis/errors.ts";
import { range } from "../../engines/combinatorics.ts";

/** Zeros, then 0101…, 0011… and so on: every two bits differ in one of them. */
function standardBackgrounds(width: number): string[] {
  const highestFirst = range(width).reverse();
  const stripes = range(Math.ceil(Math.log2(width))).map((level) =>
    highestFirst.map((bit) => ((bit >> level) & 1 ? "0" : "1")).join(""),
  );
  return ["0".repeat(width), ...stripes];
}

function readWord(text: string, width: number): string {
  const digits = /^0x[\da-f]+$/.test(text) ? BigInt(text).toString(2).padStart(width, "0") : text;
  if (/^[01]+$/.test(digits) && digits.length === width) return digits;
  throw inputError(
    `--word-backgrounds: "${text}" is not a word of width ${width}.`,
    `Expected "standard", or words of ${width} binary digits or in 0x form, separated by commas.`,
  );
}

export function readBackgrounds(text: string | undefined, width: number): string[] {
  const words = text?.toLowerCase().match(/[^\s,;]+/g);
  if (!words) return ["0".repeat(width)];
  return words.flatMap((word) =>
    word === "standard" ? standardBackgrounds(width) : [readWord(word, width)],
  );
}
