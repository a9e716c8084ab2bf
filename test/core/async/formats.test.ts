import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { executeHere, problemOf, resultHere } from "../../support/analyse.ts";
import { ROOT } from "../../support/command.ts";
import { scratchFolder } from "../../support/folder.ts";
import { analyse, pick, randomGates, randomNetwork, sourceOf, trials } from "./networks.ts";

const example = (name) => ({ name, text: readFileSync(join(ROOT, "examples/async", name), "utf8") });
const sources = (files) => Object.entries(files).map(([name, text]) => ({ name, text }));
const explore = (files, options = {}, lib = []) =>
  resultHere("async explore", { network: sources(files), lib: sources(lib) }, options);
const classify = (text) => resultHere("async classify", { spec: { name: "b.sg", text } });
const written = (network, name, options = {}) =>
  executeHere("async export", { network }, options, {}, { out: name }).outputs.out;
const has = (program, flag) => !spawnSync(program, [flag]).error;
const counts = ({ states, transitions, quasiSemiModular, stableCount }) => ({
  states,
  transitions,
  quasiSemiModular,
  stableCount,
});

describe(".mnet", () => {
  it.each([
    ["gate a = b\n", "1:6: nothing drives b"],
    ["gate a = 0\ngate a = 1\n", "2:6: a has two drivers"],
    ["input a\ngate a = 1\n", "2:6: a has two drivers"],
    ["output z\ngate a = 1\n", "1:8: nothing drives z"],
    ["gate a = a\n", "1:6: no initial value for a"],
    ["gate a = 1 &\n", "1:13: unexpected"],
    ["gate a = (1\n", "1:12: unexpected"],
    ["gat a = 1\n", '1:1: unknown statement "gat"'],
    ["instant a = self\n", "1:13: an instant gate has no state"],
    ["instant a = !b\ninstant b = a\n", "a loop of instantaneous gates runs through"],
    ["gate a = 1\ninit b=1\n", '2:6: there is no net or module "b"'],
    ["gate a = 1\ninit a=2\n", '2:6: a must be 0 or 1, not "2"'],
    ["module m Nope : z\n", '1:10: unknown module type "Nope"'],
    ["module m MUTEX a : z\n", "1:10: MUTEX has 2 inputs and 2 outputs"],
    ["module m MUTEX p q : p q\ninit p=1 q=1\n", "1:8: no state of m agrees"],
    ["module m MUTEX p q : p q\ninit m=7\n", '2:6: m has no state "7"'],
    ["type T a : z\nstate 0 0\n", '1:6: the type T has no "end"'],
    ["type T a : z\nstate 0 01\nend\n", '2:9: "01" does not fit'],
    ["type T a : z\nstate 0 0\n0 1 -> 9\nend\n", '3:8: the type has no state "9"'],
    [
      "type T a : z\nstate 0 0\nstate 1 1\n0 - -> 0\n0 1 -> 1\nend\n",
      "5:1: state 0 is both stable and excited",
    ],
    ["gate a = 1\ninit a=0\ninit a=1\n", "3:6: a is given two initial values"],
    [
      `input a\ngate z = ${"(".repeat(30)}a${" ? a : 0)".repeat(30)}\n`,
      "2:10: written out, this function has more than",
    ],
    ["# nothing\n", "has no gates"],
  ])("refuses %j", (text, message) =>
    expect(problemOf(() => explore({ "n.mnet": text })).text).toContain(message),
  );

  it("binds ! before & before ^ before | before ?:", () => {
    for (let bits = 0; bits < 64; bits++) {
      const [a, b, c, d, e, f] = [0, 1, 2, 3, 4, 5].map((bit) => (bits >> bit) & 1);
      const { stable } = explore({ "n.mnet": `gate z = ${a} | ${b} ^ ${c} & ~${d} ? ${e} : !${f}\n` });
      expect(stable).toEqual([String(a | (b ^ (c & (1 - d))) ? e : 1 - f)]);
    }
  });

  it("reads a file as people save it", () => {
    const { text } = example("arbiter-loop.mnet");
    const untidy = `My first network\n${text}`
      .replace(/^\s*(gate|type|state|module|end|init)\b/gm, (word) => word.toUpperCase())
      .replaceAll("\n", ";\r\n");
    expect(explore({ "n.mnet": untidy })).toEqual(explore({ "n.mnet": text }));
  });

  it("takes a module's state from its outputs, lets --init win, and joins long names with commas", () => {
    const text = "type T : z\nstate low 0\nstate high 1\nend\nmodule m T : z\ngate y = z\n";
    expect([{}, { init: "z=1" }].map((options) => explore({ "n.mnet": text }, options).stable)).toEqual([
      ["low,0"],
      ["high,1"],
    ]);
    expect(explore({ "n.mnet": `${text}init m=high\n` }, { init: "z=0" }).stable).toEqual(["low,0"]);
  });
});

describe("a netlist", () => {
  const inModule = (body) => ({ "n.v": `module m (a, z);\ninput a; output z;\n${body}\nendmodule\n` });

  it.each([
    ["always @(posedge a) z <= a;", "3:21: z is a clocked element"],
    ["always @(a) z = a;", "3:1: an always block"],
    ["and (z, a, 1'bx);", "reads 1'bx"],
    ["AND2 g (.O(z), .A(a));", "the pin B of g is not connected"],
    ["AOAI212 g (.ON(z), .A1(a));", 'unknown cell type "AOAI212"'],
    ["AO21 g (.O(z), .X(a), .Y(a), .Z(a));", 'AO21 has no pin "X"'],
    ["MUTEX g (a, z, a, y);", "must be connected by name"],
    [`assign z = ${"(".repeat(30)}a${" ? a : 0)".repeat(30)};`, "written out, this function has more than"],
    ["NAND2 g (.O(z), .A(a), .B(a));", 'NAND2 has no pin "O"'],
  ])("refuses %s", (body, message) =>
    expect(problemOf(() => explore(inModule(body))).text).toContain(message),
  );

  it.each([
    ["NAND3B", "ON", "AN B C", (a, b, c) => !(!a && b && c)],
    ["NOR4BB", "ON", "AN BN C D", (a, b, c, d) => !(!a || !b || c || d)],
    ["BUF", "O", "IN", (a) => !a],
    ["AND2", "ON", "A BN", (a, b) => !(a && !b)],
    ["OA21", "O", "A1 A2 B", (a, b, c) => (a || b) && c],
    ["AOI2BB2", "ON", "A1N A2N B1 B2", (a, b, c, d) => !((!a && !b) || (c && d))],
    ["OAI211", "ON", "A1 A2 B C", (a, b, c, d) => !((a || b) && c && d)],
  ])("knows Workcraft's %s", (cell, output, pins, value) => {
    for (let bits = 0; bits < 16; bits++) {
      const values = [0, 1, 2, 3].map((bit) => (bits >> bit) & 1);
      const connections = pins.split(" ").map((pin, index) => `.${pin}(1'b${values[index]})`);
      expect(explore(inModule(`${cell} g (${connections.reverse()}, .${output}(z));`)).stable).toEqual([
        String(Number(value(...values))),
      ]);
    }
  });

  it("tells inner state from a feedback wire, in a cell and in a genlib latch", () => {
    const lib = {
      "c.lib":
        "LATCH c 1 Q=A*B+(A+B)*Q_NEXT;\nPIN * NONINV 1 9 1 1 1 1\nSEQ Q Q_NEXT ASYNCH\nLATCH d 1 Q=A;\nSEQ Q ANY RISING_EDGE\n",
    };
    const bodies = ["C2 g (.Q(z), .A(a), .B(a));", "c g (.Q(z), .A(a), .B(a));", "assign z = a & a | z & a;"];
    const results = bodies.map((body) =>
      explore(inModule(body), { delay: "wire", insert: body.includes("assign") ? "z@z" : "a@z/2" }, lib),
    );
    expect(results.map(({ connections, variables }) => [connections, variables[1]])).toEqual([
      [2, "a@z/2"],
      [2, "a@z/2"],
      [2, "z@z"],
    ]);
    expect(problemOf(() => explore(inModule("d g (.Q(z), .A(a));"), {}, lib)).text).toContain("a latch");
  });

  it("heeds both marks of a gate that takes no time, unless told not to", () => {
    const marked = inModule(
      "// This inverter should have a short delay\nnot (n, a);\nnot (k, n);\nassign c = ~k;\nassign #1 z = c;\nassign w = a & c;",
    );
    expect([{}, { noZeroDelay: true }].map((options) => explore(marked, options).variables)).toEqual([
      ["k", "z", "w"],
      ["n", "k", "c", "z", "w"],
    ]);
  });

  it("does not pass the mark of a gate that is commented out on to the next", () => {
    const body = "// This inverter should have a short delay\n// not (n, a);\nbuf (z, a);";
    expect(explore(inModule(body)).variables).toEqual(["z"]);
  });

  it("takes a name with a comma in quotes", () => {
    expect(explore(inModule("buf (\\p,q , a);\nnot (z, a);"), { show: 'z,"p,q"' }).stable).toEqual(["10"]);
  });

  it("names inner nets by instance, lets an outer initial value win, and is closed by a further file", () => {
    const text = `module top (input r, output q);\ninner u (r, q);\n// Initial state:\n// q\nendmodule
      module inner (input a, output z);\nor (z, a, k);\nbuf (k, z);\n// signal values at the initial state:\n// !z k\nendmodule\n`;
    expect(explore({ "n.v": text, "e.mnet": "gate r = !q\n" })).toMatchObject({
      variables: ["q", "u.k", "r"],
      stable: ["110"],
    });
  });
});

describe("a behaviour", () => {
  const headed = (text) => `.inputs a\n.outputs z\n${text}\n.end\n`;

  it("may be a net, or a state graph with toggles", () => {
    const buffer = { states: 4, transitions: 4, simpleDeterministic: true, ioRealisable: true };
    expect(
      classify(headed(".mode x\n.graph\na+ z+\nz+ p\np a-/1\na-/1 z-\nz- a+\n.marking {\n<z-/0 , a+ >\n}")),
    ).toMatchObject(buffer);
    expect(classify(headed(".initial state a !z\n.state graph\ns a~ t z s\n.marking {s}"))).toMatchObject(
      buffer,
    );
  });

  it.each([
    [
      ".state graph\ns a+ t\ns z+ t\n.marking {s}",
      "5:3: the behaviour is inconsistent: t is reached with both values",
    ],
    [".initial state a\n.state graph\ns a+ t\n.marking {s}", "inconsistent: a rises where it is 1"],
    [".state graph\ns a+ t\ns a+ u\n.marking {s}", "a leads from one state to two"],
    [".state graph\ns b+ t\n.marking {s}", "4:3: the signal b is not declared"],
    [".state graph\ns a+\n.marking {s}", "4:3: this arc leads to no state"],
    [".state graph\ns a+ t\n.marking {q}", "5:11: the marking names q"],
    [".state graph\ns a+ t", "needs one marked state"],
    [".internal i\n.graph", "3:11: i is internal"],
    [".graph\np q", "an arc joins the places p and q"],
    [".graph\np a\na p q\n.marking {p}", "the net is unbounded"],
  ])("refuses %j", (text, message) =>
    expect(problemOf(() => classify(headed(text))).text).toContain(message),
  );

  it.each([
    ["latch.sg", ["hold"], null],
    ["reset-latch.sg", ["hold"], null],
    ["c-element-free.sg", ["hold"], null],
    ["toggle.sg", ["hold", "late"], false],
    ["hold.sg", ["hold"], null],
    ["inverter.sg", [], true],
    ["constant.sg", [], true],
  ])("classes %s", (name, obstructions, fundamentalRealisable) =>
    expect(classify(example(name).text)).toMatchObject({
      simpleDeterministic: true,
      obstructions,
      fundamentalRealisable,
    }),
  );

  it.each(["latch", "c-element", "toggle"])("%s.sg is realised by the module of its name", (name) => {
    const inputs = { network: example(`${name}.mnet`), spec: example(`${name}.sg`) };
    expect(resultHere("async realise", inputs).realises).toBe(true);
  });
});

describe("what is exported", () => {
  const model = (random) => ({ delay: pick(random, ["gate", "feedback", "wire"]) });

  it("reads back as the same state graph, from .mnet and from Verilog", () => {
    trials(120, (random) => {
      const isVerilog = random.below(2) === 0;
      const [network, options] = [
        isVerilog ? randomGates(random, { withSelf: true, fanIn: 2 }) : randomNetwork(random),
        model(random),
      ];
      const name = isVerilog ? "n.v" : "n.mnet";
      expect(counts(explore({ [name]: written(sourceOf(network), name, options) }))).toEqual(
        counts(analyse("explore", network, options)),
      );
    });
  });

  it("keeps two pins on one net apart, and warns where inner state is lost", () => {
    const network = { name: "x.bench", text: "INPUT(s)\nINPUT(t)\nOUTPUT(y)\ny = XOR(t, s, s)\n" };
    for (const name of ["n.mnet", "n.v"])
      expect(
        resultHere("async ternary", { network: { name, text: written(network, name) } }, { set: "s=1" })
          .afterA,
      ).toBe("X");
    const { warnings } = executeHere(
      "async export",
      { network: example("d-element.v") },
      {},
      {},
      { out: "n.v" },
    );
    expect(warnings).toEqual([expect.stringContaining("that of s becomes a feedback wire")]);
  });

  it("keeps odd names as names in every format", () => {
    const names = ["1", "self", 'a"b', "x&y", "!n", "module", "`d", "*/", "do", "\\"];
    const network = {
      name: "odd.bench",
      text: names.map((name, index) => `${name} = NOT(${names.at(index - 1)})`).join("\n"),
    };
    const options = { init: names.map((name) => `${name}=0`).join() };
    const expected = counts(resultHere("async explore", { network }, options));
    for (const name of ["n.mnet", "n.v"])
      expect(counts(explore({ [name]: written(network, name, options) }))).toEqual(expected);
    expect(written(network, "n.dot", options)).toContain(String.raw`label="1 self a\"b x&amp;y`);
    expect(
      written(network, "n.aut", options)
        .split("\n")
        .slice(1, -1)
        .filter((line) => /^\(\d+, "[^"]+", \d+\)$/.test(line)),
    ).toHaveLength(expected.transitions);
  });

  it("writes each step of a run into the waveform", () => {
    const { vcd } = executeHere(
      "async race",
      { network: example("glitching-mux.v") },
      { set: "s=0" },
      {},
      { vcd: "run.vcd" },
    ).outputs;
    const code = /wire 1 (\S+) z /.exec(vcd)[1];
    expect(vcd.split("\n").filter((line) => line.slice(1) === code)).toEqual(
      [1, 0, 1].map((value) => value + code),
    );
  });

  it.skipIf(!has("iverilog", "-V"))("compiles in Icarus Verilog", () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, "n.v"), written(example("d-element.v"), "n.v", { delay: "wire" }));
    expect(spawnSync("iverilog", ["-Wall", "n.v"], { cwd: folder, encoding: "utf8" })).toMatchObject({
      status: 0,
      stderr: "",
    });
  });

  it.skipIf(!has("spin", "-V") || !has("gcc", "-v")).each([
    ["d-element.v", {}],
    ["d-element.v", { delay: "feedback" }],
    ["d-element.v", { insert: "ri@ro" }],
    ["arbiter-loop.mnet", {}],
    ["stale-pulse.mnet", { insert: "p@rx" }],
  ])("gives SPIN the states and the verdict of %s with %j", (name, options) => {
    const folder = scratchFolder();
    writeFileSync(join(folder, "n.pml"), written(example(name), "n.pml", options));
    const output = execFileSync(
      "sh",
      ["-c", "spin -a n.pml && gcc -w -DSAFETY -DNOREDUCE -o pan pan.c && ./pan -E -c0 -w12"],
      { cwd: folder, encoding: "utf8" },
    );
    const { states, quasiSemiModular } = resultHere("async explore", { network: example(name) }, options);
    expect([Number(/(\d+) states, stored/.exec(output)[1]), output.includes("errors: 0")]).toEqual([
      states,
      quasiSemiModular,
    ]);
  });
});
