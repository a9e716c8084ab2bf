/** Runs sandboxed, so it is built as one CommonJS file and imports nothing but Electron. */
import { contextBridge, ipcRenderer } from "electron";
import type { DesktopBridge, DesktopEvent } from "../core/project/workbench/bridge.ts";
import { CHANNELS } from "./channels.ts";

const bridge: DesktopBridge = {
  call: (method, args) => ipcRenderer.invoke(CHANNELS.call, method, args),
  chooseProject: (purpose) => ipcRenderer.invoke(CHANNELS.chooseProject, purpose),
  saveFile: (file) => ipcRenderer.invoke(CHANNELS.saveFile, file),
  // The IPC event is not passed on, since it would hand the page `ipcRenderer` itself.
  subscribe: (listener) =>
    void ipcRenderer.on(CHANNELS.event, (_ipcEvent, event: DesktopEvent) => listener(event)),
};

contextBridge.exposeInMainWorld("faultline", bridge);
