/** Plain assignments are wiring: the nets that they join are one net, with the best of their names. */
import { DisjointSets } from "../../engines/disjoint-sets.ts";
import { UNKNOWN } from "../../netlist/design.ts";
import { type FlatNetlist, UNCONNECTED } from "../../netlist/flatten.ts";
import { errorAt } from "../../text/scanner.ts";

/** For each net, the one that stands for all those joined to it. It maps UNCONNECTED to itself. */
export function joinNets({ top, netNames, netLevels, copies }: FlatNetlist): (net: number) => number {
  const portRanks = new Map<number, number>();
  for (const { direction, nets } of top.ports) {
    for (const net of nets)
      portRanks.set(net, Math.min(portRanks.get(net) ?? 1, direction === "input" ? 0 : 1));
  }
  // A constant; else the fewest levels, an input port, an output port, and the smallest name.
  const rank = (net: number): number =>
    net <= UNKNOWN ? -1 : 3 * netLevels[net] + (portRanks.get(net) ?? 2);
  const isBetter = (one: number, other: number): boolean =>
    rank(one) === rank(other) ? netNames[one] < netNames[other] : rank(one) < rank(other);
  const sets = new DisjointSets(netNames.length, isBetter);
  for (const { from, to, span } of copies) {
    const [source, target] = [sets.find(from), sets.find(to)];
    if (source !== target && source <= UNKNOWN && target <= UNKNOWN)
      throw errorAt(span, `the net ${netNames[to]} has two drivers`);
    sets.join(source, target);
  }
  return (net) => (net === UNCONNECTED ? net : sets.find(net));
}
