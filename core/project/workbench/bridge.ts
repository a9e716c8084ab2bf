/** What the desktop app's preload script offers the renderer as `window.faultline`. */
import type { Reply } from "../../analysis/errors.ts";
import type { Download, WorkbenchEvent } from "./api.ts";

export type MenuCommand =
  | "new-project"
  | "open-project"
  | "open-example"
  | "import-files"
  | "save"
  | "export-report"
  | "close-tab"
  | "palette"
  | "toggle-theme"
  | "toggle-jobs";

/** `open` is a file that the system asks for: from a double click, or the recent files. */
export type DesktopEvent =
  WorkbenchEvent | { type: "command"; command: MenuCommand } | { type: "open"; path: string };

export interface DesktopBridge {
  call(method: string, args: unknown): Promise<Reply<unknown>>;
  subscribe(listener: (event: DesktopEvent) => void): void;
  /** A native dialog. The path is null if the user cancels. */
  chooseProject(purpose: "open" | "create"): Promise<Reply<string | null>>;
  /** Asks where to save, and saves. */
  saveFile(file: Download): Promise<Reply<string | null>>;
}
