/** Plain assignments are wiring: the nets that they join are one net, with the best of their names. */
import { DisjointSets } from "../../engines/disjoint-sets.ts";
import { UNKNOWN } from "../../netlist/design.ts";
import { type FlatNetlist, UNCONNECTED } from "../../netlist/flatten.ts";
import { errorAt, type Span } from "../../text/scanner.ts";

/** Once nets are joined, an assignment against the flow of a signal can no longer be told from one with it. */
function checkDirections({ top, netNames, cells, copies }: FlatNetlist): void {
  const sources = new Map<number, { from: number; span: Span }>();
  const twoDrivers = (net: number, other: string): Error => {
    const { from, span } = sources.get(net) as { from: number; span: Span };
    return errorAt(span, `the net ${netNames[net]} has two drivers: ${other} and ${netNames[from]}`);
  };
  for (const { from, to, span } of copies) {
    if (from === to) continue;
    const earlier = sources.get(to)?.from ?? from;
    sources.set(to, { from, span });
    if (earlier !== from || to <= UNKNOWN)
      throw twoDrivers(to, to <= UNKNOWN ? "a constant" : netNames[earlier]);
  }
  if (sources.size === 0) return;
  for (const { direction, nets } of top.ports)
    for (const net of direction === "input" ? nets : [])
      if (sources.has(net)) throw twoDrivers(net, "its input port");
  for (const { name, outputs } of cells)
    for (const net of outputs) if (sources.has(net)) throw twoDrivers(net, name);
}

/** For each net, the one that stands for all those joined to it. It maps UNCONNECTED to itself. */
export function joinNets(flat: FlatNetlist): (net: number) => number {
  const { top, netNames, netLevels, copies } = flat;
  checkDirections(flat);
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
  for (const { from, to } of copies) sets.join(from, to);
  return (net) => (net === UNCONNECTED ? net : sets.find(net));
}
