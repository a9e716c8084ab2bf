/** Random arrays, and random tests that need one, as text. */
import fc from "fast-check";
import { marchTest } from "../engine/arbitraries.ts";
import { upTo } from "./plain-array.ts";

const list = (item, minLength, maxLength) => fc.array(item, { minLength, maxLength, size: "max" });
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const between = (min, max) => fc.integer({ min, max });
const mapOf = (side) =>
  fc
    .constantFrom(...[1, 2, 3, 4].filter((length) => side % length === 0))
    .chain((length) => fc.shuffledSubarray(upTo(length), { minLength: length }));

export const tile = fc.constantFrom("0", "1", "01", "0/1", "01/10", "00/01", "100", "0/0/1");

export function blocksIn({ rows, cols }, most = Infinity) {
  const side = (length) => between(1, Math.min(length, most));
  return fc.oneof(
    fc.constant("lines"),
    fc.tuple(side(rows * cols), side(rows * cols)).map((parts) => parts.join("/")),
    fc
      .tuple(side(rows), side(cols), side(rows), side(cols))
      .map(([height, width, down, across]) => `${height}x${width}/${down}x${across}`),
  );
}

export function array(sizes, blocks = (size) => maybe(blocksIn(size))) {
  return fc.constantFrom(...sizes).chain(([rows, cols]) =>
    fc
      .record({
        rows: fc.constant(rows),
        cols: fc.constant(cols),
        rowmap: maybe(mapOf(rows)),
        colmap: maybe(mapOf(cols)),
        invert: maybe(tile),
        fold: fc.boolean(),
        descramble: fc.constantFrom(false, false, true),
        blocks: blocks({ rows, cols }),
      })
      .map(({ fold, ...own }) => ({
        ...own,
        fold: fold && !own.colmap && rows % 2 === 0 && [2, 4, 8].includes(cols),
      })),
  );
}

const order = fc.constantFrom(
  "order(colmajor)",
  "order(complement)",
  "order(stride:2)",
  "order(stride:3)",
  "order(rowmajor)",
);
const vector = list(fc.constantFrom("0", "1"), 1, 5).map((bits) => `:${bits.join("")}`);

/** With orders and vectors put between its elements. */
export const orderedTest = fc
  .tuple(
    marchTest({ patterns: true, mostAny: 2 }),
    list(
      fc.tuple(
        fc.nat(),
        fc.oneof(
          order,
          vector.map((bits) => `bg(${bits})`),
        ),
      ),
      0,
      2,
    ),
  )
  .map(([text, extras]) =>
    extras
      .reduce(
        (parts, [place, extra]) => parts.toSpliced(1 + (place % parts.length), 0, extra),
        text.split("; "),
      )
      .join("; "),
  );

const relative = fc
  .tuple(
    fc.constantFrom("up", "down", "up", "down", "any"),
    list(fc.constantFrom("r", "r", "wc", "wc", "w"), 1, 4),
  )
  .map(([way, operations]) => `${way}(${operations})`);

export const savingTest = list(
  fc.oneof(
    { weight: 6, arbitrary: relative },
    { weight: 2, arbitrary: fc.oneof(tile, vector).map((own) => `xor(${own})`) },
    { weight: 1, arbitrary: order },
    { weight: 1, arbitrary: fc.constant("del") },
  ),
  2,
  7,
)
  .map((elements) => ["save", ...elements, "xor(0)"].join("; "))
  .filter((text) => text.split("any").length <= 3);

/** For blocks of 2, 4 or 8 cells. */
export const circularTest = list(
  fc.oneof(
    fc.constantFrom("trc(up)", "trc(down)", "check", "invert; invert", "del"),
    between(1, 5).chain((shifts) =>
      fc.constantFrom(
        `lfsr(up,${shifts}); lfsr(down,${shifts})`,
        `invert; lfsr(down,${shifts}); lfsr(up,${shifts}); invert`,
      ),
    ),
  ),
  1,
  3,
).chain((elements) =>
  fc.constantFrom(
    ["sig", ...elements, "check"].join("; "),
    ["save; sig", ...elements, "up(r,wc); invert; check"].join("; "),
  ),
);
