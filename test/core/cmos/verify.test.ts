import { expect, it } from "vitest";
import { problemOf } from "../../support/analyse.ts";
import { cmos, example, executed, top } from "./support.ts";

const [CELLS, LIBERTY] = [example("cmos/cells.sp"), example("logic/cells.lib")];

const clocked = (name, from, to, high, low) => [
  `M${name}1 ${name}p ${from} VDD VDD p`,
  `M${name}2 ${to} ${low} ${name}p VDD p`,
  `M${name}3 ${to} ${high} ${name}n VSS n`,
  `M${name}4 ${name}n ${from} VSS VSS n`,
];
const inverter = (from, to) => `X${to} ${from} ${to} VDD VSS INV`;
const latch = (open, shut) => [
  ...clocked("a", "D", "k", open, shut),
  inverter("k", "Q"),
  ...clocked("b", "Q", "k", shut, open),
];
const LATCH = top("D G Q", inverter("G", "gn"), ...latch("G", "gn"));
const THREE_STATE = top("A E Y", inverter("E", "en"), ...clocked("a", "A", "Y", "E", "en"));
const CLOCK_GATE = top("D G Y", inverter("G", "gn"), ...latch("gn", "G"), "X1 Q G Y VDD VSS AND2");
const FLIP_FLOP = top("D CK RN Q QN", "X1 D CK RN Q QN VDD VSS DFFR");

const library = (inputs, body) =>
  `library (l) { cell (TOP) { pin (${inputs}) { direction : input; } ${body} } }`;
const output = (pin, attributes) => `pin (${pin}) { direction : output; ${attributes} }`;
const judged = (spice, inputs, body) =>
  cmos("verify", CELLS + spice, { cell: "top", lib: library(inputs, body) }).cells.top;

it("every cell of the example library is what its Liberty file promises", () => {
  const { result, verdict } = executed("verify", CELLS, { lib: LIBERTY });
  expect(result).toMatchObject({ cellCount: 12, matched: 12, mismatched: [], unresolved: [], skipped: [] });
  expect(verdict.status).toBe("pass");
});

it("the extracted functions are Liberty expressions that the cells match", () => {
  for (const [name, cell] of Object.entries(cmos("extract", CELLS).cells)) {
    if (cell.kind !== "combinational") continue;
    const lib = library(cell.inputs.join(), output("Y", `function : "${cell.functions.Y}";`));
    expect(cmos("verify", CELLS, { cell: name, lib: lib.replace("TOP", name) }).matched, name).toBe(1);
  }
});

it.each([
  ["(a1 A2 + B)'", "match"],
  ["!B * (A1' | !A2) & 1", "match"],
  ["!B & A2 A1 ^ A2 | !B A2'", "match"],
  ["!A1 & A2 | B", "mismatch"],
])("the function %s is a %s", (expression, verdict) => {
  const spice = top("A1 A2 B Y", "X1 A1 A2 B Y VDD VSS AOI21");
  expect(judged(spice, "A1, A2, B", output("y", `function : "${expression}";`)).verdict).toBe(verdict);
});

it("a three-state output must float exactly where it is promised to", () => {
  const when = (off) => judged(THREE_STATE, "A, E", output("Y", `function : "!A"; ${off}`));
  expect(when('three_state : "!E";').verdict).toBe("match");
  expect(when("")).toMatchObject({
    verdict: "mismatch",
    vectors: ["00"],
    pin: "Y",
    expected: "1",
    actual: "Z",
  });
});

it("a latch is told from one of the other phase, and from a flip-flop", () => {
  const as = (group) => judged(LATCH, "D, G", group + output("Q", 'function : "IQ";'));
  expect(as('latch (IQ, IQN) { enable : "G"; data_in : "D"; }').verdict).toBe("match");
  expect(as('latch (IQ, IQN) { enable : "!G"; data_in : "D"; }').verdict).toBe("mismatch");
  expect(as('ff (IQ, IQN) { clocked_on : "G"; next_state : "D"; }')).toMatchObject({
    verdict: "mismatch",
    vectors: ["00", "01", "11"],
    expected: "0",
    actual: "1",
  });
});

it.each([
  ['clocked_on : "CK"; next_state : "D"; clear : "RN\'";', "match"],
  ['clocked_on : "!CK"; next_state : "D"; clear : "!RN";', "mismatch"],
  ['clocked_on : "CK"; next_state : "D"; preset : "!RN";', "mismatch"],
  ['clocked_on : "CK"; next_state : "D & RN";', "mismatch"],
  ['clocked_on : "CK"; next_state : "D"; clear : "!RN"; preset : "!RN";', "match"],
  [
    'clocked_on : "CK"; next_state : "D"; clear : "!RN"; preset : "!RN"; clear_preset_var1 : L; clear_preset_var2 : H;',
    "match",
  ],
  [
    'clocked_on : "CK"; next_state : "D"; clear : "!RN"; preset : "!RN"; clear_preset_var1 : L; clear_preset_var2 : L;',
    "mismatch",
  ],
])("the flip-flop %s is a %s", (attributes, verdict) => {
  const pins = output("Q", "function : IQ;") + output("QN", "function : IQN;");
  expect(judged(FLIP_FLOP, "D, CK, RN", `ff (IQ, IQN) { ${attributes} } ${pins}`).verdict).toBe(verdict);
});

it("a clock gate is held to its state table", () => {
  const withRows = (rows) =>
    judged(
      CLOCK_GATE,
      "D, G",
      `statetable ("G D", "M") { table : "${rows}"; }
       pin (M) { direction : internal; internal_node : "M"; } ${output("Y", 'state_function : "G & M";')}`,
    );
  expect(withRows("L L/H : - : L/H, \\\n H - : - : N").verdict).toBe("match");
  expect(withRows("- L/H : - : L/H").verdict).toBe("mismatch");
  expect(problemOf(() => withRows("L : - : N")).text).toMatch(/a\.lib:1:.*not a row/);
});

it("a fight is unresolved, and what cannot be compared is skipped", () => {
  const ratioed = top("A Y", "MP Y VSS VDD VDD p", "MN Y A VSS VSS n");
  expect(judged(ratioed, "A", output("Y", 'function : "!A";'))).toMatchObject({
    verdict: "unresolved",
    vectors: ["1"],
  });
  expect(judged(ratioed, "A", output("Y", "")).verdict).toBe("skipped");
  expect(judged(top("A"), "A", "").verdict).toBe("skipped");
  expect(cmos("verify", CELLS + ratioed, { lib: LIBERTY }).skipped).toEqual(["top"]);
});

it("Liberty gives the directions before PININFO does", () => {
  const pass = top("A E Y", "*.PININFO A:O", "M1 A E Y VSS n");
  expect(judged(pass, "A, E", output("Y", 'function : "A"; three_state : "!E";')).verdict).toBe("match");
});

it("two netlists of a cell are compared by behaviour, whatever the order of pins and stacks", () => {
  const against = (spice) => cmos("compare", CELLS, { cell: "NAND2,DFFR", against: spice });
  const restacked = CELLS.replace("MNA Y A n1 ", "MNA Y B n1 ").replace("MNB n1 B VSS", "MNB n1 A VSS");
  expect(against(restacked.replace("DFFR D CK RN Q QN", "DFFR QN rn Q CK D")).matched).toBe(2);
  expect(against(CELLS.replace("MNB n1 B VSS", "MNB n1 A VSS")).cells.NAND2.verdict).toBe("mismatch");
  expect(against(CELLS.replace(/(QN QN) Q /g, "$1 s ")).matched).toBe(2);
  expect(against(CELLS.replace(/(QN QN) Q /g, "$1 m ")).mismatched).toEqual(["DFFR"]);
});
