/** `blankets` and the table method against their definitions. */
import { expect, it } from "vitest";
import { problemOf } from "../../support/analyse.ts";
import { both, chance, covering, pick, several } from "../protocol/trials.ts";
import { randomFunction, randomSplit, runOn, signalsOf, splitOptions, textOf } from "./random-functions.ts";
import { isBelow, merged, productOf, tablesOf, unionOf } from "./reference-blankets.ts";
import { evaluate, readNetwork } from "./reference-files.ts";
import { mistakesOf, spellEntry } from "./reference-function.ts";

const spelt = (f, table) => table.map((line) => line.map((entry) => spellEntry(f.outputs, entry)));

function randomCase(random, show) {
  const f = randomFunction(random, 1 + random.below(4));
  const split = randomSplit(random, f);
  show(textOf(f), JSON.stringify(split));
  return [f, splitOptions(f, split), tablesOf(f, split)];
}

it("the blankets and both tables are as defined", () => {
  covering(200, both("overlaps", "hasRows"), (random, note, show) => {
    const [f, options, { entries, ...fields }] = randomCase(random, show);
    expect(runOn("blankets", f, options).result).toMatchObject({
      ...fields,
      compatibilityTable: spelt(f, entries),
    });
    note({ overlaps: "u" in options, hasRows: fields.rows > 0 });
  });
});

it("the table method is first fit, in either order", () => {
  covering(200, both("orderMatters"), (random, note, show) => {
    const [f, split, tables] = randomCase(random, show);
    const options = { ...split, method: "table" };
    const { v: betaG } = merged(tables, "v");
    expect(runOn("single", f, options).result).toMatchObject({
      betaG,
      classes: betaG.length || 1,
      verified: true,
    });
    const sizes = ["uv", "vu"].map((sides) => {
      const [{ result }, { h, u, v }] = [
        runOn("double", f, { ...options, first: sides[0] }),
        merged(tables, sides),
      ];
      expect(result).toMatchObject({
        betaG1: u,
        betaG2: v,
        classes: [u.length || 1, v.length || 1],
        verified: true,
      });
      if (tables.rows > 0) expect(result.h).toEqual(spelt(f, h));
      return result.classes.join();
    });
    note({ orderMatters: sizes[0] !== sizes[1] });
  });
});

it("given blankets are judged by the theorem, and built if it holds", () => {
  covering(300, both("uBelowG1", "vBelowG2", "productBelowY", "holds"), (random, note, show) => {
    const [f, options, tables] = randomCase(random, show);
    if (tables.rows === 0) return;
    const { betaU, betaV, betaY } = tables;
    const candidateFor = (side, blocks) =>
      chance(random, 75)
        ? merged(tables, "uv")[side]
        : several(1 + random.below(3), () => unionOf(several(2, () => pick(random, blocks))));
    const [g1, g2] = [chance(random, 50) ? candidateFor("u", betaU) : undefined, candidateFor("v", betaV)];
    const product = productOf(g1 ?? betaU, g2);
    const facts = {
      uBelowG1: isBelow(betaU, g1 ?? betaU),
      vBelowG2: isBelow(betaV, g2),
      productBelowY: isBelow(product, betaY),
    };
    const holds = Object.values(facts).every(Boolean);
    const given = { ...options, g1: g1?.join("/"), g2: g2.join("/") };
    const { result, verdict, outputs } = runOn("blankets", f, given, { blif: "f.blif" });
    expect(result).toMatchObject({ product, ...facts, holds });
    expect([verdict.status, outputs.blif !== undefined]).toEqual([holds ? "pass" : "fail", holds]);
    if (holds) expect(mistakesOf(f, (minterm) => evaluate(readNetwork(outputs.blif), minterm))).toEqual([]);
    note({ ...facts, holds });
  });
});

it.each([
  [{ v: "x9" }, /x9/],
  [{ v: "x1", u: "x2" }, /x3 is in neither/],
  [{ v: "" }, /--v/],
  [{ v: "x1", g2: "1/2" }, /--g2: there is no row 2/],
  [{ v: "x1", g2: "1//1" }, /--g2: a block is empty/],
  [{ v: "x1", g2: "" }, /--g2: a block is empty/],
  [{ v: "x1", g1: "1" }, /--g1 needs --g2/],
])("%j is refused", (options, cause) => {
  const rows = [{ inputs: [[0], [1], [1]], characters: "1" }];
  const f = { type: "fr", inputs: signalsOf("x", [2, 2, 2]), outputs: signalsOf("y", [2]), rows };
  expect(problemOf(() => runOn("blankets", f, options))).toMatchObject({
    kind: "input",
    message: expect.stringMatching(cause),
  });
});
