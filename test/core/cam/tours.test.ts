import { describe, expect, it } from "vitest";
import { readTour, tourKind } from "../../../core/cam/tours/documents.ts";
import { eulerianTour, grayCounterTour } from "../../../core/cam/tours/generators.ts";
import { checkTour, statesOf } from "../../../core/cam/tours/tour.ts";
import { cubeGraph, formatStates, tourVerdict, tourViews } from "../../../core/cam/tours/views.ts";
import { problemOf } from "../../support/analyse.ts";

const read = (text, warnings = []) => readTour({ name: "a.tour", text }, (message) => warnings.push(message));
/** Step 3 flips two bits, step 4 none, and steps 6 and 7 take edges again. */
const FLAWED = "01 11 00 00 01\n11 10";

describe("tours", () => {
  it.each([1, 2, 3, 4, 7])("takes each edge of the %i-bit cube once, and ends at zero", (bits) => {
    const states = ["0".repeat(bits), ...statesOf(eulerianTour(bits))];
    const steps = states.slice(1).map((state, index) => [states[index], state]);
    expect(
      steps.every(([from, to]) => [...from].filter((digit, bit) => digit !== to[bit]).length === 1),
    ).toBe(true);
    expect([steps.length, new Set(steps.map(String)).size]).toEqual([bits << bits, bits << bits]);
    expect(states.at(-1)).toBe(states[0]);
    expect(read(formatStates(states.slice(1)))).toEqual(eulerianTour(bits));
  });

  it("counts in the reflected Gray code", () => {
    const code = Array.from({ length: 16 }, (_, step) => ((step + 1) % 16) ^ (((step + 1) % 16) >> 1));
    expect(grayCounterTour().steps.map(({ to }) => to)).toEqual(code);
  });

  it("goes on from the state that a bad step names", () => {
    const check = checkTour(read(FLAWED));
    expect(check).toEqual({ steps: 7, edges: 8, covered: 3, badSteps: [3, 4], complete: false });
    expect(tourVerdict(check).sentence).toBe(
      "The tour covers 3 of 8 edges in 7 steps; steps 3, 4 do not flip exactly one bit.",
    );
  });

  it("jumps at a restart, and fails a complete tour with a bad step", () => {
    expect(tourVerdict(checkTour(read("01 11 10 00 restart 11 01 00 10 11"))).status).toBe("pass");
    expect(tourVerdict(checkTour(read(`${tourKind.template} 11`))).status).toBe("fail");
  });

  it("marks missing edges, repeats and bad steps", () => {
    const { nodes, edges, series } = cubeGraph(read(FLAWED));
    expect(nodes[0].label).toBe("00 ✗4");
    expect(edges.map((edge) => `${edge.label} ${series[edge.series] ?? "missing"}`)).toEqual([
      ...Array(5).fill("✗ missing"),
      ...["1,5 Taken again", "2,6 Taken again", "✗3 ✗ Bad step", "7 Clears a bit"],
    ]);
    expect(tourViews(eulerianTour(6)).map(({ type }) => type)).toEqual(["metrics"]);
  });

  it("reads a file as people save it", () => {
    const warnings = [];
    expect(read('\uFEFFMy tour 1\r\n"01";"11",10\t00 # back\r\nRESTART\r\n11 01', warnings)).toEqual(
      read("01 11 10 00 restart 11 01"),
    );
    expect(warnings).toEqual(['a.tour: line 1 was skipped as a title: "My tour 1"']);
  });

  it.each([
    ["01 11\n12", /a\.tour:2:1: "12" is not a state/],
    ["O1 11 10\n00", /a\.tour:1:1: "O1" is not a state/],
    ["01 11\n 1", /a\.tour:2:2: this state has 1 bit, and the first has 2/],
    ["01 restart", /a\.tour:1:4: "restart" needs the state/],
    ["# nothing", /lists no states/],
    ["1".repeat(40), /at most 16 bits/],
  ])("refuses %j", (text, message) => {
    expect(problemOf(() => read(text)).text).toMatch(message);
  });
});
