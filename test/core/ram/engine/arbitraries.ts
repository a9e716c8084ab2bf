/** Random tests and faults, as text. */
import fc from "fast-check";
import { findLibrary } from "../../../../core/ram/faults/libraries.ts";
import { family } from "../../../../core/ram/faults/families.ts";

const list = (item, minLength, maxLength) => fc.array(item, { minLength, maxLength, size: "max" });
const order = fc.constantFrom("up", "down", "up", "down", "any");
const operations = list(fc.constantFrom("r", "r", "wc", "wc", "w", "w0", "w1"), 1, 4);
const march = fc
  .tuple(order, operations, fc.boolean())
  .map(([way, ops, readFirst]) => `${way}(${readFirst ? "r," : ""}${ops})`);
const pattern = fc.constantFrom("0", "1", "01", "0/1", "01/10", "00/01", "100", "0/0/1");
const change = fc
  .tuple(order, fc.constantFrom("bg", "bg", "set", "fill"), pattern)
  .map(([way, action, tile]) => `${way} ${action}(${tile})`);

export function marchTest({ patterns, mostAny = 3 }) {
  const element = fc.oneof(
    { weight: 8, arbitrary: march },
    { weight: patterns ? 4 : 0, arbitrary: change },
    { weight: 1, arbitrary: fc.constant("del") },
  );
  return fc
    .tuple(order, fc.constantFrom("w0", "w1", "w0,r0", "w1,w0"), list(element, 2, 7))
    .map(([way, first, rest]) => [`${way}(${first})`, ...rest].join("; "))
    .filter((text) => text.split("any").length - 1 <= mostAny);
}

const texts = (members) => fc.constantFrom(...members.map(({ text }) => text));
const oneCell = fc.oneof(
  texts([0, 1].flatMap((count) => family(1, count))),
  texts([2, 3].flatMap((count) => family(1, count))),
  fc.constantFrom("<0T/1/->", "<1T/0/->", "<xw1/0/->", "<w0r0/1/0>"),
);
const twoCells = fc.oneof(
  texts([0, 1].flatMap((count) => family(2, count))),
  texts(family(2, 2)),
  fc.constantFrom("<0w1;x/~/->", "<1w0;x/~/->", "<1;x/0/->", "<0;x/~/->", "<1;0T/1/->", "<x;1r1/~/1>"),
);
const threeCells = texts([0, 1].flatMap((count) => family(3, count)));
const primitive = fc.oneof(oneCell, twoCells);

/** Of at most two cells. */
export const smallFault = fc.oneof(
  { weight: 3, arbitrary: primitive },
  { weight: 1, arbitrary: fc.tuple(oneCell, primitive).map((pair) => pair.join("*")) },
  { weight: 1, arbitrary: fc.tuple(twoCells, twoCells).map(([one, other]) => `${one}(p,q) * ${other}(q,p)`) },
  {
    weight: 1,
    arbitrary: fc.tuple(twoCells, fc.constantFrom("##", "#/#", ".#/#.")).map((parts) => parts.join(" @ ")),
  },
  { weight: 1, arbitrary: texts(findLibrary("af").lines()) },
  { weight: 1, arbitrary: fc.constant("sof") },
);

export const largeFault = fc.oneof(
  fc.tuple(twoCells, twoCells).map((pair) => pair.join("*")),
  fc.tuple(twoCells, twoCells).map(([one, other]) => `${one}(i,j) * ${other}(j,k)`),
  fc.tuple(threeCells, fc.constantFrom("P1,P5", "P2,P6", "P3", "P4")).map((parts) => parts.join(" @ ")),
);

export const faultList = (fault, most) =>
  list(fault, 1, most).map((lines) => lines.map((line, index) => `f${index}: ${line}\n`).join(""));

export const semantics = fc.record({
  init: fc.constantFrom("any", "any", "0", "1"),
  any: fc.constantFrom("both", "both", "up", "down"),
  backToBack: fc.constantFrom("element", "time", "cell"),
});
