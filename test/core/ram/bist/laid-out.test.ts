/** The controllers and the C of rowcol, multirun, blockwise and transparent tests, against `ram trace`. */
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { layoutOptions, TestSetup } from "../../../../core/ram/analyses/laying-out.ts";
import { programmedController } from "../../../../core/ram/bist/laid-out/programmed.ts";
import { runController } from "../../../../core/ram/bist/laid-out/run.ts";
import { weightController } from "../../../../core/ram/bist/laid-out/weights.ts";
import { catalogueText } from "../../../../core/ram/march/catalogue.ts";
import { powersOf } from "../../../../core/ram/march/polynomial.ts";
import { Player, Port } from "../../../../core/ram/schedule/player.ts";
import { executeHere, problemOf, resultHere } from "../../../support/analyse.ts";
import { figuresOf, fixture, flipFlopsInYosys, has, PATIENCE, runOn, simulate } from "./tools.ts";

const FILES = {
  "order.txt": "3 0 5 1 4 2",
  "folded.topo": "rows 8\ncols 4\nrow[0] = a2 ^ a3\ncolmap 0 2 1 3\ninvert 0/0/1/1",
  "shuffled.topo": "rows 6\ncols 5\nrowmap 1 2 0\ncolmap 2 0 3 1 4\ninvert 011/100",
  "mixed.topo": "rows 8\ncols 4\nrow[0] = a0 ^ a2\nrowmap 0 1 2 3 6 7 4 5",
};
const INIT = ":01101";
const size = (rows, cols, more = {}) => ({ rows, cols, ...more });
const descrambled = (topology, rows, cols, more = {}) =>
  size(rows, cols, { topology, descramble: true, ...more });

const CASES = [
  ["rowcol", size(2, 2)],
  ["rowcol", size(4, 8, { arrays: 3, width: 2 })],
  ["rowcol", size(8, 2, { style: "microcode", arrays: 2, compare: "mutual" })],
  ["rowcol", size(4, 8, { style: "microcode" })],
  ["rowcol", size(3, 6, { blocks: "2x4/2x3", style: "microcode", width: 2, wordBackgrounds: "00,01" })],
  ["rowcol", descrambled("folded.topo", 8, 4)],
  ["march-76n", size(5, 7)],
  ["march-76n", size(7, 4, { residue: "counter", arrays: 2 })],
  ["march-76n", descrambled("shuffled.topo", 6, 5)],
  ["mt-enpsf", descrambled("mixed.topo", 8, 4, { width: 3 })],
  ["npsf-72n", size(6, 7, { width: 40 })],
  ["up(w0) order(gray) bg(:011) down(r,wc) del order(stride:3) down(r,w1) set(01/10) up(r)", size(4, 4)],
  ["order(@order.txt) fill(011) down(r,wc) order(complement) up(r)", size(2, 3)],
  ["march-c-", size(3, 5, { blocks: "lines", width: 4, wordBackgrounds: "standard" })],
  ["pxt:3", size(4, 5, { blocks: "6/3", width: 8 })],
  ["pxt:2", size(3, 4, { blocks: "lines" })],
  ["transparent:march-c-", size(5, 5, { blocks: "3x3/2x2", width: 64 })],
  ["transparent:march-76n", descrambled("folded.topo", 8, 4, { blocks: "12/8" })],
  ["trc", size(4, 8, { blocks: "8/4" })],
  ["trc", size(1, 1)],
  ["trc", size(2, 4, { blocks: "lines", feedback: "reread", signature: "x^4+x+1", width: 6 })],
  ["psr:5", size(3, 5, { blocks: "7/5", signature: "x^40+x^3+1" })],
  ["psr:3", descrambled("shuffled.topo", 6, 5, { blocks: "2x3", width: 2 })],
  ["psr:2", size(2, 3, { observe: "parity", feedback: "reread" })],
  ["sig; lfsr(up,4,x^6+x^4+x^2+1); sig; check; lfsr(down,4,x^6+x^4+x^2+1)", size(2, 3)],
  ["save; sig; invert; up(r,wc); lfsr(up,2); lfsr(down,2); check; down(r)", size(1, 5, { width: 12 })],
];

function build(test, { topology, ...options }, outputs = {}) {
  return executeHere("ram bist", { test, ...(topology && { topology }) }, options, FILES, outputs);
}

function traceOf(test, { topology, ...options }) {
  const known = Object.entries(options).filter(([key]) => key in layoutOptions.shape || key === "init");
  const inputs = { test, ...(topology && { topology }) };
  return resultHere("ram trace", inputs, { ...Object.fromEntries(known), count: 0 }, FILES);
}

function scheduleOf(test, { topology, ...options }) {
  const file = (name) => ({ name, text: FILES[name] });
  const context = { warn() {}, checkpoint() {}, settings: { seed: 1 }, include: file };
  const inputs = { memory: [], topology: topology ? [file(topology)] : [] };
  const source = catalogueText(test) ?? { name: "test", text: test };
  return new TestSetup(source, inputs, layoutOptions.parse(options), context).schedule();
}

/** The first failure on one bit plane with a fault of the bench, from zeros. A signature tells no address. */
function firstFailure(schedule, { FAULT, VICTIM, AGGRESSOR }) {
  const { wiring, words, signature } = schedule;
  const cells = new Uint8Array(schedule.size.rows * schedule.size.cols);
  let first, element;
  const addresses = [];
  const port = Object.assign(new Port(), {
    valueFor: (code) => -Number(words.all[code].at(-1)),
    begin: ({ number }) => ((element = number), (addresses.length = 0)),
    read(address, expected) {
      const failAddress = wiring.logicalOf(address);
      const value = -(cells[failAddress] ^ wiring.flipOnPins(address));
      addresses.push(failAddress);
      if (expected !== undefined && (expected ^ value) & 1) first ??= { failElement: element, failAddress };
      return value;
    },
    write(address, value) {
      const [logical, bit] = [wiring.logicalOf(address), (value & 1) ^ wiring.flipOnPins(address)];
      if (FAULT === 2 && logical === AGGRESSOR && bit > cells[logical]) cells[VICTIM] = 1;
      cells[logical] = FAULT === 1 && logical === VICTIM ? 0 : bit;
    },
    compare(kept, found) {
      const wrong = [...kept.keys()].filter((cell) => (kept[cell] ^ found[cell]) & 1);
      const powers = signature && powersOf(signature, kept.length).reverse();
      if (signature ? wrong.reduce((sum, cell) => sum ^ powers[cell], 0n) : wrong.length > 0)
        first ??= { failElement: element, ...(!signature && { failAddress: addresses[wrong[0]] }) };
    },
  });
  new Player(schedule, () => {}).play(port);
  return first;
}

function expectModelToMatch(test, options) {
  const { result } = build(test, options);
  const { operations, traceHash } = traceOf(test, options);
  expect(result).toMatchObject({ matchesTest: true, operations, traceHash });
  // What is reported for a run too long to simulate.
  const schedule = scheduleOf(test, options);
  const { idleClocks } = (schedule.isRowCol ? weightController : programmedController)(schedule, {
    arrays: 1,
    compare: "expected",
    ...options,
  });
  expect(result.cycles).toBe(operations + Number(idleClocks) + 1);
  return result;
}

describe("the model", () => {
  it.each(CASES)(
    "performs %s on %j",
    (test, options) => void expectModelToMatch(test, { ...options, init: INIT }),
  );

  it("performs rowcol on every small rectangle, without an idle clock or within the published store", () => {
    for (const rows of [2, 4, 8, 16])
      for (const cols of [2, 4, 8, 16]) {
        const machine = expectModelToMatch("rowcol", { rows, cols });
        expect(machine.cycles).toBe(machine.operations + 1);
        expect(machine.parts.map(({ name }) => name)).toEqual(["control", "row", "column", "comparator"]);
        expect(expectModelToMatch("rowcol", { rows, cols, style: "microcode" })).toMatchObject({
          controlStore: { words: 14, bits: 10 },
          stackDepth: 2,
        });
      }
  });

  it("performs random tests with any order, pattern and blocks", () => {
    const orders = ["rowmajor", "colmajor", "complement", "stride:2", "stride:3", "stride:5"];
    const pattern = fc.constantFrom(
      "0",
      "1",
      "=r0^c1",
      "011",
      "0/1/1",
      "01101/11000",
      ":011",
      ":0111",
      ":0100110",
    );
    const element = fc.oneof(
      fc.constantFrom("up(r,wc)", "down(r,wc,r)", "any(w1)", "down(r,w)", "del"),
      fc.constantFrom(...orders).map((order) => `order(${order})`),
      fc
        .tuple(fc.constantFrom("bg", "down bg", "set", "fill"), pattern)
        .map(([action, own]) => `${action}(${own})`),
      fc.array(pattern, { minLength: 2, maxLength: 4 }).map((own) => `over(${own})[down(r,wc)]`),
    );
    const side = fc.integer({ min: 1, max: 7 });
    const arrays = fc
      .tuple(side, side, side, side, side, side)
      .chain(([rows, cols, high, wide, down, across]) => {
        const blocks = [
          `${Math.min(high, rows)}x${Math.min(wide, cols)}/${down}x${across}`,
          `${Math.min(high * wide, rows * cols)}/${down}`,
          `${rows}x${cols}`,
          "lines",
        ];
        return fc.constantFrom(...blocks.map((own) => ({ rows, cols, blocks: own })));
      });
    const word = fc.constantFrom({}, { width: 2, wordBackgrounds: "00,01" });
    fc.assert(
      fc.property(
        fc.array(element, { maxLength: 6 }),
        arrays,
        word,
        fc.boolean(),
        (elements, array, own, keeps) => {
          const test = `up(w0); ${elements.join("; ")}; up(r)`;
          const isTransparent = keeps && !/\(:|, *:/.test(test);
          if (isTransparent) expectModelToMatch(`transparent:{${test}}`, { ...array, init: INIT });
          else expectModelToMatch(test, { ...array, ...own });
        },
      ),
      { seed: 1989, numRuns: 200 },
    );
  });

  it("does not match another test, be that longer, shorter or only in another order", () => {
    const array = size(2, 4, { blocks: "4" });
    const controller = programmedController(scheduleOf("up(w0) up(r,wc) up(r)", array), {
      arrays: 1,
      compare: "expected",
    });
    const matches = (test) =>
      runController(controller, {
        schedule: scheduleOf(test, array),
        arrays: 1,
        mostClocks: 1000,
        onProgress() {},
      }).matchesTest;
    expect(matches("up(w0) up(r,wc) up(r)")).toBe(true);
    for (const test of [
      "up(w0) up(r,wc)",
      "up(w0) up(r,wc) up(r,r)",
      "up(w0) down(r,wc) up(r)",
      "up(w1) up(r,wc) up(r)",
    ])
      expect(matches(test)).toBe(false);
  });
});

it("the rounds of a multirun test are one loop, and its trees have the published size", () => {
  const { result } = build("march-76n", size(16, 64));
  expect(result).toMatchObject({ controlStore: { words: 8 }, residue: { clc1: 5, clc2: 3 } });
  expect(build("march-76n", size(16, 8, { residue: "counter" })).result.residue).toBeUndefined();
});

it("the storage of pxt grows with its block and not with the array", () => {
  const storage = (rows, blocks) =>
    build("pxt:2", size(rows, rows, { blocks })).result.parts.find(({ name }) => name === "storage")
      .flipFlops;
  expect(storage(65_536, "8/4")).toBe(storage(4, "8/4"));
  expect(storage(4, "16/8")).toBeGreaterThan(storage(4, "8/4"));
});

it.each([
  ["trc", size(2, 2, { arrays: 2 }), {}, "--arrays"],
  ["npsf-72n", size(8, 8, { residue: "tree" }), {}, "side of 5"],
  ["order(gray) up(w0) bg(011) up(r)", size(8, 8, { residue: "counter" }), {}, "in sequence"],
  ["pxt:3", size(1024, 1024), {}, "bits to store"],
  ["rowcol", size(2, 2), { cFunction: "test.c" }, "no C for rowcol"],
])("%s on %j is refused", (test, options, outputs, message) => {
  expect(problemOf(() => build(test, options, outputs)).message).toContain(message);
});

describe.skipIf(!has("iverilog", "-V"))("in Icarus Verilog", { timeout: PATIENCE }, () => {
  it.each(CASES)("%s on %j gives the hash of ram trace, and the first failure", (test, options) => {
    const { result, outputs } = build(test, { ...options, init: INIT }, { out: "bist.v", bench: "bench.v" });
    const { rows, cols, width = 1, arrays = 1 } = options;
    const run = (more) => {
      const parameters = Object.entries({ ROWS: rows, COLS: cols, WIDTH: width, ARRAYS: arrays, ...more });
      const flags = parameters.map(([name, value]) => `-Pbist_tb.${name}=${value}`);
      return figuresOf(simulate({ "tb.v": fixture("bist_tb.v"), "bist.v": outputs.out }, flags));
    };
    const { operations, traceHash } = traceOf(test, { ...options, init: INIT });
    const CONTENTS = `64'b${"10110".repeat(12)}`;
    expect(run({ CONTENTS })).toMatchObject({
      done: 1,
      fail: 0,
      operations,
      traceHash,
      cycles: result.cycles,
    });
    expect(simulate({ "bench.v": outputs.bench, "bist.v": outputs.out })).toBe("PASS\n");

    const [schedule, VICTIM] = [scheduleOf(test, options), (rows * cols) >> 1];
    for (const fault of [
      { FAULT: 1, VICTIM },
      ...(VICTIM > 0 ? [{ FAULT: 2, VICTIM, AGGRESSOR: VICTIM - 1 }] : []),
    ]) {
      const first = firstFailure(schedule, fault);
      if (!schedule.isParity) expect(run(fault)).toMatchObject(first ? { fail: 1, ...first } : { fail: 0 });
      else if (fault.FAULT === 1) expect(run(fault)).toMatchObject({ fail: 1, failAddress: VICTIM });
    }
  });
});

describe.skipIf(!has("iverilog", "-V"))("a pause in Icarus Verilog", { timeout: PATIENCE }, () => {
  it.each([1, 100])("takes DELAY = %i clocks", (delay) => {
    const { result, outputs } = build("sig; del; check", size(4, 4), { out: "bist.v" });
    const bench = fixture("bist_tb.v").replace("march_bist dut", `march_bist #(.DELAY(${delay})) dut`);
    expect(figuresOf(simulate({ "tb.v": bench, "bist.v": outputs.out })).cycles).toBe(
      result.cycles - 16 + delay,
    );
  });
});

describe.skipIf(!has("yosys", "-V"))("in Yosys", { timeout: PATIENCE }, () => {
  it.each([1, 3, 8, 11, 14, 20].map((number) => CASES[number]))("%s on %j has no latch", (test, options) => {
    const { result, outputs } = build(test, options, { out: "bist.v" });
    const flipFlops = flipFlopsInYosys(outputs.out);
    expect(flipFlops).toBeLessThanOrEqual(result.flipFlops);
    expect(flipFlops).toBeGreaterThan(0.75 * result.flipFlops);
  });
});

describe.skipIf(!has("gcc", "--version"))("the C function", { timeout: PATIENCE }, () => {
  const exported = CASES.filter(([test, own]) => test !== "rowcol" && !own.descramble && !own.observe);
  it.each(exported)("performs %s on %j under its lock", (test, options) => {
    const files = {
      "test.c": build(test, options, { cFunction: "test.c" }).outputs.cFunction,
      "main.c": fixture("field.c"),
    };
    const compile = ["gcc", "-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", "-o", "main", "main.c"];
    const figures = figuresOf(runOn(files, compile, ["./main"]));
    const { traceHash } = traceOf(test, { ...options, init: INIT });
    expect(figures).toMatchObject({ hash: traceHash, fails: 0, unlocked: 0, extraLocks: 0, goodFails: 0 });
    const { isTransparent, signature } = scheduleOf(test, options);
    if (isTransparent) expect(figures.goodChanged).toBe(0);
    // The upset is in the last read, which every test checks but the one that ends with a shift.
    if (test.endsWith("x^2+1)")) return;
    expect(figures.upsetFails).toBe(1);
    if (isTransparent && !signature) expect(figures.upsetChanged).toBe(0);
  });
});
