/** What the window waits for on a table of a million faults. */
import { join } from "node:path";
import { compareOutcomes } from "../core/analysis/comparison.ts";
import { type OutcomeFilter, Outcomes } from "../core/analysis/outcome-rows.ts";
import { packOutcomes } from "../core/analysis/outcomes.ts";
import { range } from "../core/engines/combinatorics.ts";
import { randomWord } from "../core/engines/random.ts";
import type { FinishedJob } from "../core/project/jobs.ts";
import { Project } from "../core/project/store/project.ts";
import { type Benchmark, median, repeat, seconds, table } from "./measure.ts";

const ROWS = 1_000_000;
const KINDS = [
  { status: "undetected", detail: "", bad: true },
  ...range(19).map((pattern) => ({ status: "detected", detail: `pattern ${pattern + 1}`, bad: false })),
];

export function millionOutcomes(seed: number): Outcomes {
  const rows = range(ROWS);
  const groups = rows.map((row) => `top/core${row >> 17}/unit${(row >> 11) & 63}`);
  const packed = packOutcomes({
    items: rows.map((row) => `${groups[row].slice(4)}/n${row >> 1}:sa${row & 1}`),
    groups,
    nested: true,
    types: rows.map((row) => `CELL${row % 40}`),
    kinds: KINDS,
    subjects: [
      { name: "top", kinds: Int32Array.from(rows, (row) => (randomWord(seed, row) >>> 0) % KINDS.length) },
    ],
  });
  return new Outcomes(packed);
}

function jobOf(seed: number): FinishedJob {
  const verdict = { status: "none", sentence: "" } as const;
  const record = {
    analysis: "logic sim",
    options: {},
    inputs: [],
    version: "",
    startedAt: "",
    seconds: 0,
    warnings: [],
    stale: false,
    result: {},
  };
  return {
    record: { ...record, status: "done", verdict },
    outcomes: millionOutcomes(seed),
    bytesOf: () => new Uint8Array(),
    revisions: [],
    outputs: {},
  };
}

function timeOf(action: () => unknown): number {
  const started = performance.now();
  action();
  return (performance.now() - started) / 1000;
}

export const outcomes: Benchmark = ({ folder }) => {
  const jobs = [1, 2].map(jobOf);
  const filters: [string, OutcomeFilter][] = [
    ["Filter by status", { bad: true }],
    ["Filter by module and cell type", { group: "top/core3", type: "CELL7" }],
    ["Find by name", { search: "N4242" }],
  ];
  let attempt = 0;
  const samples = repeat((): [string, number][] => {
    const project = new Project(join(folder, `${attempt++}.faultline`), "new");
    const storing = timeOf(() => project.runs.add(jobs[0]));
    let opened = new Outcomes();
    const steps: [string, number][] = [
      ["Store a run", storing],
      ["Open it", timeOf(() => (opened = project.runs.open(1).outcomes).facets())],
      ...filters.map(([name, filter]): [string, number] => [name, timeOf(() => opened.page(filter, 0, 400))]),
      ["Fetch a further page", (opened.page({}, 0, 1), timeOf(() => opened.page({}, ROWS - 400, 400)))],
      ["Compare it with another", timeOf(() => compareOutcomes(jobs[1].outcomes, opened))],
    ];
    project.close();
    return steps;
  });
  const rows = samples[0].map(([name], step) => [
    name,
    seconds(median(samples.map((sample) => sample[step][1]))),
  ]);
  return [table("A table of 1,000,000 faults, in one process", ["Step", "Time"], rows)];
};
