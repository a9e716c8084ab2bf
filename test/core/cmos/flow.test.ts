import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { executeHere, resultHere } from "../../support/analyse.ts";
import { bench, PROJECT } from "../../support/campaigns.ts";
import { faultline, ROOT } from "../../support/command.ts";
import { cmos, example, executed, INVERTER } from "./support.ts";

const CELLS = example("cmos/cells.sp");
const defectsOf = (spice, flags = {}) =>
  executed("faults", spice, { all: true, ...flags }, { defectsOut: "a.defects" }).outputs.defectsOut;

it("the patterns made for the defects of a SPICE library detect what they are said to", () => {
  const files = {
    "alu.v": example("logic/alu.v"),
    "a.lib": example("logic/cells.lib"),
    "a.defects": defectsOf(CELLS),
  };
  const inputs = { netlist: "alu.v", lib: "a.lib", defects: "a.defects" };
  const { result, outputs } = executeHere("logic atpg", inputs, { model: "table", effort: "fast" }, files, {
    out: "a.pat",
  });
  const clean = Object.entries(cmos("faults", CELLS, { all: true }).cells).map(([name, cell]) => [
    name,
    cell.detected,
  ]);
  const counts = { XOR2: 24, AND2: 9, AOI21: 8, INV: 16, MUX2: 18, AND4: 2, NOR4: 2 };
  expect(result.total).toBe(clean.reduce((sum, [name, count]) => sum + count * (counts[name] ?? 0), 0));
  const graded = resultHere(
    "logic sim",
    { ...inputs, patterns: "a.pat" },
    { model: "table" },
    { ...files, "a.pat": outputs.out },
  );
  expect(graded.detected).toBe(result.detected);
  expect(result.detected).toBeGreaterThan(0.95 * result.total);
});

it.each([
  ["one cell", "AOI21", ["A1", "A2", "B"], CELLS],
  [
    "a cell whose inner names hold a #",
    "NAND2",
    ["A", "B"],
    CELLS.replaceAll("n1", "a_1#").replaceAll("MNA", "M#1"),
  ],
])("in a netlist of %s, every clean fault is testable", (_what, cell, pins, spice) => {
  const verilog = `module one (input ${pins.join()}, output Y); ${cell} u (${[...pins, "Y"].map((pin) => `.${pin}(${pin})`).join()}); endmodule`;
  const files = {
    "a.v": verilog,
    "a.lib": example("logic/cells.lib"),
    "a.defects": defectsOf(spice, { cell }),
  };
  const { detected } = cmos("faults", spice, { cell });
  const inputs = { netlist: "a.v", lib: "a.lib", defects: "a.defects" };
  expect(resultHere("logic atpg", inputs, { model: "table", effort: "fast" }, files)).toMatchObject({
    total: detected,
    detected,
  });
});

it("a campaign merges the sequences for a cell, and reports them", () => {
  const plan = `name: inverter
jobs:
  - analysis: cmos faults
    files: [inv.sp]
    matrix: { vectors: [rise.vectors, fall.vectors] }
    options: { kinds: open }
    require-merged: 100
`;
  const files = { "plan.yaml": plan, "inv.sp": INVERTER, "rise.vectors": "0\n1\n", "fall.vectors": "1\n0\n" };
  const { folder, run, write } = bench(files);
  expect(run()).toMatchObject({ status: 0, json: { jobs: 2, done: 2 } });
  faultline(folder, "report", PROJECT, "--campaign", "inverter", "--out", "report.md");
  const report = readFileSync(join(folder, "report.md"), "utf8");
  expect(report).toMatch(/rise\.vectors.*50%/);
  expect(report).toMatch(/inv\.sp.*100%.*Met/);
  write({ "fall.vectors": "1\n1\n" });
  expect(run()).toMatchObject({ status: 1, json: { reused: 1 } });
});

it("a review holds a library to the Liberty file that has its cells, and fails on a mismatch", () => {
  const { folder, inProject, write } = bench({
    "inv.sp": ".include parts/inv.sp\n",
    "parts/inv.sp": INVERTER,
    "other.lib": "library (other) { cell (none) { } }",
  });
  cpSync(join(ROOT, "examples/logic/cells.lib"), join(folder, "cells.lib"));
  const review = (...files) => inProject("review", "inv.sp", "parts/inv.sp", ...files);
  const analysesOf = ({ json }) => json.results.map(({ analysis }) => analysis);
  expect(analysesOf(review("other.lib"))).toEqual(["cmos extract", "cmos check", "cmos faults"]);
  const verified = review("cells.lib");
  expect([verified.status, analysesOf(verified)[0]]).toEqual([0, "cmos verify"]);
  write({ "cells.lib": example("logic/cells.lib").replace('"!A"', '"A"') });
  expect(review("cells.lib").status).toBe(1);
});

it("the exit code tells a failed check from bad input and from an open question", () => {
  const { folder } = bench({
    "latch.sp": example("cmos/sr-latch.sp"),
    "mux.sp": example("cmos/pass-mux.sp"),
    "cells.lib": example("logic/cells.lib"),
    "ratioed.sp": INVERTER.replace("MP Y A", "MP Y VSS"),
  });
  const statusOf = (command) => faultline(folder, "cmos", ...command.split(" ")).status;
  const expected = {
    "check mux.sp": 1,
    "check mux.sp --fold tgates": 0,
    "race latch.sp --state S=1,R=1 --to S=0,R=0": 1,
    "race latch.sp --state S=0,R=0 --to S=1": 2,
    "race latch.sp --state S=1,R=1 --to S=0,R=0 --max-states 2": 3,
    "verify ratioed.sp --lib cells.lib": 3,
  };
  expect(Object.fromEntries(Object.keys(expected).map((command) => [command, statusOf(command)]))).toEqual(
    expected,
  );
});
