/** What stands in the brackets of a pattern element, `over`, `order`, `trc` and `lfsr`. */
import type { Source, Warn } from "../../analysis/contract.ts";
import { inputError, type Location } from "../../analysis/errors.ts";
import { didYouMean } from "../../analysis/suggest.ts";
import type { Complain } from "../../text/lines.ts";
import { readAddressList, readPatternList } from "../backgrounds/reader.ts";
import { findBackgroundSet } from "../backgrounds/sets.ts";
import type { Order, Sequence, Shift } from "./model.ts";
import { type Pattern, readPattern } from "./pattern.ts";
import { readPolynomial } from "./polynomial.ts";
import type { Token } from "./tokens.ts";

export interface Argument {
  /** In lower case and without spaces. */
  text: string;
  raw: string;
  location: Location;
}

/** Reads a file that a test names. */
export type Include = (name: string, holds: "patterns" | "addresses" | "test", location: Location) => Source;

export const NO_FILES: Include = (name, _, location) => {
  throw inputError(`the file "${name}" cannot be read from here`, undefined, location);
};

const MAX_SHIFTS = 2 ** 31 - 1;
const NAMED_ORDERS = ["rowmajor", "colmajor", "gray", "complement"] as const;

function complaintAt({ location }: { location: Location }): Complain {
  return (message, hint) => {
    throw inputError(message, hint, location);
  };
}

function fileNamed({ text, raw }: Argument): string | undefined {
  return text.startsWith("@") ? raw.slice(1).replace(/^[\s"“]+|[\s"”]+$/g, "") : undefined;
}

export function patternOf(argument: Argument): Pattern {
  return readPattern(argument.text, complaintAt(argument));
}

export function patternsOf(argument: Argument, include: Include, warn: Warn): Pattern[] {
  const name = fileNamed(argument);
  if (name === undefined) return [patternOf(argument)];
  const source = findBackgroundSet(name) ?? include(name, "patterns", argument.location);
  return readPatternList(source, warn).map(({ pattern }) => pattern);
}

/** Undefined for the usual order. */
export function sequenceOf(
  [argument, ...others]: Argument[],
  word: Token,
  include: Include,
  warn: Warn,
): Sequence | undefined {
  const { text, location } = argument;
  const expected = `Expected ${NAMED_ORDERS.join(", ")}, stride:K or @FILE.`;
  if (others.length > 0) complaintAt(word)("order takes one argument", expected);
  const name = fileNamed(argument);
  if (name !== undefined)
    return {
      kind: "list",
      text: `@${name}`,
      location,
      addresses: readAddressList(include(name, "addresses", location), warn),
    };
  const stride = /^stride:0*([1-9]\d{0,14})$/.exec(text);
  if (stride) return { kind: "stride", text: `stride:${stride[1]}`, location, step: Number(stride[1]) };
  const kind = NAMED_ORDERS.find((known) => known === text.replace("-", ""));
  if (!kind)
    return complaintAt(argument)(
      `unknown order "${argument.raw}"`,
      didYouMean(text, NAMED_ORDERS) ?? expected,
    );
  return kind === "rowmajor" ? undefined : { kind, text: kind, location };
}

export function shiftOf(
  given: Argument[],
  word: Token,
  orderNamed: (word: string) => Order | undefined,
): Shift {
  const { value, location } = word;
  const expected =
    value === "trc"
      ? "Expected trc(up) or trc(down)."
      : "Expected such as lfsr(up,8) or lfsr(down,8,x^4+x+1).";
  const order = orderNamed(given[0].text);
  if (order === undefined || order === "any")
    return complaintAt(given[0])(`${value} runs up or down`, expected);
  if (value === "trc" ? given.length > 1 : given.length < 2 || given.length > 3)
    complaintAt(word)(`${value} cannot take these arguments`, expected);
  if (value === "trc") return { kind: "trc", order, location };
  const [count, written] = [given[1], given.at(2)];
  const shifts = /^\d+$/.test(count.text) ? Number(count.text) : 0;
  if (shifts < 1 || shifts > MAX_SHIFTS)
    complaintAt(count)(`"${count.raw}" is not a number of shifts`, expected);
  const polynomial = written && readPolynomial(written.text, complaintAt(written));
  return { kind: "lfsr", order, shifts, polynomial, location };
}
