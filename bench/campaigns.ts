/** What a campaign adds to its jobs, what a second core gives, and how a large project opens. */
import { rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { writePlan } from "../core/campaign/plan-writer.ts";
import { range } from "../core/engines/combinatorics.ts";
import { Project } from "../core/project/store/project.ts";
import { bin } from "../package.json";
import { type Benchmark, median, repeat, seconds, table, timed } from "./measure.ts";
import { millionOutcomes } from "./outcomes.ts";

const numbers = (count: number): string[] => range(count).map((index) => String(index + 1));

/** Each is a different job, and stores its outcomes. */
function smallJobs(count: number): string {
  const matrix = { test: ["mats", "mats+", "mats++", "march-x", "march-c-"], rows: numbers(count / 5) };
  return writePlan("small", [{ analysis: "ram coverage", matrix, options: { faults: "saf", cols: "16" } }]);
}

const LONG_REPEATS = 3;
const LONG_JOBS = writePlan("long", [
  {
    analysis: "logic sim",
    files: [resolve("examples/logic/alu.v")],
    matrix: { seed: numbers(8) },
    options: { lib: resolve("examples/logic/cells.lib"), random: "1000000000" },
  },
]);

export const campaigns: Benchmark = ({ folder }) => {
  const project = join(folder, "bench.faultline");
  const run = (plan: string, isFresh: boolean, ...flags: string[]): number => {
    if (isFresh) rmSync(project, { force: true });
    writeFileSync(join(folder, "plan.yaml"), plan);
    const args = ["campaign", "run", join(folder, "plan.yaml"), "--project", project, "--json", ...flags];
    return timed(process.execPath, [resolve(bin.faultline), ...args]).seconds;
  };
  const medians = (samples: number[][]): number[] =>
    samples[0].map((_, step) => median(samples.map((sample) => sample[step])));

  const small = smallJobs(1000);
  const [one, two, reused] = medians(
    repeat(() => [run(small, true, "--threads", "1"), run(small, true), run(small, false)]),
  );
  const [longOne, longTwo] = medians(
    range(LONG_REPEATS).map(() => ["1", "2"].map((threads) => run(LONG_JOBS, true, "--threads", threads))),
  );

  run(smallJobs(10_000), true);
  const large = new Project(project, "existing");
  const millionRows = large.runs.add({
    ...large.runs.open(1),
    outcomes: millionOutcomes(1),
    revisions: [],
    outputs: {},
  });
  large.close();
  const probe = (): [string, number][] =>
    JSON.parse(
      timed(process.execPath, [resolve("dist/bench/project.cjs"), project, String(millionRows)]).stdout,
    ) as [string, number][];
  const samples = repeat(probe);
  const steps = medians(samples.map((sample) => sample.map(([, time]) => time)));

  return [
    table(
      "1,000 small jobs: the whole command, with the jobs' own work",
      ["Run", "Time", "For each job"],
      Object.entries({ "One thread": one, "All cores": two, "All reused": reused }).map(([name, time]) => [
        name,
        seconds(time),
        `${time.toFixed(2)} ms`,
      ]),
    ),
    table(
      "Eight long jobs",
      ["Threads", "Time", "Speed-up"],
      [
        ["1", seconds(longOne), ""],
        ["2", seconds(longTwo), (longOne / longTwo).toFixed(2)],
      ],
    ),
    table(
      "A project of 10,000 runs, and one more of 1,000,000 faults",
      ["Call of the workbench", "Time"],
      samples[0].map(([name], step) => [name, seconds(steps[step])]),
    ),
  ];
};
