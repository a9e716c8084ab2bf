import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished, vi } from "vitest";
import { fromReply } from "../../../core/analysis/errors.ts";
import { Workbench } from "../../../core/project/workbench/workbench.ts";
import { faultline } from "../../support/command.ts";
import { scratchFolder } from "../../support/folder.ts";

const request = (test, faults = "static", options = {}) => ({
  analysis: "ram coverage",
  inputs: { test: [test], faults: [faults] },
  options,
});
const LONG = request("march-lsd", "linked-dynamic", { vary: "both" });

async function start() {
  const folder = scratchFolder();
  const workbench = new Workbench(folder);
  onTestFinished(() => workbench.close());
  const events = [];
  workbench.subscribe((event) => events.push(event));
  const call = async (method, args = {}) => fromReply(await workbench.call(method, args));
  await call("createProject", { path: "mine" });
  return { folder, workbench, events, call };
}

it.each([
  ["constructor", {}, /no such method/],
  ["showRun", { run: "1 OR 1=1" }, /arguments of showRun are not valid/],
  ["state", { extra: 1 }, /arguments of state are not valid/],
  ["outcomes", { of: { run: 1 }, filter: {}, offset: 0, limit: 1e9 }, /not valid/],
  ["saveDocument", { kind: "poem", source: { name: "a", text: "" } }, /no kind of document/],
  ["createDocument", { kind: "march-test", source: { name: "MATS", text: "" } }, /name of a built-in/],
  ["createProject", { path: "mine" }, /exists already/],
  ["showRun", { run: 7 }, /has no run 7/],
])("refuses %s %j", async (method, args, message) => {
  const { workbench } = await start();
  expect((await workbench.call(method, args)).problem).toMatchObject({
    kind: "input",
    message: expect.stringMatching(message),
  });
});

it("a preview stores nothing", async () => {
  const { call } = await start();
  const preview = await call("preview", {
    channel: "c",
    request: request({ name: "mine", text: "u(w0,r0)" }, "saf"),
  });
  expect(preview.outcomes).toMatchObject({
    subjects: ["mine"],
    groups: ["SAF"],
    statuses: [{ count: 1 }, { count: 1 }],
  });
  expect((await call("state")).project).toMatchObject({ runs: [], documents: [] });
});

it("a run is repeated on its documents, or on their stored text if they are gone", async () => {
  const { call } = await start();
  await call("createDocument", { kind: "march-test", source: { name: "a.march", text: "u(w0)" } });
  const key = await call("run", { request: request("a.march") });
  await call("renameDocument", { name: "a.march", newName: "b.march" });
  expect(await call("requestOf", key)).toEqual(request("b.march"));
  await call("removeDocument", { name: "b.march" });
  expect(await call("requestOf", key)).toEqual(request({ name: "a.march", text: "u(w0)" }));
});

it("works in a folder that cannot be listed", async () => {
  const workbench = new Workbench(join(scratchFolder(), "missing"));
  onTestFinished(() => workbench.close());
  expect((await workbench.call("state", {})).value.nearbyProjects).toEqual([]);
});

it("a job from a window cannot read the disk", async () => {
  const { folder, call } = await start();
  writeFileSync(join(folder, "private.march"), "u(w0)");
  await expect(call("run", { request: request(join(folder, "private.march")) })).rejects.toThrow(
    /Unknown March test/,
  );
});

it("a preview cancels the one before on its channel", async () => {
  const { workbench, call } = await start();
  const first = workbench.call("preview", { channel: "c", request: LONG });
  await call("preview", { channel: "c", request: request("mats") });
  expect((await first).problem.kind).toBe("cancelled");
  expect((await call("outcomes", { of: { preview: "c" }, filter: {}, offset: 0, limit: 1 })).matching).toBe(
    84,
  );
});

it("a job shows its progress, and is not stored if it is cancelled", async () => {
  const { workbench, events, call } = await start();
  const reply = workbench.call("run", { request: LONG });
  await vi.waitFor(() => expect(events.at(-1).jobs?.[0].progress).toBeGreaterThan(0), 30_000);
  await call("cancel", { job: events.at(-1).jobs[0].id });
  expect((await reply).problem.kind).toBe("cancelled");
  expect(await call("state")).toMatchObject({ jobs: [{ status: "cancelled" }], project: { runs: [] } });
});

it("hears of a run that the command line adds to the open project", async () => {
  const { folder, events, call } = await start();
  events.length = 0;
  expect(faultline(folder, "ram", "info", "--test", "mats", "--project", "mine.faultline").status).toBe(0);
  await vi.waitFor(() => expect(events).toEqual([{ type: "changed" }]), 30_000);
  expect((await call("state")).project.runs).toMatchObject([{ analysis: "ram info" }]);
});

it("keeps the open project if another cannot be opened", async () => {
  const { folder, call } = await start();
  writeFileSync(join(folder, "notes.faultline"), "my notes");
  await expect(call("openProject", { path: "notes.faultline" })).rejects.toThrow(/not a Faultline project/);
  expect((await call("state")).project.name).toBe("mine");
});

it("every analysis runs as its form starts, and every example document is sound", async () => {
  const { call } = await start();
  await call("openExample");
  const { analyses } = await call("catalog");
  for (const { name, inputs, suggestedOptions } of analyses) {
    const suggested = Object.fromEntries(inputs.map(({ role, suggested: names = [] }) => [role, names]));
    const { run } = await call("run", {
      request: { analysis: name, inputs: suggested, options: suggestedOptions },
    });
    expect((await call("showRun", { run })).views).not.toEqual([]);
  }
  for (const { name, kind } of (await call("state")).project.documents) {
    const { text } = await call("readDocument", { name });
    expect((await call("checkDocument", { kind, source: { name, text } })).warnings).toEqual([]);
  }
  for (const format of ["html", "pdf", "markdown", "csv", "junit"]) {
    expect((await call("report", { format })).fileName).toMatch(/^example\./);
  }
}, 400_000);
