/** Stuck-at and transition faults: two on each site. Fault 2 × site + v holds the site at v. */
import { groupBy } from "../../engines/combinatorics.ts";
import { DisjointSets } from "../../engines/disjoint-sets.ts";
import type { CellType } from "../../netlist/cells.ts";
import { UNCONNECTED } from "../../netlist/flatten.ts";
import type { Circuit } from "../circuit/model.ts";
import { equivalentPinFaults, type PinFault } from "./pin-equivalence.ts";
import type { Sites } from "./sites.ts";

export type LineModel = "stuck-at" | "transition";

/** A site that is slow to rise is held at 0. */
const SUFFIXES: Record<LineModel, string[]> = { "stuck-at": [":sa0", ":sa1"], transition: [":str", ":stf"] };

export function lineFaultNames({ list }: Sites, model: LineModel): string[] {
  return list.flatMap(({ name }) => SUFFIXES[model].map((suffix) => name + suffix));
}

/** A transition is the same before and after only a buffer or an inverter. */
function mergesOf(
  type: CellType,
  connected: boolean[],
  model: LineModel,
  checkpoint: () => void,
): PinFault[][] {
  if (model === "stuck-at") return equivalentPinFaults(type, connected, checkpoint);
  if (type.inputs.length !== 1 || connected.filter(Boolean).length !== 1) return [];
  return equivalentPinFaults(type, connected).filter((members) => members.length === 2);
}

/** The classes of equivalent faults. Nothing is merged by dominance, or at a flip-flop. */
export function collapse(
  circuit: Circuit,
  sites: Sites,
  model: LineModel,
  checkpoint: () => void,
): number[][] {
  const faultCount = 2 * sites.list.length;
  const sets = new DisjointSets(faultCount, (one, other) => one < other);
  const known = new Map<CellType, Map<string, PinFault[][]>>();
  for (const gate of circuit.gates) {
    const connected = gate.outputs.map((net) => net !== UNCONNECTED);
    const ofType = known.get(gate.type) ?? new Map<string, PinFault[][]>();
    const merges = ofType.get(connected.join()) ?? mergesOf(gate.type, connected, model, checkpoint);
    known.set(gate.type, ofType.set(connected.join(), merges));
    const pinSites = [
      ...sites.inputsOf(gate),
      ...gate.outputs.filter((net) => net !== UNCONNECTED).map((net) => sites.stems[net]),
    ];
    const faultOf = (fault: PinFault): number => 2 * pinSites[fault >> 1] + (fault & 1);
    for (const members of merges)
      for (const member of members) sets.join(faultOf(members[0]), faultOf(member));
  }
  sites.list.forEach(({ net, sink }, site) => {
    const { hasStem, sinks } = circuit.nets[net];
    if (sink && hasStem && sinks.length === 1)
      for (const value of [0, 1]) sets.join(2 * site + value, 2 * sites.stems[net] + value);
  });
  return [...groupBy(Array(faultCount).keys(), (fault) => sets.find(fault)).values()];
}
