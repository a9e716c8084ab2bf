/** Transistor cells: a foundry's library, a large flat block and a wide race. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { range } from "../core/engines/combinatorics.ts";
import { Random } from "../core/engines/random.ts";
import { type Benchmark, seconds, table, typicalRun } from "./measure.ts";

const [BLOCK_INPUTS, BLOCK_GATES, BLOCK_VECTORS] = [64, 25_000, 1000];
const [CHAINS, CHAIN_LENGTH] = [3, 99];

function subcircuit(ports: string[], cards: string[]): string {
  return [`.subckt block ${ports.join(" ")} VDD VSS`, ...cards, ".ends", ""].join("\n");
}

/** NAND gates that each read two of the nets shortly before them, so that about half of them switch at each vector. */
function writeBlock(folder: string): string[] {
  const random = new Random(1);
  const cards = range(BLOCK_GATES).flatMap((gate) => {
    const own = BLOCK_INPUTS + gate;
    // In fours they make an exclusive OR, which keeps the activity from dying out with depth.
    const base = own - (gate % 4);
    const reader = new Random(base);
    const [x, y] = range(2).map(() =>
      base < 4 * BLOCK_INPUTS ? reader.below(BLOCK_INPUTS) : base - 1 - 4 * reader.below(BLOCK_INPUTS / 2),
    );
    const [a, b] = [
      [x, y],
      [x, base],
      [y, base],
      [base + 1, base + 2],
    ][gate % 4];
    return [
      `MA${own} n${own} n${a} VDD VDD pmos`,
      `MB${own} n${own} n${b} VDD VDD pmos`,
      `MC${own} n${own} n${a} m${own} VSS nmos`,
      `MD${own} m${own} n${b} VSS VSS nmos`,
    ];
  });
  const [netlist, vectors] = [join(folder, "block.sp"), join(folder, "block.vectors")];
  writeFileSync(
    netlist,
    subcircuit(
      [...range(BLOCK_INPUTS), BLOCK_INPUTS + BLOCK_GATES - 1].map((net) => `n${net}`),
      cards,
    ),
  );
  writeFileSync(
    vectors,
    range(BLOCK_VECTORS)
      .map(
        () =>
          `${range(BLOCK_INPUTS)
            .map(() => random.below(2))
            .join("")}\n`,
      )
      .join(""),
  );
  return ["sim", netlist, "--vectors", vectors];
}

/** Chains of inverters on one input: each wave front is anywhere in its chain, which makes a million states. */
function writeChains(folder: string): string[] {
  const cards = range(CHAINS).flatMap((chain) =>
    range(CHAIN_LENGTH + 1).flatMap((place) => {
      const [from, to] = [place === 0 ? "a" : `c${chain}_${place - 1}`, `c${chain}_${place}`];
      return [`MP${to} ${to} ${from} VDD VDD pmos`, `MN${to} ${to} ${from} VSS VSS nmos`];
    }),
  );
  const netlist = join(folder, "chains.sp");
  writeFileSync(netlist, subcircuit(["a"], cards));
  return ["race", netlist, "--state", "a=0", "--to", "a=1"];
}

export const cmos: Benchmark = ({ folder, peers: { cells, liberty } }) => {
  const cases: [name: string, args: string[] | undefined][] = [
    ["verify, the library", cells && liberty ? ["verify", cells, "--lib", liberty] : undefined],
    ["faults --all, the library", cells ? ["faults", cells, "--all"] : undefined],
    ["sim, 1,000 vectors on 100,000 transistors", writeBlock(folder)],
    ["race, 1,000,000 states", writeChains(folder)],
  ];
  const rows = cases.flatMap(([name, args]) => {
    const usage = args && typicalRun(["cmos", ...args, "--json"]);
    return usage ? [[name, seconds(usage.seconds), `${usage.megabytes} MB`]] : [];
  });
  return [table("Transistor cells", ["Command", "Whole command", "Peak memory"], rows)];
};
