/** The exact method and `search` against brute force. */
import { expect, it } from "vitest";
import { cancelledError, timeLimitError } from "../../../core/analysis/errors.ts";
import { counterOf, diagramCounter } from "../../../core/decompose/exact/counting.ts";
import { Effort } from "../../../core/decompose/exact/effort.ts";
import { relationOf } from "../../../core/decompose/function/building.ts";
import { readFunction } from "../../../core/decompose/function/read.ts";
import { splitAround } from "../../../core/decompose/function/split.ts";
import { both, chance, covering, pick, several, someOf } from "../protocol/trials.ts";
import { randomFunction, randomSplit, runOn, signalsOf, splitOptions, textOf } from "./random-functions.ts";
import { chosenOf, entriesBy, fewestClasses, frontOf, wiresOf } from "./reference-exact.ts";
import {
  assignmentsOf,
  freeEntry,
  isPossible,
  namesOf,
  partOf,
  radixOf,
  spellEntry,
  upTo,
  widthOf,
} from "./reference-function.ts";

const keyOf = (minterm, set) => partOf(minterm, set).join("");
const countOf = (f, set) => assignmentsOf(partOf(f.inputs, set)).length;
const overlaps = ({ u, v }) => u.some((input) => v.includes(input));
const spelt = (f, entries) =>
  Object.fromEntries([...entries].map(([key, entry]) => [key, spellEntry(f.outputs, entry)]));
const subsetsOf = (items, size) =>
  size === 0
    ? [[]]
    : items.flatMap((item, index) =>
        subsetsOf(items.slice(index + 1), size - 1).map((rest) => [item, ...rest]),
      );

function expectSingle(f, { u, v }, { g, h, classes, verified }) {
  const entries = entriesBy(f, (minterm) => `${keyOf(minterm, u)} ${g[keyOf(minterm, v)]}`);
  expect([verified, [...entries.values()].every(isPossible)]).toEqual([true, true]);
  expect(h).toEqual(spelt(f, entries));
  expect(upTo(classes)).toEqual(expect.arrayContaining(Object.values(g)));
}

function expectDouble(f, { u, v }, { g1, g2, h, hPrime, hPrimeRows, classes, verified }) {
  const classesAt = (minterm) => [g1[keyOf(minterm, u)], g2[keyOf(minterm, v)]];
  const entries = entriesBy(f, (minterm) => classesAt(minterm).join());
  const entryAt = (pair) => spellEntry(f.outputs, entries.get(pair.join()) ?? freeEntry(f));
  expect([verified, [...entries.values()].every(isPossible)]).toEqual([true, true]);
  expect(h).toEqual(
    upTo(classes[0]).map((line) => upTo(classes[1]).map((column) => entryAt([line, column]))),
  );
  const pairs = [...entriesBy(f, (minterm) => `${keyOf(minterm, u)} ${classesAt(minterm)[1]}`).keys()];
  const wanted = pairs.map((key) => [key, h[g1[key.split(" ")[0]]][key.split(" ")[1]]]);
  expect([hPrime, hPrimeRows]).toEqual([Object.fromEntries(wanted), pairs.length]);
}

it("single has the fewest classes, and its g and h realize the function", () => {
  covering(300, both("overlaps", "isDecomposition", "isBinary"), (random, note, show) => {
    const f = randomFunction(random, 1 + random.below(5));
    const [split, radix] = [randomSplit(random, f), chance(random, 20) ? 2 + random.below(3) : undefined];
    if (countOf(f, split.v) > 12) return;
    show(textOf(f), JSON.stringify(split));
    const { result } = runOn("single", f, { ...splitOptions(f, split), radix });
    const classes = fewestClasses(f, split);
    const gOutputs = widthOf(classes, radix ?? radixOf(f));
    const hInputs = split.u.length + gOutputs;
    const isDecomposition = Math.max(hInputs, split.v.length) < f.inputs.length;
    const [u, v] = [split.u, split.v].map((set) => namesOf(partOf(f.inputs, set)));
    expect(result).toMatchObject({ u, v, classes, gOutputs, hInputs, isDecomposition, optimal: true });
    expectSingle(f, split, result);
    note({ overlaps: overlaps(split), isDecomposition, isBinary: radixOf(f) === 2 });
  });
});

it("three columns that fit in pairs, but not together, need two classes", () => {
  const rows = [
    [0, 1],
    [1, 2],
    [0, 2],
  ].map((set, value) => ({ inputs: [[value], [0]], outputs: [set] }));
  const f = { inputs: signalsOf("x", [3, 2]), outputs: signalsOf("y", [3]), rows };
  for (const method of ["exact", "table"])
    expect(runOn("single", f, { v: "x1", method }).result.classes).toBe(2);
});

/** One binary output of two inputs, known at some of the minterms. */
function sparseTable(random, domains, percent) {
  const inputs = signalsOf("x", domains);
  const rows = someOf(random, assignmentsOf(inputs), percent).map((minterm) => ({
    inputs: minterm.map((value) => [value]),
    outputs: [[random.below(2)]],
  }));
  return { inputs, outputs: signalsOf("y", [2]), rows };
}

it("double has the whole front, builds its best pair, and its tables realize the function", () => {
  covering(300, both("overlaps", "hasChoice"), (random, note, show) => {
    const isSparse = chance(random, 40);
    const f = isSparse ? sparseTable(random, [6, 7], 45) : randomFunction(random, 2 + random.below(3));
    const split = isSparse ? { u: [0], v: [1] } : randomSplit(random, f);
    if (countOf(f, split.u) > 6 || countOf(f, split.v) > 9) return;
    show(textOf(f), JSON.stringify(split));
    const radix = isSparse ? 2 : radixOf(f);
    const [{ result }, front] = [runOn("double", f, { ...splitOptions(f, split), radix }), frontOf(f, split)];
    const classes = chosenOf(front, radix);
    const hInputs = wiresOf(classes, radix);
    const isDecomposition = Math.max(hInputs, split.u.length, split.v.length) < f.inputs.length;
    expect(result).toMatchObject({ front, classes, hInputs, isDecomposition, optimal: true });
    expectDouble(f, split, result);
    note({ overlaps: overlaps(split), hasChoice: front.length > 1 });
  });
});

it("single is exact where first fit is not", () => {
  covering(60, both("beatsFirstFit"), (random, note) => {
    const [f, split] = [sparseTable(random, [10, 10], 35), { u: [0], v: [1] }];
    const [exact, table] = ["exact", "table"].map((method) => runOn("single", f, { v: "x2", method }).result);
    expect(exact.classes).toBe(fewestClasses(f, split));
    note({ beatsFirstFit: exact.classes < table.classes });
  });
});

it("single is exact where sets of values must meet all together", () => {
  covering(60, [], (random) => {
    const f = { ...sparseTable(random, [4, 10], 60), outputs: signalsOf("y", [3]) };
    for (const row of f.rows) row.outputs = [upTo(3).toSpliced(random.below(3), 1)];
    expect(runOn("single", f, { v: "x2" }).result.classes).toBe(fewestClasses(f, { u: [0], v: [1] }));
  });
});

/** Each value of x2 conflicts with its two neighbours, so no clique shows that three classes are needed. */
function fiveCycle() {
  const rows = upTo(5).flatMap((line) =>
    [0, 1].map((value) => ({ inputs: [[line], [(line + value) % 5]], outputs: [[value]] })),
  );
  return { inputs: signalsOf("x", [5, 5]), outputs: signalsOf("y", [2]), rows };
}

it("at --max-states the best so far is built, with a lower bound and a limit", () => {
  const [f, split] = [fiveCycle(), { u: [0], v: [1] }];
  const [single, double] = ["single", "double"].map((verb) => runOn(verb, f, { v: "x2", maxStates: 1 }));
  for (const { result, limit } of [single, double, runOn("search", f, { size: 1, maxStates: 1 })])
    expect([result.optimal, limit.kind, limit.hint]).toEqual([
      false,
      "limit",
      expect.stringContaining("--max-states"),
    ]);
  expectSingle(f, split, single.result);
  expectDouble(f, split, double.result);
  expect(single.result.lowerBound).toBeLessThanOrEqual(fewestClasses(f, split));
  expect(single.result.lowerBound).toBeLessThan(single.result.classes);
});

it("past its limit, a search lets the result be built, but can still be cancelled", () => {
  let interruption = timeLimitError(1);
  const tick = () => {
    throw interruption;
  };
  const effort = new Effort({ states: 1, tick });
  expect(effort.attempt(() => effort.spend(2))).toBe(false);
  expect(() => effort.budget.tick(0, 0)).not.toThrow();
  interruption = cancelledError();
  expect(() => effort.budget.tick(0, 0)).toThrow(/cancelled/);
});

/** Its first inputs can be exchanged, since it reads only their sum. */
function symmetricFunction(random, count) {
  const [inputs, summed, characters] = [
    signalsOf(
      "x",
      several(count, () => 2),
    ),
    2 + random.below(count - 1),
    {},
  ];
  const rows = assignmentsOf(inputs).map((minterm) => ({
    inputs: minterm.map((value) => [value]),
    characters: (characters[[...minterm.slice(0, summed).sort(), ...minterm.slice(summed)]] ??= pick(
      random,
      "0011-",
    )),
  }));
  return { type: "fr", inputs, outputs: signalsOf("y", [2]), rows };
}

it("search agrees with solving each bound set by itself", () => {
  covering(120, [...both("double", "decomposes"), "shared 0", "shared 1"], (random, note, show) => {
    const double = chance(random, 35);
    const count = double ? 3 + random.below(2) : 3 + random.below(3);
    const f = chance(random, 30) ? symmetricFunction(random, count) : randomFunction(random, count);
    const [size, shared, radix] = [1 + random.below(3), random.below(2), radixOf(f)];
    const splits = subsetsOf(upTo(count), size).flatMap((v) =>
      subsetsOf(v, shared).map((own) => ({
        v,
        own,
        u: upTo(count).filter((input) => own.includes(input) || !v.includes(input)),
      })),
    );
    if (splits.some(({ u, v }) => countOf(f, v) > 12 || (double && countOf(f, u) > 6))) return;
    show(textOf(f), JSON.stringify({ size, shared, double }));
    const solved = splits.map((split) => {
      const score = double ? wiresOf(chosenOf(frontOf(f, split), radix), radix) : fewestClasses(f, split);
      const widest = double ? Math.max(score, split.u.length) : split.u.length + widthOf(score, radix);
      const [v, own] = [split.v, split.own].map((set) => namesOf(partOf(f.inputs, set)));
      return { set: { v, shared: own }, score, decomposes: Math.max(widest, size) < count };
    });
    const [least, histogram] = [Math.min(...solved.map(({ score }) => score)), {}];
    for (const { score } of solved) histogram[score] = (histogram[score] ?? 0) + 1;
    const { result } = runOn("search", f, { size, shared, double });
    expect(result.histogram).toEqual(histogram);
    expect(result).toMatchObject({
      candidates: splits.length,
      [double ? "minHInputs" : "minClasses"]: least,
      best: solved.filter(({ score }) => score === least).map(({ set }) => set),
      decomposable: solved.filter(({ decomposes }) => decomposes).length,
      optimal: true,
    });
    note({ double, shared, decomposes: result.decomposable > 0 });
  });
});

it("packed truth tables and diagrams count the same classes", () => {
  const budget = { states: Infinity, bytes: 2 ** 28, steps: Infinity, tick: () => {} };
  covering(60, both("isBinary"), (random, note, show) => {
    const f = randomFunction(random, 2 + random.below(7));
    show(textOf(f));
    const relation = relationOf(
      readFunction({ name: "f", text: textOf(f) }, () => {}),
      budget,
    );
    const counters = [counterOf(relation, 3, budget), diagramCounter(relation, budget)];
    for (const { u, v } of several(6, () => randomSplit(random, f))) {
      const split = splitAround(
        relation,
        v,
        v.filter((input) => u.includes(input)),
      );
      const [packed, onDiagrams] = counters.map((count) => count(split, new Effort(budget)).count);
      expect(packed, JSON.stringify(split)).toBe(onDiagrams);
    }
    note({ isBinary: radixOf(f) === 2 });
  });
});
