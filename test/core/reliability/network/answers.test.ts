import { expect, it } from "vitest";
import { Random } from "../../../../core/engines/random.ts";
import { executeHere, problemOf, resultHere } from "../../../support/analyse.ts";
import { gridOf } from "./reference.ts";

const [GRID, CORNERS] = gridOf(8, new Random(1));
const onGrid = (options) => executeHere("reliability network", GRID, { ...CORNERS, linkP: 0.8, ...options });
const of = (text, options, name = "own.edges") =>
  resultHere("reliability network", { network: { name, text } }, options);

it("a tiny failure probability keeps its digits, and so does an importance", () => {
  const found = of("a b\na b\na b\n", { source: "a", target: "b", linkP: 0.999999999, importance: true });
  expect(found.unreliability / 1e-27).toBeCloseTo(1, 10);
  expect(found.importance[0].birnbaum / 1e-18).toBeCloseTo(1, 10);
});

it("bounds, a limit on states and a sample all hold the exact value", () => {
  const { reliability } = onGrid({}).result;
  const [bounded, limited, sampled] = [
    { method: "bounds", tolerance: 0.01 },
    { maxStates: 200 },
    { method: "monte-carlo", samples: 20_000 },
  ].map(onGrid);
  for (const { result } of [bounded, limited, sampled]) {
    expect(result.exact).toBe(false);
    expect([result.lower < reliability, reliability < result.upper]).toEqual([true, true]);
  }
  expect(bounded.result.upper - bounded.result.lower).toBeLessThan(0.01);
  expect([bounded.limit, limited.limit.message]).toEqual([
    undefined,
    "The search needs more than 200 states.",
  ]);
});

it("a requirement is met, missed, or left open by bounds on both sides of it", () => {
  const { reliability } = onGrid({}).result;
  expect([0.5, 0.99].map((require) => onGrid({ require }).verdict.status)).toEqual(["pass", "fail"]);
  const open = onGrid({ require: reliability, method: "monte-carlo", samples: 500 });
  expect([open.result.meets, open.limit.kind]).toEqual([null, "limit"]);
  expect(problemOf(() => onGrid({ require: 0.5, method: "reduced" })).message).toMatch(/not a bound/);
});

it("the paths across a grid are counted as Knuth has them", () => {
  expect(resultHere("reliability sets", GRID, { ...CORNERS, countOnly: true }).countText).toBe(
    "789360053252",
  );
});

it("a reduced model can be far off", () => {
  const text = "s m\ns m\ns m\nm t\nm t\nm t\nnode m 0.9\n";
  const [exact, ...models] = [{}, ...[1, 2, 3].map((model) => ({ method: "reduced", model }))].map(
    (more) => of(text, { source: "s", target: "t", linkP: 0.9, ...more }).reliability,
  );
  expect(exact).toBeCloseTo(0.999 * 0.9 * 0.999, 12);
  [(1 - 0.19 ** 3) ** 2, (1 - 0.19 ** 3) * 0.999, (1 - 0.19 ** 3) * 0.999].forEach((wanted, model) =>
    expect(models[model]).toBeCloseTo(wanted, 12),
  );
});

it("failed parts are down, whatever their names hold", () => {
  const text = '"Plant, east" b 0.9 b\n"Plant, east" b 0.5 spare\n';
  const failing = (fail) => of(text, { terminals: "Plant, east,b", fail }).reliability;
  expect(["b", "node:b", "spare,Plant, east"].map(failing)).toEqual([0.5, 0, 0]);
  expect(problemOf(() => failing("c")).message).toBe('--fail: there is no part "c".');
});

it.each([
  [0.999, 0.999999],
  [0.999999999, 1],
])("the approximation leaves a requirement open that is within its rounding: %d", (linkP, require) => {
  expect(of("s t\ns t\n", { source: "s", target: "t", method: "approx", linkP, require }).meets).toBeNull();
});

it("a structure knows subsystems by label too, and one that it lacks is warned of", () => {
  const table = { name: "t.csv", text: "name,r,cost\npump,0.9,1\nvalve,0.8,1\nlamp,0.5,1\n" };
  const text = 'graph [ node [ id 0 label "pump" ] node [ id 1 label "valve" ] edge [ source 0 target 1 ] ]';
  const { result, warnings } = executeHere(
    "reliability allocate",
    { table, structure: { name: "g.gml", text } },
    { budget: 5, source: "pump", target: "valve" },
  );
  expect(result.reliability).toBeCloseTo(0.99 * 0.96, 12);
  expect(warnings).toEqual(['"lamp" is not in the structure, so its failure does not count.']);
});
