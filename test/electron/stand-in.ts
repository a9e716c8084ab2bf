/**
 * A stand-in for the parts of Electron that the shell calls, typed by Electron's own declarations. It checks our
 * wiring, not Electron: nothing here shows that the real runtime behaves this way.
 */
import { EventEmitter } from "node:events";
import type * as Electron from "electron";
import { vi } from "vitest";

type Handler = Parameters<Electron.IpcMain["handle"]>[1];

export function createStandIn(folder: string) {
  const handlers = new Map<string, Handler>();
  const windows: BrowserWindow[] = [];
  const renderer = new EventEmitter();
  let becomeReady = (): void => {};
  const ready = new Promise<void>((resolve) => (becomeReady = resolve));

  class BrowserWindow {
    options: Electron.BrowserWindowConstructorOptions;
    webContents = Object.assign(new EventEmitter(), {
      send: vi.fn<Electron.WebContents["send"]>(
        (channel, ...args) =>
          void renderer.emit(channel, { sender: "ipcRenderer" }, ...structuredClone(args)),
      ),
      setWindowOpenHandler: vi.fn<Electron.WebContents["setWindowOpenHandler"]>(),
    });
    loadURL = vi.fn<Electron.BrowserWindow["loadURL"]>();
    focus = vi.fn<Electron.BrowserWindow["focus"]>();
    isDestroyed: Electron.BrowserWindow["isDestroyed"] = () => false;
    isMinimized: Electron.BrowserWindow["isMinimized"] = () => false;

    constructor(options: Electron.BrowserWindowConstructorOptions) {
      this.options = options;
      windows.push(this);
    }
  }

  /** Calls the main process as a frame at some address would. */
  async function invokeFrom(
    senderFrame: Partial<Electron.WebFrameMain> | null,
    channel: string,
    ...args: unknown[]
  ) {
    const event = { sender: windows[0].webContents, senderFrame } as unknown as Electron.IpcMainInvokeEvent;
    return structuredClone(await handlers.get(channel)?.(event, ...structuredClone(args)));
  }

  const electron = {
    BrowserWindow,
    app: Object.assign(new EventEmitter(), {
      requestSingleInstanceLock: vi.fn<Electron.App["requestSingleInstanceLock"]>(() => true),
      whenReady: () => ready,
      getPath: () => folder,
      addRecentDocument: vi.fn<Electron.App["addRecentDocument"]>(),
      quit: vi.fn<Electron.App["quit"]>(),
    } satisfies Partial<Electron.App>),
    protocol: {
      registerSchemesAsPrivileged: vi.fn<Electron.Protocol["registerSchemesAsPrivileged"]>(),
      handle: vi.fn<Electron.Protocol["handle"]>(),
    } satisfies Partial<Electron.Protocol>,
    session: {
      defaultSession: {
        setPermissionRequestHandler: vi.fn<Electron.Session["setPermissionRequestHandler"]>(),
        setPermissionCheckHandler: vi.fn<Electron.Session["setPermissionCheckHandler"]>(),
        setSpellCheckerEnabled: vi.fn<Electron.Session["setSpellCheckerEnabled"]>(),
        setSpellCheckerLanguages: vi.fn<Electron.Session["setSpellCheckerLanguages"]>(),
        webRequest: { onBeforeRequest: vi.fn<Electron.WebRequest["onBeforeRequest"]>() },
      },
    },
    dialog: {
      showOpenDialog: vi.fn<Electron.Dialog["showOpenDialog"]>(),
      showSaveDialog: vi.fn<Electron.Dialog["showSaveDialog"]>(),
      showMessageBoxSync: vi.fn<Electron.Dialog["showMessageBoxSync"]>(),
      showErrorBox: vi.fn<Electron.Dialog["showErrorBox"]>(),
    },
    nativeTheme: { shouldUseDarkColors: false } satisfies Partial<Electron.NativeTheme>,
    Menu: {
      buildFromTemplate: (template: Electron.MenuItemConstructorOptions[]) => template,
      setApplicationMenu: vi.fn(),
    },
    ipcMain: {
      handle: (channel, handler) => void handlers.set(channel, handler),
    } satisfies Partial<Electron.IpcMain>,
    ipcRenderer: Object.assign(renderer, {
      invoke: (channel, ...args) =>
        invokeFrom({ parent: null, url: windows[0].loadURL.mock.calls[0][0] }, channel, ...args),
    } satisfies Partial<Electron.IpcRenderer>),
    contextBridge: {
      exposeInMainWorld: vi.fn<Electron.ContextBridge["exposeInMainWorld"]>(),
    } satisfies Partial<Electron.ContextBridge>,
  };
  return { electron, windows, becomeReady, invokeFrom };
}
