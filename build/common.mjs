/** Shared by the build scripts. Plain JavaScript without dependencies, since it runs before any are installed. */
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** @param {string} path from the root */
export function readJson(path) {
  return JSON.parse(readFileSync(resolve(ROOT, path), "utf8"));
}

/**
 * Runs a Node script, and exits as it does if it fails.
 * @param {string[]} args
 * @param {import("node:child_process").SpawnSyncOptions} [options]
 */
export function runNode(args, options) {
  const { status } = spawnSync(process.execPath, args, { cwd: ROOT, stdio: "inherit", ...options });
  if (status !== 0) process.exit(status ?? 1);
}

/**
 * @param {string} script under node_modules
 * @param {string[]} args
 */
export function runTool(script, args) {
  runNode([resolve(ROOT, "node_modules", script), ...args]);
}
