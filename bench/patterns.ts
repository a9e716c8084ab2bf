/** Pattern-sensitive faults, and transparent tests. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { formatCount } from "../core/analysis/format.ts";
import type { TestCoverage } from "../core/ram/analyses/coverage-result.ts";
import { type Benchmark, seconds, table, typicalRun } from "./measure.ts";

/** Folded rows, twisted pairs of columns and inverted rows. */
function writeTopology(folder: string, side: number): string {
  const [path, bit] = [join(folder, `${side}.topo`), Math.log2(side)];
  writeFileSync(
    path,
    `rows ${side}\ncols ${side}\nrow[0] = a${bit} ^ a${bit + 1}\ncolmap 0 2 1 3\ninvert 0/0/1/1\n`,
  );
  return path;
}

export const patterns: Benchmark = ({ folder }) => {
  const cases: [name: string, flags: string, topology?: number][] = [
    ["march-76n, npsf-linked", "--test march-76n --faults npsf-linked"],
    ["mt-npsf-81n, npsf of type 2", "--test mt-npsf-81n --faults npsf --neighbourhood type2"],
    ["multirun:3x3, npsf of type 2", "--test multirun:3x3 --faults npsf --neighbourhood type2"],
    ["march-76n, npsf, scrambled 32 × 32", "--test march-76n --faults npsf", 32],
    ["the same on 4096 × 4096", "--test march-76n --faults npsf", 4096],
    ["the same, each position", "--test march-76n --faults npsf --each position", 4096],
    ["rowcol, rowcol, 64 × 64", "--test rowcol --faults rowcol --rows 64 --cols 64"],
    ["pxt:3, ps:3, 8 × 8", "--test pxt:3 --faults ps:3 --rows 8 --cols 8"],
    [
      "transparent:march-c-, static, 1024 × 1024",
      "--test transparent:march-c- --faults static --rows 1024 --cols 1024",
    ],
    ["trc, cfid, samples on 32 cells", "--test trc --faults cfid --rows 1 --cols 32 --samples 100000"],
  ];
  const rows = cases.map(([name, flags, side]) => {
    const args = [
      "ram",
      "coverage",
      ...flags.split(" "),
      ...(side ? ["--topology", writeTopology(folder, side)] : []),
      "--json",
    ];
    const { result, ...usage } = typicalRun<TestCoverage>(args);
    return [name, formatCount(result.total), seconds(usage.seconds), `${usage.megabytes} MB`];
  });
  return [
    table("Pattern-sensitive faults", ["Test, faults", "Instances", "Whole command", "Peak memory"], rows),
  ];
};
