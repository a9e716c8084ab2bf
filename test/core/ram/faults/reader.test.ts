import { describe, expect, it } from "vitest";
import { readFaults } from "../../../../core/ram/faults/reader.ts";
import { executeHere, problemOf } from "../../../support/analyse.ts";

const read = (text, warn = () => {}) => readFaults({ name: "a.faults", text }, warn);
/** A test that reads nothing, so that every instance is listed. */
const ids = (text, options) =>
  executeHere("ram coverage", { test: "up(w0)", faults: { name: "a.faults", text } }, options).result
    .undetected;

it.each([
  ["< 0W1 ; 0 ; / ↑ / - >", "<0w1;0/1/->"],
  ["⟨↓;φ/↕/−⟩", "<1w0;x/~/->"],
  ["<r0/↑/1>", "<0r0/1/1>"],
  ["<↑r1/0/0>", "<0w1r1/0/0>"],
  ["<1t/0/->", "<1T/0/->"],
  ['"<0;0w1/0/->";;', "<0;0w1/0/->"],
  ["<0w1/0/-> * <1w0/1/-> # both", "<0w1/0/->*<1w0/1/->"],
  ["<↑;x/~/->(i,k) * <↑;x/~/->(j,k)", "<0w1;x/~/->*<0w1;x/~/->"],
  ["<↑;x/~/->(i,j) * <↑;x/~/->(j,k)", "<0w1;x/~/->(i,j)*<0w1;x/~/->(j,k)"],
  ["<↑,0,1:1,0,D>", "<0w1;0;1/0/->"],
  ["<0,0,↑:0,0,D̄>", "<0;0;0w1/0/->"],
  ["<0,↓,1:1,0,1>", "<1w0;1;0/1/->(j,k,i)"],
  ["AF  Y = X+Y  multi=OR", "af y=x+y multi=or"],
  ["slow cell: <0w1/0/->", "slow cell"],
  ["slow;sof", "slow"],
  ["Name,Fault\nTF1,<0w1/0/->", "TF1"],
  ["Fault (S/F/R)\nsof", "sof"],
  ["AF and coupling faults, lot 7\nsof", "sof"],
])("%s has the id %s", (text, id) => {
  expect(read(text)[0].id).toBe(id);
});

it("takes classes from headings, and skips a title with a warning", () => {
  const warnings = [];
  const faults = read("Faults of lot 7\nsof\n  # a comment\n[ weak cells ]\n<0/1/->", (warning) =>
    warnings.push(warning),
  );
  expect(faults.map(({ group }) => group)).toEqual(["user", "weak cells"]);
  expect(warnings).toEqual(['a.faults: line 1 was skipped as a title: "Faults of lot 7"']);
});

describe("instances", () => {
  it.each([
    ["f: <0w1;0/1/->", {}, ["f @ a<v", "f @ v<a"]],
    ["f: <0w1;0/1/-> @ (v,a)", {}, ["f @ v<a"]],
    ["f: <0w1;0/1/-> @ #/# # upright", {}, ["f @ #/#:a<v", "f @ #/#:v<a"]],
    ["f: <1;0w1/0/->(n,v) @ v/n", {}, ["f @ v/n:v<n"]],
    ["f: <1;1;0/1/-> @ #v#", {}, ["f @ #v#:a1<v<a2", "f @ #v#:a2<v<a1"]],
    ["f: <1;1;0/1/->(i,j,k) @ p1(k,i,j)", {}, ["f @ P1:k<i<j"]],
    ["f: <0,↑,0:1,1,0> @ P1, P5", {}, ["f @ P1:i<j<k", "f @ P5:i<j<k"]],
    ["f: <0,↑,0:1,1,0> @ P1,P5,P6", { rows: 2, cols: 2 }, ["f @ P1:i<j<k"]],
    ["f: <0,↑,0:1,1,0> @ P1,P5", { rows: 4, cols: 4, at: "1,2" }, ["f @ P1:i<j<k"]],
    ["f: <0,↑,0:1,1,0> @ P1,P5", { cells: "9,2,70" }, ["f @ i<j<k"]],
    ["f: <0,↑,0:1,1,0> @ P1\ng: <0/1/->", { shapes: "SQ,P6,anywhere" }, ["f @ P6:i<j<k", "f @ i<j<k", "g"]],
    ["f: <↑;0/1/-> * <↓;1/0/->", { aggressors: "shared" }, ["f @ a<v", "f @ v<a"]],
    ["f: <↑;0/1/->\ng: af x=y\nh: sof", { width: 2, scope: "intra" }, ["f @ a=b0,v=b1", "f @ a=b1,v=b0"]],
  ])("of %j with %j", (text, options, expected) => {
    expect(ids(text, options)).toEqual(expected);
  });
});

it.each([
  [
    "<0w1/0/->\n<0r1/0/1>",
    /^a.faults:2:1: in "0r1", r1 needs 1, but the cell holds 0\n {2}line 2 \| <0r1\/0\/1>/,
  ],
  ["<0r0/1/->", /R cannot be "-"/],
  ["<0w1/0/1>", /R cannot be "1"/],
  ["<0w1/1/->", /what a good memory does/],
  ["<0w1;1/1/->", /what a good memory does/],
  ["<0r0/0/0>", /what a good memory does/],
  ["<0w1;0w1/0/->", /only one cell/],
  ["<1Tw0/1/->", /no operations/],
  ["<0w2/0/->", /"0w2" is not a state/],
  ["<0w1/0>", /three parts/],
  ["x: <0w1/0/-> * <0w0/1", /^a.faults:1:15: this is not a complete/],
  ["<0/1/->, <1/0/->", /^a.faults:1:8: unexpected ", <1\/0\/->"/],
  ["0w1;0/1\nsof", /^a.faults:1:1: "0w1;0\/1" is not a fault/],
  ["<↑;0/1/->(i)", /has 2 cells, but \(i\) names 1/],
  ["<↑;0/1/->(i,i)", /names one cell twice/],
  ["<↑;0/1/-> @ P1", /^a.faults:1:13: the place P1 does not fit/],
  ["<↑;0/1/-> @ P7", /unknown place "P7"/],
  ["<↑,0:1,1> @ (j,i)", /does not fit[^]*in that address order/],
  ["<↑,0:1,0>", /exactly one wrong cell, not 0/],
  ["<↑,↓:0,0>", /exactly one ↑ or ↓/],
  ["af x=z", /"x=z" has no valid value/],
  ["af x=x", /what a good decoder does/],
  ["sof\nsfo", /^a.faults:2:1: "sfo" is not a fault/],
  ["# nothing", /lists no faults/],
])("refuses %j", (text, message) => {
  const problem = problemOf(() => read(text));
  expect(problem.kind).toBe("input");
  expect(problem.text).toMatch(message);
});

it("overlapping lists count a fault once, and faults with no instance are reported", () => {
  const grade = (faults, options) => executeHere("ram coverage", { test: "mats", faults }, options);
  expect(
    ["static,static1", "classic,saf", "saf,static1", "saf,sof", "saf,<0w1/0/->"].map(
      (faults) => grade(faults).result.total,
    ),
  ).toEqual([84, 46, 14, 3, 3]);
  expect(grade("a: sof\na: <0/1/->").warnings).toEqual([
    expect.stringContaining('"a" is given to different faults'),
  ]);
  const { warnings, result } = grade("static", { shapes: "P1" });
  expect(warnings).toEqual([expect.stringContaining("36 of 48 faults")]);
  expect(result.assumptions).toContain(warnings[0]);
});

it("refuses faults and lists past the limits", () => {
  expect(problemOf(() => read(`<${"0;".repeat(13)}0/1/->`)).kind).toBe("limit");
  expect(problemOf(() => ids(`<${"0;".repeat(8)}0/1/->`)).kind).toBe("limit");
  expect(problemOf(() => read(`<0${"w0".repeat(31)}/1/->`)).kind).toBe("limit");
  expect(
    problemOf(() =>
      ids(Array.from({ length: 500 }, (_, index) => `f${index}: <${"0;".repeat(7)}0/1/->`).join("\n")),
    ).kind,
  ).toBe("limit");
});

it("simulates the longest sequence allowed", () => {
  const detected = (writes) =>
    executeHere("ram coverage", {
      test: `u(w0) u(${"w0".repeat(writes)}) u(r0)`,
      faults: `<0${"w0".repeat(30)}/1/->`,
    }).result.detected;
  expect([detected(29), detected(30)]).toEqual([0, 1]);
});
