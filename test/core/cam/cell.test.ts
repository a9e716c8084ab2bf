import { describe, expect, it } from "vitest";
import { automatonGraph, transitionsOf } from "../../../core/cam/cell/automaton.ts";
import { CELL_OPERATIONS, LINE_FAULTS } from "../../../core/cam/cell/lines.ts";
import { cellViews } from "../../../core/cam/cell/views.ts";
import { print } from "../../../core/cam/engine/checks.ts";
import { uniformRun } from "../../../core/cam/engine/logic.ts";
import { Machine } from "../../../core/cam/engine/machine.ts";
import { builtInLibrary } from "../../../core/cam/faults/built-in.ts";
import { faultsOf } from "../../../core/cam/faults/sites.ts";
import { repertoireOf } from "../../../core/cam/synthesis/moves.ts";
import { executeHere, problemOf, resultHere } from "../../support/analyse.ts";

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

  it("agrees with the input library in all 182 cases", () => {
    const cam = {
      words: 1,
      bits: 1,
      cell: "binary",
      valid: false,
      priority: "low",
      observe: ["read", "hit"],
    };
    const [repertoire, faults] = [
      repertoireOf(cam),
      [...faultsOf(builtInLibrary("input").types({ cam }), cam)],
    ];
    expect(CASES).toHaveLength(182);
    for (const [fault, op, state] of CASES) {
      const behaviours = faults.filter(({ type }) => type === fault).map(({ behaviour }) => behaviour);
      const outcomes = [0, 1].map((choice) => {
        const machine = new Machine(repertoire, behaviours, uniformRun(choice));
        machine.load([String(state)], [1]);
        const response = machine.apply(repertoire.moves.find(({ kind, digits }) => kind + digits === op));
        return [
          machine.contentsOf(0),
          op[0] === "w" ? null : print(cam, op === "r" ? "read" : "hit", response),
        ];
      });
      const [next, response] = outcomes[0].map((value, place) =>
        value === outcomes[1][place] ? value : "?",
      );
      expect(cell(op, state, fault), `${fault} ${op} ${state}`).toMatchObject({ next, response });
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
