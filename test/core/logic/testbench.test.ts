/** Runs exported test benches in Icarus Verilog, which CI installs. */
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { executeHere } from "../../support/analyse.ts";
import { ROOT } from "../../support/command.ts";
import { scratchFolder } from "../../support/folder.ts";
import { PATIENCE, runs, trials, withPatterns } from "./trials.ts";

const hasIcarus = spawnSync("iverilog", ["-V"]).status === 0;

function simulate(...texts) {
  const folder = scratchFolder();
  const names = texts.map((text, index) => (writeFileSync(join(folder, `${index}.v`), text), `${index}.v`));
  const compiled = spawnSync("iverilog", ["-o", "bench", ...names], { cwd: folder, encoding: "utf8" });
  expect([compiled.status, compiled.stderr]).toEqual([0, ""]);
  const { status, stdout } = spawnSync("vvp", ["-n", "bench"], { cwd: folder, encoding: "utf8" });
  return { status, verdict: /PASS|FAIL/.exec(stdout)?.[0], failing: stdout.match(/^\d+ \S+$/gm) ?? [] };
}

const PASSED = { status: 0, verdict: "PASS", failing: [] };
const stuck = (path, value) => `module defect; initial force ${path} = 1'b${value}; endmodule\n`;

describe.skipIf(!hasIcarus)("in Icarus Verilog", { timeout: PATIENCE }, () => {
  it("passes on the netlist itself, under every model, launch and scan, with or without X", () => {
    fc.assert(
      fc.property(withPatterns(trials(), 8), ([{ run, files, patternFile }, patterns]) => {
        const { out } = run("export", {}, { patterns: patternFile(patterns) }, { out: "bench.v" }).outputs;
        expect(simulate(out, files["top.v"])).toEqual(PASSED);
      }),
      runs(80),
    );
  });

  it("fails with a fault injected, at the bits that the reference predicts", () => {
    const modes = fc.record({ scan: fc.constantFrom("full", "none"), init: fc.constantFrom("0", "1") });
    fc.assert(
      fc.property(
        withPatterns(trials(modes, { constants: [] }), 8),
        fc.nat(),
        fc.nat(1),
        ([{ run, files, reference, patternFile }, given], pick, value) => {
          const patterns = given.map((bits) => bits.replaceAll("X", "1"));
          const { gates } = reference.design;
          const [net] = Object.values(gates[pick % gates.length].outputs);
          const { failing } = reference.grade(patterns, `${net}:sa${value}`);
          const { out } = run("export", {}, { patterns: patternFile(patterns) }, { out: "bench.v" }).outputs;
          expect(simulate(out, files["top.v"], stuck(`top_testbench.dut.${net}`, value))).toEqual(
            failing.length > 0 ? { status: 1, verdict: "FAIL", failing } : PASSED,
          );
        },
      ),
      runs(50),
    );
  });

  it("catches a wrong cell in the example with generated patterns", () => {
    const files = Object.fromEntries(
      ["alu.v", "cells.lib"].map((name) => [name, readFileSync(join(ROOT, "examples/logic", name), "utf8")]),
    );
    const { out } = executeHere("logic atpg", { netlist: "alu.v", lib: "cells.lib" }, {}, files, {
      out: "bench.v",
    }).outputs;
    expect(simulate(out, files["alu.v"])).toEqual(PASSED);
    expect(simulate(out, files["alu.v"].replace(".D(y[3])", ".D(1'b0)")).verdict).toBe("FAIL");
  });

  const REGISTERS = `module stage (input ck, input [1:0] d, output reg [1:0] q);
      always @(posedge ck) q <= d;
    endmodule
    module store (c, o, i); input c, i; output reg o; always @(posedge c) if (1) o <= i; endmodule
    module top (input ck, \\a[0] , input [0:1] a, output [1:0] y, output z);
      wire [1:0] \\w/x ; wire loose; reg \\r.0 ;
      assign \\w/x = a ^ {\\a[0] , \\r.0 };
      stage \\s//1 (ck, \\w/x , y);
      always @(posedge y[0]) \\r.0 <= z;
      store kept (ck, held, y[1]);
      \\$_SDFFE_PP1N_ last (.C(ck), .D(held), .E(a[0]), .R(loose), .Q(z));
    endmodule`;

  it.each([{}, { scan: "none" }, { model: "transition" }])(
    "reaches registers, escaped names and undriven nets with %j",
    (mode) => {
      const options = { random: 40, flop: "store:c,o,i", undriven: "0", ...mode };
      const { out } = executeHere(
        "logic export",
        { netlist: { name: "top.v", text: REGISTERS } },
        options,
        {},
        { out: "bench.v" },
      ).outputs;
      expect(simulate(out, REGISTERS)).toEqual(PASSED);
      expect(simulate(out, REGISTERS.replace("a ^ {", "a | {")).verdict).toBe("FAIL");
    },
  );

  it.each([
    [
      "odd.bench",
      'INPUT(1)\nINPUT(`undef)\nINPUT(é//")\nOUTPUT(1)\nOUTPUT(wire)\nOUTPUT(%d\\)\nwire = DFF(n)\n%d\\ = XOR(wire, 1, é//")\nn = NAND(`undef, %d\\)\n',
    ],
    [
      "odd.blif",
      ".model odd\n.inputs a b\n.outputs y k\n.latch n q 0\n.names a q n\n01 1\n10 1\n.names n b y\n11 0\n.names k\n1\n.end\n",
    ],
  ])("holds the circuit of %s itself", (name, text) => {
    for (const scan of ["full", "none"]) {
      const { out } = executeHere(
        "logic export",
        { netlist: { name, text } },
        { random: 20, scan, init: "0" },
        {},
        { out: "bench.v" },
      ).outputs;
      expect(simulate(out)).toEqual(PASSED);
      expect(simulate(out, stuck("odd_testbench.dut.n", 0)).verdict).toBe("FAIL");
    }
  });
});
