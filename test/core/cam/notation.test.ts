import { describe, expect, it } from "vitest";
import { vectorsOf } from "../../../core/cam/bist/vectors.ts";
import { firstInconsistency } from "../../../core/cam/engine/run.ts";
import { arrowNotation, expressionText } from "../../../core/cam/test/arrows.ts";
import { builtInTests, findTest } from "../../../core/cam/test/catalogue.ts";
import { testKind } from "../../../core/cam/test/documents.ts";
import { Scope } from "../../../core/cam/test/scope.ts";
import { countOf, readEachAlone, readSuite, traceOf, unmetNeed } from "../../../core/cam/test/suite.ts";
import { ALL, EVEN, NOWHERE, ODD } from "../../../core/cam/test/trace.ts";
import { range } from "../../../core/engines/combinatorics.ts";
import { problemOf } from "../../support/analyse.ts";
import { RandomNotation, SOAK } from "./random-notation.ts";

const nothing = () => undefined;
const DEFAULTS = { words: 4, bits: 4, any: "up" };
const sourcesOf = (tests) => [tests].flat().map((text) => findTest(text) ?? { name: "t.cam", text });
const suiteOf = (tests, options = {}, warn = nothing) =>
  readSuite(sourcesOf(tests), { ...DEFAULTS, ...options }, warn);
const traced = (tests, options) => traceOf(suiteOf(tests, options), nothing);
const counted = (tests, options, checkpoint = nothing) => countOf(suiteOf(tests, options), checkpoint);
const operationsOf = (trace) => range(trace.length).map((index) => trace.at(index));
const rows = (tests, options) =>
  vectorsOf(traced(tests, options), nothing).map((row) => row.replace(/^\d+,|,[^,]*$/g, ""));
const valueOf = (text, options) => {
  const { cam, tests } = suiteOf(`length {${text}}\nc 0`, options);
  return new Scope(cam).evaluate(tests[0].length);
};

/** Walks the tree pass by pass, and spells each word digit by digit. */
function plainExpansion({ cam, tests, any }) {
  const operations = [];
  let [cycle, element] = [0, 0];
  for (const test of tests) {
    const scope = new Scope(cam);
    const value = (expression) => scope.evaluate(expression);
    const digitAt = (data, column) =>
      data.kind === "digits"
        ? data.digits.at(-1 - (column % data.digits.length))
        : String((value(data) >> BigInt(column)) & 1n);
    const spell = ({ kind, data, mask, only }, column) => {
      if (!data || (only && value(only) !== BigInt(column)) || (mask && digitAt(mask, column) === "1"))
        return "-";
      return digitAt(data, column) === "x" && (kind === "c" || cam.cell === "binary")
        ? "-"
        : digitAt(data, column);
    };
    const valuesOf = (loop) => {
      if (loop.kind === "list") return loop.values.map(value);
      const [values, last, step] = [[], value(loop.to), value(loop.step)];
      for (
        let now = value(loop.from);
        loop.isDown ? now >= last : now <= last;
        now += loop.isDown ? -step : step
      )
        values.push(now);
      return loop.form === "any" && any === "down" ? values.reverse() : values;
    };
    const run = (item) => {
      if (item.kind === "let") scope.variable(item.variable).value = value(item.value);
      else if (item.kind === "if") (value(item.condition) === 0n ? [] : item.body).forEach(run);
      else if (item.kind === "cycle") {
        cycle++;
        for (const operation of item.operations) {
          const address = operation.address
            ? Number(value(operation.address))
            : ({ all: ALL, even: EVEN, odd: ODD }[operation.bulk] ?? NOWHERE);
          const digits = range(cam.bits)
            .map((column) => spell(operation, column))
            .reverse()
            .join("");
          operations.push([operation.kind, address, digits, cycle, element]);
        }
      } else {
        const outer = scope.variable(item.variable).value;
        for (const now of valuesOf(item)) {
          scope.variable(item.variable).value = now;
          item.body.forEach(run);
        }
        scope.variable(item.variable).value = outer;
      }
    };
    for (const item of [...test.params, ...test.items]) {
      if (item.kind !== "let") element++;
      run(item);
    }
  }
  return operations;
}

describe("expressions", () => {
  it.each([
    ["1 + 2 * 3 - 4 - 1", 2n],
    ["1 << 2 + 1", 8n],
    ["6 & 3 == 3", 0n],
    ["1 | 6 ^ 3 & 5", 7n],
    ["1 < 2 == 2 > 1", 1n],
    ["0 && 1 / 0 || 7", 1n],
    ["0 ? 1 : 0 ? 2 : 3", 3n],
    ["-7 / 2 * 10 + -7 % 2", -31n],
    ["~5 + !0 + !9 + (-5 >> 1)", -8n],
    ["(1 << 576) >> 574", 4n],
    ["clog2(1) + 10 * clog2(8) + 100 * clog2(9)", 430n],
    ["bg(0) << 8 | bg(1) << 4 | bg(99)", 0x53fn],
    ["0x1F + 0b11 + N * B", 50n],
  ])("%s", (text, value) => expect(valueOf(text)).toBe(value));

  it("are printed with brackets enough to be read back", () => {
    for (let seed = 0; seed < 300 * SOAK; seed++) {
      const text = new RandomNotation(seed).expression(["N"], 4);
      expect(valueOf(expressionText(suiteOf(`length {${text}}\nc 0`).tests[0].length)), text).toBe(
        valueOf(text),
      );
    }
  });
});

describe("expansion", () => {
  it("fills words from bit 0, and treats x by the cell and the operation", () => {
    const text = 'w "01" @1, w {-2} mask "001", w "x1" @odd, c "x1", drive 1 only 4, r, r x';
    expect(rows(text, { bits: 5 })).toEqual([
      "w,1,10101",
      "w,0,1-11-",
      "w,1+3,1-1-1",
      "c,,1-1-1",
      "drive,,1----",
      "r,0,",
      "r,0,",
    ]);
    expect(rows(text, { bits: 5, cell: "ternary" }).slice(2, 4)).toEqual(["w,1+3,1x1x1", "c,,1-1-1"]);
    expect(traced("c 1 only 0").at(0).pattern).toMatchObject({ data: 15n, mask: 14n });
  });

  it("gives a loop's variable its old value back, and fixes the bounds at the start", () => {
    const text =
      "let i = 3, let k = 1; for i = 0 to k (w 0, let k = 3, let i = 2, w 1); r; for q in [] (r); for q = 1 to 0 (r)";
    expect(rows(text, { bits: 1 })).toEqual(["w,0,0", "w,2,1", "w,1,0", "w,2,1", "r,3,"]);
  });

  it("runs several tests in a row with fresh variables, the first's settings and all outputs", () => {
    const trace = traced([
      "memory cell=ternary observe=error\nlet i = 2\nw 0 & c 0",
      "memory valid=yes observe=hit\nr; r",
    ]);
    expect(trace.cam).toMatchObject({ cell: "ternary", valid: false, observe: ["hit", "error"] });
    expect(operationsOf(trace).map(({ address, cycle, element }) => [address, cycle, element])).toEqual([
      [2, 1, 1],
      [NOWHERE, 1, 1],
      [0, 2, 2],
      [0, 3, 3],
    ]);
  });

  it("keeps expectations as they are printed, and the line of each operation", () => {
    const trace = traced(
      "# two words\nany(\n  c 0 expect address={i + 1} hit=1\n)\n\nc 1 expect address=none",
      { words: 2 },
    );
    expect([...trace.expectations.values()]).toEqual([
      { address: "1", hit: "1" },
      { address: "2", hit: "1" },
      { address: "none" },
    ]);
    expect(range(3).map((index) => trace.originOf(index).line)).toEqual([3, 3, 6]);
  });

  it("takes --param and --any", () => {
    expect(rows("flr0", { param: "ROW = 3" })[4]).toBe("w,3,0000");
    expect(rows("any(r)", { any: "down", words: 2 })).toEqual(["r,1,", "r,0,"]);
    expect(problemOf(() => suiteOf("flr0", { param: "rwo=1" })).hint).toBe('Did you mean "row"?');
    expect(problemOf(() => suiteOf("flr0", { param: "row=a" })).message).toContain("whole number");
  });

  it("equals a plain walk, and the count, on random tests", { timeout: 30_000 * SOAK }, () => {
    for (let seed = 0; seed < 200 * SOAK; seed++) {
      const { sources, options } = new RandomNotation(seed).suite();
      const suite = readSuite(sources, options, nothing);
      const [trace, plain, count] = [traceOf(suite, nothing), plainExpansion(suite), countOf(suite, nothing)];
      const spelt = operationsOf(trace).map(({ kind, address, pattern, cycle, element }) => [
        kind,
        address,
        trace.patterns.format(pattern),
        cycle,
        element,
      ]);
      expect(spelt, sources[0].text).toEqual(plain);
      const tally = (place, value) => plain.filter((operation) => operation[place] === value).length;
      const { writes, reads, compares, erases, drives, cycles, elements } = count;
      expect([writes, reads, compares, erases, drives, cycles]).toEqual([
        ...["w", "r", "c", "e", "drive"].map((kind) => tally(0, kind)),
        trace.cycles,
      ]);
      expect(elements.map(({ operations }) => operations)).toEqual(
        elements.map(({ element }) => tally(4, element)),
      );
    }
  });
});

describe("counting", () => {
  it("does not walk loops whose passes are alike, nor build data", () => {
    let checkpoints = 0;
    const size = { words: 2 ** 20, bits: 4096 };
    expect(counted("smarch-cam-full", size, () => checkpoints++).cycles).toBe(24 * 2 ** 32);
    expect(checkpoints).toBe(0);
    expect(counted("let d = {1 / 0}; up(w {d})").writes).toBe(4);
  });

  it.each([
    ["up(w 0 @{i + 2})", "address 4 is"],
    ["down(w 0 @{2 * i - 3})", "address -1 is"],
    ["up(bits(r @{i + j}))", "address 4 is"],
    ["up(r @{i == 2 ? 9 : i})", "address 9 is"],
    ["up(let k = {i * 3}, c 0 only k)", "bit 6 is"],
  ])("still finds the first place out of range in %s", (text, message) => {
    expect(problemOf(() => counted(text)).message).toContain(message);
  });
});

describe("errors", () => {
  it.each([
    ["up(w 1, search 1)", 'unknown operation "search"'],
    ["up(w 1", "never closed"],
    ["w", "ends too early"],
    ["w 2", 'unexpected "2"'],
    ["w 0 c 0", 'unexpected "c"'],
    ["w 0 mask x", 'unexpected "x"'],
    ["r @all", "only a write"],
    ["c 0 @1", 'unexpected "@"'],
    ["c 0 expect lines=1", 'unexpected "lines"'],
    ["c 0 expect hit=none", "never none"],
    ["memory observe=hits", 'unknown output "hits"'],
    ["memory cell=dram", 'unexpected "dram"'],
    ["up(length 3)", "line of its own"],
    ["w {1 +}", 'unexpected "}"'],
    ["w {log(2)}", "unknown function"],
    ["w {row}", 'unknown variable "row"'],
    ["bits(c 0), c 0 only j", 'unknown variable "j"'],
    ["let N = 2", "cannot be assigned"],
    ["e", "needs valid bits"],
    ["w 1 @N", "address 4 is out of range"],
    ["c 1 only B", "bit 4 is out of range"],
    ["for k = 0 to 3 step 0 (r)", "the step is 0"],
    ["w {1 % i}", "division by zero"],
    ["w {1 << -1}", "a shift by -1"],
    ["needs {N > 9}  # nine", '"needs {N > 9}" does not hold'],
    ["if 1 (".repeat(200), "nested more than"],
  ])("%s", (text, message) => {
    const problem = problemOf(() => traced(`w 0\n${text}\n`));
    expect(problem).toMatchObject({ kind: "input", message: expect.stringContaining(message) });
    expect(problem.text).toContain("line 2");
  });

  it.each([
    "w {1 << 99999999999}",
    "let k = 3, for q = 0 to 99 (let k = {k * k}), r @k",
    `w {${"(".repeat(5000)}}`,
    `w {${"1 + ".repeat(5000)}1}`,
    "for k = 0 to {1 << 70} ()",
    "for k = 0 to {1 << 70} (r)",
    "for k = 0 to {1 << 30} (r)",
  ])("refuses what is past a limit (%#)", (text) => expect(problemOf(() => traced(text)).kind).toBe("limit"));

  it("lets a checkpoint end a long empty loop", () => {
    const stop = () => {
      throw new Error("stopped");
    };
    expect(() => traceOf(suiteOf("for k = 0 to 90000000 ()"), stop)).toThrow("stopped");
  });
});

describe("files as people save them", () => {
  const clean =
    'memory valid=yes observe=hit,address\nparam row = 1\nup(w "01" @row, c {N - i} expect hit=0)\nbits(c x only j)\n';

  it.each([
    ["upper case", clean.toUpperCase()],
    ["lower case", clean.toLowerCase()],
    ["curly quotes", clean.replace('"01"', "“01”")],
    ["a mark and CRLF", `\uFEFF${clean.replaceAll("\n", "\r\n")}`],
    ["semicolons", clean.replaceAll(",", ";").replaceAll("\n", ";;\n")],
    ["arrows", clean.replace("up", "⇑").replace("c x", "cx")],
  ])("%s", (_, text) => {
    expect(suiteOf(text).cam).toEqual(suiteOf(clean).cam);
    expect(rows(text)).toEqual(rows(clean));
  });

  it("skips a title with a warning, but not a mistyped first item", () => {
    const warnings = [];
    expect(
      suiteOf(`Memory test\nLot 7 screen (draft)\n\n${clean}`, {}, (text) => warnings.push(text)).cam.valid,
    ).toBe(true);
    expect(warnings).toEqual([1, 2].map((line) => expect.stringContaining(`line ${line} was skipped`)));
    for (const typo of ["upp(w 0)", "search 1", "memroy valid=yes"])
      expect(problemOf(() => suiteOf(`${typo}\nc 0`)).text).toContain("line 1");
  });

  it("keeps n and b apart from N and B where the test assigns them", () => {
    expect(rows("for b = 1 to 1 (let n = 2, w {n * B + b} @{N - n})")).toEqual(["w,2,1001"]);
  });
});

describe("built-in tests", () => {
  const withSteps = builtInTests.filter(({ hasSteps }) => hasSteps);
  const size = { words: 12, bits: 5 };

  it("are consistent, and as long as they claim but for two errata", () => {
    const wrong = withSteps.filter(({ name }) => {
      expect(firstInconsistency(traced(name, size), nothing), name).toBeUndefined();
      expect(testKind.check(findTest(name), nothing)).toContain("element");
      const { cycles, claimed } = counted(name, size);
      return claimed !== null && claimed !== cycles;
    });
    expect([withSteps.length, wrong.map(({ name }) => name)]).toEqual([36, ["smarch-cam", "psf-parallel"]]);
  });

  it("count those that are only cited, and refuse to run them", () => {
    expect(counted("lin-wu", size)).toMatchObject({
      writes: 96,
      compares: 41,
      erases: 12,
      cycles: 149,
      claimed: null,
    });
    expect(counted("ncda", size)).toMatchObject({ writes: 60, reads: 60, compares: 34 });
    expect(counted("march-cw", size)).toMatchObject({ writes: 108, reads: 72 });
    expect(counted("spta", { ...size, param: "son=3" })).toMatchObject({
      writes: 31,
      compares: 41,
      operations: 72,
    });
    expect(problemOf(() => traced("ncda")).message).toContain("only by its cost");
  });

  it("stand behind the name all, each with its own settings and needs", () => {
    const suites = readEachAlone(
      sourcesOf(["all", "mlt1"]),
      { ...DEFAULTS, words: 3, param: "row=1" },
      nothing,
    );
    expect(suites).toHaveLength(36);
    expect(suites.filter(unmetNeed).map(({ tests }) => tests[0].name)).toContain("psf-euler");
    expect(problemOf(() => suiteOf("all")).message).toContain("--matrix");
  });

  it("are shown in arrow notation", () => {
    expect(arrowNotation(suiteOf("tcam2").tests[0])).toBe(
      "⇑(w0); ∀j(c1 only j); ⇑(c0, cx, e); ⇑(w1); ∀j(c0 only j); ⇑(c1, cx, e)",
    );
  });
});
