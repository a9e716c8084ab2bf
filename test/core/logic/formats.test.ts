import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { executeHere, problemOf } from "../../support/analyse.ts";
import { PATIENCE, runs, scanned, trials, withPatterns } from "./trials.ts";

describe("what is written and read back", { timeout: PATIENCE }, () => {
  it("detects each fault at the same pattern, as plain text and as STIL with any number of chains", () => {
    fc.assert(
      fc.property(
        withPatterns(trials(undefined, { flipFlops: 5 }), 6),
        fc.constantFrom("t.pat", "t.stil"),
        fc.integer({ min: 1, max: 3 }),
        ([{ run, patternFile }, patterns], out, chains) => {
          const given = { patterns: patternFile(patterns) };
          const [before, after] = [
            given,
            { patterns: run("export", { chains }, given, { out }).outputs.out },
          ].map((texts) => run("sim", { responses: true }, texts));
          expect(after.warnings).toEqual(before.warnings);
          expect([after.result.kept.firsts, after.result.responses]).toEqual([
            before.result.kept.firsts,
            before.result.responses,
          ]);
        },
      ),
      runs(150),
    );
  });

  it("gives the same responses as a scan-cut netlist", () => {
    fc.assert(
      fc.property(trials(fc.constant({})), ({ run }) => {
        const cut = { name: "cut.bench", text: run("export", {}, {}, { out: "cut.bench" }).outputs.out };
        const options = { exhaustive: true, responses: true };
        const [whole, again] = [
          run("sim", options),
          executeHere("logic sim", { netlist: cut }, { ...options, undriven: "x" }),
        ].map(({ result }) => result.responses.join());
        // Its gates are smaller than the cells, so they may lose a value beside an X.
        expect(whole).toMatch(
          new RegExp(`^${cut.text.includes("--undriven") ? again.replaceAll("X", ".") : again}$`),
        );
      }),
      runs(80),
    );
  });

  it("lets a simulation go on from its own table of faults", () => {
    fc.assert(
      fc.property(trials(scanned), fc.nat(40), ({ run }, done) => {
        const resume = run("sim", { random: done }, {}, { faultsOut: "faults.csv" }).outputs.faultsOut;
        const [resumed, whole] = [
          run("sim", { random: 70, resumeAfter: done }, { resume }),
          run("sim", { random: 70 }),
        ];
        expect(resumed.result).toEqual(whole.result);
      }),
      runs(40),
    );
  });
});

const LATCHING = "INPUT(a)\nINPUT(b)\nOUTPUT(y)\nq = DFF(y)\nr = DFF(q)\ny = AND(a, b, r)\n";
const run = (verb, texts, options = {}, outputs = {}) =>
  executeHere(
    `logic ${verb}`,
    { netlist: "top.bench", ...Object.fromEntries(Object.keys(texts).map((role) => [role, role])) },
    options,
    { "top.bench": LATCHING, ...texts },
    outputs,
  );
const appliedFrom = (patterns) =>
  [...run("export", { patterns }, {}, { out: "t.pat" }).outputs.out.matchAll(/^\d: (\w+)/gm)].map(
    ([, bits]) => bits,
  );

describe("plain patterns", () => {
  it.each([
    ["numbers, responses and comments", "* title\n1: 1001 100 # first\n 2 : 0x11\n"],
    ["another order of columns", "inputs r q b a\n1001\ninputs a b r q\n0X11"],
    ["a spreadsheet's cells and title", 'Pattern;Response\n"1001";100;\n0X11;;\n;;\n'],
  ])("may have %s", (_, text) => expect(appliedFrom(text)).toEqual(["1001", "0X11"]));

  it.each([
    ["1001\n100\n", 2, /3 bits, but there are 4 columns/],
    ["1001\n10z1\n", 2, /"z" is not 0, 1 or X/],
    ["inputs a b q rr\n1001\n", 1, /no column "rr"/],
  ])("%j is refused at its line", (patterns, line, message) =>
    expect(problemOf(() => run("sim", { patterns }))).toMatchObject({
      location: { line },
      message: expect.stringMatching(message),
    }),
  );

  it("are fixed by their seed when random", () => {
    const word = (seed, index) => {
      let mixed = BigInt.asUintN(32, BigInt(seed) + BigInt(index + 1) * 0x9e3779b9n);
      mixed = BigInt.asUintN(32, (mixed ^ (mixed >> 16n)) * 0x85ebca6bn);
      mixed = BigInt.asUintN(32, (mixed ^ (mixed >> 13n)) * 0xc2b2ae35n);
      return mixed ^ (mixed >> 16n);
    };
    const expected = Array.from({ length: 70 }, (_, pattern) =>
      [0, 1, 2, 3].map((bit) => (word(7, 4 * (pattern >> 5) + bit) >> BigInt(pattern % 32)) & 1n).join(""),
    );
    const { out } = run("export", {}, { random: 70, seed: 7 }, { out: "t.pat" }).outputs;
    expect([...out.matchAll(/: ([01]{4}) /g)].map(([, bits]) => bits)).toEqual(expected);
  });
});

describe("STIL from another tool", () => {
  const stil = (cells, calls) => `STIL 1.0;
    Signals { clk In; si In { ScanIn; } "a" In; "b" In; so Out; y Out; }
    SignalGroups { ports = '"b" + clk'; all = 'ports + "a"'; }
    ScanStructures { ScanChain c { ScanLength 2; ScanIn si; ScanOut so; ScanCells ${cells}; } }
    Procedures { load_unload { Shift { V { si=#; so=#; clk=P; } } } capture { V { all=\\r3 #; } } }
    Pattern p { Ann {* a } remark *} ${calls} Call load_unload { so=LL; } }`;

  it("has its cells matched by name, through prefixes, inversions, groups and repeats", () => {
    const calls =
      "Call load_unload { si=10; } Call capture { all=0P1; } Call load_unload { si=\\r2 N; } Call capture { all=\\r3 1; }";
    expect(appliedFrom(stil('"top.r.SI" "top.q.SI"', calls))).toEqual(["1010", "11XX"]);
    expect(appliedFrom(stil('"q" ! "r"', calls))).toEqual(["1000", "11XX"]);
  });

  it.each([
    [stil('"q" "r"', "").replace("ScanChain", "ScanChian"), 4, /ScanChian is not supported/],
    [stil('"q" "s"', ""), 4, /"s" is not a flip-flop/],
    [
      stil('"q" "r"', "Call load_unload { si=101; } Call capture { all=000; }"),
      6,
      /3 values to the chain of 2 cells/,
    ],
  ])("is refused where it does not fit", (patterns, line, message) =>
    expect(problemOf(() => run("sim", { patterns }))).toMatchObject({
      location: { line },
      message: expect.stringMatching(message),
    }),
  );
});

describe("other inputs", () => {
  it.each([
    ["diagnose", { fails: "1 y\n9 y\n" }, {}, /fails:2:1: there is no pattern 9/],
    ["diagnose", { fails: "1 q.nxt\n" }, {}, /fails:1:3: "q.nxt" is not observed[^]*q\.next/],
    ["sim", { faults: "y:sa0\ny:sa2\n" }, {}, /faults:2:1: there is no fault "y:sa2"/],
    ["sim", { defects: "cell AND3\ndefect d Y=0 when 4=1\n" }, { model: "table" }, /defects:2:\d+: .*4/],
    ["sim", { defects: "cell OR9\ndefect d Y=0 when 1=1\n" }, { model: "table" }, /no defect of any gate/],
    ["sim", {}, { constrain: "a=1,c=0" }, /no column "c"/],
    ["atpg", {}, { scan: "none" }, /needs full scan/],
    ["sim", {}, { inject: "y:sa0,y:sa1" }, /both 0 and 1/],
  ])("logic %s refuses %j %j", (verb, texts, options, message) =>
    expect(problemOf(() => run(verb, texts, { random: 4, ...options })).text).toMatch(message),
  );

  it("refuses to go on from the table of other patterns", () => {
    const resume = run("sim", {}, { random: 40 }, { faultsOut: "faults.csv" }).outputs.faultsOut;
    expect(problemOf(() => run("sim", { resume }, { random: 80, constrain: "a=0" })).message).toMatch(
      /is wrong about/,
    );
  });

  it("warns of patterns that break the constraints, or were made for another launch", () => {
    expect(run("sim", { patterns: "0000\n1000\n" }, { constrain: "a=0" }).warnings).toEqual([
      expect.stringMatching(/1 pattern against --constrain, from pattern 2/),
    ]);
    const patterns = run("atpg", {}, { model: "transition", launch: "enhanced" }, { out: "t.pat" }).outputs
      .out;
    expect(run("sim", { patterns }, { model: "transition" }).warnings).toEqual([
      expect.stringMatching(/made for .*enhanced, but is applied with .*loc/),
    ]);
  });

  it("writes no fail log past the time limit, and no netlist in place of patterns", () => {
    const { outputs, warnings, limit } = run(
      "sim",
      {},
      { random: 1e9, timeLimit: 0.05, inject: "y:sa0" },
      { out: "chip.fails" },
    );
    expect([outputs.out, limit.kind, warnings]).toEqual([
      undefined,
      "limit",
      [expect.stringContaining("not written")],
    ]);
    expect(problemOf(() => run("atpg", {}, {}, { out: "cut.bench" })).hint).toContain("logic export");
  });

  it("pulses the design's own clock in STIL, and holds its reset inactive", () => {
    const text =
      "module t (input ck, reset, d, output q); not (reset_n, reset); \\$_DFF_PN0_ f (.C(ck), .R(reset_n), .D(d), .Q(q)); endmodule";
    const { out } = executeHere(
      "logic export",
      { netlist: { name: "t.v", text } },
      { random: 1 },
      {},
      { out: "t.stil" },
    ).outputs;
    expect(out).toMatch(/"allclock_capture" \{.*"ck"=0; "reset"=0;.*\n.*"ck"=P;/);
  });

  it("keeps odd names as text in every file, and reads them back", () => {
    const names = ["-1+2", 'say"so', "a;b", "@at", "é/*", "`undef"];
    const netlist = {
      name: "odd.bench",
      text: names.map((name) => `INPUT(${name})\nOUTPUT(${name}!)\n${name}! = NOT(${name})`).join("\n"),
    };
    const sim = (texts, options, outputs) =>
      executeHere("logic sim", { netlist, ...texts }, options, {}, outputs);
    const { result, outputs } = sim({}, { random: 3 }, { faultsOut: "faults.csv" });
    expect(outputs.faultsOut).not.toMatch(/(^|,)"?[-@]/m);
    expect(
      sim({ faults: { name: "faults.csv", text: outputs.faultsOut } }, { random: 3 }).result.kept,
    ).toEqual(result.kept);
    for (const out of ["t.pat", "t.stil"]) {
      const text = executeHere("logic export", { netlist }, { random: 3 }, {}, { out }).outputs.out;
      expect(sim({ patterns: { name: out, text } }).result.kept).toEqual(result.kept);
    }
  });
});
