/**
 * Packs the desktop app around a stand-in for the Electron executable, and checks the file list, the fuses, and that
 * a worker runs from the unpacked files alone. This checks the packaging, not Electron.
 */
import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { MessageChannel } from "node:worker_threads";
import { listPackage } from "@electron/asar";
import { readJson, runTool } from "../build/common.mjs";

/** The fuse wire, as @electron/fuses finds it: a marker, its version, its length, then one digit for each fuse. */
const FUSE_HEADER = "dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX\x01\x08";
const ELECTRON_DEFAULT_FUSES = "10110001";

const folder = mkdtempSync(join(tmpdir(), "faultline-desktop-"));
const standIn = join(folder, "electron");
mkdirSync(join(standIn, "resources"), { recursive: true });
writeFileSync(join(standIn, "electron"), FUSE_HEADER + ELECTRON_DEFAULT_FUSES, { mode: 0o755 });
const overrides = [`-c.electronDist=${standIn}`, `-c.directories.output=${folder}`];
runTool("electron-builder/cli.js", [
  "--linux",
  "--x64",
  "--dir",
  "--config",
  "build/electron-builder.yml",
  ...overrides,
]);

const app = join(folder, "linux-unpacked");
const archive = join(app, "resources/app.asar");
const packed = listPackage(archive, { isPack: false }).map((path) => path.slice(1));
const unpacked = readdirSync(`${archive}.unpacked`, { recursive: true });
const { main } = readJson("package.json");

for (const path of ["package.json", main, "dist/preload/preload.cjs", "dist/renderer/index.html"]) {
  assert(packed.includes(path), `${path} is not packed`);
}
for (const path of [
  "dist/node/worker.cjs",
  "node_modules/better-sqlite3/prebuilds/linux-x64.node",
  "node_modules/dejavu-fonts-ttf/ttf/DejaVuSansMono.ttf",
]) {
  assert(unpacked.includes(path), `${path} is not unpacked`);
}
const strays = packed.filter(
  (path) =>
    !/^(package\.json|dist(\/(node|preload|renderer)(\/.*)?)?|node_modules(\/.*)?)$/.test(path) ||
    /^node_modules\/(better-sqlite3-node20|electron|vite|svelte)\//.test(path),
);
assert.deepEqual(strays, []);
assert.equal(readFileSync(join(app, "faultline-workbench"), "latin1"), `${FUSE_HEADER}01001100`);

const require = createRequire(join(`${archive}.unpacked`, "dist/node/worker.cjs"));
assert.equal(typeof require("pdfmake").createPdf, "function");
const pool = new (require("piscina").Piscina)({ filename: require.resolve("./worker.cjs") });
const { port2: port } = new MessageChannel();
const task = {
  type: "run",
  wanted: { isShown: false },
  threads: 1,
  request: { analysis: "ram coverage", inputs: { test: ["march-c-"], faults: ["classic"] }, options: {} },
};
const reply = await pool.run(
  { task, port, flags: new Int32Array(new SharedArrayBuffer(16)) },
  { transferList: [port] },
);
assert.equal(reply.value.result.detected, 46);
await pool.destroy();

rmSync(folder, { recursive: true });
console.log(
  `${packed.length} entries packed, ${unpacked.length} of them unpacked; the fuses are set and a worker runs.`,
);
