/** The analyses against the plain reference, on random tests and small memories. */
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { findTest } from "../../../core/cam/test/catalogue.ts";
import { resultHere } from "../../support/analyse.ts";
import { LIBRARIES } from "./reference-faults.ts";
import {
  anyLibraries,
  below,
  camFor,
  camfOf,
  OWN,
  PATIENCE,
  prepared,
  referenceFor,
  runs,
  trials,
} from "./trials.ts";

const SMALL = [
  [1, 2],
  [2, 1],
  [2, 2],
  [3, 1],
  [3, 2],
];
const idsOf = (faults) => faults.map(({ id }) => id);
const picks = (most) => fc.array(below(100_000), { minLength: 1, maxLength: most, size: "max" });
const picked = (faults, numbers) => [...new Set(numbers.map((number) => faults[number % faults.length]))];

/** What a read does to a second, always selected word is not defined if a fault also acts on reads. */
const isDefined = (faults) =>
  !(faults.some(({ type }) => type === "w-sa1") && faults.some(({ read }) => read));

function ask(verb, trial, files, { log, ...more } = {}) {
  const inputs = { test: "a.cam", faults: trial.libraries, ...(log && { log }) };
  return resultHere(`cam ${verb}`, inputs, { ...trial.options, ...more }, files);
}

/** A failure shows the test and the options as a user would give them. */
function holds(numRuns, trialsOf, extra, check) {
  const property = fc.property(trialsOf, extra, (trial, more) => {
    const given = prepared(trial);
    fc.pre(given.faults.length > 0 && given.reference.operations.length > 0);
    try {
      check(trial, given, more);
    } catch (error) {
      const own = trial.libraries.includes(OWN) ? camfOf(trial.own) : "";
      error.message += `\n${trial.test}${own}${JSON.stringify([trial.options, trial.libraries])}`;
      throw error;
    }
  });
  fc.assert(property, runs(numRuns));
}

function checkCoverage(trial, { reference, files, faults }, init) {
  const result = ask("coverage", trial, files, { init });
  const verdicts = faults.map((fault) => ({ ...fault, verdict: reference.verdict(fault, init) }));
  expect(result.escapes.toSorted()).toEqual(
    idsOf(verdicts.filter(({ verdict }) => verdict !== "detected")).sort(),
  );
  const byType = {};
  for (const { type, verdict } of verdicts) {
    byType[type] ??= { total: 0, detected: 0, potential: 0 };
    byType[type].total++;
    if (verdict !== "undetected") byType[type][verdict]++;
  }
  expect(result).toMatchObject({ total: faults.length, byType });
}

const withoutIndex = ({ cycle, element, output, expected, actual }) => ({
  cycle,
  element,
  output,
  expected,
  actual,
});

/** The steps and cells of the location procedure, from the reference's runs. */
function located(options, faults, init) {
  const run = (name, param) => {
    const reference = referenceFor(findTest(name), { ...options, param });
    const failures = reference.run(faults, init).failures.map((failure) => {
      const written = reference.operations.slice(0, failure.index).findLast(({ kind }) => kind === "w");
      const operation = reference.operations[failure.index];
      return {
        ...failure,
        word: operation.kind === "r" ? operation.address : written.address,
        column: operation.mask.indexOf(false),
      };
    });
    return { failures, cycles: reference.operations.at(-1).cycle };
  };
  const first = run("mlt1");
  const [cells, steps] = [[], new Set()];
  for (const { output, element, word, column, expected, actual } of first.failures) {
    if (output === "read")
      [...actual]
        .reverse()
        .forEach((digit, bit) => digit !== expected.at(-1 - bit) && cells.push([word, bit]));
    else
      steps.add(
        { 2: `flr0 row=${word}`, 5: `flr1 row=${word}`, 4: `flc0 col=${column}`, 7: `flc1 col=${column}` }[
          element
        ],
      );
  }
  let { cycles } = first;
  for (const step of steps) {
    const second = run(...step.split(" "));
    cells.push(...second.failures.map(({ word, column }) => [word, column]));
    cycles += second.cycles;
  }
  cells.sort((one, other) => one[0] - other[0] || one[1] - other[1]);
  return {
    failingElements: [...new Set(first.failures.map(({ element }) => element))],
    steps: [...steps],
    cells: [...new Set(cells.map(([word, bit]) => `w${word}b${bit}`))],
    cycles,
  };
}

describe("the CAM analyses against the plain reference", { timeout: PATIENCE }, () => {
  const inits = fc.constantFrom("any", "any", "any", 0, 1);
  const fixedInits = fc.constantFrom(0, 1);

  it.each([...Object.keys(LIBRARIES), OWN])("grade %s alike", (library) => {
    const isLarge = ["cfst", "cfid", "spsf", "dpsf", "tcam", "compare"].includes(library);
    const sizes = isLarge
      ? [
          [2, 2],
          [2, 2],
          [3, 2],
          [2, 3],
        ]
      : undefined;
    holds(
      isLarge ? 4 : library === OWN || library === "input" ? 40 : 12,
      trials(fc.constant([library]), sizes),
      inits,
      checkCoverage,
    );
  });

  it("run alike with one fault", () => {
    holds(100, trials(anyLibraries(1)), fc.tuple(picks(1), fixedInits), checkRun);
  });

  it("run alike with several faults", () => {
    holds(80, trials(anyLibraries(3)), fc.tuple(picks(4), fixedInits), checkRun);
  });

  it("run alike with faults that meet in a few cells", () => {
    holds(150, trials(anyLibraries(4), SMALL.slice(0, 3)), fc.tuple(picks(5), fixedInits), checkRun);
  });

  function checkRun(trial, { reference, files, faults }, [numbers, init]) {
    const injected = picked(faults, numbers);
    fc.pre(isDefined(injected));
    const { failures, matchLines, contents, valid } = reference.run(injected, init);
    const fault = idsOf(injected).join(" ");
    expect(ask("run", trial, files, { init, fault, trace: true }), fault).toMatchObject({
      failures: failures.map(withoutIndex),
      passed: failures.length === 0,
      ...{ matchLines, contents, valid },
    });
  }

  it("find the same redundant cycles", () => {
    holds(
      15,
      trials(anyLibraries(1), SMALL.slice(0, 4)),
      inits,
      (trial, { reference, files, faults }, init) => {
        expect(ask("coverage", trial, files, { init, redundant: true }).redundant).toEqual(
          reference.redundantCycles(faults, init),
        );
      },
    );
  });

  it("name the same candidates for a log", () => {
    const extra = fc.tuple(picks(1), fixedInits, inits);
    holds(
      40,
      trials(anyLibraries(2), SMALL),
      extra,
      (trial, { reference, files, faults }, [numbers, actual, init]) => {
        const { failures, seen } = reference.run(picked(faults, numbers), actual);
        // A log cannot say which of two checks of one output in one cycle it means.
        const checked = reference.checks.flatMap((checks, index) =>
          checks.map(([output]) => `${reference.operations[index].cycle} ${output}`),
        );
        fc.pre(
          failures.every(
            ({ cycle, output }) => checked.filter((check) => check === `${cycle} ${output}`).length === 1,
          ),
        );
        const log = failures
          .map(({ cycle, output, actual: value }) => `${cycle} ${output}=${value}\n`)
          .join("");
        const { candidates } = ask(
          "diagnose",
          trial,
          { ...files, "a.log": `# seen\n${log}` },
          { init, log: "a.log" },
        );
        expect(candidates.toSorted(), log).toEqual(idsOf(reference.candidates(faults, seen, init)).sort());
      },
    );
  });

  it("make the same dictionary", () => {
    holds(30, trials(anyLibraries(2), SMALL), fixedInits, (trial, { reference, files, faults }, init) => {
      const sizes = reference.dictionary(faults, init);
      expect(ask("diagnose", trial, files, { init, dictionary: true })).toMatchObject({
        total: faults.length,
        detected: sizes.reduce((sum, size) => sum + size, 0),
        classes: sizes.length,
        unique: sizes.filter((size) => size === 1).length,
        largestClass: Math.max(0, ...sizes),
      });
    });
  });

  it("locate the same cells", () => {
    const libraries = fc.uniqueArray(fc.constantFrom(...Object.keys(LIBRARIES)), {
      minLength: 1,
      maxLength: 3,
    });
    const size = fc.record({ words: fc.integer({ min: 2, max: 5 }), bits: fc.integer({ min: 1, max: 4 }) });
    const property = fc.property(size, libraries, picks(3), fixedInits, (options, names, numbers, init) => {
      const faults = names.flatMap((name) =>
        LIBRARIES[name](camFor({ ...options, valid: "yes", observe: "" })),
      );
      fc.pre(faults.length > 0);
      const injected = picked(faults, numbers);
      fc.pre(isDefined(injected));
      const fault = idsOf(injected).join(" ");
      expect(resultHere("cam diagnose", {}, { ...options, init, fault, locate: true }), fault).toMatchObject(
        located(options, injected, init),
      );
    });
    fc.assert(property, runs(60));
  });
});
