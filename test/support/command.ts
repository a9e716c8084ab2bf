import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const COMMAND = join(ROOT, JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).bin.faultline);

/** With a space and an accent, as users' folders have. */
export const newFolder = () => mkdtempSync(join(tmpdir(), "faultline tëst-"));

/** Runs the built command. `json` is its output parsed. */
export function faultline(folder, ...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [COMMAND, ...args], {
    cwd: folder,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  return {
    status,
    stdout,
    stderr,
    get json() {
      return JSON.parse(stdout);
    },
  };
}

/** Starts `faultline ui`. `stop` resolves to its exit code. */
export async function serve(folder, ...args) {
  const child = spawn(process.execPath, [COMMAND, "ui", "--no-open", "--json", ...args], {
    cwd: folder,
    stdio: ["ignore", "pipe", "inherit"],
  });
  const exited = once(child, "exit");
  const [line] = await Promise.race([once(child.stdout, "data"), exited]);
  return {
    address: JSON.parse(line).address,
    async stop() {
      child.kill("SIGTERM");
      return (await exited)[0];
    },
  };
}
