/** `npm run bench -- [NAME...] [--marchgen DIR] [--circuits DIR] [--hope FILE] [--atalanta FILE] [--spin FILE] [--cells FILE] [--liberty FILE] [--models DIR] [--plas DIR] [--tdzdd FILE] [--topologies DIR] [--tables DIR]`: all the benchmarks, or those named. */
import { availableParallelism, cpus } from "node:os";
import { parseArgs } from "node:util";
import { terminalText } from "../core/report/terminal.ts";
import { allocation } from "./allocation.ts";
import { explicit, symbolic, ternary } from "./async.ts";
import { cam } from "./cam.ts";
import { campaigns } from "./campaigns.ts";
import { cmos } from "./cmos.ts";
import { decompose } from "./decompose.ts";
import { compaction, generation, mapped, scale, simulation } from "./logic.ts";
import { march } from "./march.ts";
import { type Benchmark, commandSeconds, REPEATS, seconds, table, withFolder } from "./measure.ts";
import { networks } from "./networks.ts";
import { outcomes } from "./outcomes.ts";
import { patterns } from "./patterns.ts";
import { protocol } from "./protocol.ts";
import { ram } from "./ram.ts";

const start: Benchmark = () => {
  const commands = [["--help"], ["ram", "coverage", "--test", "mats+", "--faults", "classic"]];
  return [
    table(
      "Start",
      ["Command", "Time"],
      commands.map((args) => [`faultline ${args.join(" ")}`, seconds(commandSeconds(args))]),
    ),
  ];
};

const BENCHMARKS = new Map(
  Object.entries({
    start,
    ram,
    march,
    patterns,
    cam,
    cmos,
    simulation,
    scale,
    mapped,
    generation,
    compaction,
    outcomes,
    campaigns,
    explicit,
    symbolic,
    ternary,
    protocol,
    decompose,
    networks,
    allocation,
  }),
);

const { values: peers, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    marchgen: { type: "string" },
    circuits: { type: "string" },
    cells: { type: "string" },
    liberty: { type: "string" },
    models: { type: "string" },
    plas: { type: "string" },
    tdzdd: { type: "string" },
    topologies: { type: "string" },
    tables: { type: "string" },
    spin: { type: "string" },
    hope: { type: "string" },
    atalanta: { type: "string" },
  },
});
console.log(
  `${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}; medians of ${REPEATS} fresh processes\n`,
);
for (const name of positionals.length > 0 ? positionals : BENCHMARKS.keys()) {
  const benchmark = BENCHMARKS.get(name);
  if (!benchmark)
    throw new Error(`There is no benchmark "${name}"; there are: ${[...BENCHMARKS.keys()].join(", ")}.`);
  console.log(terminalText(withFolder((folder) => benchmark({ folder, peers }))));
}
