/** Exact allocation beside HiGHS, and the heuristics beside the optimum: on random tables, and with `--tables` on a folder of others. */
import { readdirSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { formatPercent } from "../core/analysis/format.ts";
import type { Allocation } from "../core/reliability/allocation/analyses/allocation.ts";
import { randomTable } from "../core/reliability/allocation/random-tables.ts";
import { type Benchmark, runCommand, seconds, table, typicalRun } from "./measure.ts";

/** Subsystems, and the decimals of their costs. The first shows what the start alone takes. */
const SIZES = [
  [2, 0],
  [50, 0],
  [100, 0],
  [100, 2],
  [1000, 0],
  [1000, 2],
];

export const allocation: Benchmark = ({ folder, peers: { tables } }) => {
  const drawn = SIZES.map(([subsystems, decimals]) => {
    const file = join(folder, `${subsystems} subsystems${decimals > 0 ? " in cents" : ""}.csv`);
    writeFileSync(file, randomTable(subsystems, 1, 0, decimals));
    return file;
  });
  const given = tables
    ? readdirSync(tables).flatMap((name) => (name.endsWith(".csv") ? [join(tables, name)] : []))
    : [];
  const command = (file: string, ...flags: string[]): string[] => [
    "reliability",
    "allocate",
    file,
    ...flags,
    "--json",
  ];
  const exact = [...drawn, ...given].map((file) => {
    const forBudget = typicalRun<Allocation>(command(file, "--budget-factor", "3"));
    const { reliability = 1, cost, counts = [] } = forBudget.result;
    const forRequirement = runCommand<Allocation>(
      command(file, "--require", String(reliability * (1 - 1e-12))),
    );
    const peer =
      counts.length <= 100
        ? runCommand<Allocation>(command(file, "--budget-factor", "3", "--method", "ilp"))
        : undefined;
    if (
      forRequirement.result.cost !== cost ||
      Math.abs((peer?.result.reliability ?? reliability) - reliability) > 1e-9
    )
      throw new Error(`The exact methods disagree on ${file}.`);
    return [
      basename(file, ".csv"),
      seconds(forBudget.seconds),
      `${forBudget.megabytes} MB`,
      seconds(forRequirement.seconds),
      peer ? seconds(peer.seconds) : "",
    ];
  });
  const { comparison = [] } = runCommand<Allocation>(
    command(drawn[1], "--budget-factor", "3", "--compare", "greedy,layers,phc,sea,relive"),
  ).result;
  return [
    table("Exact allocation", ["Table", "Budget", "Memory", "Requirement, once", "HiGHS, once"], exact),
    table(
      "Methods on 50 subsystems, once",
      ["Method", "More risk than the optimum", "Time"],
      comparison.map((own) => [own.method, formatPercent(own.gap ?? 0), seconds(own.seconds)]),
    ),
  ];
};
