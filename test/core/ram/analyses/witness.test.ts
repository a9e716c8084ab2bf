import { describe, expect, it } from "vitest";
import { assignments, coverage, executeHere, explainHere, problemOf } from "../../../support/analyse.ts";

const run = (test, inject, options) =>
  executeHere("ram run", { test, inject }, { rows: 4, cols: 4, ...options }).result;

describe("the reason for an escape", () => {
  it.each([
    ["march-c-", "<0w0;0/1/->", "notSensitized", { init: 1 }],
    ["mats+", "<1w0/1/->", "neverRead", {}],
    ["u(w0) u(w1) u(w0) u(r0)", "<0w1/0/->", "overwritten", {}],
    ["march-c-", "<0w1;0/1/->*<0w1;1/0/->", "masked", {}],
    ["u(w0) u(w1) u(r1)", "<0w1/0/->*<0r0/0/1>", "masked", {}],
    ["u(w0) u(r0)", "<0r0/0/1>*<0r0/1/0>", "masked", {}],
    ["mats+", "sof", "notSensitized", {}],
  ])("of %s on %s is %s", (test, fault, reason, options) => {
    const [witness] = coverage(test, fault, options).witnesses;
    expect(witness.reason).toBe(reason);
  });

  it("comes with each firing and what undid it", () => {
    const { events } = run("u(w0) u(r0,w1)", "<0w1;0/1/->*<0w1;1/0/->", { place: "a1=1,a2=2,v=3" });
    expect(events).toEqual([
      {
        element: 1,
        op: 1,
        address: 1,
        fp: "<0w1;0/1/->",
        victim: "v",
        outcome: "masked",
        undoneBy: { element: 1, op: 1, address: 2, fp: "<0w1;1/0/->" },
      },
    ]);
  });
});

it.each([
  ["mats+", "classic,sof,drf", {}],
  ["march-c-", "dynamic,lcf1", { backToBack: "time", rows: 65_536, cols: 65_536 }],
  ["mt-r3cf", "3cf-linked", {}],
  ["march-b", "3cf", { rows: 9, cols: 9, at: "3,4" }],
  ["mats", "af,cfid,sof", { width: 4, wordBackgrounds: "0000,0110" }],
  ["scan", "af", { width: 64, init: 1 }],
])(
  "every witness of %s on %s replays with no failing read, from its fault or from its id",
  (test, faults, options) => {
    const { witnesses, undetected } = coverage(test, faults, { ...options, witnesses: 1000 });
    expect(witnesses.map(({ id }) => id)).toEqual(undetected);
    expect(undetected).not.toEqual([]);
    const { width, wordBackgrounds, backToBack } = options;
    for (const { id, inject, rows, cols, place, init, orders, reason } of witnesses) {
      const flags = {
        width,
        wordBackgrounds,
        backToBack,
        rows,
        cols,
        place: assignments(place),
        init: assignments(init),
        orders: orders.join(),
      };
      expect(run(test, inject, flags)).toMatchObject({ detected: false, fails: [], reason });
      expect(run(test, id, flags).fails).toEqual([]);
    }
  },
);

it("explains any instance, a detected one too", () => {
  const [escape] = explainHere({ test: "mats+", faults: "cfid" }, {}, "<0w1;1/0/-> @ a<v");
  expect(escape.summary).toBe("Never sensitised: the test never does 0w1 on a while v = 1.");
  expect(escape.captions[escape.start]).toContain("does not fire: it needs v = 1");
  const [detection] = explainHere({ test: "mats+", faults: "cfid" }, {}, "<0w1;0/1/-> @ a<v");
  expect(detection.summary).toMatch(/^Detected: the first read to fail is operation 0 of element 1/);
  const [grid, timeline] = detection.pictures;
  expect(grid.frames[detection.start].wrong).toEqual([grid.labels.find(({ label }) => label === "v").cell]);
  expect(timeline.signals.map(({ name, values }) => `${name} ${values}`)).toEqual([
    "a 00001111110",
    "v good 00000011000",
    "v faulty 00001111000",
  ]);
});

it("gives whole words for a failing read", () => {
  expect(run("mats", "<1/0/->", { width: 8, place: "v=9.2" }).fails).toEqual([
    { element: 2, op: 0, address: 9, expected: 255, read: 251 },
  ]);
  expect(run("mats", "<1/0/->", { width: 64, place: "v=9" }).fails[0].read).toBe(String(2n ** 64n - 2n));
});

it.each([
  [{ place: "v=3" }, /Expected --place a=ADDRESS,v=ADDRESS/],
  [{ place: "v=3,z=4" }, /Expected --place a=ADDRESS,v=ADDRESS/],
  [{ place: "victim=9,x=3" }, /Expected --place a=ADDRESS,v=ADDRESS/],
  [{ place: "a=3,v=16" }, /there is no address 16/],
  [{ place: "a=3,v=9.1" }, /there is no bit 1/],
  [{ place: "a=3,v=3" }, /two roles on one cell/],
  [{ place: "a=3,v=9", init: "q=1" }, /no cell "q"/],
  [{ place: "a=3,v=9", init: "a=2" }, /a cannot hold "2"/],
  [{ place: "a=3,v=9", orders: "up" }, /1 direction, but the test has 2 ⇕ elements/],
  [{ place: "a=3,v=9", rows: undefined, cols: undefined }, /needs a size/],
])("ram run refuses %j", (options, message) => {
  expect(problemOf(() => run("march-c-", "<0w1;0/1/->", options)).text).toMatch(message);
});

it.each([
  ["<0w1;0/1/->", "i=3,k=9", ["--place: i, k are taken as a, v, in alphabetical order."]],
  ["<↑,0:1,1>", "i=9,j=3", [expect.stringContaining("own order or shapes")]],
  ["<0w1;0/1/-> @ a/v", "a=1,v=6", [expect.stringContaining("own order or shapes")]],
  ["<0w1;0/1/-> @ a/v", "a=1,v=5", []],
])("ram run of %s at %s warns if that may not be meant", (inject, place, warnings) => {
  expect(executeHere("ram run", { test: "mats", inject }, { rows: 4, cols: 4, place }).warnings).toEqual(
    warnings,
  );
});

it("finds a witness through thousands of ⇕ elements, and the chances of a six-cell fault", () => {
  expect(coverage(`b(w0) ${"b(r0,w0)".repeat(20_000)}`, "<1/0/->").witnesses[0].orders).toHaveLength(20_001);
  expect(coverage("march-ss", "<0w1;0;0;0;0;0/1/->", { vary: "order" }).expectedCoverage).toBeCloseTo(
    coverage("march-ss", "<0w1;0;0;0;0;0/1/->").coverage,
    9,
  );
});

it("stops at the state limit with the faults graded so far", () => {
  const { result, limit, verdict } = executeHere(
    "ram coverage",
    { test: "mt-r3cf", faults: "saf,3cf" },
    { maxStates: 20, require: 1 },
  );
  expect(limit.hint).toContain("--max-states");
  expect(result).toMatchObject({ limitReached: true, total: 2, detected: 2, listed: 434 });
  expect(verdict.status).toBe("none");
});

it("cuts the list of escapes at 100,000", () => {
  const result = coverage("up(w0)", "linked", { width: 12, witnesses: 0 });
  expect([result.undetected.length, result.truncated, result.total]).toEqual([100_000, true, 105_783]);
});
