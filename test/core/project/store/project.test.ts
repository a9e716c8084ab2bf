import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { afterAll, describe, expect, it, onTestFinished } from "vitest";
import { findPlan } from "../../../../core/project/campaigns/campaign.ts";
import { trendOf } from "../../../../core/project/campaigns/standing.ts";
import { askAbout, runJob } from "../../../../core/project/jobs.ts";
import { Pool } from "../../../../core/project/pool.ts";
import { reportOn } from "../../../../core/project/reports.ts";
import { memoryShelf } from "../../../../core/project/shelf.ts";
import { MIGRATIONS } from "../../../../core/project/store/migrations.ts";
import { Project } from "../../../../core/project/store/project.ts";
import { loadSqlite } from "../../../../core/project/store/sqlite.ts";
import { problemOf } from "../../../support/analyse.ts";
import { ROOT } from "../../../support/command.ts";
import { scratchFolder } from "../../../support/folder.ts";

const pool = new Pool({ threads: 1 });
afterAll(() => pool.close());

function newProject() {
  const folder = scratchFolder();
  const path = join(folder, "a.faultline");
  const project = new Project(path, "new");
  onTestFinished(() => project.close());
  return { folder, path, project };
}

const save = (project, name, text) => project.documents.save(name, "march-test", Buffer.from(text));
const grade = (shelf, test, faults = "classic") =>
  runJob(
    pool,
    { analysis: "ram coverage", inputs: { test, faults: [faults] }, options: {} },
    { shelf, isShown: true },
  );
const staleness = (project) => project.runs.list().map(({ stale }) => stale);

function withSql(path, sql) {
  const database = new (loadSqlite())(path);
  database.exec(sql);
  database.close();
}

describe("documents and runs", () => {
  it("a save is a revision unless nothing changed", () => {
    const { project } = newProject();
    expect(
      ["u(w0)", "u(w0)", "u(w1)", "u(w0)"].map(
        (text) => save(project, "'); DROP TABLE runs;--", text).revision,
      ),
    ).toEqual([1, 1, 2, 3]);
    const history = project.documents.history("'); DROP TABLE runs;--");
    expect(history.map((revision) => project.documents.bytesOf(revision).toString())).toEqual([
      "u(w0)",
      "u(w1)",
      "u(w0)",
    ]);
  });

  it("an edit makes just the runs of that document stale, until it is undone", async () => {
    const { project } = newProject();
    for (const name of ["a", "b"]) {
      save(project, name, "u(w0) u(r0)");
      project.runs.add(await grade(project.documents, [name]));
    }
    save(project, "a", "u(w1) u(r1)");
    expect(staleness(project)).toEqual([true, false]);
    save(project, "a", "u(w0) u(r0)");
    expect(staleness(project)).toEqual([false, false]);
  });

  it("a run does not undo an edit made while it ran", async () => {
    const { project } = newProject();
    save(project, "a", "u(w0) u(r0)");
    const job = await grade(project.documents, ["a"]);
    save(project, "a", "u(w1)");
    project.runs.add(job);
    expect([project.documents.find("a").revision, staleness(project)]).toEqual([2, [true]]);
  });

  it("two files of one name stay two documents", async () => {
    const { project } = newProject();
    const files = new Map([
      ["x/t.march", Buffer.from("u(w0)")],
      ["y/t.march", Buffer.from("u(w1)")],
    ]);
    project.runs.add(await grade(memoryShelf(files), [...files.keys()]));
    expect([project.documents.names(), staleness(project)]).toEqual([["x/t.march", "y/t.march"], [false]]);
  });

  it("a run explains its escapes from the text that it was given, whatever became of the document", async () => {
    const { project } = newProject();
    save(project, "a", "u(w0) u(r0,w1) d(r1,w0)");
    const id = project.runs.add(await grade(project.documents, ["a"]));
    project.documents.rename("a", "b");
    expect(project.runs.open(id).record.inputs[0]).toMatchObject({ name: "a", document: "b", revision: 1 });
    save(project, "b", "broken");
    project.documents.remove("b");
    const [replay] = await askAbout(pool, project.runs.open(id), {
      type: "explain",
      outcome: { item: "<1w0/1/->" },
    });
    expect(replay.summary).toMatch(/^Never read/);
  });

  it("deleting a run keeps what others need, and its id is not used again", async () => {
    const { project } = newProject();
    const job = await grade(project.documents, ["mats"]);
    const [first, second] = [project.runs.add(job), project.runs.add(job)];
    project.runs.remove(second);
    expect(project.runs.open(first).record.result).toEqual(job.record.result);
    expect([project.runs.add(job), project.check()]).toEqual([3, []]);
  });

  it("stored outcomes filter and page as those in memory do", async () => {
    const { project } = newProject();
    const job = await grade(project.documents, ["mats+", "march-c-", "march-ss"], "linked");
    const { outcomes } = project.runs.open(project.runs.add(job));
    expect([...outcomes.rows()]).toEqual([...job.outcomes.rows()]);
    expect(outcomes.counts()).toEqual(job.outcomes.counts());
    const filters = fc.record(
      {
        subject: fc.constantFrom("mats+", "march-ss"),
        group: fc.constantFrom("LF1", "LF3"),
        bad: fc.boolean(),
        search: fc.constantFrom("", "0W1;", "%", "_", "v<a"),
      },
      { requiredKeys: [] },
    );
    fc.assert(
      fc.property(filters, fc.nat(500), (filter, offset) => {
        expect(outcomes.page(filter, offset, 20)).toEqual(job.outcomes.page(filter, offset, 20));
      }),
      { seed: 3, numRuns: 40 },
    );
  });
});

describe("the file", () => {
  it("is one file after a clean close, with our id and format", async () => {
    const { folder, path, project } = newProject();
    project.runs.add(await grade(project.documents, ["mats"]));
    project.close();
    expect(readdirSync(folder)).toEqual(["a.faultline"]);
    const header = readFileSync(path);
    expect([header.toString("latin1", 68, 72), header.readUInt32BE(60)]).toEqual(["FLTL", MIGRATIONS.length]);
  });

  it.each([
    [
      "text",
      (path) => writeFileSync(path, "my notes"),
      /not a Faultline project: it is not an SQLite database/,
    ],
    [
      "foreign",
      (path) => withSql(path, "PRAGMA journal_mode = WAL; CREATE TABLE theirs (x)"),
      /database of another program/,
    ],
    [
      "newer",
      (path) => withSql(path, "PRAGMA application_id = 1179407436; PRAGMA user_version = 999"),
      /newer Faultline: it has format 999/,
    ],
  ])("is refused untouched if it is %s", (_name, create, message) => {
    const folder = scratchFolder();
    const path = join(folder, "other.faultline");
    create(path);
    const before = readFileSync(path);
    expect(problemOf(() => new Project(path, "either")).message).toMatch(message);
    expect([readFileSync(path), readdirSync(folder)]).toEqual([before, ["other.faultline"]]);
  });

  it("is reported as damaged if it is cut short", () => {
    const { path, project } = newProject();
    project.close();
    writeFileSync(path, readFileSync(path).subarray(0, 6000));
    expect(problemOf(() => new Project(path, "existing").runs.list()).message).toMatch(
      /a.faultline is damaged/,
    );
  });

  it("fails its check if a stored text was changed", () => {
    const { path, project } = newProject();
    const { hash } = save(project, "a", "u(w0)");
    withSql(path, "UPDATE contents SET bytes = CAST('u(w1)' AS BLOB)");
    expect(project.check()).toEqual([expect.stringContaining(`${hash} no longer have that hash`)]);
    expect(problemOf(() => project.documents.fetch("a")).message).toMatch(/is damaged/);
  });
});

describe("migrations", () => {
  it("run after a backup copy", () => {
    const { path, project } = newProject();
    save(project, "a", "u(w0)");
    project.close();
    const upgraded = new Project(path, "existing", [
      ...MIGRATIONS,
      "ALTER TABLE documents ADD COLUMN note TEXT",
    ]);
    const backup = new Project(`${path}.format-${MIGRATIONS.length}.backup`, "existing");
    expect([upgraded.documents.names(), backup.documents.names()]).toEqual([["a"], ["a"]]);
    upgraded.close();
    backup.close();
    expect(problemOf(() => new Project(path, "existing")).message).toMatch(/newer Faultline/);
  });

  it("leave the file as it was if one fails", () => {
    const { path, project } = newProject();
    project.close();
    const before = readFileSync(path);
    expect(
      () => new Project(path, "existing", [...MIGRATIONS, "CREATE TABLE fine (x)", "NOT SQL"]),
    ).toThrow();
    expect(readFileSync(path)).toEqual(before);
  });

  it.each(MIGRATIONS.map((_, index) => index + 1))("open the fixture of format %i whole", async (format) => {
    const path = join(scratchFolder(), "old.faultline");
    copyFileSync(join(ROOT, `test/fixtures/format-${format}.faultline`), path);
    const project = new Project(path, "existing");
    onTestFinished(() => project.close());
    const runs = project.runs.openAll();
    expect(project.check()).toEqual([]);
    expect(project.documents.history("production.march").map(({ revision }) => revision)).toEqual([2, 1]);
    expect(
      runs.slice(0, 9).map(({ record }) => `${record.analysis} ${record.verdict.status} ${record.stale}`),
    ).toEqual([
      "ram coverage fail true",
      "ram coverage pass false",
      "ram coverage none true",
      "logic sim fail false",
      "logic atpg pass false",
      "logic diagnose none false",
      "logic atpg none false",
      "ram run none false",
      "ram info none false",
    ]);
    expect(runs[0].outcomes.page({ bad: true }, 0, 0).matching).toBe(9);
    expect(
      (await askAbout(pool, runs[0], { type: "explain", outcome: { item: "leak" } }))[0].summary,
    ).toMatch(/never pauses/);
    expect(runs[4].outcomes.page({ status: "untestable", group: "alu/low" }, 0, 0).matching).toBe(1);
    const [schematic] = await askAbout(pool, runs[4], {
      type: "explain",
      outcome: { item: "half_carry:sa0" },
    });
    expect(schematic.summary).toMatch(/^Pattern \d+ detects it at \w/);
    expect([...(await reportOn(runs, "html"))].join("")).toMatch(/59 of 68[^]*386 of 388/);
    expect(project.runs.facts(1).tally).toMatchObject({ total: 68, detected: 59 });
    if (format < 2) return;
    expect(await trendOf(project, findPlan(project, "kept"))).toMatchObject([
      { jobs: 2, passed: 1, failed: 1, coverage: { waived: 2 } },
    ]);
    expect(project.notes.list().map(({ type, state, text }) => `${type} ${state} ${text}`)).toEqual([
      "waiver active Tested at wafer sort",
      "comment active Too weak for this chip",
    ]);
  });
});
