/** Carries the Workbench API and the native dialogs over IPC, for our own page alone. */
import { basename, extname } from "node:path";
import { type BrowserWindow, dialog, ipcMain } from "electron";
import * as z from "zod";
import { type Reply, toReply } from "../core/analysis/errors.ts";
import { writeUserFile } from "../core/project/files.ts";
import type { Workbench } from "../core/project/workbench/workbench.ts";
import { CHANNELS } from "./channels.ts";
import { PAGE } from "./window.ts";

const PROJECT_FILTERS = [{ name: "Faultline project", extensions: ["faultline"] }];
const purposeSchema = z.enum(["open", "create"]);
const downloadSchema = z.strictObject({ fileName: z.string().min(1), base64: z.base64() });

async function chooseProject(window: BrowserWindow, purpose: unknown): Promise<string | null> {
  if (purposeSchema.parse(purpose) === "open") {
    const { filePaths } = await dialog.showOpenDialog(window, {
      filters: PROJECT_FILTERS,
      properties: ["openFile"],
    });
    return filePaths.at(0) ?? null;
  }
  const { canceled, filePath } = await dialog.showSaveDialog(window, {
    title: "New project",
    defaultPath: "untitled.faultline",
    filters: PROJECT_FILTERS,
  });
  return canceled ? null : filePath;
}

/** The page suggests a name; only the user, in the dialog, chooses a path. */
async function saveFile(window: BrowserWindow, download: unknown): Promise<string | null> {
  const { fileName, base64 } = downloadSchema.parse(download);
  const extension = extname(fileName).slice(1);
  const { canceled, filePath } = await dialog.showSaveDialog(window, {
    defaultPath: basename(fileName),
    filters: extension ? [{ name: extension.toUpperCase(), extensions: [extension] }] : [],
    properties: ["createDirectory", "showOverwriteConfirmation"],
  });
  if (canceled) return null;
  writeUserFile(filePath, [Buffer.from(base64, "base64")]);
  return filePath;
}

export function connect(window: BrowserWindow, workbench: Workbench): void {
  const handle = (
    channel: string,
    answer: (first: unknown, second: unknown) => Promise<Reply<unknown>>,
  ): void => {
    ipcMain.handle(channel, ({ sender, senderFrame }, first: unknown, second: unknown) => {
      const isOurPage =
        sender === window.webContents && senderFrame?.parent === null && senderFrame.url === PAGE;
      if (!isOurPage) throw new Error("Only Faultline's own page may call the workbench.");
      return answer(first, second);
    });
  };
  handle(CHANNELS.call, (method, args) => workbench.call(method, args));
  handle(CHANNELS.chooseProject, (purpose) => toReply(() => chooseProject(window, purpose)));
  handle(CHANNELS.saveFile, (download) => toReply(() => saveFile(window, download)));
}
