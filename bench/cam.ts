/** CAM fault coverage and diagnosis. */
import { formatCount } from "../core/analysis/format.ts";
import { type Benchmark, seconds, table, typicalRun } from "./measure.ts";

const LARGE = "--words 65536 --bits 144";

const COMMANDS = [
  "coverage tcam1 --faults tcam --words 256 --bits 36",
  `coverage tcam1 --faults tcam ${LARGE}`,
  `coverage tcam2 --faults tcam ${LARGE}`,
  `coverage tcam1 --faults all ${LARGE}`,
  "coverage mlt1 mlt2 --faults cfst,cfid --words 8192 --bits 64",
  "coverage psf-euler --faults spsf,dpsf --words 1024 --bits 32",
  "coverage giles-hunter --faults input,compare --words 256 --bits 36",
  "coverage tpe --faults pcl,encoder --words 4096 --bits 8",
  "coverage all --matrix --faults all --words 4 --bits 2",
  "diagnose tcam2 --dictionary --faults tcam --words 256 --bits 36",
];

export const cam: Benchmark = () => {
  const rows = COMMANDS.map((command) => {
    const { result, ...usage } = typicalRun<{ total?: number }>(["cam", ...command.split(" "), "--json"]);
    return [command, formatCount(result.total ?? ""), seconds(usage.seconds), `${usage.megabytes} MB`];
  });
  return [table("Content-addressable memories", ["Command", "Faults", "Whole command", "Peak memory"], rows)];
};
