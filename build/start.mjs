/** `npm start`: the workbench in Electron or, where that cannot start, in a browser. Arguments go to either. */
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { readJson, ROOT } from "./common.mjs";
import { setUp } from "./setup.mjs";

const DOWNLOAD_TIMEOUT_MS = 300_000;
/** Electron that fails later than this has started, and a browser would not help. */
const START_MS = 15_000;

const args = process.argv.slice(2);
const folder = process.env.INIT_CWD ?? process.cwd();

/**
 * Runs a program until it ends, and passes signals on to it.
 * @param {string} program
 * @param {string[]} programArgs
 * @param {"inherit" | "pipe"} errors
 * @returns {Promise<{ code: number, stderr: string, wasStopped: boolean }>}
 */
async function runToEnd(program, programArgs, errors) {
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const child = spawn(program, programArgs, { cwd: folder, env, stdio: ["inherit", "inherit", errors] });
  let stderr = "";
  let wasStopped = false;
  child.stderr?.on("data", (chunk) => (stderr += chunk));
  for (const signal of /** @type {const} */ (["SIGINT", "SIGTERM"])) {
    process.on(signal, () => (wasStopped = child.kill(signal)));
  }
  const [code] = await once(child, "close").catch((error) => ((stderr += error.message), [1]));
  return { code: code ?? 1, stderr, wasStopped };
}

/** Returns why Electron cannot start, or nothing once it has run. */
async function runElectron() {
  if (args.some((argument) => argument.startsWith("-"))) return "flags of faultline ui were given";
  if (process.platform === "linux" && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY)
    return "there is no display";
  // Loading the package downloads the runtime on first use.
  const download = spawnSync(process.execPath, ["-e", "require('electron')"], {
    cwd: ROOT,
    timeout: DOWNLOAD_TIMEOUT_MS,
  });
  if (download.status !== 0) return "its runtime is not installed and cannot be downloaded";
  const started = Date.now();
  const { code, stderr, wasStopped } = await runToEnd(
    createRequire(import.meta.url)("electron"),
    [ROOT, ...args],
    "pipe",
  );
  if (code !== 0 && !wasStopped && Date.now() - started < START_MS) {
    return `it exited at once: ${stderr.trim().split("\n").at(-1) || `code ${code}`}`;
  }
  process.exitCode = code;
  return undefined;
}

setUp();
const obstacle = await runElectron();
if (obstacle) {
  console.log(`Serving the workbench to a browser in place of Electron, since ${obstacle}.`);
  const command = resolve(ROOT, readJson("package.json").bin.faultline);
  process.exitCode = (await runToEnd(process.execPath, [command, "ui", ...args], "inherit")).code;
}
