/** The numbers in cells and attributes, as people write them. An error quotes the value and names its place. */
import type { FaultlineError } from "../../analysis/errors.ts";
import { errorAt, type Span } from "../../text/scanner.ts";
import type { Chance } from "../chance.ts";

export interface Value {
  text: string;
  span: Span;
  /** Where it stands, for an error: `row 3, column "cost"`, or an attribute's name. */
  place: string;
  /** If it holds a comma, that is the decimal mark, and its dots group thousands. */
  hasDecimalComma?: boolean;
}

/** Exactly `digits` × 10^`exponent`. */
export interface Decimal {
  digits: bigint;
  exponent: number;
}

const NUMBER = /^([-+]?)(?=\.?\d)(\d{0,400})(?:\.(\d{0,400}))?(?:e([-+]?\d{1,3}))?(%?)$/i;

export function refusal({ text, span, place }: Value, expected: string): FaultlineError {
  return errorAt(span, `${place}: "${text}" is not ${expected}`);
}

function parseDecimal(text: string): Decimal | undefined {
  const [, sign, whole, fraction = "", power = "0", percent] = NUMBER.exec(text) ?? [];
  if (sign === undefined) return undefined;
  return {
    digits: BigInt(sign + whole + fraction),
    exponent: Number(power) - fraction.length - (percent ? 2 : 0),
  };
}

export function decimalOf(value: Value): Decimal {
  const bare = value.text.replace(/\s+(?=%|\d{3}\b)/g, "").replace(/^−/, "-");
  const decimal = parseDecimal(
    value.hasDecimalComma && bare.includes(",") ? bare.replaceAll(".", "").replace(",", ".") : bare,
  );
  if (!decimal) throw refusal(value, "a number");
  return decimal;
}

/** The shortest decimal that a flag's number stands for. */
export function decimalFrom(number: number): Decimal {
  return parseDecimal(String(number)) as Decimal;
}

export function toNumber({ digits, exponent }: Decimal): number {
  return Number(`${digits}e${exponent}`);
}

/** `expected` says in words what `fits`: "a positive number". */
export function numberOf(value: Value, expected: string, fits: (number: number) => boolean): number {
  const number = toNumber(decimalOf(value));
  if (!Number.isFinite(number) || !fits(number)) throw refusal(value, expected);
  return number;
}

/** The complement is taken on the digits, so that 0.999999 leaves exactly 1e-6. */
export function chanceFrom({ digits, exponent }: Decimal): Chance {
  const up = toNumber({ digits, exponent });
  if (exponent >= 0) return { up, down: 1 - up };
  return { up, down: toNumber({ digits: 10n ** BigInt(-exponent) - digits, exponent }) };
}

export function chanceOf(value: Value): Chance {
  const chance = chanceFrom(decimalOf(value));
  if (chance.up < 0 || chance.down < 0) throw refusal(value, "a probability from 0 to 1");
  return chance;
}

const HOURS_OF_A_FIT = 1e9;

/** Failures in an hour, from whichever of the names for it is there. */
export function failureRateOf(
  fields: ReadonlyMap<string, Value>,
): { rate: number; value: Value } | undefined {
  const name = ["lambda", "fit", "mtbf", "mttf"].find((key) => fields.has(key));
  const value = name === undefined ? undefined : fields.get(name);
  if (!value) return undefined;
  if (name === "mtbf" || name === "mttf")
    return { rate: 1 / numberOf(value, "a positive number of hours", (hours) => hours > 0), value };
  const rate = numberOf(value, "a rate of 0 or more", (number) => number >= 0);
  return { rate: name === "fit" ? rate / HOURS_OF_A_FIT : rate, value };
}
