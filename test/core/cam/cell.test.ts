import { describe, expect, it } from "vitest";
import { automatonGraph, transitionsOf } from "../../../core/cam/cell/automaton.ts";
import { CELL_OPERATIONS, LINE_FAULTS } from "../../../core/cam/cell/lines.ts";
import { cellViews } from "../../../core/cam/cell/views.ts";
import { executeHere, problemOf, resultHere } from "../../support/analyse.ts";
import { LIBRARIES } from "./reference-faults.ts";
import { Memory } from "./reference.ts";

const cell = (op, state, fault) => resultHere("cam cell", {}, { op, state, fault });

/** Columns of Tables 1 and 4 to 10 of Sidorowicz and Brzozowski, without the first event and with no spaces. */
const PUBLISHED = [
  [undefined, "r", 0, "0hh0010 1hh0010 1lh0010 0lh0010 0110010"],
  [undefined, "r", 1, "0hh0011 1hh0011 1hl0011 0hl0011 0110011"],
  [undefined, "w1", 0, "0100010 1100010 1100011 0100011 0110011"],
  [undefined, "w0", 1, "0010011 1010011 1010010 0010010 0110010"],
  [undefined, "wx", 1, "0110011 1110011 1110011 0110011 0110011"],
  [undefined, "c0", 0, "01100h0 01101h0 01101h0 01100h0 0110010"],
  [undefined, "c1", 0, "01100h0 01110h0 0111000 01100l0 0110010"],
  [undefined, "c0", 1, "01100h1 01101h1 0110101 01100l1 0110011"],
  [undefined, "cx", 1, "01100h1 01100h1 01100h1 01100h1 0110011"],
  ["b-sa0", "r", 1, "00h0011 10h0011 10h0010 00h0010 0010010"],
  ["b-sa0", "w1", 0, "0000010 1000010 100001I 000001I 001001?"],
  ["b-sa0", "w1", 1, "0000011 1000011 100001I 000001I 001001?"],
  ["b-sa0", "wx", 1, "0010011 1010011 1010010 0010010 0010010"],
  ["b-sa1", "r", 0, "01h0010 11h0010 11h0010 01h0010 0110010"],
  ["b-sa1", "w0", 1, "0110011 1110011 1110011 0110011 0110011"],
  ["w-sa0", "r", 1, "0hh0011 0hh0011 0hh0011 0hh0011 0110011"],
  ["w-sa0", "w1", 0, "0100010 0100010 0100010 0100010 0110010"],
  ["c-sa0", "c1", 0, "01100h0 01100h0 01100h0 01100h0 0110010"],
  ["c-sa1", "c0", 0, "0111000 0111100 0111100 0111000 01110I0"],
  ["c-sa1", "cx", 0, "0111000 0111000 0111000 0111000 01110I0"],
  ["m-sa0", "c1", 1, "0110001 0111001 0111001 0110001 0110001"],
  ["m-sa1", "c1", 0, "0110010 0111010 0111010 0110010 0110010"],
];

const CASES = [undefined, ...LINE_FAULTS].flatMap((fault) =>
  [0, 1].flatMap((state) => CELL_OPERATIONS.map((op) => [fault, op, state])),
);

describe("the line-level cell", () => {
  it.each(PUBLISHED)("with %s, does %s in state %i as published", (fault, op, state, events) => {
    const packed = cell(op, state, fault).events.map((event) => event.replaceAll(" ", ""));
    expect(packed.slice(1).join(" ")).toBe(events);
  });

  it("agrees with the plain input library in all 182 cases", () => {
    const cam = { words: 1, bits: 1, cell: "binary", valid: false };
    const merged = (values) => (new Set(values).size > 1 ? "?" : (values[0] ?? null));
    expect(CASES).toHaveLength(182);
    for (const [fault, op, state] of CASES) {
      const memory = new Memory(
        cam,
        LIBRARIES.input(cam).filter(({ type }) => type === fault),
      );
      const operation = { kind: op[0], address: 0, data: [op[1] === "1" ? "1" : "0"], mask: [op[1] === "x"] };
      const outcomes = memory.step(String(state), operation);
      expect(cell(op, state, fault), `${fault} ${op} ${state}`).toMatchObject({
        next: merged(outcomes.map((outcome) => outcome.state)),
        response: merged(outcomes.map(({ outputs }) => outputs.read ?? outputs.hit)),
      });
    }
  });

  it("derives the faulty transitions of each automaton", () => {
    const faulty = (fault) =>
      transitionsOf(fault).flatMap(({ differs, state, operation }) =>
        differs ? `${state} ${operation}` : [],
      );
    expect(faulty("b-sa0")).toEqual(["0 w1", "1 r", "1 w1", "1 wx"]);
    expect(faulty("c-sa1")).toEqual(["0 c0", "0 cx"]);
    expect(LINE_FAULTS.filter((fault) => faulty(fault).length === 0)).toEqual(["w-sa1"]);
  });

  it("draws each operation of an automaton once in each state, in boxes that stand apart", () => {
    for (const fault of [undefined, ...LINE_FAULTS]) {
      const { nodes } = automatonGraph(fault);
      expect(nodes.flatMap(({ label }) => label.match(/\b(r|[wc][01x])\b/g) ?? [])).toHaveLength(14);
      expect(new Set(nodes.map(({ x, y }) => `${x} ${y}`)).size).toBe(nodes.length);
    }
  });

  it("shows the good cell beside the faulty one", () => {
    const [, waveform, table] = cellViews("w0", 1, "b-sa1");
    expect(waveform.signals.slice(-2)).toEqual([
      { name: "s, good", values: "111000" },
      { name: "s, faulty", values: "111111", wrong: [3, 4, 5] },
    ]);
    expect(table.rows[3]).toEqual(["4", "store", "1 01 00 1 0", "1 11 00 1 1", "b, s"]);
  });

  it("says what happened, and refuses what is no stuck line", () => {
    expect(executeHere("cam cell", {}, { op: "C0", state: 0, fault: "C-SA1" }).verdict.sentence).toBe(
      "With c-sa1, a compare with 0 in a cell that holds 0 answers 0 and leaves 0; in a good cell it answers 1 and leaves 0.",
    );
    expect(problemOf(() => cell("r", 0, "b-sa2")).text).toMatch(/--fault must be one of w-sa0/);
  });
});
