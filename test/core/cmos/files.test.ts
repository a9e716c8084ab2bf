import { expect, it } from "vitest";
import { problemOf, resultHere } from "../../support/analyse.ts";
import { has, simulate } from "../ram/bist/tools.ts";
import { RandomCell, spiceOf } from "./random-cells.ts";
import { words } from "./reference/network.ts";
import { cmos, example, executed, INVERTER, top } from "./support.ts";

const [CELLS, AOI, LATCH] = ["cells", "aoi", "sr-latch"].map((name) => example(`cmos/${name}.sp`));
const AWKWARD = `.subckt 2-way in<0> wire Y# VDD VSS
M1 Y# in<0> VDD VDD p\nM2 Y# wire VDD VDD p\nM3 Y# in<0> k VSS n\nM4 k wire VSS VSS n\n.ends
.subckt tie HI LO VDD VSS\nR1 HI VDD 0\nR2 LO VSS 0\n.ends\n`;
const RANDOM = Array.from({ length: 40 }, (_, seed) => spiceOf(new RandomCell(seed).any(), `r${seed}`)).join(
  "",
);

it.skipIf(!has("iverilog", "-V"))("the written Verilog has the extracted truth tables in Icarus", () => {
  const { result, outputs } = executed("extract", CELLS + AWKWARD + RANDOM, {}, { verilog: "cells.v" });
  const cells = Object.entries(result.cells).filter(([, { kind }]) => /comb|tri/.test(kind));
  const instances = cells.map(([name, { inputs, outputs }], place) => {
    const pins = [
      ...inputs.map((_, bit) => `v[${inputs.length - 1 - bit}]`),
      ...outputs.map((_, bit) => `y${place}[${bit}]`),
    ];
    return `wire [0:${outputs.length - 1}] y${place}; \\${name} u${place} (${pins.join()});`;
  });
  const show = `$display("${cells.map(() => "%b").join(" ")}", ${cells.map((_, place) => `y${place}`).join()})`;
  const bench = `module bench; integer v; ${instances.join("\n")}
    initial for (v = 0; v < 16; v = v + 1) #1 ${show}; endmodule`;
  const rows = words(4).map((_, vector) =>
    cells
      .map(([, { truth }]) =>
        Object.values(truth)
          .map((column) => column[vector % column.length])
          .join(""),
      )
      .join(" "),
  );
  expect(rows.join()).toContain("Z");
  expect(simulate({ "cells.v": outputs.verilog, "bench.v": bench }).toUpperCase()).toBe(
    `${rows.join("\n")}\n`,
  );
});

it.each(["AOI21", "MUX2", "XOR2", "2-way"])("the BLIF of %s reads back with its truth table", (cell) => {
  const { result, outputs } = executed("extract", CELLS + AWKWARD, { cell }, { blif: "a.blif" });
  const { inputs, truth } = result.cells[cell];
  const files = { "a.blif": outputs.blif, "all.pat": words(inputs.length).join("\n") };
  const { responses } = resultHere(
    "logic sim",
    { netlist: "a.blif", patterns: "all.pat" },
    { responses: true },
    files,
  );
  expect(responses.join("")).toBe(Object.values(truth)[0]);
});

it("a defect file has each test of each fault, and names what it leaves out", () => {
  const { outputs, warnings } = executed(
    "faults",
    INVERTER + LATCH,
    { all: true },
    { defectsOut: "a.defects" },
  );
  const lines = outputs.defectsOut.trimEnd().split("\n");
  expect(lines.filter((line) => !line.startsWith("#"))).toEqual([
    "cell inv",
    "defect input:A:0 Y=1 when A=1",
    "defect input:A:1 Y=0 when A=0",
    "defect open:MN Y=1 when A=0 -> A=1",
    "defect open:MP Y=0 when A=1 -> A=0",
  ]);
  expect(outputs.defectsOut).toMatch(/# node:Y:0[^]*# on:MP[^]*# sr_latch/);
  expect(warnings).toEqual([expect.stringMatching(/1 cell .*4 faults/)]);
});

it("with robust application, a defect file has only the robust pairs", () => {
  const count = (robust) =>
    executed("faults", AOI, { robust }, { defectsOut: "a.defects" }).outputs.defectsOut.match(
      /^defect open:MP2 /gm,
    ).length;
  expect([count(false), count(true)]).toEqual([5, 3]);
});

it("the matrix marks each test of each fault", () => {
  const { outputs } = executed("faults", INVERTER, { kinds: "input,open,on" }, { csv: "a.csv" });
  expect(outputs.csv.trim().split(/\r?\n/)).toEqual([
    "fault,class,v0,v1,v0>1,v1>0",
    "input:A:0,static,,static,,",
    "input:A:1,static,static,,,",
    "open:MP,dynamic,,,,robust",
    "open:MN,dynamic,,,robust,",
    "on:MP,iddq,,iddq,,",
    "on:MN,iddq,iddq,,,",
  ]);
});

it("the graph of a race has its states and moves", () => {
  const { dot } = executed("race", LATCH, { state: "S=1,R=1", to: "S=0,R=0" }, { dot: "a.dot" }).outputs;
  expect([dot.match(/label=/g).length, dot.match(/->/g).length]).toEqual([4, 8]);
});

it("the dump of a simulation has its changes", () => {
  const { vcd } = executed("sim", INVERTER, { vectors: "0,1,1,0" }, { vcd: "a.vcd" }).outputs;
  const [, code] = /\$var \w+ 1 (\S+) Y /.exec(vcd);
  const changes = vcd.split("\n").filter((line) => line.slice(1) === code);
  expect(changes.map(([value]) => value)).toEqual(["1", "0", "1"]);
});

it.each([
  ["a hierarchy", CELLS, { cell: "AND2" }],
  ["a control for each stage", CELLS, { cell: "XOR2", controlPerStage: true, control: "n" }],
  ["fingers", INVERTER.replace(".ends", "M3 Y A VSS VSS nmos\n.ends"), { fingers: true }],
  [
    "names that the modification wants",
    top(
      "TC Y_g",
      "MC_Y Y TC VDD VDD pmos",
      "M2 Y TC VSS VSS nmos",
      "M3 Y_g Y VDD VDD pmos",
      "M4 Y_g Y VSS VSS nmos",
    ),
    {},
  ],
  ["a resistor before its output", top("A Y", "M1 k A VDD VDD pmos", "M2 k A VSS VSS nmos", "R1 k Y 5"), {}],
  ["models named by flags", top("A Y", "X1 Y A VDD VDD hi", "M2 Y A VSS VSS lo"), { pmos: "hi", nmos: "lo" }],
  [
    "a model card against its name",
    `.model pch_nfet pmos\n${top("A Y", "M1 Y A VDD VDD pch_nfet", "M2 Y A VSS VSS nfet")}`,
    {},
  ],
])("the testable cell of one with %s reads back with the same result", (_what, spice, flags) => {
  const { result, outputs } = executed("testable", spice, flags, { out: "b.sp" });
  expect(cmos("faults", outputs.out, { fingers: flags.fingers ?? false })).toMatchObject(result.after);
});

it("a shared control leaves one fault of a two-stage cell unclean, and one for each stage leaves none", () => {
  const after = (controlPerStage) => cmos("testable", CELLS, { cell: "AND2", controlPerStage }).after;
  expect([after(false).undetected, after(true).undetected]).toEqual([["node:Y_g:0"], []]);
});

it("a stage of another form cannot be made testable, and is named", () => {
  expect(problemOf(() => cmos("testable", example("cmos/pass-mux.sp")))).toMatchObject({
    kind: "input",
    message: expect.stringContaining("y2"),
  });
});

it("a proper cell keeps unclean faults if two transistors in series have one gate", () => {
  const stacked = top(
    "A B Y",
    "M1 Y A k VDD pmos",
    "M2 k A j VDD pmos",
    "M3 j B VDD VDD pmos",
    "M4 Y A VSS VSS nmos",
    "M5 Y B VSS VSS nmos",
  );
  expect(cmos("testable", stacked)).toMatchObject({
    proper: true,
    after: { undetected: ["on:M1", "on:M2"] },
  });
});
