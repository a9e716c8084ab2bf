import { describe, expect, it } from "vitest";
import { recogniseKind } from "../../../core/catalog.ts";
import { executeHere, problemOf, resultHere } from "../../support/analyse.ts";

const grade = (test, faults, options, files) => resultHere("cam coverage", { test, faults }, options, files);
const LEAK = "fault leak cell\n  when 0 +1 = 1\n  compare 1 0 -> match\n";
const withOwn = (text) => grade("tcam1", "own.camf", {}, { "own.camf": text });

describe("published figures", () => {
  it.each([
    ["tsaf", "input", { words: 8, bits: 4 }, 64, 64],
    ["tsaf", "input", { words: 8, bits: 4, observe: "address" }, 63, 64],
    ["giles-hunter", "input", { words: 32, bits: 29 }, 302, 360],
    ["mlt1", "cfst,cfid", {}, 1728, 1920],
    ["psf-euler", "dpsf", {}, 600, 768],
    ["psf-hamilton", "dpsf", {}, 576, 768],
    ["type3", "pcl", { words: 64, bits: 2, observe: "onehot" }, 568, 630],
    ["tpe", "pcl", { words: 16, bits: 2, pcl: "lookahead" }, 142, 158],
    ["tcam2", "tcam", { observe: "hit" }, 144, 240],
    ["tcam1", "tcam", { words: 4096, bits: 144 }, 8_847_360, 8_847_360],
  ])("%s on %s with %o", (test, faults, options, detected, total) => {
    expect(grade(test, faults, options)).toMatchObject({ detected, total });
  });

  it("MLT-1 misses the couplings within a word in just the share that the formula gives", () => {
    const [words, bits] = [1000, 16];
    const { detected, total, escapes, truncated } = grade("mlt1", "cfid", { words, bits });
    expect((total - detected) * 2 * (words * bits - 1)).toBe(total * (bits - 1));
    expect([escapes.length, truncated]).toEqual([100_000, true]);
  });
});

it.each([
  ["never sensitised", "any(w 0), any(r)", "TFup@w1b1", "tf", "read"],
  ["never sensitised", "mlt1", "SVF@w1", "valid", "read,hit"],
  ["not observable", "c 0", "hitin-sa0@w1", "hitgen", "hit"],
  ["overwritten", "any(w 0), any(w 1), any(w 0), any(r)", "SAF0@w1b1", "saf", "read"],
  ["hidden by another word", "any(w 0), c 0", "SMMF@w1b1", "compare", "hit"],
  ["not observable", "any(w 0), c 0", "SMMF@w1b1", "compare", "read"],
  ["not observable", "any(w 0), c 0", "net-sa0@M0", "pcl", "hit"],
])("an escape is %s under %s", (reason, test, id, faults, observe) => {
  expect(grade(test, faults, { observe }).reasons[id]).toBe(reason);
});

it("a word that can never be written is caught by two compares that each say nothing alone", () => {
  const result = grade("w 1, c 1, w 0, c 0", "input", { words: 1, bits: 29, types: "w-sa0" });
  expect(result).toMatchObject({ total: 1, detected: 1 });
});

it("a power-up that is neither all 0 nor all 1 may let a fault pass", () => {
  const options = { words: 1, bits: 2, types: "w-sa0" };
  const results = ["any", "0", "1"].map((init) => grade('w "01", c "01"', "input", { ...options, init }));
  expect(results.map(({ detected, potential }) => [detected, potential])).toEqual([
    [0, 1],
    [1, 0],
    [1, 0],
  ]);
});

describe("a file of faults", () => {
  it.each([
    ["capitals and CRLF", "FAULT leak CELL\r\n  WHEN 0 +1 = 1\r\n  COMPARE 1 0 -> MATCH\r\n"],
    [
      "a title and the cells of a spreadsheet",
      "Faults of the test chip;;;\nfault;leak;cell;;\nwhen;0;1;=;1\ncompare;1;0;->;match",
    ],
    ["no blanks round its signs", "fault leak cell\nwhen 0 +1=1\ncompare 1 0→match"],
  ])("may have %s", (_, text) => {
    expect(withOwn(text)).toEqual(withOwn(LEAK));
    expect(withOwn(text).total).toBe(12);
  });

  it.each([
    ["fault a cel\ncompare 1 0 -> match", 1, /Did you mean "cell"/],
    ["fault a row\nwhen 0 1 = 1", 2, /only a cell fault/],
    ["fault a cell\ncompare 1 x -> match", 2, /Expected the key/],
    ["fault a cell\nread 1 -> 0", 2, /ends too early/],
    ["fault a cell\nwrite 0 1 -> 0\nwrite 0 1 -> ?", 3, /already has that write/],
    ["compare 1 0 -> match\nfault a cell", 1, /belongs to no fault/],
    [`${LEAK}${LEAK}`, 4, /defined twice/],
    ["fault a cell\nfault b cell\nread 1 -> 0 0", 1, /changes nothing/],
    ["fault a@b cell\nread 1 -> 0 0", 1, /cannot hold/],
  ])("is refused at its line: %j", (text, line, message) => {
    const problem = problemOf(() => withOwn(text));
    expect([problem.kind, problem.location.line]).toEqual(["input", line]);
    expect(problem.text).toMatch(message);
  });

  it("may take in built-in libraries, which count once", () => {
    const result = grade("mlt1", "own.camf,saf", {}, { "own.camf": `library saf\n${LEAK}` });
    expect([result.total, result.byLibrary["own.camf"].total, result.byLibrary.saf.total]).toEqual([
      44, 44, 32,
    ]);
  });

  it("keeps any name as text, in JSON and in CSV", () => {
    const text = "fault __proto__ cell\nread 1 -> 0 0\nfault +cmd cell\nread 0 -> 1 1";
    const { result, outputs } = executeHere(
      "cam coverage",
      { test: "mlt1", faults: "f.camf" },
      {},
      { "f.camf": text },
      { csv: "out.csv" },
    );
    expect(Object.keys(result.byType)).toEqual(["__proto__", "+cmd"]);
    expect(outputs.csv).toContain("mlt1,type,'+cmd,16,16,0,100");
  });
});

it.each([
  ["SMF@w4b0", /no such site/],
  ["SMF@w1", /no such site/],
  ["CFst-0-0@w1b1:w1b1", /no such site/],
  ["BRand@w0b0:w2b0", /no such site/],
  ["XMF@w0b3", /no such site/],
  ["SVG@w0", /Did you mean "SVF"/],
])("the fault %s is refused", (fault, message) => {
  expect(problemOf(() => resultHere("cam run", { test: "mlt1" }, { fault })).text).toMatch(message);
});

describe("a user's prefix logic", () => {
  const logic = (gates) => ({ "p.bench": `INPUT(M0)\nINPUT(M1)\nOUTPUT(Y0)\nOUTPUT(Y1)\n${gates}` });
  const RIGHT = "Y1 = AND(A, M1)\nA = NOT(M0)\nY0 = BUFF(M0)";
  const gradeOn = (gates, options) =>
    grade("tpe", "pcl", { words: 2, bits: 2, pcl: "p.bench", ...options }, logic(gates));

  it("has a fault of each level on every net and pin", () => {
    expect(gradeOn(RIGHT)).toMatchObject({ total: 18, detected: 18 });
  });

  it.each([
    [RIGHT, { words: 3 }, /has 2 inputs, but the memory has 3 words/],
    ["Y0 = BUFF(M0)\nY1 = BUFF(M1)", {}, /wrong without any fault: in cycle 3 its inputs, from M0, are 11/],
    ["Y0 = BUFF(M0)\nY1 = AND(Y1, M1)", {}, /p.bench:6:1: Y1 depends on a loop/],
    ["Y0 = BUFF(M0)\nY1 = AND(Q, M1)", {}, /reads Q, which nothing drives/],
  ])("is refused: %j", (gates, options, message) => {
    expect(problemOf(() => gradeOn(gates, options)).text).toMatch(message);
  });
});

describe("a fail log", () => {
  const diagnose = (text, options) =>
    executeHere("cam diagnose", { test: "mlt1", faults: "compare,saf", log: "l.log" }, options, {
      "l.log": text,
    });

  it.each(["33 hit=0\n50 hit=1\nFAIL", "Lot 7, part 12\ncycle;seen\n50;HIT=1;\n\n33;hit = 0;\n33 hit=0"])(
    "is read: %j",
    (text) => {
      expect(diagnose(text).result.candidates).toEqual(["CM0F@w2b1"]);
    },
  );

  it.each([
    ["1 hit=0", /l.log:1:3: hit is not checked in cycle 1/],
    ["33 hit=0\n99 hit=0", /l.log:2:4: there is no cycle 99/],
    ["33 hot 0\n50 hit=1", /l.log:1:4: unknown output/],
    ["33 multi=0", /multi is not observed/],
    ["17 read=010", /Expected 4 digits/],
    ["33 hit 0\n50 hit=1", /l.log:1:4: hit has no value/],
  ])("is refused: %j", (text, message) => {
    expect(problemOf(() => diagnose(text)).text).toMatch(message);
  });

  it("that cam run writes leads back to the fault, in a large memory too", () => {
    const size = { words: 5000, bits: 72 };
    const { outputs } = executeHere(
      "cam run",
      { test: "mlt1" },
      { ...size, fault: "CM0F@w3210b45" },
      {},
      { log: "l.log" },
    );
    expect(diagnose(outputs.log, size).result.candidates).toEqual(["CM0F@w3210b45"]);
  });

  it("is told from that of a RAM, which has the same extension", async () => {
    const kinds = await Promise.all(
      ["# seen\n33 hit=0\n", "element op address\n1 0 5\n"].map((text) =>
        recogniseKind({ name: "a.log", text }),
      ),
    );
    expect(kinds.map(({ id }) => id.startsWith("cam"))).toEqual([true, false]);
  });
});

it("a job past a limit is refused before any work", () => {
  const problems = [
    () => grade("tcam1", "cfst", { words: 65_536, bits: 1024 }),
    () => grade("tpe", "pcl", { words: 20_000, bits: 2 }),
    () => grade("giles-hunter", "cfid", { words: 4096, bits: 12 }),
    () => grade("tcam1", "tcam", { words: 4096, redundant: true }),
    () =>
      resultHere(
        "cam diagnose",
        { test: "tcam1", faults: "tcam" },
        { words: 4096, bits: 72, dictionary: true },
      ),
  ].map(problemOf);
  for (const { kind } of problems) expect(kind).toBe("limit");
});

it("a test that is named twice runs twice, and is recorded so", () => {
  const { result, inputs } = executeHere("cam run", { test: ["mlt1", "tsaf", "mlt1"] });
  expect([result.cycles, inputs.map(({ name }) => name)]).toEqual([52 + 41 + 52, ["mlt1", "tsaf", "mlt1"]]);
});

it.each([
  "memory ternary",
  "memory vaild yes",
  "need N > 8",
  "wr 1 only 2",
  "erase",
  "drive0",
  "r0w1",
  "lenght 9",
])("a test's first line %j is a mistake, and no title", (line) => {
  expect(problemOf(() => grade(`${line}\nany(w 0), c 0`, "saf")).location.line).toBe(1);
});

it("warns of a library that has no faults in this memory", () => {
  expect(executeHere("cam coverage", { test: "tsaf", faults: "valid" }).warnings).toEqual([
    expect.stringMatching(/no valid bits/),
  ]);
});
