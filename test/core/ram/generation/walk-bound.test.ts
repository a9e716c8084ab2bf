import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { gradingOptions, settingsOf } from "../../../../core/ram/analyses/options.ts";
import { Grader } from "../../../../core/ram/engine/grader.ts";
import { InstanceList } from "../../../../core/ram/engine/instances.ts";
import { Budget } from "../../../../core/ram/engine/settings.ts";
import { ESCAPES } from "../../../../core/ram/engine/tree.ts";
import { family } from "../../../../core/ram/faults/families.ts";
import { findLibrary, libraryText } from "../../../../core/ram/faults/libraries.ts";
import { readFaults } from "../../../../core/ram/faults/reader.ts";
import { automatonOf, demandsOf } from "../../../../core/ram/generation/demands.ts";
import { ExactSearch } from "../../../../core/ram/generation/exact.ts";
import { Lanes } from "../../../../core/ram/generation/lanes.ts";
import { Simulator } from "../../../../core/ram/generation/simulator.ts";
import { walkBound } from "../../../../core/ram/generation/walk-bound.ts";
import { lengthOf } from "../../../../core/ram/march/measure.ts";
import { compileTest } from "../../../../core/ram/march/program.ts";
import { readMarchTest } from "../../../../core/ram/march/reader.ts";
import { executeHere } from "../../../support/analyse.ts";
import { faultList, semantics, smallFault } from "../engine/arbitraries.ts";

const settingsFor = (options) => settingsOf(gradingOptions.parse(options));
const parseFaults = (text) => readFaults({ name: "faults", text }, () => {});
const budget = () => new Budget(1e6, () => {});

const ODD = ["<0w1;x/~/->", "<1w0;x/0/->", "<x;1r1/~/1>", "<xw1/0/->", "<0;1T/0/->", "<0;0;0w1/0/->"];
const primitivesOf = (count) => [1, 2].flatMap((cells) => family(cells, count).map(({ text }) => text));
const lists = [[1], [2], [3], [1, 2, 3]].map((counts) =>
  parseFaults([...counts.flatMap(primitivesOf), ...ODD].join("\n")),
);

/** The hardest list for a test is all that it detects. */
function detectedBy(text, faults, settings) {
  const program = compileTest(
    readMarchTest({ name: "test", text }, () => {}),
    ["0"],
  );
  const grader = new Grader(program, settings, budget());
  const detected = [...new InstanceList(faults, settings)].filter(
    ({ fault, placement }) => grader.detectingElement(fault, placement) !== ESCAPES,
  );
  return { detected, length: lengthOf(program) };
}

const operations = fc.array(fc.constantFrom("r", "r", "w", "wc"), { minLength: 1, maxLength: 6 });
const element = fc
  .tuple(fc.constantFrom("up(", "down(", "del up(", "any("), operations)
  .map(([way, some]) => `${way}${some})`);
const tests = fc
  .tuple(
    fc.constantFrom("up(w0)", "down(w1)", "up(w1,w1)", "down(w0,r0,w1)"),
    fc.array(element, { minLength: 1, maxLength: 5 }),
  )
  .map(([first, rest]) => [first, ...rest].join(" "));
const memories = fc.constantFrom({}, {}, { rows: 1, cols: 2 }, { rows: 2, cols: 2 });

/** How often each demand counts in the two walks of some elements, each a direction and its operations. */
function countsOf(elements, demands, init) {
  const automaton = automatonOf(demands, init, Infinity);
  const counts = demands.map(() => 0);
  for (const earlierSide of ["up", "down"]) {
    let [state, held, neighbours] = [0, init ?? 0, undefined];
    elements.forEach(([way, own], index) => {
      const written = own.findLast((operation) => operation !== "r");
      const after = written ? Number(written[1]) : held;
      const side = way === earlierSide ? after : held;
      const { flipped, restored } = automaton[state].resumed;
      if (index > 0) state = side === neighbours || own[0] === "r" ? flipped : restored;
      const isVictimRead = (way === earlierSide ? elements[index + 1]?.[1] : own)?.[0] === "r";
      for (const operation of own) {
        const { to, met } = automaton[state].moves[["w0", "w1", "r"].indexOf(operation)];
        for (const demand of met)
          counts[demand] += Number(isVictimRead || demands[demand].role !== "aggressor");
        state = to;
      }
      [held, neighbours] = [after, side];
    });
  }
  return counts;
}

describe("the bound by walks", { timeout: 120_000 }, () => {
  it("counts every instance that the coverage engine finds a test to detect", () => {
    const way = fc.constantFrom("up", "down");
    const visit = fc.array(fc.constantFrom("r", "w0", "w1"), { minLength: 1, maxLength: 4 });
    const first = fc.tuple(way, fc.constantFrom(["w0"], ["w1"], ["w1", "w1"]));
    const rest = fc.array(fc.tuple(way, visit), { minLength: 2, maxLength: 6 });
    const init = fc.constantFrom("any", "0", "1");
    let exact = 0;
    fc.assert(
      fc.property(first, rest, fc.constantFrom(...lists.slice(0, 2)), init, (one, others, faults, init) => {
        const [elements, settings] = [[one, ...others], settingsFor({ init })];
        const text = elements.map(([order, own]) => `${order}(${own})`).join(" ");
        const demands = demandsOf(detectedBy(text, faults, settings).detected);
        const counts = countsOf(elements, demands, settings.init);
        expect(demands.filter(({ quota }, index) => counts[index] < quota)).toEqual([]);
        exact += demands.filter(({ quota }, index) => counts[index] === quota).length;
      }),
      { seed: 2006, numRuns: 1000 },
    );
    expect(exact).toBeGreaterThan(1000);
  });

  it("is no more than the length of any test, for the instances that the test detects", () => {
    let tight = 0;
    fc.assert(
      fc.property(tests, fc.constantFrom(...lists), semantics, memories, (test, faults, chosen, memory) => {
        const settings = settingsFor({ ...chosen, ...memory });
        const { detected, length } = detectedBy(test, faults, settings);
        const bound = walkBound(detected, settings);
        expect(bound).toBeLessThanOrEqual(length);
        tight += Number(bound >= length - 1);
      }),
      { seed: 2006, numRuns: 200 },
    );
    expect(tight).toBeGreaterThan(10);
  });

  it("is no more than the exact optimum of a small list", () => {
    let tight = 0;
    fc.assert(
      fc.property(faultList(smallFault, 4), semantics, (faults, chosen) => {
        const settings = settingsFor(chosen);
        const instances = [...new InstanceList(parseFaults(faults), settings)];
        const targets = instances.map((instance) => ({ ...instance, inverted: 0 }));
        const search = new ExactSearch(new Simulator(new Lanes(settings, budget()), targets, false), true);
        search.advance(Infinity, 8, () => {});
        fc.pre(search.shortest !== undefined);
        const bound = walkBound(instances, settings);
        expect(bound).toBeLessThanOrEqual(search.lowerBound);
        tight += Number(bound === search.lowerBound);
      }),
      { seed: 2006, numRuns: 60 },
    );
    expect(tight).toBeGreaterThan(3);
  });

  it.each([
    ["dynamic", 69, 70],
    ["dynamic-3op", 229, 230],
    ["dynamic-4op", 725, 754],
  ])("of %s lies between %in and the %in of a known test", (name, least, known) => {
    const settings = settingsFor({});
    const instances = new InstanceList(parseFaults(libraryText(findLibrary(name))), settings);
    const bound = walkBound([...instances], settings);
    expect(bound).toBeGreaterThanOrEqual(least);
    expect(bound).toBeLessThanOrEqual(known);
  });

  it.each([
    ["static", 18],
    ["dynamic-raw", 22],
  ])("ends the search for %s with a proof of %in", (faults, length) => {
    const { result } = executeHere("ram generate", { faults }, { timeLimit: 600 });
    expect(result).toMatchObject({ length, lowerBound: length, optimal: true });
  });

  it("leaves the count of sequences where they may span elements", () => {
    const { result } = executeHere(
      "ram generate",
      { faults: "dynamic" },
      { backToBack: "cell", stopAt: 100 },
    );
    expect(result.lowerBound).toBe(37);
  });
});
