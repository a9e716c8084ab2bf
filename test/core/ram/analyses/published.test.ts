/** Figures from the literature, and from independent brute-force checks where docs/ram.md says that they differ. */
import { describe, expect, it } from "vitest";
import { coverage, executeHere } from "../../../support/analyse.ts";

const { tests, libraries } = executeHere("ram list", {}).result;

it("the catalogue has the published lengths", () => {
  const lengths = {
    4: "scan mats",
    5: "mats+",
    6: "mats++ march-x",
    8: "march-y",
    10: "march-c-",
    11: "march-c",
    12: "ifa-9",
    13: "pmovi march-u march-raw1",
    14: "march-lr march-sr",
    15: "march-a",
    16: "ifa-13",
    17: "march-b",
    18: "march-mss",
    22: "march-ss march-s2c march-la march-ab",
    23: "march-g march-msl",
    24: "march-g-sym",
    26: "march-raw",
    28: "r3cf-28n",
    29: "r3cf-29n",
    30: "nta-a mt-r3cf",
    36.75: "r4cf-36.75n",
    37: "ps-a mt-sr3c-1 mt-sr3c-2 r4cf-37n",
    38: "mt",
    41: "march-sl mt-r4cf",
    45: "march-sr3c-1 march-sr3c-2",
    53: "sr3c-53n",
    54: "mt-sr3c",
    66: "march-sr3c",
    70: "march-md2",
    72: "npsf-72n",
    74: "npsf-74n",
    75: "march-lsd",
    76: "march-76n",
    81: "mt-npsf-81n",
    177: "mt-enpsf",
    230: "dynamic3-230n",
    754: "dynamic4-754n",
    null: "rowcol trc psr:Q pxt:K pxt:FILE multirun:HxW transparent:TEST",
  };
  const expected = Object.entries(lengths).flatMap(([length, names]) =>
    names.split(" ").map((name) => [name, JSON.parse(length)]),
  );
  expect(Object.fromEntries(tests.map(({ name, length }) => [name, length]))).toEqual(
    Object.fromEntries(expected),
  );
});

it.each([
  ["r3cf-28n", "3cf"],
  ["r4cf-36.75n", "4cf"],
  ["dynamic3-230n", "dynamic-3op"],
  ["dynamic4-754n", "dynamic-4op"],
])("the record %s is complete for %s", (test, faults) => {
  expect(coverage(test, faults).coverage).toBe(100);
});

it.each([
  ["March C-", "march-c-"],
  ["MARCH_C", "march-c"],
  ["MT_R3CF", "mt-r3cf"],
  ["Mats ++", "mats++"],
  ["March S3C", "march-sr3c"],
])("%s names %s", (test, name) => {
  expect(executeHere("ram info", { test }).result.test).toBe(name);
});

it("the libraries have the expected numbers of faults and instances", () => {
  expect(
    Object.fromEntries(libraries.map(({ name, faults, total }) => [name, `${faults}/${total}`])),
  ).toEqual({
    npsf: "192/192",
    snpsf: "32/32",
    pnpsf: "32/32",
    anpsf: "128/128",
    enpsf: "576/576",
    "npsf-linked": "9216/9216",
    ...Object.fromEntries(["ps:K", "msaf:L", "msaf", "rowcol"].map((name) => [name, "null/null"])),
    saf: "2/2",
    tf: "2/2",
    drf: "2/2",
    sof: "1/1",
    cfin: "2/4",
    cfid: "4/8",
    cfst: "4/8",
    af: "12/22",
    classic: "26/46",
    static1: "12/12",
    static2: "36/72",
    static: "48/84",
    static3: "72/2592",
    dynamic1: "30/30",
    dynamic2: "96/192",
    dynamic: "126/222",
    "dynamic-raw": "44/76",
    "dynamic-3op": "378/666",
    "dynamic-4op": "1134/1998",
    linked: "807/4407",
    "linked-dynamic": "13488/73584",
    "2cf": "16/16",
    "3cf": "72/432",
    "4cf": "256/256",
    "3cf-linked": "432/2592",
    lcf1: "4/4",
  });
});

it.each(libraries.filter(({ total }) => total !== null).map(({ name }) => name))(
  "every instance of %s has an id of its own",
  (name) => {
    const { undetected, total } = coverage("up(w0)", name, { witnesses: 0 });
    expect(new Set(undetected).size).toBe(total);
  },
);

it.each([
  ["march-c-", "classic"],
  ["ifa-13", "sof,drf"],
  ["march-mss", "static"],
  ["march-ss", "static"],
  ["march-sl", "linked"],
  ["march-msl", "linked"],
  ["march-ab", "dynamic-raw"],
  ["march-raw", "dynamic-raw"],
  ["march-md2", "dynamic"],
  ["march-lsd", "linked-dynamic"],
  ["mt-r3cf", "3cf"],
  ["r3cf-29n", "3cf"],
  ["mt-r4cf", "4cf"],
  ["r4cf-37n", "4cf"],
  ["march-sr3c", "static3"],
  ["mt-sr3c", "static3"],
  ["sr3c-53n", "static3"],
  ["mt", "3cf-linked", "P1,P2,P3,P4"],
  ["march-sr3c-1", "static3", "P1,P3,P5"],
  ["march-sr3c-2", "static3", "P2,P4,P6"],
  ["mt-sr3c-1", "static3", "P1,P3,P5"],
  ["mt-sr3c-2", "static3", "P2,P4,P6"],
])("%s is complete on %s", (test, faults, shapes) => {
  expect(coverage(test, faults, { shapes }).coverage).toBe(100);
});

describe("partial coverage", () => {
  it("of static3", () => {
    const detected = {
      "nta-a": 1200,
      "march-g-sym": 1164,
      "march-la": 1110,
      "march-b": 834,
      "march-lr": 1128,
      "march-sr": 1098,
      "march-u": 1104,
      pmovi: 1026,
      "march-ss": 1392,
      "march-c-": 960,
      "march-s2c": 1398,
      "mt-r3cf": 1728,
    };
    const { results } = coverage(Object.keys(detected), "static3", { witnesses: 0 });
    expect(Object.fromEntries(results.map((result) => [result.test, result.detected]))).toEqual(detected);
    expect(coverage("march-ss", "static3", { any: "up" }).detected).toBe(1398);
  });

  it.each([
    ["3cf", { "march-lr": 58.33, "march-g-sym": 58.33, mt: 94.44, "mt-r4cf": 95.14 }],
    [
      "4cf",
      {
        "march-c-": 25,
        "march-b": 25.39,
        "march-lr": 31.25,
        "march-g-sym": 31.25,
        "nta-a": 35.94,
        "ps-a": 35.94,
        "mt-r3cf": 75,
      },
    ],
  ])("of %s", (faults, expected) => {
    const { results } = coverage(Object.keys(expected), faults, { witnesses: 0 });
    expect(
      Object.fromEntries(results.map((result) => [result.test, Number(result.coverage.toFixed(2))])),
    ).toEqual(expected);
  });

  it.each([
    ["march-ab", "linked", 12],
    ["march-ss", "linked", 21],
    ["mt-r3cf", "3cf-linked", 15],
  ])("%s leaves some of %s", (test, library, left) => {
    const { faults } = coverage(test, library);
    expect(faults.total - faults.detected).toBe(left);
  });

  it("of lcf1 under random orders", () => {
    const chances = (options) =>
      Object.values(coverage("mats+", "lcf1", { vary: "order", ...options }).byClass).map(
        ({ expectedCoverage }) => Math.round(expectedCoverage),
      );
    expect(chances({ init: 0 })).toEqual([33, 67, 67, 33]);
    expect(chances({})).toEqual([33, 33, 33, 33]);
  });
});
