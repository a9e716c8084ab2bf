/** The native menu. Its items only name commands, which the renderer carries out as it does from the palette. */
import { Menu, type MenuItemConstructorOptions } from "electron";
import type { DesktopEvent, MenuCommand } from "../core/project/workbench/bridge.ts";

export function installMenu(recent: string[], send: (event: DesktopEvent) => void): void {
  const isMac = process.platform === "darwin";
  const separator = { type: "separator" } as const;
  const item = (label: string, command: MenuCommand, accelerator?: string): MenuItemConstructorOptions => ({
    label,
    accelerator,
    click: () => send({ type: "command", command }),
  });
  // A single & would mark the next letter as a shortcut.
  const recentItems = recent.map((path) => ({
    label: path.replaceAll("&", "&&"),
    click: () => send({ type: "open", path }),
  }));
  const template: MenuItemConstructorOptions[] = [
    ...(isMac ? [{ role: "appMenu" } as const] : []),
    {
      label: "&File",
      submenu: [
        item("New Project…", "new-project", "CmdOrCtrl+N"),
        item("Open Project…", "open-project", "CmdOrCtrl+O"),
        { label: "Open Recent", enabled: recent.length > 0, submenu: recentItems },
        item("Open the Example", "open-example"),
        separator,
        item("Add Files…", "import-files"),
        item("Save", "save", "CmdOrCtrl+S"),
        item("Export a Report of All Runs…", "export-report"),
        separator,
        item("Close Tab", "close-tab", "CmdOrCtrl+W"),
        ...(isMac ? [] : [{ role: "quit" } as const]),
      ],
    },
    { role: "editMenu" },
    {
      label: "&View",
      submenu: [
        item("Command Palette…", "palette", "CmdOrCtrl+K"),
        item("Jobs", "toggle-jobs", "CmdOrCtrl+J"),
        item("Switch Theme", "toggle-theme"),
        separator,
        { role: "resetZoom" },
        { role: "zoomIn" },
        { role: "zoomOut" },
        { role: "togglefullscreen" },
      ],
    },
    isMac ? { role: "windowMenu" } : { role: "help", submenu: [{ role: "about" }] },
  ];
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
}
