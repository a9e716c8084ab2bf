import { expect, test } from "vitest";
import { Random } from "../../../../core/engines/random.ts";
import { chanceOfChain, meanLifeOf } from "../../../../core/reliability/allocation/stages.ts";
import { ratio, run } from "./support.ts";

const choose = (all, some) => (some === 0 ? 1 : (choose(all - 1, some - 1) * all) / some);
const factorial = (count) => (count === 0 ? 1 : count * factorial(count - 1));
const sum = (from, to, term) => (from > to ? 0 : term(from) + sum(from + 1, to, term));
const atLeast = (need, count, r) =>
  sum(need, count, (up) => choose(count, up) * r ** up * (1 - r) ** (count - up));

test("each kind agrees with its closed form", () => {
  const random = new Random(1);
  for (let round = 0; round < 20; round++) {
    const r = (30 + random.below(69)) / 100;
    const x = -Math.log(r);
    const forms = {
      "active,6,4": atLeast(4, 6, r),
      "cold,5,2": r ** 2 * sum(0, 3, (lost) => (2 * x) ** lost / factorial(lost)),
      "hot,3,": 4 * r - r ** 2 * (3 + 2 * x),
      "warm,2,": r + (r * (1 - r ** 0.4)) / 0.4,
      "tmr,1,": r,
      "tmr,3,": atLeast(2, 3, r) * r ** (1 / 60),
      "tmr,4,": (9 * r ** 2 - r ** 3 * (8 + 6 * x)) * r ** (1 / 60),
      "nmr,3,": atLeast(2, 3, r) * r ** (1 / 60),
      "nmr,7,": atLeast(4, 7, r) * r ** (1 / 30),
      "tmr-simplex,3,": (1.5 * r - 0.5 * r ** 3) * r ** (1 / 50),
      "tmr-duplex,3,": atLeast(2, 3, r) * r ** (1 / 50),
      "chain,2,": atLeast(1, 2, r) * r ** (1 / 60),
    };
    const rows = Object.keys(forms).map((start) => `${start},${r},0.4,60,30,50,2 1`);
    const { subsystems } = run(
      "evaluate",
      ["kind,count,need,r,alpha,beta,gamma,delta,stages", ...rows].join("\n"),
    );
    Object.entries(forms).forEach(([name, form], index) =>
      expect(subsystems[index].reliability, name).toBeCloseTo(form, 12),
    );
  }
});

test.each([1e-12, 1e-5, 0.3, 40, 300])("both sides keep their digits at an exposure of %d", (exposure) => {
  const { up, down } = chanceOfChain({ rates: [5, 4, 3, 2, 1], logic: 0 }, exposure);
  expect(ratio(down, (-Math.expm1(-exposure)) ** 5)).toBeCloseTo(1, 10);
  expect(ratio(up, -Math.expm1(5 * Math.log1p(-Math.exp(-exposure))))).toBeCloseTo(1, 10);
});

test("a reliability of many nines gives its exact risk, and a perfect unit none", () => {
  expect(ratio(run("evaluate", "r,count\n0.999999999,3").unreliability, 1e-27)).toBeCloseTo(1, 10);
  expect(run("evaluate", "r,count\n1,3")).toMatchObject({
    reliability: 1,
    unreliability: 0,
    efficiency: null,
  });
});

test("the mean life is the area under the reliability", () => {
  const chain = { rates: [3, 3, 1.5], logic: 0.2 };
  const area = Array.from({ length: 3000 }, (_, step) => chanceOfChain(chain, (step + 0.5) / 200).up / 200);
  expect(meanLifeOf(chain)).toBeCloseTo(
    area.reduce((all, part) => all + part),
    5,
  );
});
