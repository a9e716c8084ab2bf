/** A test as it is written. `program.ts` compiles a plain one for any array, and `schedule/` lays any out on a given one. */
import type { Location } from "../../analysis/errors.ts";
import { complement, type Tile } from "../../memory/tile.ts";
import { formatPattern, isTile, type Pattern } from "./pattern.ts";
import { formatPolynomial, type Polynomial } from "./polynomial.ts";

export { complement };

export type Direction = "up" | "down";
export type Order = Direction | "any";

export interface Operation {
  write: boolean;
  /** Binary digits, highest bit first; or relative to what a fault-free memory holds. */
  data: { digits: string } | "same" | "complement";
  location: Location;
}

export type PatternAction = "fill" | "bg" | "set";

/** What ⇑ means, if not row by row. */
export type Sequence = { location: Location; text: string } & (
  | { kind: "colmajor" | "gray" | "complement" }
  | { kind: "stride"; step: number }
  | { kind: "list"; addresses: number[] }
);

interface Placed {
  location: Location;
  sequence?: Sequence;
}

/** Needs neither a size nor the contents. */
export type PlainElement = Placed &
  (
    | { kind: "march"; order: Order; operations: Operation[] }
    | { kind: "pattern"; order: Order; action: PatternAction; pattern: Tile }
    | { kind: "delay" }
  );

/** Uses the block as a shift register. Without a polynomial, an `lfsr` has 1 + x + x^q. */
export type Shift = Placed &
  (
    | { kind: "trc"; order: Direction }
    | { kind: "lfsr"; order: Direction; shifts: number; polynomial?: Polynomial }
  );

export type Element =
  | PlainElement
  | Shift
  | (Placed & { kind: "pattern"; order: Order; action: PatternAction | "xor"; pattern: Pattern })
  | (Placed & { kind: "save" | "sig" | "check" | "invert" | "rowcol" });

export interface MarchTest {
  name: string;
  elements: Element[];
  /** Stands for the notation where that is too long to write out: `pxt:3`. */
  shorthand?: string;
}

export const ARROWS: Record<Order, string> = { up: "⇑", down: "⇓", any: "⇕" };

export function isPlain(element: Element): element is PlainElement {
  if (element.sequence) return false;
  if (element.kind === "pattern") return element.action !== "xor" && isTile(element.pattern);
  return element.kind === "march" || element.kind === "delay";
}

/** It runs on unknown contents, and must leave them as it found them. */
export function isTransparent({ elements }: MarchTest): boolean {
  return elements[0].kind === "save" || elements[0].kind === "sig";
}

/** What it writes or compares depends on what was really read, so errors travel. */
export function isCircular({ kind }: Element): boolean {
  return ["sig", "check", "invert", "trc", "lfsr"].includes(kind);
}

export function formatOperation({ write, data }: Operation): string {
  const suffix = data === "same" ? "" : data === "complement" ? "c" : data.digits;
  return (write ? "w" : "r") + suffix;
}

export function formatElement(element: Element): string {
  switch (element.kind) {
    case "delay":
      return "del";
    case "march":
      return `${ARROWS[element.order]}(${element.operations.map(formatOperation).join(",")})`;
    case "pattern":
      return `${element.order === "up" ? "" : `${ARROWS[element.order]} `}${element.action}(${formatPattern(element.pattern)})`;
    case "trc":
      return `trc(${element.order})`;
    case "lfsr":
      return `lfsr(${element.order},${element.shifts}${element.polynomial ? `,${formatPolynomial(element.polynomial)}` : ""})`;
    default:
      return element.kind;
  }
}

/** The canonical notation, which reads back as the same test. */
export function formatTest({ elements, shorthand }: MarchTest): string {
  let current = "rowmajor";
  const parts = (): string[] =>
    elements.flatMap((element) => {
      const [earlier, own] = [current, element.sequence?.text ?? "rowmajor"];
      if (element.kind === "march" || element.kind === "pattern") current = own;
      return [...(current === earlier ? [] : [`order(${own})`]), formatElement(element)];
    });
  return shorthand ?? `{${parts().join("; ")}}`;
}
