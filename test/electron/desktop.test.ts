/** The main process and the preload script, wired to each other through the stand-in. This is no run of Electron. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished, vi } from "vitest";
import { faultline } from "../support/command.ts";
import { scratchFolder } from "../support/folder.ts";
import { createStandIn } from "./stand-in.ts";

async function launch({ folder = scratchFolder(), args = [], beforeReady = () => {} } = {}) {
  const standIn = createStandIn(folder);
  const { electron } = standIn;
  vi.resetModules();
  vi.doMock("electron", () => electron);
  const started = (await import("../../electron/desktop.ts")).startDesktop(["faultline", ...args]);
  beforeReady(standIn);
  standIn.becomeReady();
  await started;
  onTestFinished(() => void electron.app.emit("will-quit"));
  await import("../../electron/preload.ts");
  const [name, bridge] = electron.contextBridge.exposeInMainWorld.mock.calls[0];
  const events = [];
  bridge.subscribe((...received) => events.push(...received));
  const menuItem = (label) =>
    electron.Menu.setApplicationMenu.mock.lastCall[0]
      .flatMap(({ submenu = [] }) => submenu)
      .find((item) => item.label === label);
  const projectName = async () => (await bridge.call("state", {})).value.project?.name;
  return {
    ...standIn,
    ...electron,
    folder,
    window: standIn.windows[0],
    name,
    bridge,
    events,
    menuItem,
    projectName,
  };
}

it("opens one sandboxed window that cannot leave its page", async () => {
  const { window, name, bridge } = await launch({
    beforeReady: ({ electron, windows }) =>
      expect([electron.protocol.registerSchemesAsPrivileged.mock.calls.length, windows]).toEqual([1, []]),
  });
  expect(window.options.webPreferences).toMatchObject({
    contextIsolation: true,
    sandbox: true,
    nodeIntegration: false,
  });
  expect(window.loadURL).toHaveBeenCalledWith("faultline://app/");
  expect([name, Object.keys(bridge).sort()]).toEqual([
    "faultline",
    ["call", "chooseProject", "saveFile", "subscribe"],
  ]);
  const navigation = { preventDefault: vi.fn() };
  window.webContents.emit("will-navigate", navigation);
  expect(navigation.preventDefault).toHaveBeenCalled();
  expect(window.webContents.setWindowOpenHandler.mock.lastCall[0]({})).toEqual({ action: "deny" });
  // A sandboxed preload script can require nothing else.
  expect(readFileSync(window.options.webPreferences.preload, "utf8").match(/require\(.*?\)/g)).toEqual([
    'require("electron")',
  ]);
});

it("serves the page and nothing else, grants no device, and blocks the network", async () => {
  const { protocol, session } = await launch();
  const fetchUrl = (url) => protocol.handle.mock.lastCall[1]({ url });
  const page = fetchUrl("faultline://app/");
  expect(page.headers.get("content-security-policy")).toContain("default-src 'none'");
  expect(fetchUrl(`faultline://app${/src="([^"]+)"/.exec(await page.text())[1]}`).status).toBe(200);
  expect(
    ["faultline://app/../package.json", "faultline://other/"].map((url) => fetchUrl(url).status),
  ).toEqual([404, 404]);
  const [grant, decide] = [vi.fn(), vi.fn()];
  session.defaultSession.setPermissionRequestHandler.mock.lastCall[0](null, "media", grant);
  session.defaultSession.webRequest.onBeforeRequest.mock.lastCall[1]({}, decide);
  expect([grant.mock.lastCall, decide.mock.lastCall]).toEqual([[false], [{ cancel: true }]]);
});

it.each([
  ["another address", { parent: null, url: "https://example.test/" }],
  ["a subframe", { parent: {}, url: "faultline://app/" }],
  ["a frame that is gone", null],
])("refuses a call from %s", async (_name, frame) => {
  const { invokeFrom } = await launch();
  await expect(invokeFrom(frame, "faultline:call", "state", {})).rejects.toThrow(/own page/);
});

it("creates a project, runs an analysis and saves a report through native dialogs", async () => {
  const { folder, dialog, bridge, events, app, menuItem } = await launch();
  const [project, report] = [join(folder, "mine.faultline"), join(folder, "report.pdf")];
  dialog.showSaveDialog
    .mockResolvedValueOnce({ canceled: false, filePath: project })
    .mockResolvedValueOnce({ canceled: false, filePath: report });
  await bridge.call("createProject", { path: (await bridge.chooseProject("create")).value });
  const request = { analysis: "ram coverage", inputs: { test: ["mats"], faults: ["saf"] }, options: {} };
  const { value: of } = await bridge.call("run", { request });
  await bridge.saveFile((await bridge.call("report", { of, format: "pdf" })).value);

  expect(readFileSync(report, "latin1")).toMatch(/^%PDF-/);
  expect(dialog.showSaveDialog.mock.lastCall[1].defaultPath).toBe("mine-run-1.pdf");
  expect(new Set(events.map(({ type }) => type))).toEqual(new Set(["changed", "jobs"]));
  expect(app.addRecentDocument.mock.calls).toEqual([[project]]);
  menuItem("Open Recent").submenu[0].click();
  menuItem("Save").click();
  expect(events.slice(-2)).toEqual([
    { type: "open", path: project },
    { type: "command", command: "save" },
  ]);
  dialog.showOpenDialog.mockResolvedValue({ canceled: true, filePaths: [] });
  expect(await bridge.chooseProject("open")).toEqual({ value: null });
});

it("opens the file that the system names, and the last one at the next start", async () => {
  const folder = scratchFolder();
  for (const name of ["a", "b"]) faultline(folder, "project", "init", `${name}.faultline`);
  const first = await launch({ folder, args: ["--some-switch", join(folder, "a.faultline")] });
  expect(await first.projectName()).toBe("a");
  first.app.emit("second-instance", {}, ["faultline", "b.faultline"], folder);
  expect(first.events).toEqual([{ type: "open", path: join(folder, "b.faultline") }]);

  const beforeReady = ({ electron }) =>
    electron.app.emit("open-file", { preventDefault() {} }, join(folder, "b.faultline"));
  expect(await (await launch({ folder, beforeReady })).projectName()).toBe("b");
  expect(await (await launch({ folder })).projectName()).toBe("b");
});

it("says why a file cannot be opened, and still starts", async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, "notes.faultline"), "my notes");
  const { dialog, projectName } = await launch({ folder, args: [join(folder, "notes.faultline")] });
  expect([dialog.showErrorBox.mock.lastCall[1], await projectName()]).toEqual([
    expect.stringContaining("not a Faultline project"),
    undefined,
  ]);
});

it.each([
  [0, 1],
  [1, 0],
])("with unsaved edits, button %i closes the window %i times", async (button, closes) => {
  const { window, dialog } = await launch();
  const event = { preventDefault: vi.fn() };
  dialog.showMessageBoxSync.mockReturnValue(button);
  window.webContents.emit("will-prevent-unload", event);
  expect(event.preventDefault).toHaveBeenCalledTimes(closes);
});
