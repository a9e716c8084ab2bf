import { describe, expect, it } from "vitest";
import { programmableDesign } from "../../../../core/cam/bist/design.ts";
import { programsOf } from "../../../../core/cam/bist/programs.ts";
import { injectionOf } from "../../../../core/cam/analyses/injection.ts";
import { readEachAlone, readSuite } from "../../../../core/cam/test/suite.ts";
import { range } from "../../../../core/engines/combinatorics.ts";
import { executeHere, problemOf, resultHere } from "../../../support/analyse.ts";
import { has, runOn } from "../../ram/bist/tools.ts";
import { RandomNotation, SOAK } from "../random-notation.ts";
import { filesOf, hasIcarus, logOf, printedBy, sourcesOf } from "./icarus.ts";

const LOCATING = ["mlt1", "flr0", "flr1", "flc0", "flc1"];
const OWN = {
  // No short expression gives its responses, and its first compare meets cells that it has not written.
  "hash.cam":
    "memory observe=hit,read\nparam seed = 1\nc 0\nup(w {(i * i * 37 + seed * 11) % 13})\nup(r, c {i * 7 % 16})",
  "lines.cam": "memory observe=lines\nany(w 0)\nc 0",
  "pair.cam": "param a = 0\nparam b = 1\nneeds {a < b}\nw 0 @a, w 1 @b, r @a, r @b",
};
const nothing = () => undefined;
const context = { warn: nothing, checkpoint: nothing };
const timeout = 120_000 * SOAK;

function exported(test, options) {
  const all = { ...options, programmable: true };
  const { result, outputs } = executeHere("cam bist", { test }, all, OWN, { out: "folder" });
  return { result, files: Object.fromEntries(outputs.out) };
}

/** What the engine gives for the test alone. */
function engineLog(name, options) {
  const test = name in OWN ? [{ name, text: OWN[name] }] : sourcesOf(name);
  const { trace, faults, init } = injectionOf(
    { test, faults: [] },
    { any: "up", pcl: "ripple", ...options },
    context,
  );
  const behaviours = faults.map(({ behaviour }) => behaviour);
  return logOf(trace, behaviours, init);
}

describe("a programmable self-test", { timeout }, () => {
  it("is verified for each row and column, from a ROM that does not grow with the memory", () => {
    const [small, large] = [8, 24].map((words) =>
      resultHere("cam bist", { test: LOCATING }, { words, bits: 4, programmable: true }),
    );
    expect(small).toMatchObject({ matchesTest: true, responses: "expressions" });
    expect(small.programs.map(({ name, accepts, runsVerified }) => [name, accepts, runsVerified])).toEqual([
      ["mlt1", "", 1],
      ["flr0", "row 0 to 7", 8],
      ["flr1", "row 0 to 7", 8],
      ["flc0", "col 0 to 3", 4],
      ["flc1", "col 0 to 3", 4],
    ]);
    expect(large.controlStore).toEqual(small.controlStore);
  });

  it("issues random tests, one after another with no reset", () => {
    for (let seed = 0; seed < 24 * SOAK; seed++) {
      const { sources, options } = new RandomNotation(seed).suite();
      const all = { words: 4, bits: 4, any: "up", ...options };
      const { cam } = readSuite(sources, all, nothing);
      const programs = programsOf(cam, readEachAlone(sources, all, nothing), nothing);
      const design = programmableDesign(cam, [...programs, ...programs], nothing);
      expect(design.matchesTest, `seed ${seed}`).toBe(true);
      if (!hasIcarus || seed % 8 > 0) continue;
      const built = { trace: programs[0].own.trace, design: programmableDesign(cam, programs, nothing) };
      const flags = [`+program=${programs.at(-1).name}`, "+runs=2"];
      expect(printedBy(filesOf(built), ...flags), `seed ${seed}`).toEqual(["PASS", "PASS"]);
    }
  });

  it.each([
    [{ test: "param k = -1\nw {k}" }, {}, "input", "negative"],
    [{ test: "param log = 1\nw {log}" }, {}, "input", "argument of the testbench"],
    [{ test: "pair.cam" }, { words: 256 }, "limit", "settings"],
    [{ test: "flr0" }, { param: "row=99" }, "input", "99"],
    [{ test: "psf-euler" }, { hardwired: true }, "input", "together"],
    [{}, { gray: true }, "input", "needs a test"],
  ])("refuses %j with %j", (inputs, options, kind, message) => {
    const problem = problemOf(() => resultHere("cam bist", inputs, { ...options, programmable: true }, OWN));
    expect(problem).toMatchObject({ kind, message: expect.stringContaining(message) });
  });
});

describe.skipIf(!hasIcarus)("a programmable self-test in Icarus Verilog", { timeout }, () => {
  it("fails as the engine does for every row and column, and so locates the cells", () => {
    const options = { words: 5, bits: 3, fault: "EMM0F@w2b0,SMF@w4b1" };
    const { files } = exported(LOCATING, options);
    expect(printedBy(files)).toEqual(engineLog("mlt1", options));
    const failing = new Set();
    for (const name of LOCATING.slice(1)) {
      const [param, count] = name.startsWith("flr") ? ["row", 5] : ["col", 3];
      for (const setting of range(count).map((value) => `${param}=${value}`)) {
        const printed = printedBy(files, `+program=${name}`, `+${setting}`);
        expect(printed, `${name} ${setting}`).toEqual(engineLog(name, { ...options, param: setting }));
        if (printed.at(-1) === "FAIL") failing.add(setting);
      }
    }
    expect(failing).toContain("col=1");
    expect(failing).toContain("row=2");
    expect(failing).not.toContain("row=1");
  });

  it("starts again with its cycles counted from 1, and clears its result", () => {
    const options = { words: 5, bits: 3, fault: "SMF@w4b1" };
    const { files } = exported(LOCATING, options);
    const once = engineLog("flc0", { ...options, param: "col=1" });
    expect(once.length).toBeGreaterThan(1);
    const flags = ["+program=flc0", "+col=1", "+runs=2"];
    expect(printedBy(files, ...flags)).toEqual([...once, ...once]);
    files["cam_bist_tb.v"] = files["cam_bist_tb.v"].replace('$display("PASS");', "$&\nparam_col = 2;");
    expect(printedBy(files, ...flags)).toEqual([...once, "PASS"]);
  });

  it("with a reference model, checks only each program's outputs and forgets the run before", () => {
    const options = { words: 16, bits: 4, fault: "SMF@w4b1,SMMF@w3b0" };
    const { result, files } = exported(["hash.cam", "lines.cam"], options);
    expect(result).toMatchObject({ matchesTest: true, responses: "reference model" });
    expect(printedBy(files, "+program=lines")).toEqual(engineLog("lines.cam", options));
    for (const param of ["seed=0", "seed=9"]) {
      const once = engineLog("hash.cam", { ...options, param });
      expect(printedBy(files, `+${param}`, "+runs=2")).toEqual([...once, ...once]);
    }
  });

  it("refuses what it was not verified for", () => {
    const { result, files } = exported(["flr0", "pair.cam"], { words: 3, bits: 2 });
    expect(result.programs[1].accepts).toBe("a 0 with b 1 to 2, or a 1 with b 2");
    expect(printedBy(files, "+program=pair", "+a=1", "+b=2")).toEqual(["PASS"]);
    for (const [flags, reason] of [
      ["+row=3", "flr0 takes row 0 to 2"],
      ["+row=4", "flr0 takes row 0 to 2"],
      ["+row=-1", "flr0 takes row 0 to 2"],
      ["+a=1", "flr0 has no param a"],
      ["+program=pair +a=1", "pair takes"],
      ["+program=flr1", "The programs are flr0, pair"],
    ])
      expect(printedBy(files, ...flags.split(" ")), flags).toEqual([expect.stringContaining(reason), "FAIL"]);
    files["cam_bist_tb.v"] = files["cam_bist_tb.v"].replace('$display("PASS");', "$&\nparam_row = 3;");
    expect(printedBy(files, "+runs=2")).toEqual(["PASS", expect.stringContaining("did not end"), "FAIL"]);
  });
});

it.skipIf(!has("yosys", "-V"))("a programmable self-test has no latch, loop or warning", { timeout }, () => {
  const script =
    "read_verilog *.v; proc; select -assert-none t:*latch*; synth -nofsm -noabc -top cam_bist; check -assert";
  for (const [tests, words] of [
    [LOCATING, 8],
    [["hash.cam", "lines.cam"], 16],
  ]) {
    const { files } = exported(tests, { words, bits: 4 });
    expect(runOn(files, ["yosys", "-p", script])).not.toMatch(/^Warning/m);
  }
});
