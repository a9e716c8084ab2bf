/** Checks: the observed outputs whose fault-free value is the same after every power-up. */
import { range } from "../../engines/combinatorics.ts";
import type { Cam, Output } from "../model.ts";
import { digitOf, MASKED, type Pattern, X } from "../test/patterns.ts";
import type { Kind } from "../test/trace.ts";
import { type Bit, FALSE, isAt, isKnown, type Logic, not, TRUE } from "./logic.ts";
import { printCell, type Reading, type Response } from "./machine.ts";
import { type MatchLines, NONE } from "./match-lines.ts";

export function isSampled(output: Output, kind: Kind): boolean {
  return output === "wordline" || kind === (output === "read" ? "r" : "c");
}

/** The observed outputs of each kind of operation. */
export function samplesOf({ observe }: Cam): Record<Kind, Output[]> {
  const on = (kind: Kind): Output[] => observe.filter((output) => isSampled(output, kind));
  return { w: on("w"), r: on("r"), c: on("c"), e: on("e"), drive: on("drive") };
}

export function printAddress(address: number | undefined): string {
  return address === NONE ? "none" : String(address ?? "?");
}

export function readAddress(printed: string): number {
  return printed === "none" ? NONE : Number(printed);
}

function bitsOf(output: Exclude<Output, "read" | "address">, { wordline, lines, keylines }: Response): Bit[] {
  const matched = lines as MatchLines;
  if (output === "wordline") return [wordline];
  if (output === "keylines") return keylines?.() ?? [];
  return output === "lines" || output === "onehot" ? matched[output]() : [matched.flag(output)];
}

/** An output that the operation samples, with `?` for what depends on choices. */
export function print({ bits }: Cam, output: Output, response: Response): string {
  if (output === "address") return printAddress(response.lines?.address());
  if (output !== "read")
    return bitsOf(output, response).reduce((digits, bit) => digits + (isKnown(bit) ? bit : "?"), "");
  const reading = response.reading as Reading;
  const { rest, followed } = reading;
  if (rest?.isUnmasked && rest.xs === 0n && followed.length === 0)
    return rest.data.toString(2).padStart(bits, "0");
  return range(bits).reduce((digits, column) => printCell(reading.at(column)) + digits, "");
}

/** What was seen, with `?` for the digits that are not checked. */
export function asChecked(output: Output, expected: string, seen: string): string {
  if (output === "address" || !expected.includes("?")) return seen;
  return seen.replace(/./g, (digit, place: number) => (expected[place] === "?" ? "?" : digit));
}

function readsAs(
  logic: Logic,
  reading: Reading,
  columns: number[],
  digitAt: (column: number) => number,
): Bit {
  let all = TRUE;
  for (let place = 0; place < columns.length && all !== FALSE; place++) {
    const digit = digitAt(columns[place]);
    if (digit === MASKED) continue;
    const { value, isX } = reading.at(columns[place]);
    all = logic.and(all, digit === X ? isX : logic.and(not(isX), isAt(value, digit)));
  }
  return all;
}

/** Whether an output has this printed value, in which `?` stands for any digit. */
export function shows(cam: Cam, logic: Logic, output: Output, response: Response, printed: string): Bit {
  if (output === "address")
    return printed === "?" ? TRUE : (response.lines as MatchLines).addressIs(readAddress(printed));
  if (output === "read")
    return readsAs(logic, response.reading as Reading, range(cam.bits), (column) =>
      "01x?".indexOf(printed[cam.bits - 1 - column]),
    );
  return bitsOf(output, response).reduce(
    (all, bit, place) => (printed[place] === "?" ? all : logic.and(all, isAt(bit, Number(printed[place])))),
    TRUE,
  );
}

/** Whether a response passes the check that the fault-free, three-valued response `good` sets, if it sets one. */
export function passes(cam: Cam, logic: Logic, output: Output, response: Response, good: Response): Bit {
  if (output === "read") {
    const [reading, expected] = [response.reading as Reading, good.reading?.rest as Pattern];
    const columns = reading.rest === expected ? reading.followed : range(cam.bits);
    return readsAs(logic, reading, columns, (column) => digitOf(expected, column));
  }
  if (output === "address") {
    const expected = good.lines?.address();
    return expected === undefined ? TRUE : (response.lines as MatchLines).addressIs(expected);
  }
  const expected = bitsOf(output, good);
  if (!expected.some(isKnown)) return TRUE;
  const seen = bitsOf(output, response);
  let all = TRUE;
  for (let place = 0; place < expected.length; place++)
    if (isKnown(expected[place])) all = logic.and(all, isAt(seen[place], expected[place]));
  return all;
}
