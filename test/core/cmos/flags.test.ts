import { expect, it } from "vitest";
import { problemOf } from "../../support/analyse.ts";
import { cmos, example, executed, top } from "./support.ts";

const [AOI, LATCH, CELLS] = ["aoi", "sr-latch", "cells"].map((name) => example(`cmos/${name}.sp`));

it.each([
  ["a list", "100,011"],
  ["lines with comments", "# two\n100 // first\n\n011\n"],
  ["a title", "Test 1\n100\r\n011\r\n"],
  ["a table", "x1;x2;x3\n1;0;0\n0;1;1\n"],
  ["a table in another order", '"X3","x1","x2"\n0,1,0\n1,0,1\n'],
])("vectors are read from %s", (_what, vectors) => {
  expect(cmos("sim", AOI, { vectors }).vectors).toEqual(["100", "011"]);
});

it.each([
  ["x1,x2,x3\nn/a,0,0\n0,1,1\n", ":2:1:"],
  ["1O0\n011\n", ":1:1:"],
  ["100\n01\n", ":2:1:"],
])("the damaged vectors %j are refused", (vectors, place) => {
  expect(problemOf(() => cmos("sim", AOI, { vectors })).text).toContain(place);
});

it.each([
  ["excite", { state: "S=1,R=1,Q=0" }, /no value for QB/],
  ["excite", { state: "S=2" }, /S=2/],
  ["excite", { state: "S=1,s=0" }, /both values/],
  ["race", { state: "S=0,R=0", to: "S=1" }, /2 stable states fit/],
  ["race", { state: "S=1,R=0", to: "Q=0" }, /Q is not an input/],
  ["check", { fault: "open:MPX" }, /no fault "open:MPX"/],
  ["check", { fault: "stuck:Q" }, /Unknown fault/],
  ["check", { inputs: "T" }, /no port "T"/],
  ["faults", { kinds: "opens" }, /opens[^]*open/],
  ["faults", { all: true, vectors: "00" }, /--all/],
])("%s refuses %j", (verb, flags, cause) => {
  expect(problemOf(() => cmos(verb, LATCH, flags))).toMatchObject({
    kind: "input",
    text: expect.stringMatching(cause),
  });
});

it("a race starts from the one stable state that fits, and inputs that are not named stay", () => {
  expect(cmos("race", LATCH, { state: "s=1,r=1", to: "S=0" })).toMatchObject({
    start: "00",
    outcome: ["01"],
  });
});

it("several faults are injected together", () => {
  const valuesWith = (fault) => cmos("sim", AOI, { vectors: "100,000", fault }).values.f;
  expect(["open:MP2", "open:MP3", "open:mp2,open:MP3"].map(valuesWith)).toEqual(["01", "01", "00"]);
});

it("a flip-flop takes its input at the rising edge, and needs its clock inverters folded", () => {
  const vectors = "001,011,111,101,111,011,010,011";
  expect(cmos("sim", CELLS, { cell: "DFFR", vectors }).values).toEqual({ Q: "X0001100", QN: "X1110011" });
  const isWellFormed = (fold) => cmos("check", CELLS, { cell: "DFFR", fold }).wellFormed;
  expect(["none", "inverters"].map(isWellFormed)).toEqual([false, true]);
});

it("ternary simulation is given even when a race is past the limit", () => {
  const { result, limit } = executed("race", LATCH, { state: "S=1,R=1", to: "S=0,R=0", maxStates: 2 });
  expect([limit.kind, result.ternaryB, result.deterministic]).toEqual(["limit", "XX", null]);
});

it("every cell at once gives what each gives alone, and one with too many inputs does not stop the others", () => {
  const pins = [..."abcdefghijk"];
  const wide = top(`${pins.join(" ")} Y`, ...pins.map((pin) => `M${pin} Y ${pin} VSS VSS n`));
  const { result, limit } = executed("faults", CELLS + wide, { all: true, cell: "top,xor2,INV" });
  expect(result).toMatchObject({ cellCount: 3, unfinished: ["top"] });
  expect(limit.message).toContain("11 inputs");
  for (const cell of ["INV", "XOR2"])
    expect(cmos("faults", CELLS, { cell })).toMatchObject(result.cells[cell]);
});
