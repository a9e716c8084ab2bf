/** Real processes on one file: killed while they write, and writing at the same time. */
import { execFile } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, it } from "vitest";
import { Project } from "../../../../core/project/store/project.ts";
import { COMMAND, faultline } from "../../../support/command.ts";
import { scratchFolder } from "../../../support/folder.ts";

const ROWS = 3 * 4407;

/** Stores a run of many rows. `finished` resolves to its id, or to undefined if it was not seen to finish. */
function startStoring(folder) {
  const tests = ["mats", "march-c-", "march-b"].flatMap((test) => ["--test", test]);
  const args = [
    COMMAND,
    "ram",
    "coverage",
    ...tests,
    "--faults",
    "linked",
    "--witnesses",
    "0",
    "--project",
    "a.faultline",
  ];
  let child;
  const finished = new Promise((resolve) => {
    child = execFile(process.execPath, args, { cwd: folder }, (_error, stdout) =>
      resolve(/Kept as run (\d+)/.exec(stdout)?.[1]),
    );
  });
  return { child, finished };
}

function expectWhole(folder, finishedIds) {
  expect(faultline(folder, "project", "check", "a.faultline", "--json").json).toEqual({
    ok: true,
    problems: [],
  });
  expect(readdirSync(folder)).toEqual(["a.faultline"]);
  const project = new Project(join(folder, "a.faultline"), "existing");
  const runs = project.runs.openAll();
  expect(runs.map(({ record }) => String(record.id))).toEqual(expect.arrayContaining(finishedIds));
  expect(runs.map(({ outcomes }) => outcomes.page({}, 0, 0).matching)).toEqual(runs.map(() => ROWS));
  project.close();
}

it("a kill while a run is being stored loses none that had finished, and leaves no half of one", async () => {
  const folder = scratchFolder();
  const journal = join(folder, "a.faultline-journal");
  const finishedIds = [await startStoring(folder).finished];
  let killedInTransaction = 0;
  for (const delay of [0, 2, 10, 25, 50, 80, 120, 200, 0]) {
    const { child, finished } = startStoring(folder);
    // The journal exists exactly while a transaction writes.
    while (!existsSync(journal) && child.exitCode === null) await sleep(1);
    await sleep(delay);
    child.kill("SIGKILL");
    const id = await finished;
    if (id) finishedIds.push(id);
    if (existsSync(journal)) killedInTransaction++;
    expectWhole(folder, finishedIds);
    if (delay === 25) finishedIds.push(await startStoring(folder).finished);
  }
  expect(killedInTransaction).toBeGreaterThan(0);
});

it("processes that create and write one project at the same time lose nothing", async () => {
  const folder = scratchFolder();
  const ids = await Promise.all([1, 2, 3, 4].map(() => startStoring(folder).finished));
  expect(ids.toSorted()).toEqual(["1", "2", "3", "4"]);
  expectWhole(folder, ids);
});
