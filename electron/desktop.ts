/** The desktop app's life: its main process hosts the store and the worker pool for one window. */
import { resolve } from "node:path";
import { app, type BrowserWindow, dialog } from "electron";
import { formatProblem, toProblem } from "../core/analysis/errors.ts";
import { PROJECT_EXTENSION } from "../core/project/store/project.ts";
import type { DesktopEvent } from "../core/project/workbench/bridge.ts";
import { Workbench } from "../core/project/workbench/workbench.ts";
import { CHANNELS } from "./channels.ts";
import { connect } from "./ipc.ts";
import { installMenu } from "./menu.ts";
import { recentProjects, rememberProject } from "./recent.ts";
import { createWindow, PAGE, registerScheme, secureSession } from "./window.ts";

/** Windows and Linux pass an associated file as an argument, among Chromium's own. */
function projectAmong(args: string[], folder: string): string | undefined {
  const path = args
    .slice(1)
    .findLast((argument) => !argument.startsWith("-") && argument.toLowerCase().endsWith(PROJECT_EXTENSION));
  return path && resolve(folder, path);
}

function send(window: BrowserWindow, event: DesktopEvent): void {
  if (!window.isDestroyed()) window.webContents.send(CHANNELS.event, event);
}

/** Windows has none if it was redirected to a drive that is gone. */
function documentsFolder(): string {
  try {
    return app.getPath("documents");
  } catch {
    return app.getPath("home");
  }
}

function openWorkbench(path: string | undefined): BrowserWindow {
  const workbench = new Workbench(documentsFolder());
  try {
    if (path) workbench.open(path, "either");
  } catch (error) {
    dialog.showErrorBox("The project cannot be opened", formatProblem(toProblem(error)));
  }
  secureSession();
  const window = createWindow();
  connect(window, workbench);

  let listed: string | undefined;
  const updateMenu = (): void => {
    listed = workbench.projectPath;
    if (listed) rememberProject(listed);
    installMenu(recentProjects(), (event) => send(window, event));
  };
  updateMenu();
  workbench.subscribe((event) => {
    if (workbench.projectPath !== listed) updateMenu();
    send(window, event);
  });
  app.on("will-quit", () => void workbench.close());
  return window;
}

export async function startDesktop(args: string[]): Promise<void> {
  if (!app.requestSingleInstanceLock()) return app.quit();
  let window: BrowserWindow | undefined = undefined;
  let requested = projectAmong(args, process.cwd());
  const open = (path: string | undefined): void => {
    requested = path ?? requested;
    if (!window) return;
    if (window.isMinimized()) window.restore();
    window.focus();
    // The renderer opens it, since only it knows of unsaved edits.
    if (path) send(window, { type: "open", path });
  };
  // macOS reports a double-clicked file this way, even before the app is ready.
  app.on("open-file", (event, path) => {
    event.preventDefault();
    open(path);
  });
  app.on("second-instance", (_event, otherArgs, folder) => open(projectAmong(otherArgs, folder)));
  app.on("window-all-closed", () => app.quit());
  registerScheme();

  await app.whenReady();
  window = openWorkbench(requested ?? recentProjects().at(0));
  await window.loadURL(PAGE);
}
