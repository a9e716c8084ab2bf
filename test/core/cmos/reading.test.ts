import { describe, expect, it } from "vitest";
import { problemOf } from "../../support/analyse.ts";
import { cmos, INVERTER, top } from "./support.ts";

const cellOf = (spice, flags = {}) => cmos("extract", spice, { cell: "top", ...flags }).cells.top;
const faultsOf = (spice, kinds, flags = {}) =>
  Object.keys(cmos("faults", spice, { kinds, ...flags }).faults).sort();
const PAIR = ["MP Y A VDD VDD pmos", "MN Y A VSS VSS nmos"];
const INVERTS = { kind: "combinational", inputs: ["A"], outputs: ["Y"], truth: { Y: "10" }, transistors: 2 };

describe("an inverter is read", () => {
  it.each([
    ["in any letter case", ".SUBCKT top A Y vdd Vss\nmp y a VDD VDD PMOS\nMN y a VSS vss Nmos\n.ENDS TOP"],
    ["with comments", top("A Y", "* M9 x", `${PAIR[0]} $ M8 x`, `${PAIR[1]} ; M7 x`)],
    ["continued over a comment", top("A Y", "MP Y A", "* between", "", "+ VDD VDD", "+pmos", PAIR[1])],
    ["with parameters", top("A Y", `${PAIR[0]} w = 1u l= 2u m=4`, "XN Y A VSS VSS nfet w ='2 * 3' nf=2")],
    ["with PARAMS: and a slash", `${top("A Y", "X1 A Y VDD VSS / inv PARAMS: k=2")}${INVERTER}`],
    ["with other dot cards", `.param k=1\n.option scale=1u\n${top("A Y", ".param j=2", ...PAIR)}.end\n`],
    [
      "with model cards",
      `${top("A Y", "MP Y A VDD VDD nch_x", "MN Y A VSS VSS b")}.model nch_x PMOS(level=1)\n.model B nmos level=1`,
    ],
    ["with drain and source swapped", top("A Y", "MP VDD A Y VDD pch", "MN VSS A Y VSS nch")],
    [
      "without capacitors and diodes",
      top("A Y", ...PAIR, "C1 Y VSS 1f", "D1 A VSS d", "X1 A VSS dantenna", "X2 Y VSS mim_cap"),
    ],
    [
      "through resistors",
      top(
        "A Y",
        "MP k A VDD VDD pmos",
        "MN j A g VSS nmos",
        "R1 k Y 10",
        "X1 j k VSS poly_res",
        "X2 g VSS short",
      ),
    ],
    ["with global rails", ".global VDD! 0\n.subckt top A Y\nMP Y A VDD! VDD! pmos\nMN Y A 0 0 nmos\n.ends"],
    ["with CRLF and tabs", top("A\tY", ...PAIR).replaceAll("\n", "\r\n")],
  ])("%s", (_how, spice) => expect(cellOf(spice)).toMatchObject(INVERTS));

  it.each([
    ["VDDA", "VSSA"],
    ["vcc1", "gnd!"],
    ["VPWRIN", "VGND"],
    ["KAPWR", "VNB"],
    ["VPB", "VPW"],
    ["VNW", "0"],
  ])("between %s and %s", (high, low) => {
    expect(
      cellOf(
        top("A Y", ...PAIR)
          .replaceAll("VDD", high)
          .replaceAll("VSS", low),
      ),
    ).toMatchObject(INVERTS);
  });

  it("with the rails and models that flags name", () => {
    const spice = ".subckt top A Y up down\nMP Y A up up hi\nXN Y A down down lo\n.ends";
    expect(cellOf(spice, { vdd: "UP", gnd: "down", pmos: "x,HI", nmos: "lo" })).toMatchObject(INVERTS);
  });

  it("from files included relative to the one that names them", () => {
    const files = {
      "a.sp": `.include "lib/cells.sp"\n${top("A Y", "X1 A Y VDD VSS inv")}`,
      "lib/cells.sp": ".INCLUDE ../shared/inv.sp\n",
      "shared/inv.sp": INVERTER,
    };
    expect(cellOf(files)).toMatchObject(INVERTS);
  });
});

it.each([
  ["an unknown device", top("A Y", PAIR[0], "Q1 Y A VSS npn"), 3, "Q1"],
  ["a source", top("A Y", "V1 A 0 1.8"), 2, "V1"],
  ["an unknown model", top("A Y", "M1 Y A VSS VSS mystery"), 2, "mystery"],
  ["an unknown subcircuit", top("A Y", "X1 A Y VDD VSS nand9"), 2, "nand9"],
  ["too few nets", top("A Y", "M1 Y A VSS nmos"), 2, "M1"],
  ["too many nets", top("A Y", "X1 Y A VSS VSS VSS nfet"), 2, "X1"],
  ["a wrong net count", INVERTER + top("A Y", "X1 A Y VDD inv"), 6, "X1"],
  ["recursion", `${top("A Y", "X1 A Y other")}.subckt other A Y\nX2 A Y VDD VSS top\n.ends`, 5, "top"],
  ["a missing .ends", `${INVERTER}.subckt top A Y\n${PAIR[0]}`, 5, "top"],
  ["a missing .ends before the next cell", `.subckt top A Y\n${PAIR[0]}\n${INVERTER}`, 1, "top"],
  ["a missing file", `\n.include lost.sp\n${top("A Y")}`, 2, "lost.sp"],
  ["a file that includes itself", ".include a.sp\n", 1, "a.sp"],
])("%s is refused with its file, line and culprit", (_what, spice, line, culprit) => {
  const problem = problemOf(() => cellOf(spice));
  expect(problem).toMatchObject({ kind: "input", message: expect.stringContaining(culprit) });
  expect(problem.text).toContain(`a.sp:${line}:`);
});

it("an error in an included file names that file", () => {
  const files = { "a.sp": ".include sub/b.sp\n", "sub/b.sp": top("A Y", "L1 A Y 1n") };
  expect(problemOf(() => cellOf(files)).text).toContain("sub/b.sp:2:");
});

it("inner names carry their instances, and are printed as first met", () => {
  const buffer = ".subckt buf I O VDD VSS\nXa I Mid#<1> VDD VSS inv\nXb MID#<1> O VDD VSS inv\n.ends\n";
  const spice = INVERTER + buffer + top("A Y", "X1 a y VDD VSS buf");
  expect(cmos("check", spice).keyNodes).toEqual(["X1/Mid#<1>"]);
  expect(faultsOf(spice, "open")).toEqual([
    "open:X1/Xa/MN",
    "open:X1/Xa/MP",
    "open:X1/Xb/MN",
    "open:X1/Xb/MP",
  ]);
});

it("a global net is the same at every depth", () => {
  const spice = `.global en\n.subckt gate Y\nMP Y en VDD VDD pmos\nMN Y en VSS VSS nmos\n.ends\n${top("en Y", "X1 Y gate")}`;
  expect(cellOf(spice)).toMatchObject({ inputs: ["en"], truth: { Y: "10" } });
});

it("a short to a rail makes a constant output, and one between the rails a fight", () => {
  expect(cellOf(top("HI LO", "R1 HI VDD 0", "X1 VSS LO short")).truth).toEqual({ HI: "1", LO: "0" });
  expect(cmos("sim", top("A Y", ...PAIR, "R1 VDD VSS 1k"), { vectors: "0,1" })).toMatchObject({
    values: { Y: "10" },
    fights: "11",
  });
});

it("an output shorted to an input follows it", () => {
  expect(cellOf(top("A Y", "*.PININFO A:I Y:O", "R1 A Y 0")).truth).toEqual({ Y: "01" });
});

it("directions come from flags, then PININFO, then the channels", () => {
  const pass = "M1 D G Y VSS nmos";
  expect(cellOf(top("Y G D", pass))).toMatchObject({ inputs: ["G"], outputs: ["Y", "D"] });
  const declared = top("Y G D", "*.PININFO D:I G:I", "*.PININFO Y:B VDD:I", pass);
  expect(cellOf(declared)).toMatchObject({ inputs: ["G", "D"], truth: { Y: "ZZ01" } });
  expect(cellOf(declared, { inputs: "y", outputs: "d" })).toMatchObject({
    inputs: ["Y", "G"],
    outputs: ["D"],
  });
});

it("fingers are one transistor, named after the first, unless they are kept apart", () => {
  const spice = top("A Y", `${PAIR[0]} m=4`, "M2 VGND A Y VSS nmos", PAIR[1]);
  expect(faultsOf(spice, "open")).toEqual(["open:M2", "open:MP"]);
  expect(faultsOf(spice, "open", { fingers: true })).toEqual(["open:M2", "open:MN", "open:MP"]);
  expect(cellOf(spice).transistors).toBe(3);
});

it("the cell is the one that nothing instantiates, or must be named", () => {
  expect(cmos("check", INVERTER + top("I O", "X1 I O VDD VSS inv")).inputs).toEqual(["I"]);
  const two = INVERTER + top("A Y", ...PAIR);
  expect(problemOf(() => cmos("check", two)).text).toContain("--cell");
  expect(problemOf(() => cmos("check", two, { cell: "inw" })).text).toMatch(/inw[^]*inv/);
  expect(Object.keys(cmos("extract", two).cells)).toEqual(["inv", "top"]);
  expect(Object.keys(cmos("extract", two, { cell: "TOP" }).cells)).toEqual(["top"]);
});

it("names that objects also have are only names", () => {
  const spice = top("constructor __proto__", ...PAIR)
    .replaceAll(" Y ", " __proto__ ")
    .replaceAll(" A ", " constructor ");
  expect(JSON.stringify(cellOf(spice).truth)).toBe('{"__proto__":"10"}');
  expect(JSON.stringify(cmos("sim", spice, { vectors: "0" }).values)).toBe('{"__proto__":"1"}');
});
