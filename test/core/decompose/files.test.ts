/** The written BLIF and tables, read by plain readers and by ABC. */
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { executeHere, problemOf } from "../../support/analyse.ts";
import { scratchFolder } from "../../support/folder.ts";
import { both, chance, covering, pick, several, shuffled } from "../protocol/trials.ts";
import {
  randomFunction,
  randomPla,
  randomSplit,
  runOn,
  signalsOf,
  splitOptions,
  textOf,
} from "./random-functions.ts";
import { evaluate, figuresOf, readNetwork, readTable } from "./reference-files.ts";
import { assignmentsOf, entryAt, mistakesOf, namesOf, radixOf } from "./reference-function.ts";

const WRITTEN = { blif: "f.blif", tables: "tables" };
const hasAbc = spawnSync("berkeley-abc", ["-c", "quit"]).status === 0;

function expectRealized(f, blif) {
  const network = readNetwork(blif);
  expect([network.inputs, network.outputs]).toEqual([namesOf(f.inputs), namesOf(f.outputs)]);
  expect(mistakesOf(f, (minterm) => evaluate(network, minterm))).toEqual([]);
}

/** Each block takes any value that its table allows. */
function throughTables(random, f, blocks, minterm) {
  const values = new Map(namesOf(f.inputs).map((name, input) => [name, minterm[input]])).set("unused", 0);
  for (const block of blocks)
    entryAt(
      block,
      block.inputs.map(({ name }) => values.get(name)),
    ).forEach((set, output) => values.set(block.outputs[output].name, pick(random, set)));
  return f.outputs.map(({ name }) => values.get(name));
}

it("the BLIF and the tables realize the function, also after further steps", () => {
  covering(150, both("isBinary", "goesOn"), (random, note, show) => {
    const f = randomFunction(random, 1 + random.below(5));
    const options = {
      ...splitOptions(f, randomSplit(random, f)),
      method: pick(random, ["exact", "table"]),
      radix: chance(random, 20) ? 2 + random.below(2) : undefined,
      maxStates: 100_000,
    };
    const [verb, steps] = [pick(random, ["single", "double"]), []];
    for (let left = random.below(3); left >= 0; left--) {
      show(textOf(f), verb, JSON.stringify(options), steps.join(";"));
      const { result, outputs } = runOn(verb, f, { ...options, then: steps.join(";") }, WRITTEN);
      expect(result.verified).toBe(true);
      expectRealized(f, outputs.blif);
      const blocks = [...outputs.tables.values()].map(readTable);
      expect(mistakesOf(f, (minterm) => throughTables(random, f, blocks, minterm))).toEqual([]);
      note({ isBinary: radixOf(f) === 2, goesOn: steps.length > 0 });

      const [name, text] = pick(random, [...outputs.tables]);
      const block = readTable(text);
      const { u, v } = splitOptions(block, randomSplit(random, block));
      const again = executeHere("decompose single", { function: name }, { u, v }, { [name]: text }, WRITTEN);
      expectRealized(block, again.outputs.blif);
      if (v !== "unused") steps.push(`${name.slice(0, -4)}:${v}${u ? `/${u}` : ""}`);
    }
  });
});

it.each([
  ["k:x1", /no block "k"/],
  ["h", /not BLOCK:V/],
  ["h:x1", /--then.*x1/],
])("the step %s is refused", (then, cause) => {
  const f = { type: "f", inputs: signalsOf("x", [2, 2]), outputs: signalsOf("y", [2]), rows: [] };
  expect(problemOf(() => runOn("single", f, { v: "x1", then })).message).toMatch(cause);
});

it("map realizes the function with tables of at most K inputs, and counts them right", () => {
  covering(60, [...[3, 4, 5, 6].map((lut) => `lut ${lut}`), ...both("isDeep")], (random, note, show) => {
    const [f, lut] = [
      randomPla(
        random,
        several(1 + random.below(7), () => 2),
      ),
      3 + random.below(4),
    ];
    show(textOf(f), `K ${lut}`);
    const { result } = runOn("map", f, { lut, effort: "fast" });
    expectRealized(f, result.blif);
    expect(result).toMatchObject({ ...figuresOf(readNetwork(result.blif)), verified: true });
    expect(result.maxFanin).toBeLessThanOrEqual(lut);
    note({ lut, isDeep: result.depth > 1 });
  });
});

/** With constant outputs, outputs that repeat an input or each other, and names like those of the new wires. */
function awkwardFunction(random) {
  const names = shuffled(random, "a[0] b.c 1 g_0 g1_0 g2_0 w1 w2 n<3> $x h x/y a' -q 0".split(" "));
  const [inputs, outputs] = [2 + random.below(4), 7].map((count) =>
    several(count, () => ({ name: names.pop(), domain: 2 })),
  );
  const rows = assignmentsOf(inputs).map((minterm) => {
    const own = random.below(2);
    return {
      inputs: minterm.map((value) => [value]),
      characters: [0, 1, minterm[0], 1 - minterm[1], own, own, 1 - own].join(""),
    };
  });
  return { type: "fd", isNamed: true, inputs, outputs, rows };
}

function awkwardResults(random) {
  const f = awkwardFunction(random);
  const split = splitOptions(f, randomSplit(random, f));
  const runs = Object.entries({ single: split, double: split, map: { lut: 3, effort: "fast" } });
  return [f, runs.map(([verb, options]) => runOn(verb, f, options, { blif: "f.blif" }))];
}

it("awkward outputs and names are written right", () => {
  covering(8, [], (random) => {
    const [f, runs] = awkwardResults(random);
    for (const { result, outputs } of runs) {
      expect(result.verified, outputs.blif).toBe(true);
      expectRealized(f, outputs.blif);
    }
    expect(runs[2].result).toMatchObject(figuresOf(readNetwork(runs[2].result.blif)));
  });
});

it.skipIf(!hasAbc)("ABC finds the BLIF of a fully specified function equivalent to its PLA", () => {
  const cwd = scratchFolder();
  covering(5, [], (random, _, show) => {
    const [f, runs] = awkwardResults(random);
    show(textOf(f), ...runs.map(({ outputs }) => outputs.blif));
    writeFileSync(join(cwd, "f.pla"), `${textOf(f)}.e\n`);
    runs.forEach(({ outputs }, index) => writeFileSync(join(cwd, `${index}.blif`), outputs.blif));
    const script = runs.map((_, index) => `cec -n f.pla ${index}.blif`).join("; ");
    const { stdout } = spawnSync("berkeley-abc", ["-c", script], { cwd, encoding: "utf8" });
    expect(stdout.match(/Networks are equivalent/g), stdout).toHaveLength(runs.length);
  });
});
