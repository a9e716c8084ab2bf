/** State exploration of Muller rings, beside SPIN and symbolically; and ternary simulation of a large network. */
import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { formatCount } from "../core/analysis/format.ts";
import type { Exploration } from "../core/async/analyses/explore.ts";
import type { TernarySimulation } from "../core/async/analyses/ternary.ts";
import { range } from "../core/engines/combinatorics.ts";
import { Random } from "../core/engines/random.ts";
import {
  type Bench,
  type Benchmark,
  median,
  repeat,
  runCommand,
  seconds,
  table,
  timed,
  type Usage,
} from "./measure.ts";

const PEER_ROUNDS = 3;

/** Stage i is a C-element of the stage before it and the inverse of the one after. Shuffled, its names say nothing. */
function writeRing({ folder }: Bench, stages: number, tokens: number, isShuffled = false): string {
  const random = new Random(1);
  const [labels, order] = [range(stages), range(stages)].map((list) =>
    isShuffled ? random.shuffle(list) : list,
  );
  const name = (stage: number): string => `c${labels[(stage + stages) % stages]}`;
  const lines = order.flatMap((stage) => [
    `gate ${name(stage)} = ${name(stage - 1)} & !${name(stage + 1)} | self & (${name(stage - 1)} | !${name(stage + 1)})`,
    `init ${name(stage)}=${Number(stage < tokens && stage % 2 === 1)}`,
  ]);
  const file = join(folder, "ring.mnet");
  writeFileSync(file, lines.join("\n"));
  return file;
}

function binomial(count: number, chosen: number): bigint {
  return range(chosen).reduce((product, index) => (product * BigInt(count - index)) / BigInt(index + 1), 1n);
}

function exploreRing(file: string, stages: number, tokens: number, flags: string[]): Usage {
  const { result, ...usage } = runCommand<Exploration>(["async", "explore", file, "--json", ...flags]);
  const transitions = 2n * BigInt(stages) * binomial(stages - 2, tokens - 1);
  if (
    result.statesExact !== String(2n * binomial(stages, tokens)) ||
    String(result.transitions) !== String(transitions)
  )
    throw new Error(
      `The ring of ${stages} stages has ${result.statesExact} states and ${result.transitions} transitions.`,
    );
  return usage;
}

function middleOf(samples: Usage[]): Usage {
  const middle = (key: keyof Usage): number => median(samples.map((sample) => sample[key]));
  return { seconds: middle("seconds"), cpuSeconds: middle("cpuSeconds"), megabytes: middle("megabytes") };
}

/** Compiles SPIN's verifier for a ring, and returns what runs it once. Its stack must hold a path through most states. */
function spinOn({ folder }: Bench, spin: string, file: string, states: number): () => Usage {
  runCommand(["async", "export", file, "--out", join(folder, "ring.pml"), "--json"]);
  timed(spin, ["-a", "ring.pml"], folder);
  timed("gcc", ["-O2", "-w", "-DSAFETY", "-DNOREDUCE", "-DMEMLIM=8192", "-o", "pan", "pan.c"], folder);
  const slots = `-w${Math.ceil(Math.log2(states)) + 1}`;
  const depth = Number(
    /depth reached (\d+)/.exec(timed("./pan", [`-m${states}`, slots], folder).stdout)?.[1],
  );
  return () => {
    const { seconds: time, stdout } = timed(
      "sh",
      ["-c", `/usr/bin/time -f "usage: %U %S %M" ./pan -m${depth + 10} ${slots} 2>&1`],
      folder,
    );
    if (!stdout.includes("errors: 0") || Number(/(\d+) states, stored/.exec(stdout)?.[1]) !== states)
      throw new Error(`SPIN disagrees:\n${stdout}`);
    const [user, system, kilobytes] = (/^usage: (.*)/m.exec(stdout) as RegExpExecArray)[1]
      .split(" ")
      .map(Number);
    return { seconds: time, cpuSeconds: user + system, megabytes: Math.round(kilobytes / 1024) };
  };
}

function describe({ cpuSeconds, megabytes }: Usage): string {
  return `${seconds(cpuSeconds)}, ${megabytes} MB`;
}

export const explicit: Benchmark = (bench) => {
  const { spin } = bench.peers;
  const rows = [
    [20, 10],
    [22, 10],
    [24, 12],
  ].map(([stages, tokens]) => {
    const [file, states] = [writeRing(bench, stages, tokens), Number(2n * binomial(stages, tokens))];
    const runSpin = spin ? spinOn(bench, spin, file, states) : undefined;
    const run = (...flags: string[]): Usage =>
      exploreRing(file, stages, tokens, ["--max-states", String(states), ...flags]);
    const rounds = range(PEER_ROUNDS).map(() => ({
      ours: run("--no-classes"),
      classes: run(),
      theirs: runSpin?.(),
    }));
    const ours = middleOf(rounds.map((round) => round.ours));
    const theirs = runSpin && middleOf(rounds.map((round) => round.theirs as Usage));
    const share = (key: keyof Usage): string => `${Math.round((100 * ours[key]) / (theirs as Usage)[key])}%`;
    return [
      `${stages}, ${tokens}`,
      formatCount(states),
      describe(ours),
      describe(middleOf(rounds.map((round) => round.classes))),
      ...(theirs ? [describe(theirs), `${share("cpuSeconds")}, ${share("megabytes")}`] : []),
    ];
  });
  const columns = [
    "Stages, tokens",
    "States",
    "--no-classes",
    "With classes",
    ...(spin ? ["SPIN", "Share of SPIN's"] : []),
  ];
  return [
    table(
      `Explicit search: CPU time and peak memory of the whole command, ${PEER_ROUNDS} runs in turns`,
      columns,
      rows,
    ),
  ];
};

export const symbolic: Benchmark = (bench) => {
  const rows = [24, 40, 100].map((stages) => [
    `${stages}, ${stages / 2}`,
    Number(2n * binomial(stages, stages / 2)).toPrecision(2),
    ...[false, true].map((isShuffled) => {
      const file = writeRing(bench, stages, stages / 2, isShuffled);
      const { seconds: time, megabytes } = middleOf(
        range(PEER_ROUNDS).map(() => exploreRing(file, stages, stages / 2, ["--no-classes"])),
      );
      return `${seconds(time)}, ${megabytes} MB`;
    }),
  ]);
  return [
    table(
      `The engine that is chosen unasked: whole commands, ${PEER_ROUNDS} runs`,
      ["Stages, tokens", "States", "In order", "Shuffled"],
      rows,
    ),
  ];
};

/** An adder whose carry passes every bit, with a latch on every tenth. */
function adderOf(gates: number): string {
  const bits = range(Math.ceil(gates / 5.2)).map((bit) => [
    `INPUT(a${bit})`,
    `OUTPUT(s${bit})`,
    `p${bit} = XOR(a${bit}, high)`,
    `s${bit} = XOR(p${bit}, c${bit})`,
    `g${bit} = NAND(a${bit}, high)`,
    `t${bit} = NAND(p${bit}, c${bit})`,
    `c${bit + 1} = NAND(g${bit}, t${bit})`,
    ...(bit % 10 === 0 ? [`q${bit} = NAND(t${bit}, r${bit})`, `r${bit} = NAND(c0, q${bit})`] : []),
  ]);
  return ["INPUT(c0)", "INPUT(high)", ...bits.flat()].join("\n");
}

export const ternary: Benchmark = ({ folder }) => {
  const rows = [10_000, 100_000].map((gates) => {
    const file = join(folder, "adder.bench");
    writeFileSync(file, adderOf(gates));
    const args = ["async", "ternary", file, "--init", "high=1", "--set", "c0=1", "--json"];
    const runs = repeat(() => runCommand<TernarySimulation>(args));
    const parts = repeat(
      () => JSON.parse(timed(process.execPath, [resolve("dist/bench/ternary.cjs"), file]).stdout) as number[],
    );
    const [{ stateVariables, roundsA, roundsB }, usage] = [runs[0].result, middleOf(runs)];
    return [
      formatCount(stateVariables),
      formatCount(roundsA + roundsB),
      ...[0, 1].map((part) => seconds(median(parts.map((times) => times[part])))),
      seconds(usage.seconds),
      `${usage.megabytes} MB`,
    ];
  });
  return [
    table(
      "Ternary simulation",
      ["Gates", "Rounds", "Loading", "Simulation", "Whole command", "Peak memory"],
      rows,
    ),
  ];
};
