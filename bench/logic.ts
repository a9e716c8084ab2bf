/** Gate-level fault simulation and test generation, alone and beside HOPE and Atalanta. */
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { formatCount } from "../core/analysis/format.ts";
import { range } from "../core/engines/combinatorics.ts";
import type { Generation, Simulation } from "../core/logic/analyses/coverage.ts";
import { findCircuits, PUBLISHED } from "./circuits.ts";
import {
  type Bench,
  type Benchmark,
  commandSeconds,
  median,
  repeat,
  runCommand,
  seconds,
  table,
  timed,
} from "./measure.ts";

type Probed = Record<"loading" | "simulating" | "detected", number>;

const SIMULATED = ["c6288", "c7552", "s15850", "s35932", "s38417", "s38584", "b14", "b15", "b17"];
const RANDOM = ["--random", "10000"];

const SCALED_COMMANDS = [
  "info",
  "sim --random 10000 --threads 1",
  "sim --random 200000 --threads 1",
  "sim --random 200000 --threads 2",
  "atpg --effort fast",
];

function times(ratio: number): string {
  return `${ratio.toFixed(ratio < 20 ? 1 : 0)}×`;
}

/** The peers take no flip-flops, and only short paths. */
function cutForPeer({ folder }: Bench, path: string): string {
  runCommand(["logic", "export", path, "--out", join(folder, "cut.bench"), "--json"]);
  return "cut.bench";
}

/** Returns what runs HOPE once on the same patterns. */
function hopeOn(bench: Bench, path: string, hope: string): () => { seconds: number; stdout: string } {
  const file = join(bench.folder, "random.pat");
  runCommand(["logic", "export", path, ...RANDOM, "--out", file, "--json"]);
  writeFileSync(file, readFileSync(file, "utf8").replace(/^[#io].*\n| [01]+$(?<!: [01]+)/gm, ""));
  const args = ["-t", "random.pat", cutForPeer(bench, path)];
  return () => timed(resolve(hope), args, bench.folder, Infinity);
}

function probe(path: string, engine: string): Probed {
  const { stdout } = timed(process.execPath, [resolve("dist/bench/simulation.cjs"), path, engine]);
  return JSON.parse(stdout) as Probed;
}

export const simulation: Benchmark = (bench) => {
  const { hope } = bench.peers;
  const rows = findCircuits(bench, SIMULATED).map(([name, path]) => {
    const runHope = hope ? hopeOn(bench, path, hope) : undefined;
    // In turns, so that a change in the machine's speed touches all three alike.
    const rounds = repeat(() => ({
      simd: probe(path, "simd"),
      plain: probe(path, "plain"),
      peer: runHope?.(),
    }));
    const middle = (figure: (round: (typeof rounds)[number]) => number): number => median(rounds.map(figure));
    const [{ simd, plain, peer }] = rounds;
    if (simd.detected !== plain.detected) throw new Error(`The two simulators disagree on ${name}.`);
    const [tuned, untuned, theirs] = [
      middle((round) => round.simd.simulating),
      middle((round) => round.plain.simulating),
      middle((round) => round.peer?.seconds ?? 0),
    ];
    return [
      name,
      formatCount(simd.detected),
      ...[middle((round) => round.simd.loading), tuned, untuned].map(seconds),
      times(untuned / tuned),
      seconds(commandSeconds(["logic", "sim", path, ...RANDOM, "--threads", "1"])),
      ...(peer
        ? [
            seconds(theirs),
            times(theirs / tuned),
            formatCount(/detected faults\s*: (\d+)/.exec(peer.stdout)?.[1] ?? ""),
          ]
        : []),
    ];
  });
  const columns = ["Circuit", "Detected", "Loading", "SIMD", "Plain", "Ratio", "Whole command"];
  return [
    table(
      "10,000 random patterns on one thread",
      [...columns, ...(hope ? ["HOPE", "Ratio", "Detected"] : [])],
      rows,
    ),
  ];
};

/** Every name gets the number of its copy. */
function copiesOf(bench: string, count: number): string {
  const gates = bench.replace(/#.*/g, "");
  return range(count)
    .map((copy) => gates.replace(/[^\s(),=]+(?=\s*[),=])/g, `$&_${copy}`))
    .join("\n");
}

export const scale: Benchmark = (bench) =>
  findCircuits(bench, ["b17"]).map(([name, path]) => {
    const rows = [1, 10].flatMap((count) => {
      const file = join(bench.folder, `${count}.bench`);
      writeFileSync(file, copiesOf(readFileSync(path, "utf8"), count));
      return SCALED_COMMANDS.map((command) => {
        const args = ["logic", ...command.split(" "), file, "--json"];
        const { result, megabytes, seconds: once } = runCommand<Partial<Simulation>>(args);
        return [
          `${count} × ${name}: ${command}`,
          formatCount(result.total ?? ""),
          seconds(once > 5 ? once : commandSeconds(args)),
          `${megabytes} MB`,
        ];
      });
    });
    return table(
      "Whole commands; those over 5 s ran once",
      ["Netlist and command", "Faults", "Time", "Peak memory"],
      rows,
    );
  });

export const mapped: Benchmark = (bench) =>
  findCircuits(bench, ["sg13g2"], ".lib").map(([, library]) =>
    table(
      "Verilog mapped to a Liberty library",
      ["Netlist", "logic info"],
      findCircuits(bench, ["cpu32_sg13g2"], ".v").map(([name, path]) => [
        name,
        seconds(commandSeconds(["logic", "info", path, "--lib", library])),
      ]),
    ),
  );

function besideAtalanta(bench: Bench, path: string, atalanta: string): string {
  const { seconds: time, stdout } = timed(
    resolve(atalanta),
    ["-R", "-s", "1", "-t", "found.test", cutForPeer(bench, path)],
    bench.folder,
  );
  const [patterns, aborted] = ["after compaction", "aborted faults"].map(
    (label) => new RegExp(`${label}\\s*: (\\d+)`).exec(stdout)?.[1],
  );
  return `${patterns} / ${aborted} / ${seconds(time)}`;
}

function generationAt(efforts: string[]): Benchmark {
  return (bench) => {
    const { atalanta } = bench.peers;
    const rows = findCircuits(bench, Object.keys(PUBLISHED)).map(([name, path]) => {
      const [untestable, peers, record] = PUBLISHED[name];
      const runs = efforts.map((effort) => {
        const { result, seconds: time } = runCommand<Generation>([
          "logic",
          "atpg",
          path,
          "--effort",
          effort,
          "--json",
        ]);
        if (result.untestable !== untestable || result.aborted > 0)
          throw new Error(
            `${name} has ${result.untestable} untestable and ${result.aborted} aborted faults.`,
          );
        return `${result.patterns} (${result.lowerBound}) / ${seconds(time)}`;
      });
      return [
        name,
        formatCount(untestable),
        ...runs,
        String(peers),
        String(record ?? ""),
        ...(atalanta ? [besideAtalanta(bench, path, atalanta)] : []),
      ];
    });
    const columns = [
      "Circuit",
      "Untestable",
      ...efforts,
      "Better peer",
      "MinTest",
      ...(atalanta ? ["Atalanta: patterns / aborted / time"] : []),
    ];
    return [table("Test generation: patterns (lower bound) / whole command, one run", columns, rows)];
  };
}

export const generation = generationAt(["fast", "normal"]);
export const compaction = generationAt(["high"]);
