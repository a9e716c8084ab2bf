import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { executeHere, problemOf } from "../../../support/analyse.ts";
import { marchTest } from "../engine/arbitraries.ts";

const execute = (text, options) => executeHere("ram info", { test: { name: "t.march", text } }, options);
const info = (text, options) => execute(text, options).result;

describe("spellings of one test", () => {
  it.each([
    "{⇕(w0); ⇑(r0,w1); ⇓(r1,w0)}",
    "<↕(w0)↑(r0 w1)↓(r1w0)>",
    "⟨🡙(w0); 🡑(r0,w1); 🡓(r1,w0)⟩",
    "ANY{W0} UP{R0W1} DN{R1, W0}",
    "{w0}; a{r_0,w_1}; v{r₁,w₀}",
    "(w0)\n^(r0,\n   w1) # up\nd(r1,w0);",
    "*(w0)u(r0,w1)d(r1,w0)",
    "{w0; u(r0,w1); d(r1,w0)}",
    "MATS+ = {\nb(w0) u(r0,w1) d(r1,w0)}",
    "any,w0\nup,r0,w1\n\ndown,r1,w0\n",
    "any;w0;\nup;r0;w1\n;;\ndown;r1;w0",
    '"any","w0",""\n"up","r0","w1"\n"down","r1","w0"',
    "any\tw0\nup\tr0\tw1\ndown\tr1\tw0",
    "w0; ⇑r0,w1; ⇓ r1 w0",
    "MATS+: {↕\uFE0F(w0); ⇑(r0,w1); ⇓(r1,w0)}.",
    "{\n  b(w0);\n  u(r0,w1);\n  d(r1,w0);\n}\n\x1A",
  ])("%j", (text) => {
    expect(execute(text)).toMatchObject({
      result: { notation: "{⇕(w0); ⇑(r0,w1); ⇓(r1,w0)}", length: 5 },
      warnings: [],
    });
  });

  it.each([
    "MATS+ (5n)",
    "Order,Operation 1,Operation 2",
    "March test (production)",
    "March C- {10n}",
    "Delay test",
    "Test for R&D",
  ])("the title %j is skipped with a warning", (title) => {
    const { result, warnings } = execute(`${title}\nany,w0\nup,r0,w1`);
    expect(result.length).toBe(3);
    expect(warnings).toEqual([`t.march: line 1 was skipped as a title: "${title}"`]);
  });

  it("the canonical form reads back as itself", () => {
    fc.assert(
      fc.property(marchTest({ patterns: true }), (text) => {
        expect(info(info(text).notation)).toEqual(info(text));
      }),
      { seed: 7, numRuns: 100 },
    );
  });
});

it("reads relative operations, patterns and pauses", () => {
  expect(info("fill(solid) (RWtWnt) down bg(~checker) delay set(colstripe) delu(r)")).toMatchObject({
    notation: "{fill(0); ⇕(r,wc,w); ⇓ bg(10/01); del; set(01); del; ⇑(r)}",
    length: 6.5,
    elements: 7,
    contentsBefore: [null, "00/00", "11/11", "10/01", "10/01", "01/01", "01/01"],
  });
});

it("counts operations exactly where the array cuts the tile, and past 2^53", () => {
  expect(info("fill(0) bg(100/001)", { rows: 3, cols: 4 })).toMatchObject({
    length: 5 / 3,
    reads: 5,
    writes: 17,
    operations: 22,
  });
  expect(info(`u(${"w0".repeat(33)})`, { rows: 2 ** 24, cols: 2 ** 24 }).operations).toBe(String(33n << 48n));
});

it("repeats a test for each word background", () => {
  expect(info("u(w0) u(r0,w1)", { width: 8, wordBackgrounds: "standard" })).toMatchObject({
    length: 12,
    contentsBefore: [null, "0", "1", "[01010101]", "[10101010]", "[00110011]", "[11001100]", "[00001111]"],
  });
  expect(info("u(w0110) u(r0110,wc) u(r1001)", { width: 4 }).length).toBe(4);
});

it.each([
  ["u(w0)\nu(r0,wx1)", /^t.march:2:6: element 1: unknown operation "wx1"/],
  ["u(w0) upp(r0)", /^t.march:1:7: element 1: unknown name "upp"/],
  ["u(w0); u(r0,w1; d(r1)", /^t.march:1:9: "\(" is never closed/],
  ["{u(w0); u(r0)", /^t.march:1:1: "{" is never closed/],
  ["{u(w0)} u(r0)", /^t.march:1:9: "u" stands after the end/],
  ["u(w0) u()", /element 1: there are no operations/],
  ["u(w0) bg(01/1)", /^t.march:1:10: the rows of the pattern "01\/1" differ/],
  ["u(w0) bg(chequer)", /unknown pattern "chequer"[^]*Did you mean "checker"/],
  ["u(w0) bg(01) u(r0)", /^t.march:1:16: element 2: "r0" fails on a good memory/],
  ["u(r0)", /element 0: "r0" comes before the first write/],
  ["del u(wc)", /element 1: "wc" comes before the first write/],
  ["bg(01)", /element 0: "bg" comes before the first write/],
  ["u(w0101)", /"w0101" has 4 digits, but a word has 1/],
  ["up,x0\nup,w0", /^t.march:1:4: element 0: unknown operation "x0"/],
  ["u,w2\nup,w1", /^t.march:1:3: element 0: unknown operation "w2"/],
  ["u(w0,x-1)", /unknown operation "x-1"/],
  ["u(w1.5)", /unknown operation "w1.5"/],
  ["b(w0) ⇓ del (r0)", /a pause has no order/],
  ["# nothing", /the test has no elements/],
  ["upp,w0\nup,r0", /^t.march:1:1: element 0: unknown name "upp"/],
  ["up(x0)\nup(w0)", /^t.march:1:4: element 0: unknown operation "x0"/],
])("refuses %j", (text, message) => {
  const problem = problemOf(() => info(text));
  expect(problem.kind).toBe("input");
  expect(problem.text).toMatch(message);
});

it("refuses patterns whose period is past the limit", () => {
  const tiles = [7, 11, 13, 17, 19].map((length) => `bg(${"1".padEnd(length, "0")})`);
  expect(problemOf(() => info(`u(w0) ${tiles.join(" ")}`)).kind).toBe("limit");
});
