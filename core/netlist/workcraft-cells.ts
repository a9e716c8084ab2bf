/** The cells of Workcraft's library whose function follows from their name and the names of their pins. */
import { groupBy, range } from "../engines/combinatorics.ts";
import type { CellType } from "./cells.ts";
import { choose, constant, type Expression, join, not, variable } from "./expression.ts";

const SELF = "self";

/** Some of them, to offer for a mistyped name. */
export const WORKCRAFT_CELLS = "BUF INV AND2 OR2 NAND2 NOR2 NAND3 NOR3 AO21 OA21 AOI21 OAI21 C2 NC2".split(
  " ",
);

function literal(pin: string): Expression {
  return pin.endsWith("N") ? not(variable(pin)) : variable(pin);
}

function cElement(name: string, inverts: boolean): CellType {
  const literals = ["A", "B"].map((pin) => (inverts ? not(variable(pin)) : variable(pin)));
  const next = choose(variable(SELF), join("or", literals), join("and", literals));
  return { name, inputs: ["A", "B"], outputs: [{ pin: inverts ? "QN" : "Q", function: next }], self: SELF };
}

/** The pins that the name calls for, each inverted if the instance spells it so. */
function spelt(pins: string[], connected: string[]): string[] {
  return pins.map((pin) => (connected.includes(`${pin}N`) ? `${pin}N` : pin));
}

function letter(index: number): string {
  return String.fromCharCode(65 + index);
}

function groupsOf(pins: string[]): string[][] {
  return [...groupBy(pins, (pin) => pin[0]).values()];
}

/** `connected` are the pins that the instance names. */
export function workcraftCell(name: string, connected: string[]): CellType | undefined {
  const made = (inputs: string[], isInverting: boolean, plain: Expression): CellType => {
    const inverts = isInverting || connected.includes("ON");
    return { name, inputs, outputs: [{ pin: inverts ? "ON" : "O", function: inverts ? not(plain) : plain }] };
  };
  const [single] = spelt(["I"], connected);
  if (name === "BUF" || name === "INV") return made([single], name === "INV", literal(single));
  if (name === "LOGIC0" || name === "LOGIC1") return made([], false, constant(name === "LOGIC1"));
  if (name === "C2" || name === "NC2") return cElement(name, name === "NC2");

  const [, negated, junction, count, bubbles] = /^(N?)(AND|OR)([2-9])(B{0,2})$/.exec(name) ?? [];
  if (junction) {
    const plain = range(Number(count)).map(letter);
    const isNamed = connected.some((pin) => /^[A-I]N$/.test(pin));
    const inputs = spelt(plain, isNamed ? connected : plain.slice(0, bubbles.length).map((pin) => `${pin}N`));
    return made(inputs, negated === "N", join(junction === "AND" ? "and" : "or", inputs.map(literal)));
  }

  const [, levels, inverted, digits] = /^(AO|OA)(I?)(\d[\dB]*)$/.exec(name) ?? [];
  if (!levels) return undefined;
  const usual = [...digits.replaceAll("B", "")].flatMap((size, group) =>
    size === "1" ? [letter(group)] : range(Number(size)).map((index) => letter(group) + (index + 1)),
  );
  const named = [...new Set(connected)].filter((pin) => pin !== "O" && pin !== "ON").sort();
  const [sizes, usualSizes] = [named, usual].map((pins) =>
    groupsOf(pins)
      .map(({ length }) => length)
      .sort()
      .join(),
  );
  const inputs = sizes === usualSizes ? named : spelt(usual, connected);
  const [inner, outer] = levels === "AO" ? (["and", "or"] as const) : (["or", "and"] as const);
  return made(
    inputs,
    inverted === "I",
    join(
      outer,
      groupsOf(inputs).map((pins) => join(inner, pins.map(literal))),
    ),
  );
}
