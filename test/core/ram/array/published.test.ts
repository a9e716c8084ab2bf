/** The figures of the papers, and those that the manual gives where simulation differs from them. */
import { expect, it } from "vitest";
import { resultHere } from "../../../support/analyse.ts";

const coverage = (test, faults, options = {}, topology = []) =>
  resultHere("ram coverage", { test, faults, topology }, { witnesses: 2, ...options });
const detected = (...args) => {
  const result = coverage(...args);
  return `${result.detected}/${result.total}`;
};
const info = (test, rows, cols, options) => resultHere("ram info", { test }, { rows, cols, ...options });
const FOLDED = "rows 8\ncols 8\nrow[0] = a3 ^ a4\ncolmap 0 2 1 3\ninvert 0/0/1/1\n";
const EVERY_CASE = { rows: 1, each: "position,content" };

it.each([
  ["march-76n", "192/192", "9216/9216", "384/576"],
  ["mt-npsf-81n", "192/192", "9213/9216", "384/576"],
  ["npsf-74n", "192/192", "9213/9216", "384/576"],
  ["npsf-72n", "192/192", "9216/9216", "384/576"],
])("%s on simple, linked and extended neighbourhood faults", (test, ...figures) => {
  expect(["npsf", "npsf-linked", "enpsf"].map((faults) => detected(test, faults))).toEqual(figures);
  expect(resultHere("ram patterns", { test }, { rows: 9, cols: 9 }).eulerian).toBe(true);
});

it("neighbourhood faults get the same verdicts on an array as for all arrays at once", () => {
  for (const neighbourhood of ["type1", "##/#v", "v##"]) {
    const alone = coverage("mt-r4cf", "enpsf", { neighbourhood });
    const mixed = coverage("mt-r4cf", "enpsf,saf", { neighbourhood });
    expect([alone.kept === undefined, mixed.kept === undefined]).toEqual([false, true]);
    expect(alone.undetected).toEqual(mixed.undetected);
  }
});

it("generated tests are complete for their neighbourhood", () => {
  expect(coverage("multirun:4x4", "npsf")).toMatchObject({ length: 74, coverage: 100 });
  expect(detected("multirun:3x3", "npsf", { neighbourhood: "type2" })).toBe("5120/5120");
  expect(detected("mt-enpsf", "enpsf")).toBe("576/576");
  expect(detected("pxt:3", "ps:3", { rows: 3, cols: 4 })).toBe("21120/21120");
});

it("a scrambling blinds one test, and neither the other nor a descrambled one", () => {
  const each = { each: "position" };
  expect(detected("march-76n", "npsf", each, FOLDED)).toBe("4995/6912");
  expect(detected("march-76n", "npsf", { ...each, descramble: true }, FOLDED)).toBe("6912/6912");
  expect(detected("mt-npsf-81n", "npsf", each, FOLDED)).toBe("6912/6912");
  const huge = coverage("mt-npsf-81n", "npsf", each, "rows 65536\ncols 65536\nrowmap 0 1 3 2\n");
  expect(huge).toMatchObject({ total: 192 * 65_534 ** 2, coverage: 100 });
});

it("the row and column test", () => {
  expect([4, 8, 16, 32].map((side) => info("rowcol", side, side).operations)).toEqual([
    832, 8320, 72_704, 600_064,
  ]);
  expect([8, 64, 2048].map((side) => (info("rowcol", side, side).operations / side ** 3).toFixed(2))).toEqual(
    ["16.25", "18.44", "18.09"],
  );
  expect(detected("rowcol", "rowcol", { rows: 8, cols: 16 })).toBe("32768/32768");
  expect(detected("rowcol", "cfid", { rows: 4, cols: 4, each: "position" })).toBe("896/960");
  expect(
    ["snpsf", "pnpsf", "anpsf"].map((faults) => detected("rowcol", faults, { rows: 8, cols: 8 })),
  ).toEqual(["32/32", "10/32", "36/128"]);
  expect(
    resultHere("ram patterns", { test: "rowcol" }, { rows: 4, cols: 8, groups: "rowcol" }).states,
  ).toEqual({ possible: 64, min: 64, max: 64 });
  expect(
    resultHere("ram patterns", { test: "up(w0); up(w1)" }, { rows: 2, cols: 2, groups: "rowcol" }).states,
  ).toEqual({ possible: 8, min: 4, max: 4 });
});

it("the circular tests", () => {
  expect(detected("trc", "cfid", { ...EVERY_CASE, cols: 8 })).toBe("55424/57344");
  expect(
    detected("{sig; trc(up); check}", "msaf", { rows: 1, cols: 4, init: "0101", feedback: "reread" }),
  ).toBe("13/15");
  const { points } = resultHere(
    "ram sweep",
    { test: "psr:1", faults: "cfid" },
    { rows: 1, cols: 7, values: "1,4,8,32" },
  );
  expect(points.map((point) => point.coverage.toFixed(1))).toEqual(["60.7", "88.5", "97.0", "98.8"]);
  const widths = resultHere(
    "ram sweep",
    { test: "psr:8", faults: "cfid" },
    { rows: 1, cols: 7, over: "signature", values: "3,8" },
  );
  expect(widths.points.map(({ polynomial, aliased }) => [polynomial, aliased])).toEqual([
    ["x^3+x+1", 515],
    ["x^8+x^4+x^3+x^2+1", 0],
  ]);
});

it("an estimate's interval holds the exact chance, and a seed fixes it", () => {
  const exact = coverage("psr:2", "cfid,saf", { ...EVERY_CASE, cols: 6 }).coverage;
  const estimates = [1, 1, 2].map((seed) =>
    coverage("psr:2", "cfid,saf", { rows: 1, cols: 6, samples: 4000, seed }),
  );
  for (const {
    interval: [low, high],
    total,
  } of estimates)
    expect([total, low < exact && exact < high, high - low < 3]).toEqual([4000, true, true]);
  expect(estimates.map(({ undetected }) => undetected.join() === estimates[0].undetected.join())).toEqual([
    true,
    true,
    false,
  ]);
});

it("the cost of transparent tests on large arrays", () => {
  expect(info("pxt:3", 1000, 1000)).toMatchObject({
    length: 147,
    notation: "pxt:3",
    storageBits: 25e6,
    contentsBefore: null,
  });
  expect(info("trc", 1024, 1024, { blocks: "128/64" })).toMatchObject({
    operations: 2_145_419_264,
    blocks: 16_384,
  });
});
