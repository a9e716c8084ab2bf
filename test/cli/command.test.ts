import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { COMMAND, faultline } from "../support/command.ts";
import { scratchFolder } from "../support/folder.ts";

function start(files = {}) {
  const folder = scratchFolder();
  const write = (name, contents) => writeFileSync(join(folder, name), contents);
  for (const [name, contents] of Object.entries(files)) write(name, contents);
  return {
    folder,
    write,
    read: (name) => readFileSync(join(folder, name), "utf8"),
    run: (line) => faultline(folder, ...line.split(" ")),
  };
}

describe("exit codes", () => {
  it.each([
    ["--version", 0, /^\d+\.\d+\.\d+\n$/],
    ["ram coverage --help", 0, /--back-to-back <element\|time\|cell>/],
    [
      "ram coverage --test mats+ --faults tf",
      0,
      /^mats\+ detects 1 of 2 fault instances \(50%\)\.\n[^]*never read/,
    ],
    ["ram coverage --test mats+ --faults tf --require 50 --threads 1 --seed 5", 0, /meets the target/],
    ["ram coverage --test mats+ --test mats++ --faults tf --require 51", 1, /1 of 2 tests misses/],
    ["ram coverage --test mt --faults saf,3cf --max-states 15", 3, /^Stopped early/],
  ])("%s exits %i", (line, status, output) => {
    expect(start().run(line)).toMatchObject({ status, stdout: expect.stringMatching(output) });
  });

  it.each([
    ["ram coverge", /Did you mean coverage/],
    ["rom list", /Did you mean ram/],
    ["ram coverage --tset mats", /Did you mean --test/],
    ["ram info --test mats --test scan", /takes one March test/],
    ["ram info --test mats --report out.doc", /not that of a report format/],
    ["ram info --test mats --report nowhere/out.html", /there is no folder nowhere/],
    ["ram info --test mats --project a.faultline --out a.faultline", /the command also reads it/],
    [
      "ram info --test broken.march",
      /^broken.march:2:3: element 1: "r1" fails on a good memory.*\n {2}line 2 \| u\(r1\)\n {9}\| {3}\^\^\n {2}Expected/,
    ],
    ["ram coverage --test mats --faults broken.faults", /^broken.faults:2:1: .*\n {2}line 2 \| <0r1\/0\/1>/],
    ["project list broken.march", /broken.march is not a Faultline project: it is not an SQLite database/],
    ["project list missing.faultline", /Cannot open missing.faultline: there is no such file/],
    ["ui broken.march --no-open", /not a Faultline project/],
  ])("%s exits 2", (line, message) => {
    const { status, stdout, stderr } = start({
      "broken.march": "u(w0)\nu(r1)\n",
      "broken.faults": "sof\n<0r1/0/1>\n",
    }).run(line);
    expect({ status, stdout, stderr }).toEqual({
      status: 2,
      stdout: "",
      stderr: expect.stringMatching(message),
    });
    expect(stderr).not.toMatch(/^\s+at /m);
  });

  it("an error is JSON too with --json", () => {
    expect(start().run("ram info --test u(r0) --json").json.error).toMatchObject({
      kind: "input",
      location: { line: 1, column: 3 },
    });
  });
});

it("a file saved on Windows gives the same result as a clean one", () => {
  const text = "# mine\n⇕(w0);\n⇑(r0,w1)\n";
  const { run } = start({
    "a.march": text,
    "b.march": Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le"),
  });
  expect(run("ram info --test b.march --json").json).toEqual({
    ...run("ram info --test a.march --json").json,
    test: "b.march",
  });
});

it("an arrow in a code page is an error that names the encoding", () => {
  const { run } = start({ "gbk.faults": Buffer.from("<0w1;0/\xa1\xfc/->", "latin1") });
  expect(run("ram coverage --test mats --faults gbk.faults").stderr).toMatch(
    /^gbk.faults:1:1: [^]*Save it as UTF-8/,
  );
});

it("ram run saves a fail log", () => {
  const { run, read } = start();
  expect(
    run("ram run --test march-b --rows 4 --cols 4 --inject <0w1;0/1/-> --place a=3,v=9 --log fails.log")
      .status,
  ).toBe(0);
  expect(read("fails.log")).toBe("# element op address expected read\n1 0 9 0 1\n4 0 9 0 1\n");
});

it("keeps runs in a project, marks them stale, and reports on them", () => {
  const { folder, run, write, read } = start({
    "mine.march": "u(w0) u(r0,w1) d(r1,w0)",
    "notes.txt": "Dear diary",
  });
  const first = run(
    "ram coverage --test mine.march --faults classic --project p.faultline --report now.md --report now.xml --json",
  ).json;
  expect([first.runId, read("now.md"), read("now.xml")]).toEqual([
    1,
    expect.stringContaining("Run 1"),
    expect.stringContaining("<testsuites"),
  ]);
  expect(run("project show p.faultline 1 --json").json).toMatchObject({
    analysis: "ram coverage",
    status: "done",
    options: {},
    inputs: [
      { name: "mine.march", revision: 1 },
      { name: "classic", origin: "built-in" },
    ],
    verdict: { status: "none" },
    result: { total: first.total, undetected: first.undetected },
  });

  write("mine.march", "u(w0) u(r0,w1) d(r1,w0,r0)");
  expect(run("project add p.faultline mine.march notes.txt").stderr).toMatch(
    /notes.txt is not a kind of file/,
  );
  expect(run("project list p.faultline --json").json.runs[0].stale).toBe(false);
  expect(run("project add p.faultline mine.march").status).toBe(0);
  expect(run("project list p.faultline --json").json).toMatchObject({
    documents: [{ name: "mine.march", kind: "march-test", revision: 2 }],
    runs: [{ id: 1, analysis: "ram coverage", status: "done", stale: true }],
  });
  expect(run("report p.faultline --run 1 --out later.html").status).toBe(0);
  expect(read("later.html")).toContain("This run is stale");
  expect(run("report p.faultline --run 2 --out none.html")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("has no run 2"),
  });
  expect(existsSync(join(folder, "none.html"))).toBe(false);
  expect(run("project init p.faultline")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("exists already"),
  });
});

it("no output replaces a project or an input, and a refused job creates no project", () => {
  const { folder, run, read } = start({ "t.march": "u(w0)", "bad.march": "u(w7)" });
  run("project init p.faultline");
  expect(run("ram info --test mats --out p.faultline").stderr).toContain("it is a Faultline project");
  expect(run("ram info --test t.march --out ./t.march").stderr).toContain("the command also reads it");
  expect(run("project add p.faultline bad.march").stderr).toMatch(/^bad.march:1:3: /);
  expect(run("ram info --test bad.march --project new.faultline").status).toBe(2);
  expect([read("t.march"), run("project list p.faultline --json").json.documents]).toEqual(["u(w0)", []]);
  expect(existsSync(join(folder, "new.faultline"))).toBe(false);
});

it("files of one name in two folders are two documents, and a document keeps its kind", () => {
  const { folder, run, write } = start({ "list.txt": "up(w0)" });
  for (const block of ["a", "b"]) mkdirSync(join(folder, block));
  write("a/t.march", "u(w0)");
  write("b/t.march", "u(w1)");
  for (const test of ["a/t.march", "b/t.march", "./a/t.march", "b/t.march", "list.txt"])
    run(`ram info --test ${test} --project p.faultline`);
  write("list.txt", "<0/1/->");
  expect(run("project add p.faultline list.txt").stderr).toContain("of another kind");
  const { documents, runs } = run("project list p.faultline --json").json;
  expect(documents.map(({ name, revision }) => `${name} ${revision}`)).toEqual([
    "b/t.march 1",
    "list.txt 1",
    "t.march 1",
  ]);
  expect(runs.map(({ stale }) => stale)).toEqual([false, false, false, false, false]);
});

it("a project's documents may be named as inputs", () => {
  const { run } = start();
  expect(run("project init p.faultline --example --json").json.runs).toHaveLength(63);
  expect(
    run("ram info --test production.march --memory sram-4mbit.memory --project p.faultline --json").json
      .operations,
  ).toBe(11 * 2048 * 2048);
});

it.skipIf(process.platform === "win32")(
  "Ctrl+C ends a search with its best test, even if a launcher repeats it",
  async () => {
    const child = spawn(process.execPath, [
      COMMAND,
      ..."ram generate --faults linked --time-limit 600 --json".split(" "),
    ]);
    const ended = Promise.all([text(child.stdout), once(child, "exit")]);
    await sleep(4000);
    child.kill("SIGINT");
    child.kill("SIGINT");
    const [stdout, [status]] = await ended;
    expect([status, JSON.parse(stdout).coverage]).toEqual([0, 100]);
  },
);
