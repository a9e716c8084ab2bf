/** Every figure is the median of several fresh processes. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import type { Request } from "../core/analysis/contract.ts";
import { flagOf } from "../core/analysis/command-line.ts";
import type { TableView } from "../core/analysis/views.ts";
import { bin } from "../package.json";

export const REPEATS = 9;
/** The exit code of a command that ran and found a property violated. */
const VIOLATED = 1;

export interface Bench {
  /** An empty folder for its files. */
  folder: string;
  /** The peers and data that were named, by flag. */
  peers: Partial<Record<string, string>>;
}

export type Benchmark = (bench: Bench) => TableView[];

export function repeat<Sample>(sample: () => Sample): Sample[] {
  return Array.from({ length: REPEATS }, sample);
}

export function median(samples: number[]): number {
  return samples.toSorted((first, second) => first - second)[Math.floor(samples.length / 2)];
}

/** Returns what a program prints, and how long it takes. Some peers exit with an arbitrary status. */
export function timed(
  program: string,
  args: string[],
  cwd?: string,
  highestStatus = 0,
): { seconds: number; stdout: string } {
  // Node spends longer on loading extra certificates than on starting, and Faultline never uses the network.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  const started = performance.now();
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    cwd,
    env,
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  if (status === null || status > highestStatus)
    throw new Error(`${program} ${args.join(" ")} failed: ${error?.message ?? stderr}`);
  return { seconds: (performance.now() - started) / 1000, stdout };
}

export function withFolder<Value>(action: (folder: string) => Value): Value {
  const folder = mkdtempSync(join(tmpdir(), "faultline-bench-"));
  try {
    return action(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function commandSeconds(args: string[]): number {
  return median(repeat(() => timed(process.execPath, [resolve(bin.faultline), ...args]).seconds));
}

/** The first run also pays for compiling the code; a later one is what a keystroke costs in an open workbench. */
export function analysisSeconds(request: Request): { first: number; again: number } {
  const probe = (): string =>
    timed(process.execPath, [resolve("dist/bench/probe.cjs"), JSON.stringify(request)]).stdout;
  const samples = repeat(() => JSON.parse(probe()) as { first: number; again: number });
  return {
    first: median(samples.map(({ first }) => first)),
    again: median(samples.map(({ again }) => again)),
  };
}

export function argumentsOf({ analysis, inputs, options }: Request): string[] {
  const values = [
    ...Object.entries(inputs).flatMap(([role, names]) => names.map((name) => [role, name] as const)),
    ...Object.entries(options),
  ];
  return [
    ...analysis.split(" "),
    ...values.flatMap(([key, value]) => [
      flagOf(key),
      typeof value === "object" ? value.text : String(value),
    ]),
    "--json",
  ];
}

/** On Linux a child inherits its parent's `maxRSS`, so the peak is taken from the process's own status. */
const USAGE_HOOK = `((file) => process.on("exit", () => {
  const fs = require("fs");
  const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
  const peak = process.platform === "linux" ? /VmHWM:\\s*(\\d+)/.exec(fs.readFileSync("/proc/self/status", "utf8"))[1] : maxRSS;
  fs.writeFileSync(file, peak + " " + (userCPUTime + systemCPUTime));
}))`;

export interface Usage {
  seconds: number;
  /** Of all its threads. */
  cpuSeconds: number;
  megabytes: number;
}

/** The result of the whole command, its time, and the peak of its resident memory. */
export function runCommand<Result>(args: string[]): Usage & { result: Result } {
  return withFolder((folder) => {
    const [hook, usage] = [join(folder, "hook.cjs"), join(folder, "usage")];
    writeFileSync(hook, `${USAGE_HOOK}(${JSON.stringify(usage)});`);
    const { stdout, seconds } = timed(
      process.execPath,
      ["--require", hook, resolve(bin.faultline), ...args],
      undefined,
      VIOLATED,
    );
    const [kilobytes, microseconds] = readFileSync(usage, "utf8").split(" ").map(Number);
    return {
      result: JSON.parse(stdout) as Result,
      seconds,
      cpuSeconds: microseconds / 1e6,
      megabytes: Math.round(kilobytes / 1024),
    };
  });
}

/** A command that takes longer is run three times. */
const QUICK_SECONDS = 2;

/** The first run, with the median time of several. */
export function typicalRun<Result>(args: string[]): Usage & { result: Result } {
  const first = runCommand<Result>(args);
  const again = Array.from(
    { length: first.seconds < QUICK_SECONDS ? REPEATS - 1 : 2 },
    () => runCommand(args).seconds,
  );
  return { ...first, seconds: median([first.seconds, ...again]) };
}

export function seconds(value: number): string {
  return `${value.toFixed(value < 1 ? 3 : 2)} s`;
}

/** A table whose first column is text and whose others are figures. */
export function table(title: string, [first, ...rest]: string[], rows: string[][]): TableView {
  return {
    type: "table",
    title,
    columns: [{ label: first }, ...rest.map((label) => ({ label, style: "number" as const }))],
    rows,
  };
}
