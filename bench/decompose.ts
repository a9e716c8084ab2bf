/** Mapping beside ABC, and the search for bound sets: on the examples, or with `--plas` on a folder of PLAs. */
import { spawnSync } from "node:child_process";
import { copyFileSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { TableView } from "../core/analysis/views.ts";
import type { Mapping } from "../core/decompose/analyses/map.ts";
import type { BoundSetSearch } from "../core/decompose/analyses/search.ts";
import { readFunction } from "../core/decompose/function/read.ts";
import { NO_WARNINGS } from "../core/text/lines.ts";
import { stemOf } from "../core/text/names.ts";
import { type Benchmark, runCommand, seconds, table, typicalRun } from "./measure.ts";

const LUT_SIZES = [4, 5];

/** Empty if ABC is not installed. */
function abc(script: string, folder: string): string {
  const { error, stdout } = spawnSync("berkeley-abc", ["-c", script], { cwd: folder, encoding: "utf8" });
  return error ? "" : stdout;
}

/** The least of three scripts; none if ABC cannot read the file. */
function tablesByAbc(lutSize: number, folder: string): number | undefined {
  const mapping = `dch; if -a -K ${lutSize}; mfs2; lutpack`;
  const scripts = [
    `strash; dc2; dc2; ${mapping}`,
    `collapse; muxes; strash; dc2; dc2; ${mapping}`,
    `collapse; lutmin -K ${lutSize}`,
  ];
  const counts = scripts.flatMap(
    (script) => /nd = *(\d+)/.exec(abc(`read_pla f.pla; ${script}; print_stats`, folder))?.[1] ?? [],
  );
  return counts.length > 0 ? Math.min(...counts.map(Number)) : undefined;
}

function mappings(files: string[], folder: string): TableView {
  const totals = LUT_SIZES.map(() => ({ ours: 0, theirs: 0, fewer: 0, more: 0 }));
  const rows = files.map((file) => {
    copyFileSync(file, join(folder, "f.pla"));
    const { type, rows: own } = readFunction({ name: file, text: readFileSync(file, "utf8") }, NO_WARNINGS);
    const isComplete = !type.includes("r") && own.every(({ frees }) => !frees);
    const cells = LUT_SIZES.flatMap((lutSize, index) => {
      const flags = ["--lut", String(lutSize), "--blif", join(folder, "f.blif"), "--json"];
      const { result, ...usage } = runCommand<Mapping>(["decompose", "map", file, ...flags]);
      if (!result.verified || result.maxFanin > lutSize) throw new Error(`The network of ${file} is wrong.`);
      const [theirs, total] = [tablesByAbc(lutSize, folder), totals[index]];
      if (theirs !== undefined) {
        [total.ours, total.theirs] = [total.ours + result.luts, total.theirs + theirs];
        if (result.luts !== theirs) total[result.luts < theirs ? "fewer" : "more"]++;
      }
      if (
        isComplete &&
        theirs !== undefined &&
        !abc("cec -n f.pla f.blif", folder).includes("Networks are equivalent")
      )
        throw new Error(`ABC does not accept the network of ${file}.`);
      return [String(result.luts), String(theirs ?? ""), `${seconds(usage.seconds)}, ${usage.megabytes} MB`];
    });
    return [stemOf(file) + (isComplete ? "" : " *"), ...cells];
  });
  const sums = totals.flatMap(({ ours, theirs, fewer, more }) => [
    String(ours),
    String(theirs),
    `${fewer} fewer, ${more} more`,
  ]);
  const columns = LUT_SIZES.flatMap((lutSize) => [`K = ${lutSize}`, "ABC", "Command"]);
  return table(
    "Lookup tables; * has don't cares",
    ["Function", ...columns],
    [...rows, ["All that ABC reads", ...sums]],
  );
}

function searches(files: string[]): TableView {
  const rows = files.map((file) => {
    const { result, ...usage } = typicalRun<BoundSetSearch>([
      "decompose",
      "search",
      file,
      "--size",
      "4",
      "--json",
    ]);
    return [stemOf(file), String(result.candidates), seconds(usage.seconds), `${usage.megabytes} MB`];
  });
  return table("Bound sets of four inputs", ["Function", "Sets", "Time", "Memory"], rows);
}

export const decompose: Benchmark = ({ folder, peers: { plas = "examples/decompose" } }) => {
  const files = readdirSync(plas)
    .filter((name) => name.endsWith(".pla"))
    .map((name) => join(plas, name));
  const widest = files.filter((file) => /t481|cordic|alu4/.test(file));
  return [mappings(files, folder), searches(widest.length > 0 ? widest : files)];
};
