/** Grids, beside reliability_tdzdd if `--tdzdd` names it; and, with `--topologies`, a folder of published networks. */
import { readdirSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { TableView } from "../core/analysis/views.ts";
import { range } from "../core/engines/combinatorics.ts";
import { Random } from "../core/engines/random.ts";
import type { NetworkReliability } from "../core/reliability/network/analyses/network.ts";
import { type Bench, type Benchmark, runCommand, seconds, table, timed, typicalRun } from "./measure.ts";

const LINK_CHANCE = "0.9";
/** The peer runs out of memory beyond this. */
const [PEER_SIDE, SIDES] = [9, [9, 10, 12]];

/** Row by row, which is a good order. */
function linksOfGrid(side: number): string[] {
  return range(side * side).flatMap((node) => [
    ...((node + 1) % side > 0 ? [`${node + 1} ${node + 2}`] : []),
    ...(node + side < side * side ? [`${node + 1} ${node + 1 + side}`] : []),
  ]);
}

function grids({ folder, peers: { tdzdd } }: Bench): TableView {
  const written = (name: string, lines: string[]): string => {
    writeFileSync(join(folder, name), `${lines.join("\n")}\n`);
    return join(folder, name);
  };
  const rows = SIDES.map((side) => {
    const [links, last] = [linksOfGrid(side), String(side * side)];
    const shuffled = written(
      "grid.edges",
      new Random(1).shuffle(range(links.length)).map((link) => links[link]),
    );
    const args = [
      "reliability",
      "network",
      shuffled,
      "--source",
      "1",
      "--target",
      last,
      "--link-p",
      LINK_CHANCE,
      "--json",
    ];
    const { result, ...usage } = (side === PEER_SIDE ? typicalRun : runCommand)<NetworkReliability>(args);
    if (!result.exact) throw new Error(`The grid of ${side} was not solved exactly.`);
    const own = [`${side} × ${side}`, seconds(usage.seconds), `${usage.megabytes} MB`];
    if (tdzdd === undefined || side !== PEER_SIDE) return [...own, "", ""];
    const peer = timed(tdzdd, [
      written(
        "grid.dat",
        links.map((link) => `${link} ${LINK_CHANCE}`),
      ),
      written("ends.dat", [`1 ${last}`]),
    ]);
    return [...own, seconds(peer.seconds), `${(peer.seconds / usage.seconds).toFixed(1)}×`];
  });
  return table("Shuffled grids", ["Grid", "Time", "Memory", "reliability_tdzdd", "Ratio"], rows);
}

function published(folder: string): TableView {
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) =>
    /\.(gml|graphml)$/.test(name),
  );
  const flags = ["--source", "auto", "--target", "auto", "--link-p", "0.99", "--node-p", "0.999", "--json"];
  const runs = files
    .map((name) => ({
      name,
      ...runCommand<NetworkReliability>(["reliability", "network", join(folder, name), ...flags]),
    }))
    .sort((one, other) => other.seconds - one.seconds);
  const rows = runs
    .slice(0, 3)
    .map(({ name, result, ...usage }) => [
      basename(name),
      String(result.links),
      seconds(usage.seconds),
      `${usage.megabytes} MB`,
    ]);
  return table(`The slowest of ${files.length} networks`, ["Network", "Links", "Time", "Memory"], rows);
}

export const networks: Benchmark = (bench) => [
  grids(bench),
  ...(bench.peers.topologies ? [published(bench.peers.topologies)] : []),
];
