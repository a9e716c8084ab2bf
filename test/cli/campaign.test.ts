import { cpSync, existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { XMLParser, XMLValidator } from "fast-xml-parser";
import { extractText } from "unpdf";
import { describe, expect, it } from "vitest";
import { bench, PROJECT } from "../support/campaigns.ts";
import { faultline, ROOT } from "../support/command.ts";

const FILES = {
  "plan.yaml": `
name: release
jobs:
  - analysis: ram coverage
    matrix: { test: [march-c-, tests/mine.march], faults: [saf, chip.faults] }
    options: { memory: sram.memory, require: 100 }
`,
  "tests/mine.march": "any(w0); up(r0,w1); down(r1,w0)",
  "chip.faults": "[weak]\nstuck: <0/1/->\nslow: <1w0/1/->\nleak: <1T/0/->\n",
  "sram.memory": "rows 64\ncols 16\n",
};
const BETTER_TEST = { "tests/mine.march": "any(w0); up(r0,w1); down(r1,w0,r0)" };
const statesOf = ({ json }) => json.results.map(({ state }) => state);
const waive = (place, run, ...rest) =>
  place.inProject("waiver", "add", String(run), ...rest, "--reason", "known", "--author", "QA");

describe("running", () => {
  it("gates on its targets, reuses what is unchanged, and reruns only the dependants of an edit", () => {
    const place = bench(FILES);
    const status = () => place.inProject("campaign", "status", "release");
    const first = place.run();
    expect([first.status, first.json]).toMatchObject([
      1,
      { name: "release", jobs: 4, done: 4, reused: 0, passed: 2, failed: 2 },
    ]);
    expect(status().json).toEqual(first.json);
    expect(place.run().json).toMatchObject({ done: 4, reused: 4, failed: 2 });

    place.write(BETTER_TEST);
    faultline(place.folder, "project", "add", PROJECT, "tests/mine.march");
    expect(statesOf(status())).toEqual(["passed", "failed", "stale", "stale"]);
    expect(place.inProject("campaign", "run", "release").json).toMatchObject({
      done: 4,
      reused: 2,
      stale: 0,
    });
    expect(place.inProject("campaign", "diff", "release").json).toMatchObject({
      gained: 1,
      lost: 0,
      unchanged: 3,
      changes: [{ job: "Fault coverage: mine.march · chip.faults", gainedFaults: ["slow"] }],
    });

    place.write(FILES);
    expect(place.run().json.reused).toBe(4);
    expect(place.runCount()).toBe(6);
    expect(place.inProject("campaign", "diff", "release@2", "release@3").json.changes[0].lostFaults).toEqual([
      "slow",
    ]);
    expect(
      place.inProject("campaign", "trend", "release").json.rounds.map(({ coverage }) => coverage.detected),
    ).toEqual([7, 8, 7]);
    const [saf, chip] = first.json.results.map(({ run }) => String(run));
    expect(place.inProject("campaign", "diff", saf, chip).json.verdictsChanged).toBe(1);
  });

  it("a run of another version is not reused", () => {
    const place = bench(FILES);
    place.run();
    const keys = place.read(({ rounds, documents }) =>
      rounds.jobsOf(rounds.list(documents.find("release.yaml"))[0]).map(({ key }) => key),
    );
    place.read(({ runs }) => {
      const run = runs.open(runs.withKey(keys[0])[0].id);
      runs.remove(run.record.id);
      runs.add({ ...run, record: { ...run.record, version: "0.0.1" }, revisions: [] });
    });
    expect(place.run().json).toMatchObject({ done: 4, reused: 3 });
  });

  it("a job that fails or reaches a limit does not stop the others", () => {
    const place = bench({ ...FILES, "tests/mine.march": "up(r0,w1" });
    const ending = place.run();
    expect(statesOf(ending)).toEqual(["passed", "failed", "error", "error"]);
    expect(ending.stderr.match(/mine.march:1:/g)).toHaveLength(1);
    const plan = (options) => ({
      "plan.yaml": `jobs: [{ analysis: ram coverage, options: { faults: linked, ${options} } }]`,
    });
    place.write(plan("test: tests/mine.march"));
    expect(place.run().status).toBe(2);
    place.write(plan("test: mats, max-states: 1"));
    expect(place.run().status).toBe(3);
  });

  it("a mistake anywhere in the plan leaves no project", () => {
    const place = bench({
      ...FILES,
      "plan.yaml": `${FILES["plan.yaml"]}  - analysis: logic atpg\n    files: [gone.v]\n`,
    });
    const { status, stderr } = place.run();
    expect([status, stderr, existsSync(join(place.folder, PROJECT))]).toEqual([
      2,
      expect.stringMatching(/^plan.yaml:8:12: Unknown netlist/),
      false,
    ]);
  });

  it("paths are relative to the plan, and two files of one name stay two documents", () => {
    const plan =
      "jobs: [{ analysis: ram coverage, matrix: { test: [a/t.march, '..\\b\\t.march'] }, options: { faults: saf } }]";
    const place = bench({
      "plans/p.yaml": plan,
      "plans/a/t.march": "up(w0,r0)",
      "b/t.march": "up(w0,r0,w1,r1)",
    });
    const detected = ({ json }) => json.results.map(({ coverage, reused }) => [coverage.detected, reused]);
    expect(detected(place.inProject("campaign", "run", "plans/p.yaml"))).toEqual([
      [1, false],
      [2, false],
    ]);
    expect(detected(place.inProject("campaign", "run", "p"))).toEqual([
      [1, true],
      [2, true],
    ]);
  });

  it("two campaigns keep their files apart, and a file that has gone is an error", () => {
    const plan = (name) =>
      `name: ${name}\njobs: [{ analysis: ram coverage, options: { test: t.march, faults: saf, require: 100 } }]`;
    const place = bench({
      "a/p.yaml": plan("a"),
      "b/p.yaml": plan("b"),
      "a/t.march": "up(w0,r0)",
      "b/t.march": "up(w0,r0,w1,r1)",
    });
    const statuses = (...plans) => plans.map((name) => place.inProject("campaign", "run", name).status);
    expect(statuses("a/p.yaml", "b/p.yaml", "a", "b", "a/p.yaml")).toEqual([1, 0, 1, 0, 1]);
    rmSync(join(place.folder, "b/t.march"));
    expect(statuses("b/p.yaml", "b")).toEqual([2, 0]);
  });

  it("a diff pairs each job with what it was", () => {
    const job = (options) => `  - { analysis: ram coverage, options: { faults: static, ${options} } }\n`;
    const place = bench({});
    const change = (...jobs) => (
      place.write({ "plan.yaml": `jobs:\n${jobs.map(job).join("")}` }),
      place.run(),
      place.inProject("campaign", "diff", "plan").json
    );
    change("test: mats, init: 0", "test: mats, init: 1");
    expect(change("test: mats, init: 1").sentence).toBe(
      "0 faults gained and 0 lost; 0 verdicts changed; 0 jobs added and 1 removed.",
    );
    expect(change("test: march-ss, require: 100")).toMatchObject({
      lost: 0,
      verdictsChanged: 1,
      changes: [{ after: { state: "passed" } }],
    });
  });

  it("a lesser severity is stated, and does not excuse a merged target that cannot be judged", () => {
    const plan = (rest) => ({
      "plan.yaml": `jobs: [{ analysis: ram coverage, severity: warning, options: { test: mats, faults: linked, require: 100${rest} }]`,
    });
    const place = bench(plan(" }"));
    expect(place.run()).toMatchObject({
      status: 0,
      json: { verdict: { sentence: expect.stringContaining("1 further job failed") } },
    });
    place.write(plan(", max-states: 1 }, require-merged: 100"));
    expect(place.run().status).toBe(3);
  });

  it("a merged target is met by the tests together", () => {
    const plan = (target) => ({
      "plan.yaml": `jobs: [{ analysis: ram coverage, matrix: { test: ["up(w0,r0)", "up(w1,r1)", "up(w1,r1,r1,w0,r0)"], init: [0] }, options: { faults: ${target} }, require-merged: 100 }]`,
    });
    const place = bench(plan("saf"));
    expect(place.run()).toMatchObject({ status: 0, json: { targets: { met: 1, missed: 0 } } });
    const [design] = place.inProject("campaign", "merge", "plan").json.designs;
    expect([design.cost, design.optimal, design.tests.map(({ needed }) => needed)]).toEqual([
      4,
      true,
      [true, true, false],
    ]);
    place.write(plan("static"));
    expect(place.run()).toMatchObject({ status: 1, json: { failed: 0, targets: { missed: 1 } } });
  });
});

describe("waivers", () => {
  it("count for every test of their design, lapse when it changes, and can be withdrawn", () => {
    const place = bench({ ...FILES, ...BETTER_TEST });
    const { run } = place.run().json.results[1];
    expect(waive(place, run, "stuck").stderr).toMatch(/is detected/);
    expect(waive(place, run, "lake").stderr).toMatch(/no fault "lake"/);
    expect(waive(place, run, "leak").json).toMatchObject({
      id: 1,
      author: "QA",
      text: "known",
      state: "active",
    });
    const waived = place.run();
    expect([waived.status, statesOf(waived)]).toEqual([0, ["passed", "waived", "passed", "waived"]]);
    expect(waived.json.results[3].coverage).toMatchObject({
      detected: 2,
      total: 3,
      waived: 1,
      afterWaivers: 100,
    });
    expect(faultline(place.folder, "project", "show", PROJECT, String(run)).stdout).toMatch(
      /Raw coverage +66.67%.*\nAfter waivers +100%/,
    );

    place.write({ "tests/mine.march": "any(w0); up(r0,w1); down(r1,w0); up(r0)" });
    expect(place.run().status).toBe(0);
    for (const [name, text] of [
      ["sram.memory", "rows 32\ncols 16\n"],
      ["chip.faults", `${FILES["chip.faults"]}# more\n`],
    ]) {
      place.write({ [name]: text });
      const lapsed = place.run();
      expect([lapsed.status, lapsed.json.waivers]).toMatchObject([
        1,
        [{ state: "lapsed", cause: `${name} has changed.` }],
      ]);
      expect(lapsed.json.findings.filter(({ state }) => state === "lapsed")).toHaveLength(1);
      expect(waive(place, run, "leak").stderr).toMatch(/would lapse at once/);
      place.write({ [name]: FILES[name] });
      expect(place.run().status).toBe(0);
    }
    place.inProject("waiver", "withdraw", "1");
    expect([place.run().status, place.inProject("waiver", "list").json.waivers[0].state]).toEqual([
      1,
      "withdrawn",
    ]);
  });

  it("do not reach another design", () => {
    const plan =
      "jobs: [{ analysis: ram coverage, matrix: { width: [1, 2] }, options: { test: march-c-, faults: chip.faults, require: 100 } }]";
    const place = bench({ ...FILES, "plan.yaml": plan });
    waive(place, place.run().json.results[0].run, "--class", "weak");
    expect(statesOf(place.run())).toEqual(["waived", "failed"]);
    place.write({ "plan.yaml": plan.replace("1, 2", "2, 3") });
    expect(place.run().json.waivers).toMatchObject([{ state: "lapsed" }]);
  });

  it("of a limit do not cover the failure that a higher limit finds", () => {
    const plan = (limit) => ({
      "plan.yaml": `jobs: [{ analysis: ram coverage, options: { test: mats, faults: static, require: 100, max-states: ${limit} } }]`,
    });
    const place = bench(plan(1));
    waive(place, place.run().json.results[0].run);
    expect(statesOf(place.run())).toEqual(["waived"]);
    place.write(plan(1000));
    expect(place.run().json).toMatchObject({ failed: 1, waivers: [{ state: "lapsed" }] });
  });
});

describe("reviews", () => {
  const withExamples = () => {
    const place = bench({});
    cpSync(join(ROOT, "examples"), place.folder, { recursive: true });
    return place;
  };
  const analysesOf = ({ json }) => [...new Set(json.results.map(({ analysis }) => analysis))];

  it.each([
    [["ram/sram-4mbit.memory"], ["ram coverage"]],
    [
      ["logic/alu.v", "logic/cells.lib", "logic/alu.pat"],
      ["logic info", "logic atpg", "logic sim"],
    ],
    [
      ["async/d-element.v", "logic/cells.lib"],
      ["async explore", "async di", "async faults"],
    ],
    [["async/nor-latch.v"], ["async race", "async ternary"]],
    [
      ["async/c-element.mnet", "async/c-element.sg"],
      ["async race", "async realise"],
    ],
    [["async/hold.sg"], ["async classify", "protocol stg"]],
  ])("of %j runs %j", (files, analyses) => {
    const review = withExamples().inProject("review", ...files);
    expect([analysesOf(review), review.json.errors]).toEqual([analyses, 0]);
  });

  it("lists the gravest first, and a failed check can be waived", () => {
    const place = withExamples();
    const review = place.inProject("review", "async/three-models.mnet");
    expect([review.status, review.json.findings.map(({ severity }) => severity)]).toEqual([
      1,
      ["error", "warning"],
    ]);
    waive(place, review.json.findings[0].runs[0]);
    expect(place.inProject("review", "three-models.mnet")).toMatchObject({ status: 0, json: { reused: 2 } });
  });

  it("follows a design that changes its kind, and changes back", () => {
    const place = withExamples();
    const reviewOf = (file) => (
      place.write({ "n.v": readFileSync(join(place.folder, file)) }),
      analysesOf(place.inProject("review", "n.v"))[0]
    );
    expect(["async/glitching-mux.v", "async/nor-latch.v", "async/glitching-mux.v"].map(reviewOf)).toEqual([
      "logic info",
      "async race",
      "logic info",
    ]);
  });

  it("of a design that cannot be read names the line", () => {
    expect(withExamples().inProject("review", "logic/alu.v")).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^alu.v:\d+:\d+/),
    });
  });
});

it("the sign-off report states the same in each format, and users' text stays text", async () => {
  const HOSTILE = '=1+1 <script>alert("x")</script> | **b** [a](b) ]]> &amp;';
  const place = bench({
    ...FILES,
    "plan.yaml": FILES["plan.yaml"].replace("release", JSON.stringify(HOSTILE.replace("/", ""))),
  });
  const { name, results } = place.run().json;
  place.inProject("waiver", "add", String(results[1].run), "leak", "--reason", HOSTILE, "--author", HOSTILE);
  const written = (extension) => {
    expect(
      faultline(place.folder, "report", PROJECT, "--campaign", name, "--out", `r.${extension}`).status,
    ).toBe(0);
    return readFileSync(join(place.folder, `r.${extension}`));
  };
  const { hash } = place.read(({ documents }) => documents.find("mine.march"));
  const facts = ["1 of 4 targets is missed", "66.67%", hash, "--test mine.march"];

  const html = written("html").toString();
  expect(html).not.toContain("<script");
  for (const fact of [...facts, "&lt;script&gt;", "<svg"]) expect(html).toContain(fact);
  const markdown = written("md").toString();
  expect(markdown.replace(/```[^]*?```/g, "")).not.toMatch(/<script|\*\*b\*\*|\[a\]\(b\)/);
  for (const fact of facts) expect(markdown).toContain(fact);
  const { text: pages } = await extractText(new Uint8Array(written("pdf")));
  expect(pages[0]).toMatch(/Targets not met[^]*Approved by/);
  for (const fact of facts) expect(pages.join(" ").replace(/\s+/g, " ")).toContain(fact);

  const rows = parse(written("csv"), { bom: true, columns: true });
  const of = (record) => rows.filter((row) => row.record === record);
  expect(of("waiver")).toMatchObject([{ author: `'${HOSTILE}`, text: `'${HOSTILE}`, state: "active" }]);
  expect(of("job").map((row) => [row.state, row.raw_coverage, row.coverage_after_waivers])).toEqual([
    ["passed", "100", "100"],
    ["waived", "66.666667", "100"],
    ["passed", "100", "100"],
    ["failed", "33.333333", "50"],
  ]);
  expect(of("fault")).toMatchObject([{ name: "leak", state: "waived" }]);

  const xml = written("xml").toString();
  expect(XMLValidator.validate(xml)).toBe(true);
  const { testsuites } = new XMLParser({ ignoreAttributes: false, attributeNamePrefix: "" }).parse(xml);
  expect(testsuites).toMatchObject({ name, tests: "6", failures: "1", errors: "0" });
});
