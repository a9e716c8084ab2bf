/** Merging and the cheapest subset, against sets and a search of every subset. */
import fc from "fast-check";
import { expect, it } from "vitest";
import { Outcomes } from "../../../core/analysis/outcome-rows.ts";
import { packOutcomes } from "../../../core/analysis/outcomes.ts";
import { cheapestSubset, mergeRuns } from "../../../core/campaign/merge.ts";
import { loadAnalysis } from "../../../core/catalog.ts";
import { range } from "../../../core/engines/combinatorics.ts";

const FAULTS = 24;
const [MISSED, EXCUSED, DETECTED] = [0, 1, 2];
const KINDS = [
  { status: "escapes", detail: "", bad: true },
  { status: "untestable", detail: "", bad: false, excused: true },
  { status: "detected", detail: "", bad: false },
];
const analysis = await loadAnalysis("ram coverage");

const trial = fc.record({
  cost: fc.oneof(
    fc.integer({ min: 1, max: 30 }),
    fc.integer({ min: 1, max: 90 }).map((thirds) => thirds / 3),
  ),
  kinds: fc.array(fc.noBias(fc.constantFrom(MISSED, MISSED, MISSED, EXCUSED, DETECTED, DETECTED)), {
    minLength: FAULTS,
    maxLength: FAULTS,
  }),
});

function sourceOf(trials) {
  return {
    analysis: () => analysis,
    facts: (run) => ({
      analysis: analysis.name,
      options: {},
      inputs: [{ role: "test", name: `t${run}`, hash: `${run}` }],
    }),
    outcomes: (run) =>
      new Outcomes(
        packOutcomes({
          items: range(FAULTS).map((fault) => `f${fault}`),
          groups: range(FAULTS).map((fault) => `g${fault % 3}`),
          kinds: KINDS,
          subjects: [{ name: "", cost: trials[run].cost, kinds: Int32Array.from(trials[run].kinds) }],
        }),
      ),
  };
}

it("gives the union, what only each test detects, a witness for each fault, and a cheapest subset", () => {
  fc.assert(
    fc.property(fc.array(trial, { minLength: 2, maxLength: 10, size: "max" }), (trials) => {
      const [all, source] = [range(trials.length), sourceOf(trials)];
      const detectors = range(FAULTS).map((fault) =>
        all.filter((test) => trials[test].kinds[fault] === DETECTED),
      );
      const merged = mergeRuns(all, source);
      const statusOf = (tests, fault) =>
        tests.length === 1
          ? `only t${tests[0]}`
          : KINDS[Math.max(...trials.map(({ kinds }) => kinds[fault]))].status;
      expect([...merged.outcomes.rows()].map(({ status }) => status)).toEqual(detectors.map(statusOf));
      expect(merged.tests.map(({ only }) => only)).toEqual(
        all.map((test) => detectors.filter((tests) => tests.join() === `${test}`).length),
      );
      merged.witnesses.forEach((test, fault) =>
        expect(trials[test].kinds[fault]).toBe(Math.max(...trials.map(({ kinds }) => kinds[fault]))),
      );

      const covers = (chosen) =>
        detectors.every((tests) => tests.length === 0 || tests.some((test) => chosen.includes(test)));
      const costs = range(2 ** trials.length)
        .map((bits) => all.filter((test) => bits & (1 << test)))
        .filter(covers)
        .map((chosen) => chosen.reduce((sum, test) => sum + trials[test].cost, 0));
      const subset = cheapestSubset(merged, source);
      expect([covers(subset.chosen), subset.optimal]).toEqual([true, true]);
      expect(subset.cost).toBeCloseTo(Math.min(...costs), 4);
    }),
    { seed: 1, numRuns: 300 },
  );
});
