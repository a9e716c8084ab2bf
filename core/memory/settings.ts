/** The lines of a memory design, as the reader and the window's form both see them. */
import { blankCellMarks } from "../text/lines.ts";

export type MemoryKey = "rows" | "cols" | "width" | "cycleNs" | "rowmap" | "colmap" | "invert";

export const KEYS = new Map<string, MemoryKey>([
  ["rows", "rows"],
  ["cols", "cols"],
  ["columns", "cols"],
  ["width", "width"],
  ["cycle-ns", "cycleNs"],
  ["rowmap", "rowmap"],
  ["colmap", "colmap"],
  ["invert", "invert"],
]);

export const SETTING = /^(\s*)([a-z][\w-]*)[\s:=,;]*(.*)$/i;

export function contentOf(text: string): string {
  return blankCellMarks(text.split("#")[0]);
}

export function keyNamed(name: string): MemoryKey | undefined {
  return KEYS.get(name.toLowerCase().replaceAll("_", "-"));
}

export function keyOfLine(text: string): MemoryKey | undefined {
  return keyNamed(SETTING.exec(contentOf(text))?.[2] ?? "");
}

/** What is written for a setting, valid or not. */
export function memorySetting(text: string, key: MemoryKey): string {
  const line = text.split("\n").find((candidate) => keyOfLine(candidate) === key);
  return SETTING.exec(contentOf(line ?? ""))?.[3] ?? "";
}

/** Rewrites one setting, or removes it if `value` is empty, and leaves the rest of the text as it is. */
export function withMemorySetting(text: string, key: MemoryKey, value: string): string {
  const lines = text.trimEnd().split("\n");
  const found = lines.findIndex((line) => keyOfLine(line) === key);
  const comment = /\s*#.*/.exec(lines[found] ?? "")?.[0] ?? "";
  const replacement =
    value === "" ? [] : [`${[...KEYS.keys()].find((name) => KEYS.get(name) === key)} ${value}${comment}`];
  lines.splice(found < 0 ? lines.length : found, 1, ...replacement);
  return `${lines.join("\n")}\n`;
}
