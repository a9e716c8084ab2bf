/** Real processes on one campaign: killed, out of disk space, and side by side. */
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { expect, it, onTestFinished } from "vitest";
import { bench, contentsOf, PROJECT, until } from "../../../support/campaigns.ts";
import { COMMAND } from "../../../support/command.ts";
import { scratchFolder } from "../../../support/folder.ts";

const JOBS = 36;
const FILES = {
  "plan.yaml": `
jobs:
  - analysis: ram coverage
    matrix:
      test: [mats, mats+, mats++, march-x, march-y, march-c-, march-a, march-b, march-u, march-lr, march-ss, pmovi]
      init: [any, 0, 1]
    options: { faults: linked, witnesses: 0 }
`,
};

let undisturbed;
function expectSameAsUndisturbed(place) {
  if (!undisturbed) {
    const other = bench(FILES);
    other.run();
    undisturbed = other.read(contentsOf);
  }
  expect(undisturbed.count).toBe(JOBS);
  expect(place.read((project) => project.check())).toEqual([]);
  expect(place.read(contentsOf)).toEqual(undisturbed);
  expect(readdirSync(place.folder).sort()).toEqual([PROJECT, "plan.yaml"]);
}

it("after each kill nothing stored is lost, and the next run does only what is missing", async () => {
  const place = bench(FILES);
  let stored = 0;
  for (let kill = 0; kill < 3; kill++) {
    const { child, ended } = place.start("--threads", "1");
    const seen = await until(() => place.runCount() > stored && place.runCount());
    child.kill("SIGKILL");
    await ended;
    stored = place.runCount();
    expect(stored).toBeGreaterThanOrEqual(seen);
    expect(place.inProject("campaign", "status", "plan").json).toMatchObject({
      done: stored,
      pending: JOBS - stored,
    });
  }
  expect(stored).toBeLessThan(JOBS);
  expect(place.run().json).toMatchObject({ done: JOBS, reused: stored });
  expect(place.inProject("campaign", "trend", "plan").json.rounds).toHaveLength(1);
  expectSameAsUndisturbed(place);
});

it("two processes that run one campaign in one file store each job once", async () => {
  const place = bench(FILES);
  const endings = await Promise.all([place.start().ended, place.start().ended]);
  expect(endings.map(({ status, stdout }) => [status, JSON.parse(stdout).done])).toEqual([
    [0, JOBS],
    [0, JOBS],
  ]);
  expectSameAsUndisturbed(place);
});

function expectRecovery(place, { status, stderr }, makeRoom) {
  expect([status, stderr]).toEqual([2, expect.stringMatching(/a.faultline cannot .*disk/)]);
  const stored = place.runCount();
  expect(stored).toBeGreaterThan(0);
  expect(stored).toBeLessThan(JOBS);
  expect(place.read((project) => project.check())).toEqual([]);
  makeRoom();
  expect(place.run().json).toMatchObject({ done: JOBS, reused: stored });
  expectSameAsUndisturbed(place);
}

it("a full disk stops a campaign with its cause, and loses nothing", ({ skip }) => {
  const folder = scratchFolder();
  // Only root can make a disk this small.
  if (spawnSync("mount", ["-t", "tmpfs", "-o", "size=1500k", "tmpfs", folder]).status !== 0) skip();
  onTestFinished(() => void spawnSync("umount", [folder]));
  const place = bench(FILES, folder);
  const ending = place.run("--threads", "1");
  expect(ending.stderr).toMatch(/the disk is full/);
  expectRecovery(place, ending, () => spawnSync("mount", ["-o", "remount,size=50m", folder]));
});

it.skipIf(process.platform === "win32")("so does a limit on the size of files", () => {
  const place = bench(FILES);
  const command = [
    process.execPath,
    COMMAND,
    "campaign",
    "run",
    "plan.yaml",
    "--project",
    PROJECT,
    "--threads",
    "1",
  ];
  const ending = spawnSync("bash", ["-c", 'ulimit -f 1500; exec "$@"', "bash", ...command], {
    cwd: place.folder,
    encoding: "utf8",
  });
  expectRecovery(place, ending, () => undefined);
});
