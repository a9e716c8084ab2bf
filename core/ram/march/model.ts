/** A March test as it is written. `program.ts` turns it into the reads and writes of a given memory. */
import type { Location } from "../../analysis/errors.ts";

export type Direction = "up" | "down";
export type Order = Direction | "any";

export interface Operation {
  write: boolean;
  /** Binary digits, highest bit first; or relative to what a fault-free memory holds. */
  data: { digits: string } | "same" | "complement";
  location: Location;
}

/** A tile of `0` and `1`, one string a row, repeated from cell (0,0). */
export type Pattern = string[];

export type PatternAction = "fill" | "bg" | "set";

export type Element = { location: Location } & (
  | { kind: "march"; order: Order; operations: Operation[] }
  | { kind: "pattern"; order: Order; action: PatternAction; pattern: Pattern }
  | { kind: "delay" }
);

export interface MarchTest {
  name: string;
  elements: Element[];
}

export const ARROWS: Record<Order, string> = { up: "⇑", down: "⇓", any: "⇕" };

export function complement(digits: string): string {
  return digits.replace(/[01]/g, (digit) => (digit === "0" ? "1" : "0"));
}

export function formatOperation({ write, data }: Operation): string {
  const suffix = data === "same" ? "" : data === "complement" ? "c" : data.digits;
  return (write ? "w" : "r") + suffix;
}

export function formatElement(element: Element): string {
  if (element.kind === "delay") return "del";
  if (element.kind === "march") {
    return `${ARROWS[element.order]}(${element.operations.map(formatOperation).join(",")})`;
  }
  const arrow = element.order === "up" ? "" : `${ARROWS[element.order]} `;
  return `${arrow}${element.action}(${element.pattern.join("/")})`;
}

/** The canonical notation, which reads back as the same test. */
export function formatTest(test: MarchTest): string {
  return `{${test.elements.map(formatElement).join("; ")}}`;
}
