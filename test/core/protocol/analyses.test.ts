import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { schematicAt } from "../../../core/analysis/run-view.ts";
import { specificationFor } from "../../../core/protocol/partners.ts";
import { executeHere, followUpHere, problemOf, resultHere } from "../../support/analyse.ts";
import { ROOT } from "../../support/command.ts";

const folder = join(ROOT, "examples/protocol");
const files = {
  ...Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")])),
  "c.tc": "component Muller = pref[a?||b?;c!]",
  "majority.v":
    "module m (input a, b, output c);\nand (d, a, b);\nand (e, a, c);\nand (f, b, c);\nor (c, d, e, f);\nendmodule",
};
const pulse = { implementation: "pulse.v", spec: "pulse.tc" };
const latch = { implementation: "handshake-latch.v", spec: "handshake-latch.tc" };
const sequencer = { implementation: "sequencer.v", spec: "sequencer.g" };
const run = (verb, inputs, options, outputs) =>
  executeHere(`protocol ${verb}`, inputs, options, files, outputs);
const result = (verb, inputs, options) => resultHere(`protocol ${verb}`, inputs, options, files);
const explain = (verb, inputs, options, outcome) =>
  followUpHere(`protocol ${verb}`, inputs, options, { type: "explain", outcome }, files)[0];
const rt = (text) => ({ name: "timing.rt", text });

describe("blame", () => {
  it("names the gate, its line, and what was allowed instead", () => {
    const { blame } = result("verify", { implementation: "majority.v", spec: "c.tc" });
    expect(blame.conformance).toEqual({
      kind: "gate",
      name: "c",
      file: "majority.v",
      line: 5,
      allowed: ["b-"],
    });
    expect(blame.hazard).toMatchObject({ name: "e", line: 3 });
  });

  it("names the constraint that freezes a circuit", () => {
    const constraints = rt("# each waits for the other\nchain a+ b- > a+ d-\nchain a+ d- > a+ b-");
    expect(result("verify", { ...pulse, constraints }).blame.deadlock).toMatchObject({
      kind: "constraint",
      file: "timing.rt",
      line: 2,
    });
  });
});

describe("constraints", () => {
  it.each([
    ["chain b- c+ > d- e+", "do not begin with the same event"],
    ["chain a+ b- > a+ b- c+", "must go on"],
    ["chain a+ b- c+ > a+ d- c+", "c is in both chains"],
    ["chain a+ b- a+ > a+ d-", "a rises twice"],
    ["chain a+ b- > a+ d- when !b", "b must be both 0 and 1"],
    ["chain a+ b- > a+ zz-", "there is no signal zz"],
    ["chain a+ b > a+ d-", '"b" is not an event'],
    ["chain a+ b- a+ d-", "there is no >"],
  ])("refuses %s", (line, message) => {
    const problem = problemOf(() =>
      result("verify", { ...pulse, constraints: rt(`chain a+ b- > a+ d-\n${line}`) }),
    );
    expect(problem.message).toContain(message);
    expect(problem.location).toMatchObject({ source: "timing.rt", line: 2 });
  });

  it("refuses a zero-delay net", () => {
    const constraints = rt("chain done+ seen+ > done+ idle-");
    expect(problemOf(() => result("verify", { ...sequencer, constraints })).message).toContain(
      "idle is a zero-delay net",
    );
    expect(result("verify", { ...sequencer, constraints }, { noZeroDelay: true }).holds).toBe(true);
  });

  it("reads them as people write them", () => {
    const constraints = rt("Timing of the pulse\r\n\r\nCHAIN a+, b−, c+>a+, d-, e+; # quick\r\n");
    expect(result("verify", { ...pulse, constraints }).assumptions.constraints).toEqual([
      "chain a+ b- c+ > a+ d- e+",
    ]);
  });
});

describe("suggest", () => {
  it("finds the published constraints, and three for the majority gate", () => {
    expect(result("suggest", pulse).constraints).toEqual(["chain a+ b- c+ > a+ d- e+"]);
    expect(result("suggest", latch, { complete: true }).constraints.toSorted()).toEqual(
      files["handshake-latch.rt"].match(/^chain.*/gm).toSorted(),
    );
    expect(result("suggest", { implementation: "majority.v", spec: "c.tc" })).toMatchObject({
      sufficient: true,
      count: 3,
    });
  });

  it("adds to the given ones, and writes all of them", () => {
    const constraints = rt("chain w1+ wa+ w1- > w1+ q0- q1+");
    const { result: found, outputs } = run("suggest", { ...latch, constraints }, {}, { out: "all.rt" });
    expect(found.constraints).toEqual(["chain w0+ wa+ w0- > w0+ q1- q0+"]);
    expect(result("verify", { ...latch, constraints: rt(outputs.out) }).holds).toBe(true);
  });

  it("recovers from an early wrong choice", () => {
    const implementation = {
      name: "m.v",
      text: "module m (input a, b, output c); nand (n0, a, b); or (n1, a, n0); not (n2, a); and (n3, b, n1); assign c = a & b | c & (a | b); endmodule",
    };
    expect(result("suggest", { implementation, spec: "c.tc" }).sufficient).toBe(true);
  });

  it("does without a rejected one", () => {
    const { constraints, sufficient } = result("suggest", pulse, { reject: "chain a+ b- c+ > a+ d- e+" });
    expect([sufficient, constraints]).toEqual([true, ["chain a+ b- > a+ d- e+"]]);
  });

  it("gives the counterexample of a logic error, and writes nothing", () => {
    const swapped = {
      name: "swapped.v",
      text: files["handshake-latch.v"].replace("(r0, q0", "(r0, q1").replace("(r1, q1", "(r1, q0"),
    };
    const {
      result: found,
      outputs,
      verdict,
    } = run("suggest", { ...latch, implementation: swapped }, {}, { out: "a.rt", sdc: "a.sdc" });
    expect(found.counterexample).toMatchObject({ check: "conformance", trace: ["rr+", "r1+"], under: [] });
    expect([verdict.status, outputs]).toEqual(["fail", { out: undefined, sdc: undefined }]);
  });

  it("writes paths from the point of divergence, in which a name stays one word", () => {
    const text = files["pulse.v"].replaceAll(/\bd\b/g, "\\d}[exit] ").replace(/^\/\/.*/, "");
    const { sdc } = run(
      "suggest",
      { ...pulse, implementation: { name: "odd.v", text } },
      {},
      { sdc: "a.sdc" },
    ).outputs;
    const commands = sdc.replaceAll(" \\\n ", "").match(/^set_m.._delay.*/gm);
    expect(commands[0]).toMatch(
      /^set_max_delay \$quick_1 -rise_from \[get_ports \{a\}\] -fall_through .*d\\\}\\\[exit\\\]\].* -rise_to \[get_ports \{e\}\]$/,
    );
    expect(commands[1]).toMatch(
      /^set_min_delay .* -rise_from \[get_ports \{a\}\] -fall_through .*\{b\}.* -rise_to .*\{c\}/,
    );
  });
});

describe("at a limit", () => {
  it("a failure that was found stands, and the rest is open", () => {
    const { result: found, limit, verdict } = run("verify", latch, { maxStates: 25 });
    expect([limit, verdict.status]).toEqual([undefined, "fail"]);
    expect(found).toMatchObject({
      holds: false,
      hazardFree: false,
      deadlockFree: null,
      states: null,
      limitReached: true,
    });
  });

  it.each([
    ["verify", sequencer],
    ["suggest", sequencer],
    ["stg", { stg: "sequencer.g" }],
    ["net", { net: "power.cnet" }],
    ["script", { script: "pulse.fm" }],
  ])("%s has no verdict without one", (verb, inputs) => {
    const { result: found, limit, verdict } = run(verb, inputs, { maxStates: 3 });
    expect([limit.kind, verdict.status, found.limitReached]).toEqual(["limit", "none", true]);
  });
});

it("asking for gates requires complete state coding", () => {
  const { verdict, outputs, options } = run("stg", { stg: "sequencer.g" }, {}, { verilog: "gates.v" });
  expect([verdict.status, outputs.verilog]).toEqual(["fail", undefined]);
  expect(options.check).toMatch(/,csc$/);
  expect(run("stg", { stg: "sequencer.g" }).verdict.status).toBe("pass");
});

describe("pictures", () => {
  it("move the tokens of a specification with the run, and mark the gate at fault", () => {
    const [view] = run("verify", sequencer, { noZeroDelay: true }).result.kept.pictures;
    const marked = view.steps.map(({ nets: [{ tokens }] }) =>
      tokens.map(([node]) => view.nets[0].nodes[node].label).join(),
    );
    expect(marked.slice(0, 4)).toEqual([
      "<ack-/0,req+/0>",
      "<req+/0,go+/0>",
      "<go+/0,done+/0>",
      "<done+/0,go-/0>",
    ]);
    const { nodes } = schematicAt(view.schematic, view.steps.at(-1));
    expect(nodes.filter(({ isBlamed }) => isBlamed).map(({ name }) => name)).toEqual(["ack"]);
    expect(view.steps.at(-1).moves).toEqual([]);
  });

  it("offer no event that a constraint blocks, and refuse one", () => {
    const inputs = { ...pulse, constraints: rt("chain a+ b- c+ > a+ d- e+") };
    const walked = (...steps) => explain("verify", inputs, {}, { item: "", walk: { steps } });
    expect(walked("a+", "b-").steps[2]).toMatchObject({
      moves: [{ event: "d-" }],
      caption: expect.stringContaining("holds back c+"),
    });
    expect(problemOf(() => walked("a+", "b-", "c+")).message).toBe("c+ cannot happen there.");
  });

  it("draw a constraint on the wires of its two paths, also through a zero-delay gate", () => {
    const { constraints } = run("verify", {
      ...sequencer,
      constraints: rt("chain done- ack+ req- > done- go+"),
    }).result.kept.constraints;
    const [slow] = constraints[0].routes;
    expect(slow.pins.map(([node]) => node)).toEqual(["element idle", "element ack", "output ack"]);
  });

  it("show the way to a missing trace", () => {
    const { result: found } = run("decompose", {
      network: "buffer-parts.tc",
      spec: { name: "ends.tc", text: "component Ends = pref[a?;p!] || pref[q!;b?]" },
    });
    expect(found.missingTrace).toEqual(["q"]);
    expect(found.kept.pictures[0].steps.at(-1).caption).toContain("allows q at the start");
  });

  it("write the failing run as a waveform", () => {
    const { vcd } = run("verify", pulse, {}, { vcd: "run.vcd" }).outputs;
    expect(vcd.match(/^#\d+/gm)).toEqual(["#0", "#1000", "#2000", "#3000", "#4000", "#5000"]);
  });
});

it("a circuit's specification is the one with the longest beginning of its name", () => {
  const names = ["vme.g", "vme-csc.g", "v.tc"];
  expect(
    ["vme-csc-tm.v", "vme-tm.v", "vme.v", "vmex.v"].map((name) => specificationFor(name, names)),
  ).toEqual(["vme-csc.g", "vme.g", "vme.g", undefined]);
});
