import { describe, expect, it } from "vitest";
import { clocksToIssue } from "../../../../core/cam/bist/replay.ts";
import { OUTPUTS } from "../../../../core/cam/model.ts";
import { builtInTests, findTest } from "../../../../core/cam/test/catalogue.ts";
import { executeHere, problemOf, resultHere } from "../../../support/analyse.ts";
import { RandomNotation, SOAK } from "../random-notation.ts";
import { build } from "./icarus.ts";

const NAMES = builtInTests.filter(({ hasSteps }) => hasSteps).map(({ name }) => name);
const bist = (test, options = {}, files = {}) => resultHere("cam bist", { test }, options, files);

describe("the microcoded generator", () => {
  it.each(NAMES)("issues %s from a ROM and logic that do not grow with the memory", (name) => {
    const [small, large] = [bist(name, { words: 16, bits: 6 }), bist(name, { words: 64, bits: 12 })];
    for (const result of [small, large])
      expect(result).toMatchObject({ matchesTest: true, responses: "expressions" });
    expect(large.controlStore).toEqual(small.controlStore);
    // Twice the bits give twice the data path; four times the words would give more.
    expect(large.gates).toBeLessThan(2.5 * small.gates);
  });

  it("issues random tests with their checks", { timeout: 60_000 * SOAK }, () => {
    for (let seed = 0; seed < 150 * SOAK; seed++) {
      const { sources, options } = new RandomNotation(seed).suite();
      expect(build(sources, options).design.matchesTest, `seed ${seed}`).toBe(true);
    }
  });

  it.each([
    ["another address", "any(w 0); down(w 1, c 1)", {}],
    [
      "other data under a mask",
      "any(w 0); up(w 1, c 1); c 0 only 1",
      {},
      "any(w 0); up(w 1, c 1); c {13} only 1",
    ],
    ["other cycles", "any(w 0); up(w 1 & c 1)", {}],
    ["a longer test", "any(w 0); up(w 1, c 1); r", {}],
    ["a shorter test", "any(w 0)", {}],
    ["other responses", "any(w 0); up(w 1, c 1)", { priority: "high" }],
  ])("is not taken to issue %s", (_, other, options, own = "any(w 0); up(w 1, c 1)") => {
    const [{ design }, { trace }] = [
      build(own, { observe: "address" }),
      build(other, { observe: "address", ...options }),
    ];
    expect(clocksToIssue(design.generator, trace, 100, () => undefined)).toBeUndefined();
  });

  it("lists when each response is checked", () => {
    const { listing } = build("smarch-cam", { words: 16, bits: 8 }).design.microcode;
    expect([3, 11].map((address) => listing[address][1])).toEqual([
      "read = 0 if j != 0; address = 15 if i == 15 && j != 0",
      "read = 0xff; address = i",
    ]);
  });

  it("spends no clock on repeating a loop", () => {
    expect(bist("up(w 0, c 0)", { words: 100 })).toMatchObject({ cycles: 200, clocks: 201 });
  });

  it("infers a threshold in the middle of a loop, and thermometer codes on the lines", () => {
    const text = "any(w 0); for i = 300 to {N - 1} (w 1); up(r); up(w 1, c 1)";
    expect(bist(text, { words: 500, observe: "read,hit" })).toMatchObject({
      matchesTest: true,
      responses: "expressions",
    });
    expect(bist("mlt1", { words: 40, observe: OUTPUTS.join() })).toMatchObject({
      matchesTest: true,
      responses: "expressions",
    });
  });

  it("says so when it falls back on a reference model, and keeps its ROM", () => {
    const test = "up(w {i * i * 37 >> 3})\nup(c {i})";
    const [small, large] = [64, 256].map((words) =>
      executeHere("cam bist", { test }, { words, bits: 8, observe: "address" }),
    );
    expect(small.result).toMatchObject({
      responses: "reference model",
      controlStore: large.result.controlStore,
    });
    expect(small.warnings).toEqual([expect.stringContaining("line 2")]);
  });
});

describe("--hardwired", () => {
  it.each([
    [4, 2],
    [6, 9],
    [64, 16],
  ])("issues both tours on %i words of %i bits, the eight cycles with less logic", (words, bits) => {
    for (const any of ["up", "down"]) {
      const [euler, hamilton] = ["psf-euler", "psf-hamilton"].map((name) =>
        bist(name, { words, bits, any, hardwired: true }),
      );
      expect([euler.clocks, hamilton.clocks]).toEqual([
        33 * words + 2 * bits + 64,
        34 * words + 2 * bits + 64,
      ]);
      expect(hamilton.gates).toBeLessThan(euler.gates);
    }
  });

  it("counts its flip-flops beside the paper's", () => {
    const options = { words: 256, bits: 32, hardwired: true };
    expect(bist("psf-euler", options)).toMatchObject({
      flipFlops: 17,
      paperFlipFlops: 17,
      detectorTransistors: 537,
    });
    expect(bist("psf-hamilton", options)).toMatchObject({ flipFlops: 15, paperFlipFlops: 14 });
  });

  it("knows a test by its vectors, and not by its name", () => {
    const files = {
      "mine.cam": findTest("psf-euler").text,
      "psf-euler.cam": findTest("psf-euler-both").text,
    };
    expect(bist("mine.cam", { hardwired: true }, files).matchesTest).toBe(true);
    for (const test of ["psf-euler.cam", "mlt1"])
      expect(problemOf(() => bist(test, { hardwired: true }, files)).message).toContain("no fixed generator");
  });
});

describe("cam bist", () => {
  it("lists vectors with their checks", () => {
    const test =
      'memory valid=yes observe=read,hit,address\nw 1 @all, w {2} @1, c "x10"; w 1 mask "110" @1, r @1 & e @0';
    expect(bist(test, { words: 2, bits: 3, trace: true }).vectors).toEqual([
      "1,w,0+1,111,",
      "2,w,1,010,",
      "3,c,,-10,hit=1 address=1",
      "4,w,1,--1,",
      "5,r,1,,read=011",
      "5,e,0,,",
    ]);
  });

  it("writes a folder, with the fault in the behavioural CAM and a hostile name kept in its comments", () => {
    const [name, options] = ["a\n`define */ b.cam", { fault: "SMF@w2b1", observe: "hit,error" }];
    const { result, outputs } = executeHere(
      "cam bist",
      { test: name },
      options,
      { [name]: findTest("mlt1").text },
      { out: "folder" },
    );
    expect(result.firstFailure).toBe(26);
    expect([...outputs.out.keys()]).toContain("cam_bist_detector.v");
    expect(outputs.out.get("cam_model.v")).toContain("SMF@w2b1");
    expect(outputs.out.get("cam_bist.v").split("\n").slice(0, 2)).toEqual([
      expect.stringMatching(/^\/\/ [^`*]*b\.cam/),
      "module cam_bist (",
    ]);
  });

  it("only counts a test that is too long for hardware", () => {
    const options = { words: 2 ** 20, bits: 64 };
    expect(bist("tcam1", options)).toMatchObject({ cycles: 11 * 2 ** 20 + 128, detectorTransistors: 0 });
    expect(
      problemOf(() => executeHere("cam bist", { test: "tcam1" }, options, {}, { out: "folder" })).kind,
    ).toBe("limit");
  });

  it("generates a tour that it then accepts, and clocks the Gray counter", () => {
    const { result, outputs } = executeHere("cam bist", {}, { tourBits: 3 }, {}, { out: "folder" });
    expect(result.states).toHaveLength(24);
    const checked = resultHere(
      "cam bist",
      { tour: "own.tour" },
      {},
      { "own.tour": outputs.out.get("states.tour") },
    );
    expect(checked).toMatchObject({ steps: 24, covered: 24, badSteps: [], complete: true });
    expect(resultHere("cam bist", {}, { gray: true }).states.slice(0, 3)).toEqual(["0001", "0011", "0010"]);
  });

  it.each([
    [{}, {}, "nothing to work on"],
    [{ test: "mlt1" }, { gray: true }, "together"],
    [{}, { gray: true, hardwired: true }, "needs a test"],
    [{ test: "spta" }, {}, "only by its cost"],
  ])("refuses %j with %j", (inputs, options, message) => {
    expect(problemOf(() => resultHere("cam bist", inputs, options))).toMatchObject({
      kind: "input",
      message: expect.stringContaining(message),
    });
  });
});
