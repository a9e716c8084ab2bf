import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { toProblem } from "../../../core/analysis/errors.ts";
import { readPlan } from "../../../core/campaign/plan.ts";
import { editPlan, withEntry, writePlan } from "../../../core/campaign/plan-writer.ts";
import { checkPlan } from "../../../core/project/campaigns/campaign.ts";
import { PlanDocuments } from "../../../core/project/campaigns/plan-documents.ts";

const read = (text) => readPlan({ name: "p.yaml", text });
const check = async (text) => checkPlan(read(text), new PlanDocuments());
const requestsOf = async (text) => (await check(text)).jobs.map(({ request }) => request);
const entry = (lines) =>
  `jobs:\n  - analysis: ram coverage\n${lines.map((line) => `    ${line}\n`).join("")}`;
const CLEAN = entry([
  "matrix: { test: [mats, mats+], backToBack: [time, cell] }",
  "options: { faults: [saf, tf], require: 90 }",
]);

describe("reading", () => {
  it("each combination is a job, with typed options", async () => {
    const { name, jobs } = await check(CLEAN);
    expect([name, ...jobs.map(({ label }) => label)]).toEqual([
      "p",
      "mats · back-to-back time",
      "mats · back-to-back cell",
      "mats+ · back-to-back time",
      "mats+ · back-to-back cell",
    ]);
    expect(jobs[1].request).toEqual({
      analysis: "ram coverage",
      inputs: { test: ["mats"], faults: ["saf", "tf"] },
      options: { require: 90, backToBack: "cell" },
    });
    expect(new Set(jobs.map(({ key }) => key)).size).toBe(4);
  });

  it.each([
    [
      "JSON",
      JSON.stringify(
        {
          jobs: [
            {
              analysis: "ram coverage",
              matrix: { test: ["mats", "mats+"], backToBack: ["time", "cell"] },
              options: { faults: "saf,tf", require: 90 },
            },
          ],
        },
        null,
        "\t",
      ),
    ],
    ["capitals", CLEAN.toUpperCase()],
    ["flags as keys, and a percent sign", CLEAN.replace("backToBack", "--back-to-back").replace("90", "90%")],
    [
      "anchors",
      CLEAN.replace("[mats, mats+]", "&tests [mats, mats+]").replace("require: 90", "<<: { require: 90 }"),
    ],
  ])("%s give the same jobs", async (_, text) =>
    expect(await requestsOf(text)).toEqual(await requestsOf(CLEAN)),
  );

  it("a value keeps its leading zeros", async () => {
    const [{ options }] = await requestsOf(
      entry(["options: { test: mats, faults: saf, width: 4, word-backgrounds: [0000, 0101] }"]),
    );
    expect(options.wordBackgrounds).toBe("0000,0101");
  });

  it.each([
    ["", 1, /needs a list of jobs/],
    ["jobs: []", 1, /has no jobs/],
    ["job:\n  - x", 1, /unknown key "job".*"jobs"/],
    ["jobs:\n  - analysis: [", 2, /Flow sequence/],
    ["jobs:\n  - analysis: ram covrage", 2, /no analysis.*"ram coverage"/],
    ["jobs:\n  - files: [a.v]", 2, /names no analysis/],
    [entry(["options: { test: mats }"]), 2, /needs "faults"/],
    [
      entry(["options: { test: mats, faults: saf }", "matrix: { tset: [mats] }"]),
      4,
      /takes no "tset".*"test"/,
    ],
    [entry(["options: { test: mats, faults: saf }", "matrix: { test: [mats] }"]), 4, /given twice/],
    [entry(["options: { faults: saf }", "matrix: { test: [] }"]), 4, /lists no values/],
    [
      entry(["options: { faults: saf }", "matrix:", "  test:", "    - mats", "    - MATS"]),
      7,
      /listed twice/,
    ],
    [entry(["options:", "  test: mats", "  faults: saf", "  require: 101"]), 6, /at most 100/],
    [entry(["options:", "  test: mats", "  faults: saf", "  require: [1, 2]"]), 6, /takes one value/],
    [entry(["options:", "  test: gone.march", "  faults: saf"]), 4, /Unknown March test "gone.march"/],
    [entry(["options:", "  test: {up(w0)}"]), 4, /single value.*in quotes/],
    [entry(["options: { test: mats, faults: saf, out: a.txt }"]), 3, /write no files/],
    [entry(["severity: grave"]), 3, /error, warning, note/],
    ["jobs:\n  - analysis: ram list\n    require-merged: 90", 3, /grades no faults/],
    [entry([`matrix: { seed: [${"1,".repeat(400)}], rows: [${"1,".repeat(400)}] }`]), 1, /160,000 jobs/],
  ])("%j is refused at line %i", async (text, line, words) => {
    const { message, hint, location } = await check(text).then(() => ({}), toProblem);
    expect([location?.line, `${message} ${hint}`]).toEqual([line, expect.stringMatching(words)]);
  });

  it("a damaged plan gives a located error or jobs, and never a crash", async () => {
    const damage = fc.tuple(
      fc.nat(CLEAN.length),
      fc.nat(4),
      fc.constantFrom(..."[]{}:,-#&*!?|>'\"\n\t %@", "", "__proto__", "---\n", "*a", "!!set "),
    );
    await fc.assert(
      fc.asyncProperty(fc.array(damage, { minLength: 1, maxLength: 3 }), async (edits) => {
        const text = edits.reduce(
          (done, [at, cut, put]) => done.slice(0, at) + put + done.slice(at + cut),
          CLEAN,
        );
        const problem = await check(text).then(() => undefined, toProblem);
        if (problem) expect(problem, text).toMatchObject({ kind: "input", location: { source: "p.yaml" } });
      }),
      { seed: 1, numRuns: 1500 },
    );
  });
});

describe("writing", () => {
  it("any names come back as they were written", () => {
    const word = fc.oneof(
      fc.string({ minLength: 1, unit: "grapheme" }),
      fc.constantFrom("0101", "no", "null", "a: b", "<<", "#1", "[x]", "a\nb"),
    );
    const setting = fc.oneof(word, fc.array(word, { minLength: 1 }));
    fc.assert(
      fc.property(
        fc.array(word, { minLength: 1 }),
        fc.array(setting, { minLength: 1 }),
        setting,
        (files, test, faults) => {
          const written = {
            analysis: "a b",
            files,
            matrix: { test },
            options: { faults },
            requireMerged: 99.5,
            severity: "note",
          };
          expect(read(writePlan("n", [written])).entries).toEqual([written]);
          expect(read(withEntry(withEntry("jobs:\n", written), written)).entries).toEqual([written, written]);
        },
      ),
      { seed: 1 },
    );
  });

  it("an edit keeps comments and spelling, and drops a table that it empties", () => {
    const text =
      "# Nightly\nJobs:\n  - analysis: a b # why\n    Options:\n      backToBack: time\n    matrix:\n      test: [x]\n";
    expect(
      editPlan(text, [[["jobs", 0, "options", "back-to-back"], "cell"], [["jobs", 0, "matrix", "test"]]]),
    ).toBe("# Nightly\nJobs:\n  - analysis: a b # why\n    Options:\n      backToBack: cell\n");
  });

  it("an edit keeps the comments in a list and around an alias, and JSON stays JSON", () => {
    const text =
      "# Top\njobs:\n  - analysis: &a a b\n    files:\n      - x # why\n      # - y\n  - analysis: *a\n";
    expect(
      editPlan(text, [
        [
          ["jobs", 0, "files"],
          ["x", "z"],
        ],
      ]),
    ).toMatch(/^# Top[^]*- x # why\n +- z\n +# - y/);
    const json = JSON.stringify({ jobs: [{ analysis: "a b", options: { require: 90, bits: "01" } }] });
    expect(JSON.parse(editPlan(json, [[["jobs", 0, "files"], ["x"]]])).jobs).toEqual([
      { analysis: "a b", options: { require: 90, bits: "01" }, files: ["x"] },
    ]);
  });

  it("an edit to one job leaves another that shared its options", () => {
    const text =
      "jobs:\n  - { analysis: a b, options: &both { x: 1 } }\n  - { analysis: a b, options: *both }\n";
    const { entries } = read(editPlan(text, [[["jobs", 0, "options", "x"], "2"]]));
    expect(entries.map(({ options }) => options.x)).toEqual(["2", "1"]);
  });
});
