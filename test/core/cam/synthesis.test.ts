import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { faultsKind } from "../../../core/cam/faults/documents.ts";
import { FaultSource } from "../../../core/cam/faults/selection.ts";
import { faultsOf as instancesOf } from "../../../core/cam/faults/sites.ts";
import { synth } from "../../../core/cam/analyses/synth.ts";
import { Search } from "../../../core/cam/synthesis/search.ts";
import { shortestTest } from "../../../core/cam/synthesis/shortest.ts";
import { executeHere, resultHere } from "../../support/analyse.ts";
import { plainLength } from "./plain-search.ts";
import { anyLibraries, below, camFor, PATIENCE, prepared, referenceFor, runs, trials } from "./trials.ts";

const BUDGET = { states: Infinity, bytes: 2 ** 28, steps: Infinity, tick() {} };
const ONE_CELL = { words: 1, bits: 1, observe: "hit" };
const search = (faults, options, files) => executeHere("cam synth", { faults }, options, files);

/** With `rounds` of 1 no faults are joined, so all the work is left to the search. */
function lengthWith(rounds, cam, libraries, { init = "any", pcl = "ripple", types } = {}, files = {}) {
  const include = (name) => faultsKind.builtIns.find(name) ?? { name, text: files[name] };
  const selection = new FaultSource(cam, libraries.map(include), pcl, { include, warn() {} }).select(types);
  return (
    shortestTest(cam, instancesOf(selection.types, cam), { init, budget: BUDGET, rounds }).test?.length ??
    null
  );
}

describe("the shortest CAM test", { timeout: PATIENCE }, () => {
  it("has the published 9 operations for one cell, and goes on to coverage", () => {
    const { result } = search("input", ONE_CELL);
    expect(result).toMatchObject({ length: 9, lowerBound: 9, undetectable: ["w-sa1@w0"], verified: true });
    expect(result.perFault).toMatchObject({ "b-sa0@b0": 3, "c-sa1@b0": 2, "w-sa0@w0": 4, "m-sa0@w0": 1 });
    const [{ analysis, inputs, options }] = synth.next(result, {
      inputs: { faults: ["input"] },
      options: { ...ONE_CELL, maxLength: 9 },
    });
    expect(resultHere(analysis, inputs, options)).toMatchObject({ cycles: 9, escapes: ["w-sa1@w0"] });
  });

  it("agrees with plain breadth-first search", () => {
    const sizes = [
      [1, 1],
      [1, 1],
      [2, 1],
      [2, 1],
      [1, 2],
    ];
    const types = fc.array(below(1000), { minLength: 1, maxLength: 4, size: "max" });
    const property = fc.property(
      trials(anyLibraries(3), sizes),
      types,
      fc.constantFrom("any", "any", 0, 1),
      (trial, numbers, init) => {
        const { reference, files, faults: all } = prepared(trial);
        fc.pre(all.length > 0);
        const kept = [...new Set(numbers.map((number) => all[number % all.length].type))];
        const faults = all.filter(({ type }) => kept.includes(type));
        const alone = faults.map((fault) => plainLength(reference.cam, [fault], init, 150));
        fc.pre(!alone.includes(undefined));
        const detectable = faults.filter((_, place) => alone[place] !== null);
        const length = plainLength(reference.cam, detectable, init, 600);
        fc.pre(length !== undefined);

        const options = { ...trial.options, any: undefined, init, types: kept.join() };
        const { result } = search(trial.libraries, options, files);
        expect(
          faults.map(({ id }) => (result.undetectable.includes(id) ? null : result.perFault[id])),
        ).toEqual(alone);
        expect(result).toMatchObject({ length, total: faults.length, verified: length ? true : null });
        expect(lengthWith([1], reference.cam, trial.libraries, options, files)).toBe(length);
        if (!length) return;
        const found = referenceFor({ name: "found", text: result.test }, trial.options);
        expect(found.operations).toHaveLength(length);
        expect(detectable.filter((fault) => found.verdict(fault, init) !== "detected")).toEqual([]);
      },
    );
    fc.assert(property, runs(25));
  });

  // These lengths are those of `plainLength`, which is too slow to find them each time.
  it.each([
    ["input", 2, 1, "hit", 11],
    ["delay", 1, 2, "hit", 10],
    ["cfid", 2, 1, "address", 16],
  ])(
    "finds the same length for %s at %i × %i with faults apart, in small groups and in one",
    (library, words, bits, observe, length) => {
      const cam = camFor({ words, bits, observe, cell: "binary", priority: "low" });
      const lengths = [[1], [1, 2000], [2 ** 21]].map((rounds) => lengthWith(rounds, cam, [library]));
      expect(lengths).toEqual([length, length, length]);
    },
  );

  it("runs dry if two faults need different first moves", () => {
    // The states are detected, power-up, one move from detected, and lost.
    const automata = [
      [2, 3],
      [3, 2],
    ].map((first) => ({ size: 4, moves: 2, next: Int32Array.of(0, 0, ...first, 0, 0, 3, 3) }));
    const [both, one] = [automata, automata.slice(1)].map((own) => new Search(own, [0, 0], BUDGET));
    expect([both.within(2, []), both.hasRunDry()]).toEqual([undefined, true]);
    expect([one.within(1, []), one.hasRunDry(), one.within(2, [])]).toEqual([undefined, false, [1, 0]]);
  });

  it("stops at a limit with what it has proved", () => {
    const short = search("input", { ...ONE_CELL, maxLength: 8 });
    expect(short.result).toMatchObject({
      length: null,
      test: null,
      lowerBound: 9,
      undetectable: ["w-sa1@w0"],
    });
    expect(short.limit.hint).toMatch(/--max-length/);
    expect(search("input", { ...ONE_CELL, maxLength: 9 }).result.length).toBe(9);
    expect(search("input", { words: 2, bits: 2, maxStates: 100 })).toMatchObject({
      result: { length: null },
      limit: { hint: expect.stringMatching(/--max-states/) },
    });
    expect(search("all", { words: 1024, bits: 64 }).limit.message).toMatch(/too large to search/);
  });

  it("needs no operation if nothing can be detected", () => {
    const { result, verdict } = search("detector", ONE_CELL);
    expect(result).toMatchObject({ length: 0, perFault: {}, total: 6 });
    expect(verdict.sentence).toBe("No test detects any of these faults through these outputs.");
  });
});
