/** The lines of a CAM design, as the reader and the window's form both see them. */
import { SettingLines } from "../text/settings.ts";
import type { Cam } from "./model.ts";

export const designLines = new SettingLines<keyof Cam>({
  words: "words",
  entries: "words",
  depth: "words",
  bits: "bits",
  width: "bits",
  cell: "cell",
  valid: "valid",
  priority: "priority",
  observe: "observe",
  outputs: "observe",
});
