/** Runs what `ram bist` writes in Icarus Verilog, Yosys and GCC, which CI installs. */
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readMarchTest } from "../../../../core/ram/march/reader.ts";
import { executeHere, problemOf, resultHere } from "../../../support/analyse.ts";
import { marchTest } from "../engine/arbitraries.ts";
import { operationsOf } from "../engine/plain-simulator.ts";
import { figuresOf, fixture, flipFlopsInYosys, has, PATIENCE, runOn, simulate } from "./tools.ts";

const OUTPUTS = { out: "march_bist.v", bench: "bench.v", wrapper: "wrapper.v", cFunction: "test.c" };
const build = (test, options, outputs = OUTPUTS) => executeHere("ram bist", { test }, options, {}, outputs);

const side = fc.integer({ min: 1, max: 6 });
const designs = fc
  .tuple(
    marchTest({ patterns: true }),
    fc.record({ rows: side, cols: side }),
    fc.constantFrom({ width: 1 }, { width: 1 }, { width: 3 }, { width: 4, wordBackgrounds: "0000,0101" }),
  )
  .map(([test, size, word]) => ({ test, memory: { ...size, ...word } }));

function plainHash(test, { wordBackgrounds, ...memory }) {
  const backgrounds = wordBackgrounds?.split(",") ?? ["0".repeat(memory.width)];
  const parsed = readMarchTest({ name: "test", text: test }, () => {});
  return operationsOf(parsed, { ...memory, backgrounds }, Array(20).fill("up"))
    .filter(({ pause }) => !pause)
    .flatMap(({ write, address, word }) => [Number(write), address, parseInt(word.toReversed().join(""), 2)])
    .reduce((hash, value) => (31 * hash + value + 1) % 2 ** 32, 0);
}

const firstFailure = (test, memory, inject, place) =>
  resultHere("ram run", { test, inject }, { ...memory, place }).fails.at(0);

it("the model of the hardware performs the operations of a plain walk through the test", () => {
  fc.assert(
    fc.property(designs, ({ test, memory }) => {
      expect(build(test, memory).result).toMatchObject({
        matchesTest: true,
        traceHash: plainHash(test, memory),
      });
    }),
    { seed: 2006, numRuns: 200 },
  );
});

it("the Verilog does not grow with the array", () => {
  const lines = (rows) =>
    build("march-s3c", { rows, cols: rows }, { out: "bist.v" }).outputs.out.split("\n").length;
  expect(lines(65_536)).toBe(lines(8));
});

it("a bench that no simulator could hold, and a macro with one of our names, are refused", () => {
  expect(problemOf(() => build("mats+", { rows: 65_536, cols: 65_536 })).message).toContain(
    "A bench models at most",
  );
  expect(problemOf(() => build("mats+", { rows: 2, cols: 2, macro: "march_bist" })).message).toContain(
    "--macro",
  );
});

it("one array cannot be compared with others", () => {
  expect(problemOf(() => build("mats+", { rows: 2, cols: 2, compare: "mutual" })).message).toContain(
    "--arrays",
  );
});

describe.skipIf(!has("iverilog", "-V"))("in Icarus Verilog", { timeout: PATIENCE }, () => {
  function agreesWithRun({ test, memory }, arrays, compare, pick) {
    const { result, outputs } = build(test, { ...memory, arrays, compare });
    const { rows, cols, width } = memory;
    const run = (faulty) => {
      const parameters = Object.entries({ ROWS: rows, COLS: cols, WIDTH: width, ARRAYS: arrays, ...faulty });
      const flags = parameters.map(([name, value]) => `-Pbist_tb.${name}=${value}`);
      return figuresOf(simulate({ "tb.v": fixture("bist_tb.v"), "bist.v": outputs.out }, flags));
    };
    const { operations, cycles, traceHash } = result;
    expect(run({})).toMatchObject({ done: 1, fail: 0, operations, cycles, traceHash });
    expect(simulate({ "bench.v": outputs.bench, "bist.v": outputs.out })).toBe("PASS\n");

    const [victim, aggressor] = [pick % (rows * cols), (pick >> 8) % (rows * cols)];
    const faults = [
      [1, "<1/0/->", `v=${victim}.0`],
      ...(victim === aggressor ? [] : [[2, "<0w1;0/1/->", `a=${aggressor}.0,v=${victim}.0`]]),
    ];
    return faults.filter(([FAULT, inject, place]) => {
      const first = firstFailure(test, memory, inject, place);
      expect(run({ FAULT, VICTIM: victim, AGGRESSOR: aggressor })).toMatchObject(
        first ? { fail: 1, failElement: first.element, failAddress: first.address, operations } : { fail: 0 },
      );
      return first;
    }).length;
  }

  it("any test gives its hash on a good memory, and the first failure of ram run on a faulty one", () => {
    let failures = 0;
    const arrays = fc.constantFrom([1, "expected"], [3, "expected"], [2, "mutual"]);
    fc.assert(
      fc.property(designs, arrays, fc.noBias(fc.nat()), (design, [count, compare], pick) => {
        failures += agreesWithRun(design, count, compare, pick);
      }),
      { seed: 2006, numRuns: 60 },
    );
    expect(failures).toBeGreaterThan(40);
  });

  it("so does March S3C on four arrays", () => {
    const design = { test: "march-s3c", memory: { rows: 8, cols: 16, width: 1 } };
    expect(agreesWithRun(design, 4, "mutual", 0x1234)).toBe(2);
  });

  it("its own bench fails a module that skips a word", () => {
    const { out, bench } = build("mats+", { rows: 4, cols: 4 }).outputs;
    const broken = out.replace("assign mem_en = ", "assign mem_en = address != 5 && ");
    expect(simulate({ "bench.v": bench, "bist.v": broken })).toMatch(/FAIL\n$/);
  });

  it("the wrapper tests two macros, and then hands them back", () => {
    const { out, wrapper } = build("march-c-", {
      rows: 3,
      cols: 5,
      width: 8,
      arrays: 2,
      maskBits: 2,
    }).outputs;
    const first = firstFailure("march-c-", { rows: 3, cols: 5, width: 8 }, "<1/0/->", "v=7.0");
    expect(figuresOf(simulate({ "tb.v": fixture("wrapper_tb.v"), "w.v": wrapper, "bist.v": out }))).toEqual({
      goodFails: 0,
      word: 0xa5_0c,
      faultyFails: 1,
      element: first.element,
      address: 7,
    });
  });
});

describe.skipIf(!has("yosys", "-V"))("in Yosys", { timeout: PATIENCE }, () => {
  it.each([
    ["march-s3c", { rows: 64, cols: 16, arrays: 4, compare: "mutual" }],
    [
      "up(w0) del bg(100/001) down(r,wc) del up(r)",
      { rows: 5, cols: 7, width: 8, wordBackgrounds: "standard" },
    ],
    ["up(w0)", { rows: 1, cols: 1 }],
  ])("%s has no latch, loop or undriven net, and no more flip-flops than it says", (test, options) => {
    const { result, outputs } = build(test, options);
    const flipFlops = flipFlopsInYosys(outputs.out);
    expect(flipFlops).toBeGreaterThan(0);
    expect(flipFlops).toBeLessThanOrEqual(result.flipFlops);
  });
});

describe.skipIf(!has("gcc", "--version"))("the C function", { timeout: PATIENCE }, () => {
  it("compiles without a warning, performs the test, and finds the first failure", () => {
    fc.assert(
      fc.property(designs, ({ test, memory }) => {
        const files = { "test.c": build(test, memory).outputs.cFunction, "main.c": fixture("main.c") };
        const compile = ["gcc", "-std=c99", "-pedantic", "-Wall", "-Wextra", "-o", "main", "main.c"];
        const first = firstFailure(test, memory, "<1/0/->", "v=0.0");
        expect(figuresOf(runOn(files, compile, ["./main"]))).toEqual({
          goodFails: 0,
          hash: plainHash(test, memory),
          ...(first && {
            element: first.element,
            op: first.op,
            address: 0,
            expected: first.expected,
            read: first.read,
          }),
        });
      }),
      { seed: 2006, numRuns: 25 },
    );
  });
});
