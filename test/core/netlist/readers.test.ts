import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { executeHere, problemOf } from "../../support/analyse.ts";
import { ROOT } from "../../support/command.ts";

const run = (verb, name, text, options = {}, lib = undefined) =>
  executeHere(
    `logic ${verb}`,
    { netlist: { name, text }, ...(lib && { lib: { name: "cells.lib", text: lib } }) },
    { list: true, ...options },
  ).result;
/** The responses to all vectors, counting upwards. */
const table = (name, text, options, lib) =>
  run("sim", name, text, { exhaustive: true, responses: true, ...options }, lib).responses.join(" ");
const verilog = (ports, body) => `module top (${ports});\n${body}\nendmodule`;
const cell = (body) => `library (l) { cell (C) { pin (A, B, E) { direction : input; } ${body} } }`;
const USES_CELL = verilog("input a, b, e, output y", "C u (.A(a), .B(b), .E(e), .Y(y));");

describe("what a netlist means", () => {
  it.each([
    [
      "t.bench",
      "y=xor( a,b ,c)\r\n# note\ninput(a)\nINPUT (b) Input(c)\noutput(y)\nOUTPUT(y)\nOUTPUT(a)",
      "00 10 10 00 11 01 01 11",
    ],
    [
      "t.blif",
      ".model t\n.inputs a \\\n b\n.outputs y n z k\n.names a b y\n1- 1\n-1 1\n.names a b n\n11 0\n.names z\n.names k\n1\n.exdc\n.names a y\n1 1\n.end",
      "0101 1101 1101 1001",
    ],
    [
      "t.blif",
      ".model t\n.inputs a\n.outputs y z\n.subckt flip i=a o=y\n.conn a z\n.end\n.model flip\n.inputs i\n.outputs o\n.names i o\n0 1\n.end",
      "10 01",
    ],
    [
      "t.v",
      verilog("input [0:1] a, output [3:0] y", "assign {y[0], y[3:1]} = {a[0], {2{a[1]}}, 1'bz};"),
      "00X0 11X0 00X1 11X1",
    ],
    [
      "t.v",
      verilog("input [1:0] a, output [2:0] y, output z", "assign y = ~a, z = a[0] ? 1'b0 : a[1] || a[0];"),
      "1110 1100 1011 1000",
    ],
    ["t.v", verilog("input a, b, c, output y", "assign y = a ^ b & c;"), "0 0 0 1 1 1 1 0"],
    [
      "t.v",
      `\`timescale 1ns/1ps\n(* x *) ${verilog("input \\a//b , output y, z", "supply1 s; half #() h (\\a//b , , y); nand #1 (z, s, y);")}\nmodule half (input [1:0] i, output u, o); or (o, i[1], i[0]); endmodule`,
      "01 10",
    ],
    [
      "t.v",
      verilog(
        "input a, b, s, output y, z",
        "\\$_MUX_ m (.A(a), .B(b), .S(s), .Y(y)); \\$_ORNOT_ o (.A(a), .B(b), .Y(z));",
      ),
      "01 01 00 10 11 01 11 11",
    ],
    [
      "t.v",
      verilog("input c, d, e, r, output q", "\\$_DFFE_PN0P_ f (.C(c), .D(d), .E(e), .R(r), .Q(q));"),
      "00 11 00 10 00 11 01 11",
    ],
  ])("%s %j", (name, text, expected) => expect(table(name, text)).toBe(expected));

  it.each([
    [cell('pin (Y) { direction : output; function : "E A^B"; }'), "0 0 0 1 0 1 0 0"],
    [
      cell(
        `test_cell () { ff (S, T) { next_state : "A"; } } pg_pin (V) { } pin ("Y") { direction : "output"; function : "(A+B)' \\\n | E*!A"; }`,
      ),
      "1 1 0 1 0 0 0 0",
    ],
    ["GATE C 3 Y=!(A*B)+CONST0*E; PIN * INV 1 999 1 0 1 0", "1 1 1 1 1 1 0 0"],
  ])("with the library %j", (lib, expected) => expect(table("t.v", USES_CELL, {}, lib)).toBe(expected));

  it("takes a library with an unreadable cell, power pins, connections by position and several outputs", () => {
    const lib = `Library (l) { cell (BAD) { pin (Y) { direction : output;\nfunction : ""; } }
      cell (N) { pg_pin (VDD) { } pin (Y) { direction : OUTPUT; function : "!A"; } pin (A) { direction : input; } } }`;
    const uses = (body) => verilog("input a, output y, z", body);
    expect(table("t.v", uses("N u (y, a); N v (.A(y), .Y(z), .VDD(1'b1));"), {}, lib)).toBe("10 01");
    expect(run("info", "t.v", uses("N u (y, a), v (z, a);"), {}, lib).warnings).toEqual([
      expect.stringMatching(/by position.*Y, A/),
    ]);
    expect(problemOf(() => run("info", "t.v", uses("BAD u (.Y(y));"), {}, lib)).location).toMatchObject({
      source: "cells.lib",
      line: 2,
    });
    expect(
      table(
        "t.v",
        uses("H u (.A(a), .B(1'b1), .S(y), .C(z));"),
        {},
        "GATE H 1 S=A*!B+!A*B;\nGATE H 1 C=A*B;",
      ),
    ).toBe("10 01");
  });

  it.each([
    [".C(c), .R(d)", /has a clear that comes from d.*--constrain d=1/],
    [".C(c), .R(1'b0)", /has a clear that comes from a constant/],
    [".C(nowhere), .R(1'b1)", /has a clock that never changes/],
    [".C(d_n), .R(1'b1)", /is clocked by d, which is also read as data/],
  ])("warns of a flip-flop with %s", (pins, warning) => {
    const text = verilog(
      "input c, d, output q, d_n",
      `not (d_n, d); \\$_DFF_PN0_ f (${pins}, .D(d), .Q(q));`,
    );
    expect(run("info", "t.v", text).warnings).toContainEqual(expect.stringMatching(warning));
  });

  it("collapses the pins of a wide cover as it would those of the primitive", () => {
    const names = [..."abcdefghijkl"];
    const counts = [
      ["t.blif", `.inputs ${names.join(" ")}\n.outputs y\n.names ${names.join(" ")} y\n${"1".repeat(12)} 0`],
      ["t.bench", `${names.map((name) => `INPUT(${name})`).join("\n")}\nOUTPUT(y)\ny = NAND(${names})`],
    ].map(([name, text]) => run("faults", name, text).classes);
    expect(counts[0]).toEqual(counts[1]);
  });

  it("finds the clock network, and names each net by its outermost name", () => {
    const inner = "module inner (input c, d, output reg q); always @(posedge c) q <= d; endmodule\n";
    const text =
      inner +
      verilog(
        "input ck, gate, d, idle, output y",
        "and (gated, ck, gate); inner u (gated, d, b); assign a = b; not (y, a);",
      );
    expect(run("info", "t.v", text)).toMatchObject({
      clocks: ["ck", "gate"],
      columns: ["d", "idle", "u/q"],
      observed: ["y", "u/q.next"],
      gates: 1,
    });
    expect(run("faults", "t.v", text).classes).toContainEqual(["a:sa0", "y:sa1"]);
  });

  it("has no limit on depth or fan-in", () => {
    const steps = Array.from({ length: 30_000 }, (_, index) => index);
    const text = `INPUT(n0)\nOUTPUT(y)\n${steps
      .map((index) => `n${index + 1} = NOT(n${index})`)
      .reverse()
      .join("\n")}\ny = XOR(${steps.map((index) => `n${index + 1}`)})`;
    expect(run("info", "t.bench", text)).toMatchObject({ gates: 30_001, depth: 30_001 });
  });
});

describe("a malformed netlist names its line", () => {
  const ports = "input a, output y";
  it.each([
    ["t.bench", "INPUT(a)\nOUTPUT(y)\ny = NAN(a, a)", 3, /unknown gate type "NAN"[^]*NAND/],
    ["t.bench", "INPUT(a)\nOUTPUT(y)\ny = NOT(a\n", 4, /ends too early/],
    ["t.bench", "INPUT(a)\nOUTPUT(y)\ny = NOT(a)\ny = BUF(a)", 4, /y has two drivers/],
    ["t.bench", "INPUT(a)\nOUTPUT(y)\ny = AND(a, b)", 3, /nothing drives the net b[^]*--undriven/],
    ["t.bench", "INPUT(a)\nOUTPUT(y)\ny = AND(a, z)\nz = NOT(y)", 3, /loop.*(y.*z|z.*y)/],
    ["t.blif", ".model t\n.inputs a\n.outputs y\n.names a y\n11 1", 5, /not a row/],
    ["t.blif", ".model t\n.inputs a c\n.outputs y\n.latch a y ah c", 4, /latch/],
    ["t.v", verilog(ports, "not (y, a)"), 3, /Expected ";"/],
    ["t.v", verilog(ports, "INVX1 u (.A(a), .Y(y));"), 2, /unknown cell type "INVX1"[^]*--lib/],
    ["t.v", verilog(ports, "not u (y, a);\nnot u (z, a);"), 3, /two instances are named u/],
    ["t.v", verilog(ports, "\\$_AND_ u (.A(a), .Y(y));"), 2, /pin B of u is not connected/],
    ["t.v", verilog(ports, "\\$_DLATCH_P_ u (.E(a), .D(a), .Q(y));"), 2, /latch/],
    ["t.v", verilog("input a,\ninout y", ""), 2, /inout/],
    ["t.v", verilog(ports, "assign y = a;\nassign y = loose;"), 3, /y has two drivers/],
    ["t.v", verilog(ports, "assign a = y;"), 2, /a has two drivers/],
    ["t.v", verilog(ports, "not (y, a);\nassign y = loose;"), 3, /y has two drivers/],
    ["t.v", verilog(ports, "not (w, a);\nnot w (y, w);"), 2, /two cells would both be named w/],
    [
      "t.v",
      `${verilog(ports, "inner u (a, \\u/n ); not g (y, \\u/n );")}\nmodule inner (input i, output o);\nnot h (n, i); not k (o, n); endmodule`,
      5,
      /two nets would both be named u\/n/,
    ],
    [
      "t.v",
      `${verilog(ports, "always @(posedge a) if (a) y <= 0;\ninner u ();")}\nmodule inner; endmodule`,
      2,
      /always block[^]*-noexpr/,
    ],
    ["t.blif", ".model t\n.inputs a\n.outputs y\n.latch a y ah", 4, /incomplete/],
    ["t.blif", ".model t\n.inputs a\n.outputs a\n.end\n.names a y\n1 1", 5, /after \.end/],
    ["t.blif", ".model t\n.end\n.model t\n.end", 3, /defined twice/],
    ["t.v", verilog(ports, "wire [1:0] w;\nassign y = w[2];"), 3, /w\[2\] is not a part/],
  ])("%s %j", (name, text, line, message) => {
    const problem = problemOf(() => run("info", name, text));
    expect([problem.kind, problem.location.line, problem.text]).toEqual([
      "input",
      line,
      expect.stringMatching(message),
    ]);
  });
});

it("never fails in any other way on a damaged file", { timeout: 60_000 }, () => {
  const example = (name) => readFileSync(join(ROOT, "examples/logic", name), "utf8");
  const counter = { netlist: ["t.v", example("counter.v")], lib: ["t.lib", example("cells.lib")] };
  const exported = (out) =>
    executeHere(
      "logic export",
      { netlist: "t.v", lib: "t.lib" },
      { random: 2, chains: 2 },
      Object.fromEntries(Object.values(counter)),
      { out },
    ).outputs.out;
  const jobs = [
    ["netlist", counter],
    ["lib", counter],
    ["netlist", { ...counter, netlist: ["t.v", example("alu.v")] }],
    ["netlist", { netlist: ["t.bench", exported("t.bench")] }],
    [
      "netlist",
      {
        netlist: [
          "t.blif",
          ".model t\n.inputs a b\n.outputs y\n.latch n q re b 0\n.subckt s i=a o=n\n.names q a y\n1- 1\n01 1\n.end\n.model s\n.inputs i\n.outputs o\n.conn i o\n.end\n",
        ],
      },
    ],
    ["patterns", { ...counter, patterns: ["t.stil", exported("t.stil")] }],
    ["patterns", { ...counter, patterns: ["t.pat", exported("t.pat")] }],
    ["defects", { ...counter, defects: ["t.defects", example("cells.defects")] }],
  ];
  const edit = fc.noBias(fc.tuple(fc.nat(), fc.nat(), fc.nat(2)));
  fc.assert(
    fc.property(
      fc.constantFrom(...jobs),
      fc.array(edit, { minLength: 1, maxLength: 3 }),
      ([role, files], edits) => {
        const pieces = files[role][1].match(/\w+\s*|\W\s*/g);
        for (const [place, other, kind] of edits)
          pieces.splice(
            place % pieces.length,
            kind === 0 ? 0 : 1,
            ...(kind === 1 ? [] : [pieces[other % pieces.length]]),
          );
        const inputs = Object.fromEntries(
          Object.entries(files).map(([key, [name, text]]) => [
            key,
            { name, text: key === role ? pieces.join("") : text },
          ]),
        );
        try {
          executeHere("logic sim", inputs, {
            random: files.patterns ? undefined : 2,
            model: files.defects ? "table" : "stuck-at",
          });
        } catch (error) {
          expect(error.problem?.kind, error.stack).toMatch(/input|limit/);
        }
      },
    ),
    {
      seed: Number(process.env.FAULTLINE_SOAK ?? 1),
      numRuns: 1500 * Number(process.env.FAULTLINE_SOAK ?? 1),
    },
  );
});
