/** Installs and builds whatever is missing or out of date, so that `npm start` and `npm test` work on a fresh clone. */
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { readJson, ROOT, runNode } from "./common.mjs";

const SOURCES = ["core", "cli", "electron", "renderer", "migrations", "examples", "build", "package.json"];

/** @param {string[]} args */
function runNpm(args) {
  const script = process.env.npm_execpath;
  if (script) return runNode([script, ...args]);
  const { status } = spawnSync("npm", args, {
    cwd: ROOT,
    stdio: "inherit",
    shell: process.platform === "win32",
  });
  if (status !== 0) process.exit(status ?? 1);
}

/** npm notes what it has installed in node_modules/.package-lock.json. */
function isInstalled() {
  if (!existsSync(resolve(ROOT, "node_modules/.package-lock.json"))) return false;
  const installed = readJson("node_modules/.package-lock.json").packages;
  return Object.entries(readJson("package-lock.json").packages).every(
    ([path, { version, optional }]) => path === "" || optional || installed[path]?.version === version,
  );
}

function lacksSqliteForNode20() {
  const probe = "new (require('better-sqlite3-node20'))(':memory:')";
  return (
    Number(process.versions.napi) < 10 &&
    spawnSync(process.execPath, ["-e", probe], { cwd: ROOT }).status !== 0
  );
}

/** @param {string} path */
function newestChange(path) {
  const status = statSync(path);
  const inside = status.isDirectory() ? readdirSync(path, { recursive: true, encoding: "utf8" }) : [];
  return Math.max(status.mtimeMs, ...inside.map((name) => statSync(resolve(path, name)).mtimeMs));
}

function isBuilt() {
  // The build writes this file last.
  const stamp = resolve(ROOT, readJson("package.json").exports["."].types);
  return (
    existsSync(stamp) &&
    SOURCES.every((source) => newestChange(resolve(ROOT, source)) <= statSync(stamp).mtimeMs)
  );
}

export function setUp() {
  if (!isInstalled()) {
    console.log("Installing the dependencies…");
    // No package needs its install script but SQLite for Node 20, so newer Nodes need no compiler.
    runNpm(["ci", "--include=dev", "--ignore-scripts", "--loglevel=error"]);
  }
  if (lacksSqliteForNode20()) {
    console.log("Fetching SQLite for Node 20, or else compiling it, which takes a few minutes…");
    runNpm(["rebuild", "better-sqlite3-node20", "--loglevel=error"]);
  }
  if (!isBuilt()) {
    console.log("Building…");
    runNode(["build/build.mjs"]);
  }
}
