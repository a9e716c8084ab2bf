import { expect, test } from "vitest";
import { Random } from "../../../../core/engines/random.ts";
import { randomTable } from "../../../../core/reliability/allocation/random-tables.ts";
import { executeHere, problemOf } from "../../../support/analyse.ts";
import { inSeries, run } from "./support.ts";

const SMALL = "r,cost\n0.8,4\n0.9,1\n0.95,2";
const QUICK = { population: 8, generations: 4, expansions: 30 };

test("the rules give the designs that follow by hand", () => {
  expect(run("allocate", SMALL, { budget: 13, method: "greedy" }).counts).toEqual([2, 3, 1]);
  expect(run("allocate", SMALL, { require: 0.9, method: "greedy" }).counts).toEqual([2, 2, 1]);
  expect(run("allocate", SMALL, { budget: 19, method: "layers" }).counts).toEqual([3, 3, 2]);
  expect(run("allocate", SMALL, { require: 0.9, method: "albert" })).toMatchObject({
    counts: [3, 2, 1],
    albert: { m: 2, level: expect.closeTo(Math.sqrt(0.9 / 0.95), 10) },
    optimum: 12,
    optimal: false,
  });
});

test("Lagrange's real counts spend the budget at equal marginal gains", () => {
  const { realCounts, cost } = run("allocate", SMALL, { budget: 30, method: "lagrange" });
  const [odds, costs] = [[0.8, 0.9, 0.95].map((r) => (1 - r) / r), [4, 1, 2]];
  const gains = realCounts.map(
    (count, index) => (odds[index] ** count * Math.log(odds[index])) / costs[index],
  );
  expect(realCounts.reduce((sum, count, index) => sum + count * costs[index], 0)).toBeCloseTo(30, 9);
  for (const gain of gains) expect(gain / gains[0]).toBeCloseTo(1, 9);
  expect(cost).toBeLessThanOrEqual(30);
});

test("hill climbing with its short queue ends where it does with all designs queued", () => {
  const random = new Random(2);
  for (let round = 0; round < 15; round++) {
    const rows = Array.from({ length: 7 }, () => [(6000 + random.below(3900)) / 1e4, 1 + random.below(30)]);
    const text = ["r,cost", ...rows].join("\n");
    const options = {
      budgetFactor: 3,
      maxCount: 6,
      expansions: 1 + random.below(6),
      levels: 1 + random.below(3),
    };
    const { counts: start, budget } = run("allocate", text, { ...options, method: "lagrange" });
    const seen = new Map();
    const queue = [];
    const add = (counts, depth) => {
      const cost = counts.reduce((sum, count, index) => sum + count * rows[index][1], 0);
      if (seen.has(counts.join()) || cost > budget || counts.some((count) => count < 1 || count > 6)) return;
      seen.set(counts.join(), inSeries(counts.map((count, index) => (1 - rows[index][0]) ** count)));
      if (depth < options.levels) queue.push({ counts, depth, risk: seen.get(counts.join()) });
    };
    const moved = (counts, up, down) =>
      counts.map((count, index) => count + (index === up) - (index === down));
    for (const down of [-1, ...rows.keys()]) add(moved(start, -1, down), 0);
    add(
      start.map((count) => Math.max(1, count - 1)),
      0,
    );
    for (let left = options.expansions; left > 0 && queue.length > 0; left--) {
      const { counts, depth } = queue.sort((one, other) => other.risk - one.risk).pop();
      for (const up of rows.keys())
        for (const down of [-1, ...rows.keys()]) add(moved(counts, up, down), depth + 1);
    }
    expect(run("allocate", text, { ...options, method: "phc" }).unreliability).toBeCloseTo(
      Math.min(...seen.values()),
      13,
    );
  }
});

test.each(["greedy", "layers", "phc", "sea", "relive"])(
  "%s keeps the budget, never worsens, and is scored truly",
  (method) => {
    for (let instance = 0; instance < 4; instance++) {
      const text = randomTable(1 + 4 * instance, 3, instance);
      const options = { ...QUICK, budgetFactor: 3, method, repair: instance % 2 ? "costliest" : "random" };
      const [found, best, refined] = [{}, { method: "exact" }, { refine: true }].map((more) =>
        run("allocate", text, { ...options, ...more }),
      );
      expect(found.cost).toBeLessThanOrEqual(found.budget);
      expect(found.optimum).toBe(best.reliability);
      expect(found.optimal).toBe(found.reliability >= best.reliability - 1e-14);
      expect(found.reliability).toBe(run("evaluate", text, { counts: found.counts.join() }).reliability);
      expect(found.history).toEqual(found.history.toSorted((one, other) => one - other));
      expect(refined.reliability).toBeGreaterThanOrEqual(found.reliability - 1e-14);
    }
  },
);

test.each(["sea", "relive"])("%s follows its seed, and improves towards a requirement", (method) => {
  const options = { population: 8, generations: method === "sea" ? 60 : 3, require: 0.97, method };
  const [one, again, other] = [1, 1, 2].map((seed) =>
    run("allocate", randomTable(30, 1, 0), { ...options, seed }),
  );
  expect(again).toEqual(one);
  expect(other.history).not.toEqual(one.history);
  expect(one.reliability).toBeGreaterThanOrEqual(0.97);
  expect(one.cost).toBeGreaterThanOrEqual(one.optimum);
  expect(one.history.at(-1)).toBeLessThan(one.history[0]);
});

test.each([
  [SMALL, { method: "albert", budget: 20 }, /required reliability/],
  [SMALL, { method: "phc", require: 0.9 }, /works to a budget/],
  [SMALL, { method: "sea", budget: 20, limit: "cost=9" }, /one row/],
  ["r,cost,kind\n0.9,1,cold", { method: "lagrange", budget: 5 }, /does not fit/],
  [SMALL, { budget: 20, compare: "annealing" }, /"annealing" is not one of/],
  [SMALL, { budget: 20, limit: "mass=3" }, /no column "mass"/],
  [SMALL, {}, /Give a budget/],
])("a request that does not fit is refused: %#", (text, options, message) => {
  expect(problemOf(() => run("allocate", text, options))).toMatchObject({
    kind: "input",
    message: expect.stringMatching(message),
  });
});

test.each(["reliability", "cost"])("a study of %s gives the means of its saved problems", (direction) => {
  const options = { subsystems: 8, instances: 3, methods: "greedy,exact", direction };
  const { result, outputs } = executeHere("reliability study", {}, options, {}, { save: "problems" });
  const scores = [...outputs.save.values()].map(
    (text) => run("allocate", text, { budgetFactor: 3 })[direction === "cost" ? "cost" : "efficiency"],
  );
  expect(result.methods[1]).toMatchObject({
    method: "exact",
    optimalCount: 3,
    relativeMean: 100,
    mean: expect.closeTo((scores[0] + scores[1] + scores[2]) / 3, 9),
  });
  expect(Math.sign(result.methods[0].relativeMean - 100)).toBe(direction === "cost" ? 1 : -1);
});
