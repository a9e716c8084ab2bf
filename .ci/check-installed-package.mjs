/**
 * Installs the package outside the checkout and uses it as its users do: the command, a project, a PDF, the
 * workbench, the export and its types. It installs the tarball of `npm pack`, or whatever the argument names.
 */
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ROOT } from "../build/common.mjs";

const folder = mkdtempSync(join(tmpdir(), "faultline-installed-"));
// Where SQLite has to be compiled, an unoptimised build takes a fraction of the time.
const env = { ...process.env, CFLAGS: "-O0", CXXFLAGS: "-O0" };
const run = (program, args, cwd = folder) =>
  execFileSync(program, args, { cwd, env, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });

const tarball = () =>
  join(
    folder,
    run("npm", ["pack", "--silent", "--pack-destination", folder], ROOT).trim().split("\n").at(-1),
  );
writeFileSync(join(folder, "package.json"), '{ "private": true, "type": "module" }');
run("npm", ["install", "--loglevel=error", process.argv[2] ?? tarball()]);

const command = join(folder, "node_modules/.bin/faultline");
const args = [
  "ram",
  "coverage",
  "--test",
  "march-c-",
  "--faults",
  "static",
  "--project",
  "a.faultline",
  "--report",
  "a.pdf",
  "--json",
];
assert.equal(JSON.parse(run(command, args)).detected, 56);
assert.match(readFileSync(join(folder, "a.pdf"), "latin1"), /^%PDF-/);

const server = spawn(command, ["ui", "a.faultline", "--no-open", "--json"], {
  cwd: folder,
  stdio: ["ignore", "pipe", "inherit"],
});
try {
  const address = new URL(JSON.parse((await once(server.stdout, "data"))[0]).address);
  const script = /src="([^"]+)"/.exec(await (await fetch(address)).text())[1];
  assert.equal((await fetch(new URL(script, address))).status, 200);
  const state = await (
    await fetch(new URL(`/api/state${address.search}`, address), { method: "POST", body: "{}" })
  ).json();
  assert.equal(state.value.project.runs.length, 1);
} finally {
  server.kill();
  await once(server, "exit");
}

writeFileSync(
  join(folder, "use.ts"),
  `import { run } from "faultline";
const { length } = await run("ram info", { test: "march-ss" }, { width: 8 });
console.log(length.toFixed());
export function mistakes(): void {
  // @ts-expect-error there is no such option
  void run("ram info", { test: "mats" }, { depth: 8 });
  // @ts-expect-error the faults are required
  void run("ram coverage", { test: "mats" });
  // @ts-expect-error there is no such field
  void run("ram list", {}).then((result) => result.coverage);
}
`,
);
run(process.execPath, [
  join(ROOT, "node_modules/typescript/bin/tsc"),
  "--strict",
  "--module",
  "nodenext",
  "--target",
  "es2023",
  "use.ts",
]);
assert.equal(run(process.execPath, ["use.js"]), "22\n");

rmSync(folder, { recursive: true });
console.log("The installed package runs, stores, reports, serves the workbench and has its types.");
