import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { bench, PROJECT } from "../support/campaigns.ts";
import { faultline, ROOT } from "../support/command.ts";

const PLAN = `name: tags
jobs:
  - analysis: cam coverage
    matrix: { test: [zeros.cam, ones.cam] }
    options: { memory: tags.camdesign, faults: stuck.camf }
    require-merged: 100
`;
const FILES = {
  "plan.yaml": PLAN,
  "tags.camdesign": "words 4\nbits 3\nobserve hit\n",
  "zeros.cam": "any(w 0), bits(c 1 only j)\n",
  "ones.cam": "any(w 1), bits(c 0 only j)\n",
  "stuck.camf": "fault blind-0 cell\n  compare 0 1 -> match\nfault blind-1 cell\n  compare 1 0 -> match\n",
};

it("a campaign merges CAM tests on a design and a library of the project, and reports them", () => {
  const { folder, inProject, write } = bench(FILES);
  expect(inProject("campaign", "run", "plan.yaml")).toMatchObject({ status: 0, json: { jobs: 2, done: 2 } });
  faultline(folder, "report", PROJECT, "--campaign", "tags", "--out", "report.md");
  const report = readFileSync(join(folder, "report.md"), "utf8");
  expect(report).toMatch(/zeros\.cam.*50%/);
  expect(report).toMatch(/tags\.camdesign.*stuck\.camf.*\| 2 \| 24 \|.*100%.*Met/);

  write({ "tags.camdesign": "words 4\nbits 3\nobserve read\n" });
  expect(inProject("campaign", "run", "plan.yaml")).toMatchObject({ status: 1, json: { reused: 0 } });
});

it.each([
  ["cam/router.camdesign", /tcam1/],
  ["cam/quick-screen.cam", /Undetected/],
  ["cam/leaky-cells.camf", /mlt1/],
])("%s can be reviewed", (file, finding) => {
  const { folder } = bench({});
  cpSync(join(ROOT, "examples"), folder, { recursive: true });
  const { status, stdout } = faultline(folder, "review", file, "--project", PROJECT);
  expect([status, stdout]).toEqual([0, expect.stringMatching(finding)]);
});
