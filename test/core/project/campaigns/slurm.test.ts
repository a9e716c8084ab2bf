/** Against a real Slurm, which `.ci/slurm` starts with a MaxArraySize of 3. */
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { bench, contentsOf, PROJECT, until } from "../../../support/campaigns.ts";
import { ROOT } from "../../../support/command.ts";
import { scratchFolder } from "../../../support/folder.ts";

const PLAN = `
jobs:
  - analysis: ram coverage
    matrix: { test: [mats+, examples/ram/production.march], faults: [classic, static] }
    options: { require: 90 }
  - analysis: logic atpg
    files: [examples/logic/alu.v]
    options: { lib: examples/logic/cells.lib }
  - analysis: async di
    files: [examples/async/d-element.v]
  - analysis: ram info
    options: { test: "up(r0" }
`;
const SEEDS_PLAN = `
jobs:
  - analysis: logic sim
    files: [examples/logic/alu.v]
    matrix: { seed: [1, 2, 3, 4] }
    options: { lib: examples/logic/cells.lib, random: 1000 }
`;
const SLURM = ["--executor", "slurm"];

function prepared(plan) {
  const place = bench({ "plan.yaml": plan });
  cpSync(join(ROOT, "examples"), join(place.folder, "examples"), { recursive: true });
  return place;
}

const queue = (...flags) =>
  execFileSync("squeue", ["--noheader", "--array", "--format=%i", ...flags], { encoding: "utf8" })
    .split("\n")
    .filter(Boolean);
const heldTask = () => queue("--states=RUNNING").find((task) => task.endsWith("_0"));
const everSubmitted = () => queue("--states=all").length;

/**
 * The first task of each array waits, as its Node starts, until the function returned is called. A task that merely
 * took long could end before it is killed, since scancel may sleep for seconds between its attempts.
 */
function holdFirstTasks() {
  const folder = scratchFolder();
  const [script, gate] = [join(folder, "wait.cjs"), join(folder, "closed")];
  writeFileSync(gate, "");
  writeFileSync(
    script,
    `while (process.env.SLURM_ARRAY_TASK_ID === "0" && require("node:fs").existsSync(${JSON.stringify(gate)}))
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);`,
  );
  vi.stubEnv("NODE_OPTIONS", `--require ${JSON.stringify(script)}`);
  onTestFinished(() => void vi.unstubAllEnvs());
  return () => rmSync(gate);
}

/** Again and again, since a task that has just started cannot be signalled yet. */
const kill = (task) =>
  until(() => (spawnSync("scancel", ["--full", "--signal=KILL", task]), !queue().includes(task)));

describe.skipIf(!process.env.FAULTLINE_SLURM)("on Slurm", () => {
  it("a campaign gives what it gives here, in arrays no larger than the cluster takes", () => {
    const [here, there] = [prepared(PLAN), prepared(PLAN)];
    const shared = join(there.folder, "it's 100%a $HOME");
    mkdirSync(shared);
    const [local, remote] = [here.run(), there.run(...SLURM, "--shared", shared, "--sbatch=--time=5")];
    expect(remote.json).toMatchObject({ jobs: 7, done: 7, errors: 1 });
    const withoutIds = ({ status, json }) => [
      status,
      json.verdict,
      json.results.map((job) => ({ ...job, run: 0 })),
    ];
    expect(withoutIds(remote)).toEqual(withoutIds(local));
    expect(there.read(contentsOf)).toEqual(here.read(contentsOf));
    expect(readdirSync(shared)).toEqual([]);
  });

  it("a killed task is submitted again, and a new submitter takes over the tasks of a killed one", async () => {
    const [here, there] = [prepared(SEEDS_PLAN), prepared(SEEDS_PLAN)];
    const before = everSubmitted();
    const release = holdFirstTasks();
    const first = there.start(...SLURM);
    const victim = await until(() => everSubmitted() === before + 4 && heldTask());
    await kill(victim);
    await until(() => everSubmitted() === before + 5);
    await until(() => first.printed().includes("was lost, and is submitted again"));
    first.child.kill("SIGKILL");
    await first.ended;
    release();

    expect(there.run(...SLURM).json).toMatchObject({ done: 4, failed: 0 });
    expect(everSubmitted()).toBe(before + 5);
    here.run();
    expect(there.read(contentsOf)).toEqual(here.read(contentsOf));
    expect(readdirSync(there.folder).sort()).toEqual([PROJECT, "examples", "plan.yaml"]);
  });

  it("a task that is killed each time fails its job, and no other", async () => {
    const there = prepared(SEEDS_PLAN.replace("1, 2, 3, 4", "1, 2"));
    holdFirstTasks();
    const submitter = there.start(...SLURM);
    await until(() => there.runCount() === 1 && queue().length === 1);
    for (let attempt = 0; attempt < 3; attempt++) await kill(await until(heldTask));
    const { status, stdout } = await submitter.ended;
    expect(JSON.parse(stdout).results.map(({ state }) => state)).toEqual(["error", "done"]);
    expect([status, JSON.parse(stdout).results[0].sentence]).toEqual([
      3,
      "Its Slurm task ended 3 times without a result.",
    ]);
  });

  it("Ctrl+C cancels the tasks", async () => {
    const there = prepared(SEEDS_PLAN);
    const before = everSubmitted();
    holdFirstTasks();
    const submitter = there.start(...SLURM);
    await until(() => everSubmitted() === before + 4);
    submitter.child.kill("SIGINT");
    expect((await submitter.ended).status).toBe(130);
    expect(queue("--states=PENDING,RUNNING")).toEqual([]);
    await until(() => queue().length === 0);
  });

  it("a refusal by sbatch is passed on", () => {
    const there = prepared(PLAN);
    const { status, stderr } = there.run(...SLURM, "--sbatch=--partition=none");
    expect(readdirSync(there.folder).sort()).toEqual([PROJECT, "examples", "plan.yaml"]);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/sbatch failed: .*partition/)]);
  });
});
