import { expect, test } from "vitest";
import { Random } from "../../../../core/engines/random.ts";
import { randomTable } from "../../../../core/reliability/allocation/random-tables.ts";
import { activeTable, allDesigns, exported, product, ratio, run } from "./support.ts";

const least = (designs, key) => designs.reduce((best, design) => Math.min(best, design[key]), Infinity);

/** Both directions, with their rules for ties. */
function expectBest(random, text, designs, options, inputs = {}) {
  const { cents, weight } = designs[random.below(designs.length)];
  const allowed = designs.filter((design) => !options.limit || design.weight <= weight);
  const given = { ...options, limit: options.limit && `weight=${weight}` };
  const affordable = allowed.filter((design) => design.cents <= cents);
  const risk = least(affordable, "risk");
  const forBudget = run("allocate", text, { ...given, budget: cents / 100 }, inputs);
  expect(forBudget.optimal).toBe(true);
  expect(ratio(forBudget.unreliability, risk), text).toBeCloseTo(1, 9);
  expect(forBudget.cost, text).toBe(
    least(
      affordable.filter((design) => design.risk <= risk * (1 + 1e-14)),
      "cents",
    ) / 100,
  );

  const digits = Math.max(1, Math.round(designs[random.below(designs.length)].risk * 1e13)) + 0.3;
  const meeting = allowed.filter((design) => design.risk <= digits / 1e13);
  const forRequirement = run(
    "allocate",
    text,
    { ...given, require: (1 - digits / 1e13).toFixed(14) },
    inputs,
  );
  expect(forRequirement.feasible, text).toBe(meeting.length > 0);
  if (meeting.length === 0) return;
  const cheapest = least(meeting, "cents");
  expect(forRequirement.cost, text).toBe(cheapest / 100);
  expect(
    ratio(
      forRequirement.unreliability,
      least(
        meeting.filter((design) => design.cents === cheapest),
        "risk",
      ),
    ),
    text,
  ).toBeCloseTo(1, 9);
}

test.each([
  [{}, 120],
  [{ limit: true }, 60],
  [{ mix: true }, 30],
  [{ mix: true, limit: true }, 30],
  [{ method: "ilp" }, 15],
  [{ method: "ilp", limit: true }, 15],
])("%o finds what trying every design finds", (options, rounds) => {
  const random = new Random(rounds);
  for (let round = 0; round < rounds; round++) {
    const { subsystems, text } = activeTable(random, 1 + random.below(4), {
      alternatives: 2,
      nines: 3 * (round % 2),
    });
    expectBest(random, text, allDesigns(subsystems, 3, options), { ...options, maxCount: 3 });
  }
});

test("a bridge is allocated as by trying every design", () => {
  const random = new Random(3);
  const paths = [
    [0, 1],
    [2, 3],
    [0, 4, 3],
    [2, 4, 1],
  ];
  const failing = product(Array(5).fill([true, false])).filter(
    (ups) => !paths.some((path) => path.every((part) => ups[part])),
  );
  const riskOf = (risks) =>
    failing.reduce(
      (sum, ups) => sum + risks.reduce((all, risk, part) => all * (ups[part] ? 1 - risk : risk), 1),
      0,
    );
  const structure = {
    name: "bridge.paths",
    text: paths.map((path) => path.map((part) => `s${part}`).join(" ")).join("\n"),
  };
  for (let round = 0; round < 20; round++) {
    const { subsystems, text } = activeTable(random, 5);
    expectBest(
      random,
      text,
      allDesigns(subsystems, 3, { riskOf }),
      { maxCount: 3, limit: round % 2 ? true : undefined },
      { structure },
    );
  }
});

test("the trade-off curve is every design that no other beats", () => {
  const random = new Random(4);
  for (let round = 0; round < 30; round++) {
    const { subsystems, text } = activeTable(random, 4, { alternatives: 2 });
    const front = [];
    for (const design of allDesigns(subsystems, 3).sort(
      (one, other) => one.cents - other.cents || one.risk - other.risk,
    ))
      if (design.cents <= 2500 && design.risk < (front.at(-1)?.risk ?? 2) * (1 - 1e-12)) front.push(design);
    const { points } = run("tradeoff", text, { budget: 25, maxCount: 3 });
    expect(points.map(({ cost }) => cost)).toEqual(front.map(({ cents }) => cents / 100));
    points.forEach(({ unreliability }, index) => expect(unreliability).toBeCloseTo(front[index].risk, 13));
  }
});

test("the pruned search, the whole curve and HiGHS agree on all eight kinds", () => {
  for (let instance = 0; instance < 3; instance++) {
    const text = randomTable(25, 7, instance, instance);
    const { reliability, cost } = run("tradeoff", text, { budgetFactor: 3 }).points.at(-1);
    for (const options of [{}, { method: "ilp" }, { limit: "cost=1e6" }]) {
      const found = run("allocate", text, { budgetFactor: 3, ...options });
      expect([found.cost, found.reliability]).toEqual([cost, expect.closeTo(reliability, 12)]);
    }
  }
});

test("an infeasible problem says how far off it is", () => {
  const text = "r,cost\n0.9,2\n0.8,3";
  for (const options of [
    { budget: 4.99 },
    { require: 0.96 },
    { require: 0.9, budget: 6 },
    { budget: 4, method: "sea" },
  ])
    expect(run("allocate", text, { ...options, maxCount: 2 })).toMatchObject({
      feasible: false,
      minCost: 5,
      maxReliability: expect.closeTo(0.9504, 12),
    });
});

test.each([{ maxStates: 5 }, { method: "ilp", timeLimit: 0.001 }])(
  "the limit of %o leaves a feasible design that is not called optimal",
  (limit) => {
    const found = run("allocate", randomTable(100, 1, 0, 2), { budgetFactor: 3, ...limit });
    expect(found).toMatchObject({ feasible: true, optimal: false, limitReached: true, optimum: undefined });
    expect(found.cost).toBeLessThanOrEqual(found.budget);
  },
);

test("the least of the quadratic form is the best design", () => {
  const [text, options] = ["r,cost\n0.9,2\n0.7,3", { budget: 11, maxCount: 3 }];
  const terms = exported(text, options, "exportQubo")
    .trim()
    .split("\n")
    .map((line) => line.split(" ").map(Number));
  const energyOf = (bits) =>
    terms.reduce((sum, [one, other, weight]) => sum + bits[one] * bits[other] * weight, 0);
  const [best] = product(Array(terms.at(-1)[0] + 1).fill([0, 1])).sort(
    (one, other) => energyOf(one) - energyOf(other),
  );
  expect([best.indexOf(1) + 1, best.indexOf(1, 3) - 2]).toEqual(run("allocate", text, options).counts);
  expect(exported(text, options, "exportLp")).toMatch(/Minimize.*cost:.*<= 11\nBinary/s);
});
