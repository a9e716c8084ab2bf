/** Specifications and circuits of many states; and, with `--models`, a folder of published ones. */
import { readdirSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { formatCount } from "../core/analysis/format.ts";
import { briefCount } from "../core/analysis/metrics.ts";
import type { TableView } from "../core/analysis/views.ts";
import { range } from "../core/engines/combinatorics.ts";
import type { Suggestion } from "../core/protocol/analyses/suggest.ts";
import type { Verification } from "../core/protocol/analyses/verification.ts";
import { specificationFor } from "../core/protocol/partners.ts";
import { type Benchmark, runCommand, seconds, table, typicalRun } from "./measure.ts";

/** One request starts a handshake on each branch, and is answered when all have answered. */
function forkJoin(branches: number): string {
  const named = (prefix: string): string[] => range(branches).map((branch) => prefix + branch);
  const arcs = ["+", "-"].flatMap((sign) =>
    range(branches).flatMap((branch) => [
      `go${sign} r${branch}${sign}`,
      `r${branch}${sign} a${branch}${sign}`,
      `a${branch}${sign} done${sign}`,
    ]),
  );
  const signals = [`.inputs go ${named("a").join(" ")}`, `.outputs done ${named("r").join(" ")}`];
  return [...signals, ".graph", ...arcs, "done+ go-", "done- go+", ".marking {<done-,go+>}", ".end"].join(
    "\n",
  );
}

/** A Muller pipeline between two handshakes. */
function pipeline(stages: number): string {
  const nets = ["a", "p", ...range(stages - 2).map((stage) => `x${stage}`), "q", "b"];
  const gates = range(stages).map((stage) => {
    const [left, own, right] = nets.slice(stage);
    return `assign ${own} = ${left} & ~${right} | ${own} & (${left} | ~${right});`;
  });
  const initial = `// signal values at the initial state:\n// ${nets.map((net) => `!${net}`).join(" ")}`;
  return ["module pipeline (input a, b, output p, q);", ...gates, initial, "endmodule"].join("\n");
}

function scale(folder: string): TableView {
  const written = (name: string, text: string): string => {
    writeFileSync(join(folder, name), text);
    return join(folder, name);
  };
  const ends = ["--spec", written("ends.tc", "component Ends = pref[a?;p!] || pref[q!;b?]")];
  const stored = ["--max-states", "100000000"];
  const row = (title: string, states: bigint, args: string[]): string[] => {
    const { result, ...usage } = typicalRun<Verification>(["protocol", ...args, "--json"]);
    if (String(result.states) !== String(states) || !result.holds)
      throw new Error(`${title} has ${result.states} states.`);
    return [
      title,
      briefCount(String(states)),
      result.engine,
      seconds(usage.seconds),
      `${usage.megabytes} MB`,
    ];
  };
  const forked = (branches: number, flags: string[] = []): string[] =>
    row(`stg, fork and join of ${branches}`, 2n * 3n ** BigInt(branches) + 2n, [
      "stg",
      written("fork.g", forkJoin(branches)),
      ...flags,
    ]);
  const piped = (stages: number, flags: string[] = []): string[] =>
    row(`verify, pipeline of ${stages}`, 2n ** BigInt(stages + 2), [
      "verify",
      written("pipeline.v", pipeline(stages)),
      ...ends,
      ...flags,
    ]);
  const rows = [forked(12, stored), forked(20), forked(100), piped(18, stored), piped(40), piped(200)];
  return table("Protocols", ["Model", "States", "Engine", "Time", "Memory"], rows);
}

/** A circuit goes with the graph that its name begins with, and with the library that is named after its folder. */
function published(folder: string): TableView {
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" }).map((file) => join(folder, file));
  const [graphs, circuits] = [".g", ".v"].map((extension) =>
    files.filter((file) => file.endsWith(extension)),
  );
  const partnersOf = (circuit: string): string[] => [
    circuit,
    "--spec",
    specificationFor(circuit, graphs) as string,
    ...files
      .filter((file) => basename(file) === `${basename(dirname(circuit))}.lib`)
      .flatMap((file) => ["--lib", file]),
    "--json",
  ];
  const slowest = (title: string, commands: string[][]): string[] => {
    const times = commands.map((args) => runCommand(["protocol", ...args]).seconds);
    return [`${title}, the slowest of ${times.length}`, "", seconds(Math.max(...times))];
  };
  const undelayed = circuits
    .filter((circuit) => basename(circuit) === "vme-tm.v")
    .flatMap((circuit) => {
      const [verified, suggested] = ["verify", "suggest"].map((verb) =>
        typicalRun<Verification & Suggestion>(["protocol", verb, ...partnersOf(circuit), "--no-zero-delay"]),
      );
      if (!suggested.result.sufficient) throw new Error(`No constraints were found for ${circuit}.`);
      return [
        [
          "verify vme-tm.v --no-zero-delay",
          `${formatCount(verified.result.states ?? 0)} states`,
          seconds(verified.seconds),
        ],
        [
          "suggest vme-tm.v --no-zero-delay",
          `${suggested.result.count} constraints`,
          seconds(suggested.seconds),
        ],
      ];
    });
  const rows = [
    slowest(
      "stg",
      graphs.map((graph) => ["stg", graph, "--json"]),
    ),
    slowest(
      "verify",
      circuits.map((circuit) => ["verify", ...partnersOf(circuit), "--complete"]),
    ),
    ...undelayed,
  ];
  return table("Published models", ["Command", "Result", "Time"], rows);
}

export const protocol: Benchmark = ({ folder, peers }) => [
  scale(folder),
  ...(peers.models ? [published(peers.models)] : []),
];
