/** The one window: sandboxed, on a protocol of its own, and with no way out to the network or another page. */
import { BrowserWindow, dialog, nativeTheme, protocol, session } from "electron";
import { colourIn } from "../core/pictures/theme.ts";
import { builtFile } from "../core/project/modules.ts";
import { loadAssets } from "../core/project/workbench/assets.ts";

const SCHEME = "faultline";
export const PAGE = `${SCHEME}://app/`;

/** Must be called before the app is ready. */
export function registerScheme(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
}

export function secureSession(): void {
  const assets = loadAssets();
  protocol.handle(SCHEME, ({ url }) => {
    const asset = url.startsWith(PAGE) ? assets.get(new URL(url).pathname) : undefined;
    return asset
      ? new Response(asset.bytes, { headers: asset.headers })
      : new Response(null, { status: 404 });
  });
  const { defaultSession } = session;
  // The one permission that the page needs, for its Copy buttons.
  const isAllowed = (permission: string): boolean => permission === "clipboard-sanitized-write";
  defaultSession.setPermissionRequestHandler((_contents, permission, grant) => grant(isAllowed(permission)));
  defaultSession.setPermissionCheckHandler((_contents, permission) => isAllowed(permission));
  defaultSession.webRequest.onBeforeRequest(
    { urls: ["http://*/*", "https://*/*", "ws://*/*", "wss://*/*"] },
    (_request, decide) => decide({ cancel: true }),
  );
  // The spell checker would download its dictionaries.
  defaultSession.setSpellCheckerEnabled(false);
  defaultSession.setSpellCheckerLanguages([]);
}

export function createWindow(): BrowserWindow {
  const window = new BrowserWindow({
    width: 1440,
    height: 900,
    minWidth: 960,
    minHeight: 600,
    backgroundColor: colourIn(nativeTheme.shouldUseDarkColors ? "dark" : "light", "surface"),
    webPreferences: {
      preload: builtFile("preload/preload.cjs"),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      webviewTag: false,
      spellcheck: false,
    },
  });
  const { webContents } = window;
  webContents.on("will-navigate", (event) => event.preventDefault());
  webContents.setWindowOpenHandler(() => ({ action: "deny" }));
  // The page objects to closing while it has unsaved edits. Preventing this event overrules it.
  webContents.on("will-prevent-unload", (event) => {
    const buttons = ["Discard changes", "Keep editing"];
    const choice = dialog.showMessageBoxSync(window, {
      type: "warning",
      message: "Some documents have unsaved changes.",
      buttons,
      defaultId: 1,
      cancelId: 1,
    });
    if (choice === 0) event.preventDefault();
  });
  return window;
}
