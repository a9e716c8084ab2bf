/** The analyses that say why a test works: roles, arcs and operations. */
import { expect, it } from "vitest";
import { coverage, problemOf, resultHere } from "../../../support/analyse.ts";

it("roles gives each order's matrix, and the verdict of the simulation beside the prediction", () => {
  const faults = "<↑;x/~/->(j,i) * <↑;x/~/->(i,k) * <↑;x/~/->(k,i) * <↑;x/~/->(j,k)";
  const { orders, couplings } = resultHere("ram roles", { faults, test: "march-c-" });
  expect(couplings).toBe(4);
  expect(orders[0]).toEqual({
    order: "i<j<k",
    matrix: [".VB", "A.A", "BV."],
    predicted: true,
    detected: false,
  });
  const escapes = coverage("march-c-", faults).undetected.map((id) => id.split(" @ ")[1]);
  expect(orders.filter(({ detected }) => !detected).map(({ order }) => order)).toEqual(escapes.sort());
  expect(problemOf(() => resultHere("ram roles", { faults: "saf" })).message).toContain("takes one fault");
});

it("arcs finds every arc observed exactly if the test is complete for that shape", () => {
  for (const test of ["mats+", "march-c-", "mt-r3cf", "r3cf-28n"])
    for (const shape of ["P1", "P5", "P6"]) {
      const { total, observed } = resultHere("ram arcs", { test }, { shape, at: "1,2" });
      const graded = coverage(test, "3cf", { shapes: shape, at: "1,2", any: "up" });
      expect([total, observed === total]).toEqual([24, graded.coverage === 100]);
    }
});

it.each(["static", "classic", "dynamic-raw"])(
  "operations counts what of %s escapes from the test written without each",
  (faults) => {
    const elements = ["w0", "r0,r0,w0,r0,w1", "r1,r1,w1,r1,w0", "r0"].map((text) => text.split(","));
    const spell = (some) =>
      some.flatMap((operations) => (operations.length > 0 ? `up(${operations})` : [])).join(" ");
    const before = new Set(coverage(spell(elements), faults).undetected);
    for (const { element, op, only } of resultHere("ram operations", { test: spell(elements), faults })
      .operations) {
      const shorter = () =>
        coverage(spell(elements.with(element, elements[element].toSpliced(op, 1))), faults);
      if (only === null) expect(problemOf(shorter).kind).toBe("input");
      else expect(shorter().undetected.filter((id) => !before.has(id))).toHaveLength(only);
    }
  },
);
