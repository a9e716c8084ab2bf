/** How long the generator takes to reach each record from scratch, and diagnosis on a small array and a huge one. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { TableView } from "../core/analysis/views.ts";
import type { GeneratedTest } from "../core/ram/analyses/generate.ts";
import { analysisSeconds, type Benchmark, runCommand, seconds, table } from "./measure.ts";

const TIME_LIMIT = 600;
const RECORDS: [faults: string, length: number][] = [
  ["classic", 9],
  ["static", 18],
  ["dynamic-raw", 22],
  ["linked", 23],
  ["dynamic", 70],
  ["dynamic-3op", 230],
  ["dynamic-4op", 754],
  ["3cf", 28],
  ["4cf", 37],
  ["4cf", 36.75],
  ["static3", 53],
];

/** One run each, since a seed fixes the work. Asking `classic` for less than its optimum times the proof. */
function records(): TableView {
  const rows = RECORDS.map(([faults, length]) => {
    const flags = `--faults ${faults} --from-scratch --seed 1 --stop-at ${length} --time-limit ${TIME_LIMIT} --json`;
    const { result, ...usage } = runCommand<GeneratedTest>(["ram", "generate", ...flags.split(" ")]);
    return [
      faults,
      `${result.length}n`,
      `${result.lowerBound}n`,
      seconds(usage.seconds),
      `${usage.megabytes} MB`,
    ];
  });
  return table("March test generation", ["Faults", "Length", "Lower bound", "Command", "Peak memory"], rows);
}

function diagnosis(folder: string): TableView {
  const rows = [16, 65_536].map((side) => {
    const log = join(folder, `${side}.log`);
    writeFileSync(log, `1 0 ${(side * side + side) / 2}\n`);
    const inputs = { log: [log], test: ["march-ss"], faults: ["static,linked"] };
    const { first } = analysisSeconds({
      analysis: "ram diagnose",
      inputs,
      options: { rows: side, cols: side },
    });
    return [`${side} × ${side}`, seconds(first)];
  });
  return table(
    "Diagnosis of one failing read of March SS, among static and linked faults",
    ["Array", "Analysis"],
    rows,
  );
}

export const march: Benchmark = ({ folder }) => [records(), diagnosis(folder)];
