import { rmSync } from "node:fs";
import { onTestFinished } from "vitest";
import { newFolder } from "./command.ts";

/** An empty folder that lasts for the running test. */
export function scratchFolder() {
  const folder = newFolder();
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}
