/** Wrong cells and wrong libraries that must not pass for right ones. */
import { expect, it } from "vitest";
import { executeHere, problemOf, resultHere } from "../../support/analyse.ts";

const inverter = (ports = "A Y", more = "", [from, to] = ports.split(" ").slice(-2)) =>
  `.subckt c ${ports} VDD VSS\nMP ${to} ${from} VDD VDD pmos\nMN ${to} ${from} VSS VSS nmos\n${more}.ends\n`;
const liberty = (body) => `library (l) {\ncell (c) {\n${body}\n}}\n`;
const INPUTS = "pin (CLK, D) { direction : input; }";
const OUTPUT = 'pin (Q) { direction : output; function : "IQ"; }';
const table = (inputs) => `statetable ("${inputs}", "IQ") { table : "H L/H : - : L/H, L - : - : N"; }`;
const verdictOf = (netlist, body) =>
  resultHere("cmos verify", { netlist, lib: liberty(body) }).cells.c.verdict;

it.each([
  ['ff (IQ, IQN) { clocked_on : "CLK"; next_state : "D"; }', OUTPUT, "mismatch"],
  ['ff (IQ, IQN) { clocked_on : "CK"; next_state : "D"; }', OUTPUT, "unresolved"],
  ['ff (IQ, IQN) { clocked_on : "CLK"; next_state : "IQN"; }', OUTPUT, "unresolved"],
  ['latch (IQ, IQN) { enable : "CLK"; data_in : "DD"; }', OUTPUT, "unresolved"],
  [table("G E"), OUTPUT, "unresolved"],
  [table("G E"), 'pin (Q) { direction : output; internal_node : "IQ"; input_map : "CLK D"; }', "mismatch"],
])("an inverter is no %s with %s", (memory, output, verdict) => {
  expect(verdictOf(inverter("CLK D Q"), `${INPUTS}\n${output}\n${memory}`)).toBe(verdict);
});

it("a renamed output is a mismatch", () => {
  expect(
    verdictOf(
      inverter("A Z"),
      'pin (A) { direction : input; } pin (Y) { direction : output; function : "!A"; }',
    ),
  ).toBe("mismatch");
});

it.each(["R1 VDD VSS 0\n", "MX VDD A VSS VSS nmos\n"])(
  "a layout with %j between its rails is not its schematic",
  (more) => {
    expect(
      resultHere("cmos compare", { netlist: inverter("A Y", more), against: inverter() }).mismatched,
    ).toEqual(["c"]);
  },
);

it("two devices of one name are refused at the second", () => {
  const netlist = inverter("A Y", "mn Y Y VSS VSS nmos\n");
  expect(problemOf(() => resultHere("cmos faults", { netlist })).location.line).toBe(4);
});

it.each(["(A Y VDD VSS)", "A, Y, VDD, VSS"])("ports may be written %s, and text may follow .end", (ports) => {
  const netlist = `${inverter().replace("A Y VDD VSS", ports)}.end\nWritten by the extractor\n`;
  expect(resultHere("cmos extract", { netlist }).cells.c.truth).toEqual({ Y: "10" });
});

it.each(["extract", "faults", "library"])("cmos %s warns of a cell without rails", (verb) => {
  const { warnings } = executeHere(`cmos ${verb}`, { netlist: inverter().replaceAll(/V(DD|SS)/g, "a$&") });
  expect(warnings).toEqual([expect.stringMatching(/lacks a high or a low rail/)]);
});

it("check heeds --max-states", () => {
  expect(problemOf(() => resultHere("cmos check", { netlist: inverter() }, { maxStates: 1 })).kind).toBe(
    "limit",
  );
});
