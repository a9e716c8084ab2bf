import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { gradingOptions, settingsOf } from "../../../../core/ram/analyses/options.ts";
import { InstanceList, instanceId } from "../../../../core/ram/engine/instances.ts";
import { Budget } from "../../../../core/ram/engine/settings.ts";
import { readFaults } from "../../../../core/ram/faults/reader.ts";
import { Lanes } from "../../../../core/ram/generation/lanes.ts";
import { Simulator } from "../../../../core/ram/generation/simulator.ts";
import { sketchOf } from "../../../../core/ram/generation/steps.ts";
import { compileTest } from "../../../../core/ram/march/program.ts";
import { readMarchTest } from "../../../../core/ram/march/reader.ts";
import { coverage, executeHere, problemOf } from "../../../support/analyse.ts";
import { faultList, largeFault, marchTest, semantics, smallFault } from "../engine/arbitraries.ts";
import { everyRun, isAlwaysDetected, positionsById, tuples } from "../engine/plain-simulator.ts";

const PATIENCE = 120_000;
const parseTest = (text) => readMarchTest({ name: "test", text }, () => {});
const parseFaults = (text) => readFaults({ name: "faults", text }, () => {});
const generate = (faults, options, inputs) =>
  executeHere("ram generate", { faults, ...inputs }, { fromScratch: true, timeLimit: 100, ...options });

describe("the search's simulator misses what the coverage engine misses", () => {
  function agreesOn(patterns, fault, settings) {
    const seen = { missed: 0, detected: 0 };
    fc.assert(
      fc.property(marchTest({ patterns }), faultList(fault, 8), settings, (written, faults, chosen) => {
        const test = written.replaceAll("any", "up");
        const sketch = sketchOf(compileTest(parseTest(test), ["0"]));
        fc.pre(sketch !== undefined);
        const own = settingsOf(gradingOptions.parse(chosen));
        const targets = [...new InstanceList(parseFaults(faults), own)].map((one) => ({
          ...one,
          inverted: 0,
        }));
        const simulator = new Simulator(new Lanes(own, new Budget(1e6, () => {})), targets, patterns);
        const { undetected, detected } = coverage(test, faults, { ...chosen, witnesses: 0 });
        expect(simulator.missed(sketch).map(instanceId).sort()).toEqual(undetected.toSorted());
        expect(simulator.misses(sketch) > 0).toBe(undetected.length > 0);
        seen.missed += undetected.length;
        seen.detected += detected;
      }),
      { seed: 2006, numRuns: 120 },
    );
    expect(Math.min(seen.missed, seen.detected)).toBeGreaterThan(100);
  }
  const anyFault = fc.oneof(smallFault, largeFault);

  it("on solid data", () => agreesOn(false, anyFault, semantics));

  it("on tiles, for faults that cannot see their neighbours' reads or the array's ends", () =>
    agreesOn(
      true,
      anyFault.filter((text) => text !== "sof"),
      semantics.filter(({ backToBack }) => backToBack !== "time"),
    ));
});

/** Every test of ⇑ and ⇓ elements on solid data with so many operations. */
function testsOfLength(length) {
  const joints = tuples([",", ") up(", ") down("], length - 1);
  return tuples(["r", "w0", "w1"], length)
    .filter(([first]) => first !== "r")
    .flatMap(([first, ...rest]) =>
      ["up", "down"].flatMap((order) =>
        joints.map((between) => `${order}(${first}${rest.map((op, index) => between[index] + op).join("")})`),
      ),
    );
}

describe("bounds", { timeout: PATIENCE }, () => {
  const LONGEST = 4;
  const memory = { rows: 1, cols: 2, width: 1, backgrounds: ["0"], any: "both", backToBack: "element" };
  const shortTests = [1, 2, 3, 4].flatMap((length) =>
    testsOfLength(length).map((text) => ({ length, runs: everyRun(parseTest(text), memory) })),
  );

  it("agree with trying every short test on a plain simulator", () => {
    const lengths = new Set();
    const fault = smallFault.filter((text) => !/T|@|sof/.test(text));
    fc.assert(
      fc.property(faultList(fault, 2), fc.constantFrom("any", "0"), (faults, init) => {
        const instances = parseFaults(faults).flatMap((one) => [...positionsById(one, memory)]);
        const detects = ({ runs }, positions) =>
          positions.every((position) => isAlwaysDetected(runs, position, { ...memory, init }));
        const shortest = shortTests.find((test) => instances.every(([, own]) => detects(test, own)))?.length;
        const { result } = generate(faults, { rows: 1, cols: 2, init, timeLimit: shortest ? 100 : 0.3 });
        lengths.add(shortest);
        if (shortest) expect(result).toMatchObject({ length: shortest, optimal: true, coverage: 100 });
        else if (result.coverage === 100) expect(result.length).toBeGreaterThan(LONGEST);
        if (result.coverage === 100) expect(result.lowerBound).toBeLessThanOrEqual(result.length);
        for (const [id, own] of instances)
          if (result.undetectable.includes(id))
            expect(shortTests.some((test) => detects(test, own))).toBe(false);
      }),
      { seed: 2006, numRuns: 50 },
    );
    expect(lengths.size).toBeGreaterThanOrEqual(3);
  });

  it.each([
    ["saf", 4],
    ["saf,tf", 5],
    ["saf,af", 5],
    ["cfin", 5],
    ["saf,tf,af", 6],
    ["static1", 9],
    ["classic", 10],
  ])("prove the shortest test of %s to be %in", (faults, length) => {
    expect(generate(faults).result).toMatchObject({
      length,
      lowerBound: length,
      optimal: true,
      coverage: 100,
    });
  });
});

describe("ram generate", { timeout: PATIENCE }, () => {
  it.each([
    ["static", 18],
    ["dynamic-raw", 22],
    ["dynamic", 70],
    ["3cf", 29],
  ])(
    "reaches the best published length of %s without the catalogue, the same way each time",
    (faults, stopAt) => {
      const [{ result }, again] = [generate(faults, { stopAt }), generate(faults, { stopAt })];
      expect(result.length).toBeLessThanOrEqual(stopAt);
      expect(coverage(result.test, faults, { witnesses: 0 })).toMatchObject({
        coverage: 100,
        length: result.length,
      });
      expect(again.result.test).toBe(result.test);
    },
  );

  it.each([
    ["retention", "drf,saf", {}, /del/],
    ["two adjacent cells", "<0T;1/0/-> @ a/v", {}, /bg|set|fill/],
    ["couplings within a word", "cfst", { width: 4 }, /w0101|w1010/],
  ])("gives %s what it needs", (_, faults, options, needed) => {
    const { result } = generate(faults, { ...options, stopAt: 100 });
    expect(result.test).toMatch(needed);
    expect(coverage(result.test, faults, options).coverage).toBe(100);
  });

  it("keeps the test that it extends", () => {
    const { result } = generate("classic", { stopAt: 14 }, { extend: "mats+" });
    expect(result.test).toMatch(/^\{⇕\(w0\); ⇑\(r0,w1\); ⇓\(r1,w0\);/);
    expect(result.coverage).toBe(100);
    expect(problemOf(() => generate("classic", { maxLength: 4 }, { extend: "mats+" })).kind).toBe("input");
  });

  it("stays within --max-length, and ends at a limit with what that detects", () => {
    const { result, limit } = generate("static", { maxLength: 8, timeLimit: 1 });
    expect(result.length).toBeLessThanOrEqual(8);
    expect(result.detected).toBe(coverage(result.test, "static").detected);
    expect([result.optimal, limit.kind]).toEqual([false, "limit"]);
  });

  it("shares --max-length among word backgrounds by need", () => {
    const maxLength = 60;
    expect(generate("static", { width: 8, maxLength, stopAt: maxLength }).result.coverage).toBe(100);
    const { result } = generate("classic", { width: 8, maxLength: 5, timeLimit: 0.5, fromScratch: false });
    expect([result.length <= 5, result.detected > 0, result.undetectable]).toEqual([true, true, []]);
    expect(
      problemOf(() => generate("saf", { width: 8, wordBackgrounds: "standard", maxLength: 2 })).kind,
    ).toBe("input");
  });

  it("falls back on the catalogue when there is no time to search", () => {
    expect(generate("static", { fromScratch: false, timeLimit: 1e-6 }).result.coverage).toBe(100);
  });

  it("names what no test can detect, and covers the rest", () => {
    const { result } = generate("hidden: <0;1;0w1/0/->(i,j,k) @ (i,j,k)\nplain: <0w1/0/->\n");
    expect(result).toMatchObject({ total: 2, detected: 1, undetectable: ["hidden @ i<j<k"], optimal: false });
  });
});
