import { describe, expect, it } from "vitest";
import { loadAnalysis } from "../../../core/catalog.ts";
import { OUTPUTS } from "../../../core/cam/model.ts";
import { draw } from "../../../core/pictures/draw.ts";
import { blocksOfViews } from "../../../core/report/blocks.ts";
import { executeHere, followUpHere, resultHere } from "../../support/analyse.ts";

const SCREEN = "memory valid=yes\nany(w 1)\nup(w 0, c 0)\nup(r 0)\n";

const explain = (name, inputs, options, outcome) =>
  followUpHere(name, inputs, options, { type: "explain", outcome });
const replay = (test, item, options = {}) =>
  explain("cam coverage", { test, faults: "saf" }, options, { item })[0];
const arrayOf = ({ pictures }) => pictures.find(({ type }) => type === "match-array");
const checksOf = (view) =>
  arrayOf(view).frames.flatMap(({ memories }) => memories.at(-1).outputs.map(({ check }) => check));

describe("the replay of a fault", () => {
  it.each([
    [
      "CM0F@w1b1",
      SCREEN,
      /^Never sensitised: .* It needs key 0 on a stored 1 or key 1 on a stored 1, in a valid word whose other cells match\.$/,
    ],
    [
      "CFid-up-1@w0b0:w1b0",
      "any(w 0), any(r 0)",
      /It needs a write that changes w0b0 and would leave w0b0 = 1, w1b0 = 0\.$/,
    ],
    [
      "TFup@w1b1",
      "any(w 0), any(w 1), any(w 0), any(r 0)",
      /^Overwritten: w1 goes wrong in cycle 6, and is put right in cycle 10 /,
    ],
    ["TFup@w1b1", "any(w 0), any(r 0), any(w 1)", /^Not observable: w1 goes wrong in cycle 10, and no later/],
    [
      "SMMF@w2b1",
      SCREEN,
      /^Hidden by another word: in cycle 10 .* w2 .* Observing lines, allhit or error would fail this run\.$/,
    ],
    [
      "enc-sa0@a1",
      "mlt1",
      /^Not observable: in cycle 12 .* no check covers\. Observing address would fail this run\.$/,
    ],
    ["w-sa0@w1", "any(w 0), any(r 0)", /Other runs fail, so it is a potential detection\.$/],
    ["SMF@w2b1", "mlt1", /^Detected: .* The first failed check is on hit, in cycle 26\.$/],
  ])("says what becomes of %s under %j", (fault, test, summary) => {
    expect(replay(test, fault).summary).toMatch(summary);
  });

  it("passes every check if the fault escapes, for the reason that the table gives", () => {
    const [inputs, options] = [
      { test: SCREEN, faults: "input,valid,mask,tf,decoder,hitgen" },
      { words: 3, bits: 2 },
    ];
    const { escapes, reasons } = resultHere("cam coverage", inputs, options);
    expect(new Set(Object.values(reasons)).size).toBeGreaterThanOrEqual(3);
    for (const id of escapes) {
      const view = replay(SCREEN, id, options);
      expect(
        checksOf(view).filter((check) => check.includes("failed")),
        id,
      ).toEqual([]);
      expect(view.summary.toLowerCase().split(":")[0], id).toBe(reasons[id]);
    }
  });

  it("fails where cam run fails, and marks the first check alone", () => {
    const { result } = executeHere(
      "cam run",
      { test: "mlt1" },
      { fault: "SAF0@w1b2 SMF@w3b0", observe: "read,hit,address" },
    );
    const [view] = result.kept.views;
    const failed = arrayOf(view).frames.flatMap(({ memories }, cycle) =>
      memories[1].outputs
        .filter(({ check }) => check.includes("failed"))
        .map(({ name, value }) => [cycle, name, value]),
    );
    expect(failed).toEqual(result.failures.map(({ cycle, output, actual }) => [cycle, output, actual]));
    expect(checksOf(view).filter((check) => check === "first-failed")).toHaveLength(1);
    expect(view.start).toBe(result.failures[0].cycle);
  });

  it("keeps the words, bits and cycles that matter of a large memory", () => {
    const view = replay("mlt1", "CFid-up-1@w700b3:w41b60", { words: 1024, bits: 72 });
    const { words, bits, frames } = arrayOf(view);
    expect([words.length, bits.length, frames.length]).toEqual([8, 8, 241]);
    expect(words).toEqual(expect.arrayContaining([41, 700]));
    expect(bits).toEqual(expect.arrayContaining([3, 60]));
    expect(view.captions[view.start]).toContain("The check fails");
    expect(view.keySteps.map((step) => view.captions[step]).join()).toContain(
      "w41b60 now holds a wrong value",
    );
  });

  it("opens the events of a cell as cam cell gives them", () => {
    const view = replay("any(w 0), w 1 @2, r @2", "b-sa0@b1");
    const { frames, details, bits } = arrayOf(view);
    const detailOf = (word) => details[frames[5].memories[1].details[4 * word + bits.indexOf(1)]];
    const { events } = resultHere("cam cell", {}, { op: "w1", state: "0", fault: "b-sa0" });
    expect(detailOf(2).rows.map(([, event]) => event.replace("!", ""))).toEqual(events);
    expect(detailOf(1)).toBeUndefined();
  });

  it("is drawn at one size through all its steps, with its outputs below the cells where room is short", () => {
    const array = arrayOf(replay("mlt1", "SMF@w2b1"));
    const sizesAt = (width) =>
      new Set(
        array.frames
          .map((_, step) => draw(array, width, step))
          .map((scene) => `${scene.width} ${scene.height}`),
      );
    expect([sizesAt(900).size, sizesAt(500).size]).toEqual([1, 1]);
    expect(draw(array, 500).width).toBeLessThan(draw(array, 900).width);
  });
});

describe("the selected escapes", () => {
  const select = (inputs, options, selection) =>
    explain("cam coverage", inputs, options, { item: "@escapes", ...selection });

  it("are the same from one test's result and from a matrix, with rows and columns in the margins", () => {
    const inputs = { test: SCREEN, faults: "input,compare" };
    const [alone, inMatrix] = [{}, { matrix: true }].map((options) =>
      select(inputs, options, { group: "input" }),
    );
    expect(inMatrix[1].marks).toEqual(alone[1].marks);
    const { total, detected } = resultHere("cam coverage", inputs).byLibrary.input;
    expect(alone[1].marks.reduce((sum, { count }) => sum + count, 0)).toBe(total - detected);
    expect(alone[1].marks.every(({ word, bit }) => (word === undefined) !== (bit === undefined))).toBe(true);
  });

  it("of the prefix logic are marked on its gates, one cross for each", () => {
    const [inputs, options] = [{ test: "type2", faults: "pcl" }, { words: 8 }];
    const { nodes } = select(inputs, options, { group: "pcl" }).at(-1);
    const marked = nodes.flatMap(({ name, inputs: pins, outputs }) => [
      ...pins.flatMap(({ mark }, pin) => (mark ? [`pin-${mark}@${name}.${pin}`] : [])),
      ...outputs.flatMap(({ mark }) => (mark ? [`net-${mark}@${name}`] : [])),
    ]);
    expect(marked.sort()).toEqual(resultHere("cam coverage", inputs, options).escapes.sort());
    expect(marked.length).toBeGreaterThan(0);
  });
});

it("cam outputs gives what grading with each output switched gives", () => {
  const [inputs, options] = [
    { test: "tsaf", faults: "input,hitgen" },
    { words: 3, bits: 2 },
  ];
  const { outputs, detectedWithAll, memory } = resultHere("cam outputs", inputs, options);
  const detectedBy = (observe) =>
    resultHere("cam coverage", inputs, { ...options, observe: observe.join() }).detected;
  expect(outputs.map(({ detected }) => detected)).toEqual(
    OUTPUTS.map((switched) =>
      detectedBy(OUTPUTS.filter((output) => memory.observe.includes(output) !== (output === switched))),
    ),
  );
  expect(detectedWithAll).toBe(detectedBy(OUTPUTS));
  expect(outputs.filter(({ buys }) => buys > 0).map(({ output }) => output)).toEqual(
    expect.arrayContaining(["hit", "address"]),
  );
});

it("a candidate's replay gives the log", () => {
  const inputs = { test: "mlt1", log: "33 hit=0\n50 hit=1\n", faults: "compare" };
  const [item] = resultHere("cam diagnose", inputs).candidates;
  const [view] = explain("cam diagnose", inputs, {}, { item });
  expect(
    view.captions.flatMap((caption, cycle) => (caption.includes("The check fails") ? [cycle] : [])),
  ).toEqual([33, 50]);
});

it.each([
  ["cam coverage", { test: "c 0", faults: "spsf,valid" }, { words: 1, bits: 1 }],
  ["cam coverage", { test: "let k = 0\n", faults: "saf,hitgen" }, {}],
  ["cam coverage", { test: "tsaf", faults: "saf" }, { words: 1, matrix: true }],
  ["cam coverage", { test: ["tsaf", "mlt1"], faults: "valid,pcl" }, { matrix: true }],
  ["cam coverage", { test: "tisaf", faults: "input" }, { words: 1, bits: 1, redundant: true }],
  ["cam run", { test: "any(w 0), r 1" }, { trace: true }],
  ["cam diagnose", { test: "mlt1", log: "33 hit=0\n", faults: "valid" }, {}],
  ["cam diagnose", { test: "w 0", faults: "tcam" }, { dictionary: true }],
  ["cam diagnose", {}, { locate: true, fault: "TSMF@w0b0" }],
  ["cam sizes", { test: ["psf-euler", "lin-wu"] }, { words: 1, bits: 1 }],
])("%s of %j with %j is shown in every medium after it is stored", async (name, inputs, options) => {
  const result = JSON.parse(JSON.stringify(executeHere(name, inputs, options).result));
  const analysis = await loadAnalysis(name);
  for (const medium of ["window", "report", "terminal"]) {
    const blocks = await blocksOfViews(analysis.present(result, medium));
    expect(blocks.length).toBeGreaterThan(0);
    expect(JSON.stringify(blocks)).not.toMatch(/NaN|undefined|Infinity|"(x|y|width|height)":null/);
  }
});
