/** Functions that are far too wide for their minterms to be listed. */
import { expect, it } from "vitest";
import { relationOf } from "../../../core/decompose/function/building.ts";
import { readFunction } from "../../../core/decompose/function/read.ts";
import { Random } from "../../../core/engines/random.ts";
import { executeHere, problemOf } from "../../support/analyse.ts";
import { pick, several } from "../protocol/trials.ts";
import { runOn, signalsOf, textOf } from "./random-functions.ts";
import { evaluate, readNetwork } from "./reference-files.ts";
import { contains, entryAt, upTo } from "./reference-function.ts";

const portsOf = (count) => ({
  inputs: signalsOf(
    "x",
    several(count, () => 2),
  ),
  outputs: signalsOf("y", [2]),
});

/** Each row reads `literals` inputs out of `reach` neighbours. */
function widePla(type, { inputs, rows, literals, reach = inputs }) {
  const random = new Random(inputs);
  const row = () => {
    const [first, read] = [random.below(inputs - reach + 1), random.shuffle(upTo(reach)).slice(0, literals)];
    return {
      inputs: upTo(inputs).map((input) => (read.includes(input - first) ? [random.below(2)] : [0, 1])),
      characters: type === "fr" ? pick(random, "01") : "1",
    };
  };
  return { type, ...portsOf(inputs), rows: several(rows, row) };
}

const verify = (f, blif) =>
  executeHere(
    "decompose verify",
    { function: "f.pla", implementation: "f.blif" },
    {},
    { "f.pla": textOf(f), "f.blif": blif },
  ).result;

/** At a minterm of each row, and at as many others. */
function expectRealized(f, blif) {
  const [random, network] = [new Random(1), readNetwork(blif)];
  const minterms = f.rows.flatMap(({ inputs }) => [
    inputs.map((set) => pick(random, set)),
    inputs.map(() => random.below(2)),
  ]);
  expect(minterms.filter((minterm) => !contains(entryAt(f, minterm), evaluate(network, minterm)))).toEqual(
    [],
  );
  expect(verify(f, blif).realizes).toBe(true);
}

it.each([
  ["fr", { inputs: 50, rows: 100, literals: 50 }],
  ["fr", { inputs: 60, rows: 120, literals: 40 }],
  ["fd", { inputs: 200, rows: 60, literals: 4, reach: 8 }],
])("single separates an %s PLA of %j, and writes its files", (type, shape) => {
  const f = widePla(type, shape);
  const { result, outputs } = runOn(
    "single",
    f,
    { v: "x1,x7,x20,x33" },
    { blif: "f.blif", tables: "tables" },
  );
  expect(result).toMatchObject({ verified: true, optimal: true, h: null });
  expectRealized(f, outputs.blif);
  expect(outputs.tables.get("h.pla")).toContain(`.type ${type}\n`);
});

it("a table that is written as fd says what the function does", () => {
  const f = widePla("fd", { inputs: 120, rows: 40, literals: 4, reach: 8 });
  const { outputs } = runOn("single", f, { v: "x1,x2,x3,x4,x5,x6,x7,x8" }, { tables: "tables" });
  expect(outputs.tables.get("h.pla")).toContain(".type fd\n");
  const models = [...outputs.tables].map(([name, text]) => {
    const v = /\.ilb (\S+)/.exec(text)[1];
    return executeHere("decompose single", { function: name }, { v }, { [name]: text }, { blif: "f.blif" })
      .outputs.blif;
  });
  const networks = models.map(readNetwork);
  const calls = networks.map(
    ({ inputs, outputs: own }, index) =>
      `.subckt ${"gh"[index]} ${[...inputs, ...own].map((name) => `${name}=${name}`).join(" ")}`,
  );
  const top = [
    ".model top",
    `.inputs ${f.inputs.map(({ name }) => name).join(" ")}`,
    ".outputs y1",
    ...calls,
    ".end",
  ];
  expect(verify(f, [...top, ...models].join("\n")).realizes).toBe(true);
});

it("map uses the don't cares of a sparse table", () => {
  const f = widePla("fr", { inputs: 40, rows: 40, literals: 40 });
  const { result } = runOn("map", f, { lut: 5, effort: "fast" });
  expectRealized(f, result.blif);
  expect(result.luts).toBeLessThan(10);
});

it("search finds the pairs of a wide sum of disjoint products", () => {
  const rows = upTo(30).map((pair) => ({
    inputs: upTo(60).map((input) => (input % 30 === pair ? [1] : [0, 1])),
    characters: "1",
  }));
  const { result } = runOn("search", { type: "fd", ...portsOf(60), rows }, { size: 2 });
  expect(result.histogram).toEqual({ 2: 30, 4: 1740 });
  expect(result.best).toEqual(upTo(30).map((pair) => ({ v: [`x${pair + 1}`, `x${pair + 31}`], shared: [] })));
});

it("a function whose diagrams explode is refused", () => {
  const text = textOf(widePla("fd", { inputs: 100, rows: 100, literals: 8 }));
  const budget = { states: Infinity, bytes: 2 ** 22, steps: Infinity, tick: () => {} };
  expect(problemOf(() => relationOf(readFunction({ name: "f.pla", text }), budget))).toMatchObject({
    kind: "limit",
    message: expect.stringMatching(/diagrams of f are too large/),
  });
});

it("verify counts wrong minterms exactly past 2^53", () => {
  const f = { type: "fd", ...portsOf(100), rows: [{ inputs: several(100, () => [1]), characters: "1" }] };
  const blif = `.model m\n.inputs ${f.inputs.map(({ name }) => name).join(" ")}\n.outputs y1\n.names x1 y1\n1 1\n.end\n`;
  expect(verify(f, blif)).toMatchObject({
    wrongMinterms: String(2n ** 99n - 1n),
    counterexample: "1".padEnd(100, "0"),
  });
});

it.each([
  ["double", { v: "x1" }, /U has more than/],
  ["blankets", { v: "x1" }, /relevant minterms/],
  ["search", { size: 9 }, /bound sets/],
])("%s refuses what it would have to list", (verb, options, cause) => {
  const f = widePla("fd", { inputs: 60, rows: 10, literals: 4, reach: 8 });
  expect(problemOf(() => runOn(verb, f, options))).toMatchObject({
    kind: "limit",
    message: expect.stringMatching(cause),
  });
});
