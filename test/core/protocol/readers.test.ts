/** Bad and odd input: errors with their file and line, files as people save them, and the limits. */
import { describe, expect, it } from "vitest";
import { executeHere, problemOf, resultHere } from "../../support/analyse.ts";
import { several } from "./trials.ts";

const VERBS = {
  g: ["stg", "stg"],
  tc: ["traces", "command"],
  fm: ["script", "script"],
  cnet: ["net", "net"],
};

function run(extension, text, options = {}) {
  const [[verb, role], name] = [VERBS[extension], `test.${extension}`];
  return executeHere(`protocol ${verb}`, { [role]: name }, options, { [name]: text });
}

const fieldsOf = (...request) => ({ ...run(...request).result, kept: undefined });
const ENDS = "start p\nhalt q\n";
const TABLE = "(pr) 1 actions; 1 states; 1 edges; actions: a; states: 0 sti; edges: from 0: a 0.";

describe("an error gives its file, its line and its cause", () => {
  it.each([
    ["g", ".inputs a\n.graph\na+ b+\n.end", 3, "b"],
    ["g", ".graph\np q\n.end", 2, "joins the places p and q"],
    ["g", ".inputs a\n.graph\np a\n.marking {nowhere}\n.end", 4, "nowhere"],
    ["g", ".inputs a\n.state graph\ns0 a+ s1\n.marking {s0 s1}\n.end", 4, "one marked state"],
    ["tc", "def A = a?\ncomponent X = pref[A; b]", 2, "b is not defined"],
    ["tc", "\ncomponent X = WIRE(a)", 2, "WIRE takes 2 symbols, not 1"],
    ["tc", "def A = B\ndef B = a?; A\ncomponent X = A", 2, "A is defined in terms of itself"],
    ["tc", "def A = a?\ndef A = b?", 2, "A is defined twice"],
    ["tc", "component X =\npref[a?; b!", 2, "ends too early"],
    ["tc", "component X =\npref !x", 2, "ends too early"],
    ["fm", "(wb) (br) 1\n(wb) (R) nobody", 2, "nobody has no value"],
    ["fm", `\n= p ${TABLE.replace("1 edges", "2 edges")}`, 2, "has 1 edge, not 2"],
    ["fm", `\n= p ${TABLE.replace("sti", "st")}`, 2, "no initial state"],
    ["fm", `= p ${TABLE}\n(wa) (aR) p`, 2, "is robust"],
    ["fm", "\n(wa) (ar) 3: a b", 2, "has 2 items, not 3"],
    ["fm", "\n(in) test.fm", 2, "includes itself"],
    ["fm", "\n(in) absent.fm", 2, "absent.fm"],
    ["cnet", `${ENDS}op p -> q\nop r -> q`, 4, "q has two producers"],
    ["cnet", `${ENDS}op p -> q\nop p -> r`, 4, "p has two consumers"],
    ["cnet", `${ENDS}join p -> q`, 3, "at least 2 inputs"],
    ["cnet", `${ENDS}choice p -> q`, 3, "at least 2 outputs"],
    ["cnet", `${ENDS}transform p r -> q=1`, 3, "must have 2 digits"],
    ["cnet", `${ENDS}transform p r -> q=0-`, 3, "has no 1"],
    ["cnet", `${ENDS}op p -> q : A = 1`, 3, "A is not declared"],
    ["cnet", `${ENDS}reg A : 2\nop p -> q : A = 1 / A`, 4, "divides by zero"],
    ["cnet", `${ENDS}reg A : 2\nop p -> q : A = old(A)`, 4, "only in ensure"],
  ])("%s: %j", (extension, text, line, cause) => {
    expect(problemOf(() => run(extension, text))).toMatchObject({
      kind: "input",
      message: expect.stringContaining(cause),
      location: { source: `test.${extension}`, line },
    });
  });

  const WIRE = "component Wanted = WIRE(a,b)";
  it.each([
    ["buf (b, a);\nnot (b, a);", WIRE, "circuit.v:3", "b has two drivers"],
    ["buf (b, c);", WIRE, "circuit.v:2", "nothing drives c"],
    [
      "buf (b, a);\nbuf (n, a);",
      "component Wanted = C(a,n,b)",
      "circuit.v:3",
      "n is an input of the specification",
    ],
    ["buf (b, a);", "component Wanted = FORK(a,b,c)", "wanted.tc:1", "nothing drives c"],
    ["NAND9 u (.A(a), .Y(b));", WIRE, "circuit.v:2", "NAND9"],
    ["buf (b, a);", "component Wanted = [a?;b!]", "wanted.tc:1", "not prefix-closed"],
    ["buf (b, a);", "component Wanted = pref[a?;!x?;b!]", "wanted.tc:1", "x is both an input and an output"],
  ])("verify: %j against %j", (gates, wanted, where, cause) => {
    const files = {
      "circuit.v": `module circuit (input a, output b);\n${gates}\nendmodule`,
      "wanted.tc": wanted,
    };
    const { kind, message, location } = problemOf(() =>
      resultHere("protocol verify", { implementation: "circuit.v", spec: "wanted.tc" }, {}, files),
    );
    expect([kind, `${location.source}:${location.line}`, message]).toEqual([
      "input",
      where,
      expect.stringContaining(cause),
    ]);
  });
});

describe.each([
  [
    "g",
    ".inputs a\n.outputs b\n.graph\na+ b+ # answer\nb+ a-\na- b-\nb- a+\n.marking {<b-,a+>}\n.end\n",
    /\.[a-z]+/g,
  ],
  [
    "tc",
    "def Cycle(r,a) = r?;a! # a handshake\ncomponent X = reflect pref[Cycle(a,b); eps] proj {a,b}\n",
    /def|component|reflect|pref|proj|eps/g,
  ],
  ["fm", `= p ${TABLE} # one state\n(wp) p\n(wb) (br) true\n`, /actions|states|edges|from|sti|true/g],
  [
    "cnet",
    `reg A : 2\n${ENDS}op p -> q on adder : A = A + 1 # count\nensure A != old(A)\n`,
    /\b(reg|start|halt|op|on|ensure|old)\b/g,
  ],
])("a .%s file gives the same result", (extension, text, keywords) => {
  it.each([
    ["with CRLF", text.replaceAll("\n", "\r\n")],
    ["with CR", text.replaceAll("\n", "\r")],
    ["with a byte-order mark", `\uFEFF${text}`],
    ["with tabs and no last line end", text.replaceAll(" ", "\t").trimEnd()],
    ["with keywords in capitals", text.replace(keywords, (word) => word.toUpperCase())],
    ["under a title", `My first design\n${text}`],
  ])("%s", (_, saved) => expect(fieldsOf(extension, saved)).toEqual(fieldsOf(extension, text)));
});

describe("odd input", () => {
  it.each([
    ["pref !x?", { inputs: ["x"], outputs: ["x"], prefixClosed: true }],
    ["reflect!x?; a?", { inputs: ["a", "x"], outputs: ["x"], states: 3 }],
    ["pref! proj {pref}", { inputs: [], outputs: ["pref"] }],
    ["reflect!\ndef Later = eps", { inputs: [], outputs: ["reflect"] }],
  ])("the command %j", (command, fields) =>
    expect(run("tc", `component X = ${command}`).result).toMatchObject(fields),
  );

  it.each(["XOR", "xor"])("a component may be named %s after the basic one that it is", (name) => {
    expect(run("tc", `component ${name} = ${name}(a,b,c)`).result).toMatchObject({
      states: 2,
      transitions: 3,
    });
  });

  it("dummies alone may put several tokens on the last place", () => {
    const chain = ".dummy t v w\n.graph\np t\nr v\ns w\nt q\nv q\nw q\n.marking {p r s}\n.end";
    expect(run("g", chain).result).toMatchObject({ states: 8, bound: 3 });
  });

  it("a place holds 255 tokens", () => {
    expect(run("g", ".outputs a\n.graph\np a\n.marking {p=255}\n.end").result).toMatchObject({
      states: 256,
      bound: 255,
    });
  });

  it("a wide register is exact", () => {
    const { outcomes } = run("cnet", `reg A : 64\n${ENDS}op p -> q : A = A - 1`, { set: "A=0" }).result;
    expect(outcomes).toEqual([{ A: String(2n ** 64n - 1n) }]);
  });
});

describe("initial values", () => {
  const FALLS_FIRST = ".inputs a\n.outputs b\n.graph\na- b-\nb- a+\na+ b+\nb+ a-\n.marking {<b+,a->}\n.end";
  const verify = (gates, options = {}) =>
    executeHere("protocol verify", { implementation: "circuit.v", spec: "wanted.g" }, options, {
      "circuit.v": `module circuit (input a, output b);\n${gates}\nendmodule`,
      "wanted.g": FALLS_FIRST,
    });
  const INVERTERS = "not (n, a);\nnot (b, n);";
  const EXCITED = `${INVERTERS}\n// signal values at the initial state:\n// a b n`;

  it("come from the graph, and then from the gates", () => {
    expect(verify(INVERTERS)).toMatchObject({ result: { holds: true, states: 6 }, warnings: [] });
  });

  it("come from the comment before the gates, and from the flag before that", () => {
    expect(verify(EXCITED).result.traces.conformance).toEqual(["b-"]);
    expect(verify(EXCITED, { init: "n=0" }).result.holds).toBe(true);
  });

  it("are 0, with a warning, where nothing decides them", () => {
    const { result, warnings } = verify("assign n = n;\nassign b = a & ~n;");
    expect([result.holds, JSON.stringify(warnings)]).toEqual([
      true,
      expect.stringContaining("initial value to n"),
    ]);
  });

  it("must agree with the graph", () => {
    expect(problemOf(() => verify(INVERTERS, { init: "a=0" })).message).toBe(
      "a starts at 1 in wanted, but at 0 in --init",
    );
  });
});

describe("past a limit", () => {
  const lines = (count, make) => several(count, make).join("\n");
  it.each([
    ["tokens", "g", ".outputs a\n.graph\np a\n.marking {p=256}\n.end", "unbounded"],
    ["tokens from dummies", "g", ".dummy t\n.graph\np t\nt p q\n.marking {p}\n.end", "unbounded"],
    ["brackets", "tc", `component X = ${"(".repeat(5000)}a?${")".repeat(5000)}`, "nested"],
    [
      "definitions",
      "tc",
      `def D0 = a?\n${lines(3000, (index) => `def D${index + 1} = D${index}`)}\ncomponent X = D3000`,
      "nested",
    ],
    ["operators", "fm", `= p ${TABLE} (wb) (R) ${"- ".repeat(5000)}p`, "nested"],
    [
      "assignments that were put off",
      "fm",
      `= p ${TABLE} (pdis)\n${lines(20_000, () => "= p (quot) p (ar) 0:")} (pdis) (wb) (R) p`,
      "levels",
    ],
    ["the width of a register", "cnet", `reg A : 2000\n${ENDS}`, "at most 1024 bits"],
    ["valuations", "cnet", `reg A : 64\n${ENDS}op p -> q : A = A + 1`, "can start in more than"],
    ["the size of a value", "cnet", `reg A : 1\n${ENDS}op p -> q : A = 9 ** 9 ** 9`, "bits"],
  ])("on %s, it refuses", (_, extension, text, cause) => {
    const refusal = problemOf(() => {
      throw Object.assign(new Error("No limit was reached."), { problem: run(extension, text).limit });
    });
    expect([refusal.kind, refusal.message]).toEqual(["limit", expect.stringContaining(cause)]);
  });
});
