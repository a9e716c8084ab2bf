/** The benchmark circuits, which are public but not part of the project, and what has been published of them. */
import { readdirSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import type { Bench } from "./measure.ts";

/** The untestable stuck-at faults, the fewest patterns of Atalanta and FAN_ATPG, and MinTest's patterns. */
export const PUBLISHED: Record<string, [untestable: number, peers: number, record?: number]> = {
  c432: [4, 45, 27],
  c499: [8, 53, 52],
  c880: [0, 43, 16],
  c1355: [8, 92, 84],
  c1908: [9, 122, 106],
  c2670: [117, 104, 44],
  c3540: [137, 136, 84],
  c5315: [59, 97, 37],
  c6288: [34, 24, 12],
  c7552: [131, 118, 73],
  s5378: [40, 119, 97],
  s9234: [452, 154, 105],
  s13207: [151, 241, 233],
  s15850: [389, 136, 95],
  s35932: [3984, 17, 12],
  s38417: [165, 105, 68],
  s38584: [1506, 133, 110],
  b14: [156, 938],
  b15: [727, 622],
};

/** Those of the named circuits that lie, as NAME.bench or with another extension, anywhere in the folder given with --circuits. */
export function findCircuits(
  { peers }: Bench,
  names: string[],
  extension = ".bench",
): [name: string, path: string][] {
  const folder = peers.circuits;
  if (!folder) console.log("Name a folder of ISCAS and ITC'99 .bench files with --circuits.");
  const paths = folder
    ? readdirSync(folder, { recursive: true, encoding: "utf8" }).map((path) => resolve(join(folder, path)))
    : [];
  return names.flatMap((name) =>
    paths
      .filter((path) => basename(path) === name + extension)
      .slice(0, 1)
      .map((path): [string, string] => [name, path]),
  );
}
