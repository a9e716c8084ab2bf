/** The lines of a memory design, as the reader and the window's form both see them. */
import { SettingLines } from "../text/settings.ts";

export type MemoryKey = "rows" | "cols" | "width" | "cycleNs" | "rowmap" | "colmap" | "invert";

export const memoryLines = new SettingLines<MemoryKey>({
  rows: "rows",
  cols: "cols",
  columns: "cols",
  width: "width",
  "cycle-ns": "cycleNs",
  rowmap: "rowmap",
  colmap: "colmap",
  invert: "invert",
});
