/** Runs Icarus Verilog, Yosys and GCC, which CI installs. */
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { ROOT } from "../../../support/command.ts";
import { scratchFolder } from "../../../support/folder.ts";

export const PATIENCE = 120_000;
export const has = (program, flag) => spawnSync(program, [flag]).status === 0;
export const fixture = (name) => readFileSync(join(ROOT, "test/fixtures/ram", name), "utf8");

/** Runs the commands on the files, and returns what the last prints. A warning is a failure. */
export function runOn(files, ...commands) {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const printed = commands.map(([program, ...args]) => {
    const { status, stdout, stderr } = spawnSync(program, args, { cwd: folder, encoding: "utf8" });
    expect([status, stderr]).toEqual([0, ""]);
    return stdout;
  });
  return printed.at(-1);
}

export const simulate = (files, flags = []) =>
  runOn(files, ["iverilog", "-g2005", ...flags, "-o", "sim", ...Object.keys(files)], ["vvp", "-n", "sim"]);
export const figuresOf = (printed) =>
  Object.fromEntries([...printed.matchAll(/(\w+)=(\w+)/g)].map(([, name, value]) => [name, Number(value)]));

/** Fails on a latch, a loop or an undriven net. */
export function flipFlopsInYosys(verilog) {
  const script =
    "read_verilog bist.v; proc; select -assert-none t:*latch*; synth -nofsm -noabc -top march_bist; check -assert; stat";
  const statistics = runOn({ "bist.v": verilog }, ["yosys", "-p", script])
    .split("Printing statistics")
    .at(-1);
  return [...statistics.matchAll(/\$_S?DFF\w+ +(\d+)/g)].reduce((sum, [, count]) => sum + Number(count), 0);
}
