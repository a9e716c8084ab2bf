/** Stuck-at and transition faults: two on each site. Fault 2 × site + v holds the site at v. */
import { DisjointSets } from "../../engines/disjoint-sets.ts";
import { indices } from "../../engines/int-list.ts";
import type { CellType } from "../../netlist/cells.ts";
import { UNCONNECTED } from "../../netlist/flatten.ts";
import { type Cell, type Circuit, connectedOutputs } from "../circuit/model.ts";
import { type FaultModel, memoised, perType } from "./model.ts";
import { equivalentPinFaults, type PinFault } from "./pin-equivalence.ts";
import type { Sites } from "./sites.ts";

export type LineModel = "stuck-at" | "transition";

/** A site that is slow to rise is held at 0. */
const SUFFIXES: Record<LineModel, string[]> = { "stuck-at": [":sa0", ":sa1"], transition: [":str", ":stf"] };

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

/** Nothing is merged by dominance, or at a flip-flop. */
function collapse(circuit: Circuit, sites: Sites, model: LineModel, checkpoint: () => void): Int32Array {
  const sets = new DisjointSets(2 * sites.count, (one, other) => one < other);
  const connectedOf = ({ outputs }: Cell): boolean[] => outputs.map((net) => net !== UNCONNECTED);
  const mergeFinder = perType(() =>
    memoised(
      (gate: Cell) => (gate.outputs.length === 1 ? "" : connectedOf(gate).join()),
      (gate) => mergesOf(gate.type, connectedOf(gate), model, checkpoint),
    ),
  );
  for (const gate of circuit.gates) {
    const { inputs } = gate;
    const outputs = connectedOutputs(gate);
    const firstPin = sites.firstPinOf(gate);
    for (const members of mergeFinder(gate)(gate)) {
      let first = -1;
      for (const member of members) {
        const pin = member >> 1;
        const site =
          pin < inputs.length ? sites.pins[firstPin + pin] : sites.stems[outputs[pin - inputs.length]];
        const fault = 2 * site + (member & 1);
        if (first < 0) first = fault;
        else sets.join(first, fault);
      }
    }
  }
  for (let site = 0; site < sites.count; site++) {
    const net = sites.nets[site];
    const stem = sites.stems[net];
    if (stem < 0 || stem === site || circuit.nets[net].sinks.length > 1) continue;
    sets.join(2 * site, 2 * stem);
    sets.join(2 * site + 1, 2 * stem + 1);
  }
  return indices(2 * sites.count).map((fault) => sets.find(fault));
}

export function lineFaults(circuit: Circuit, sites: Sites, model: LineModel): FaultModel {
  const [low, high] = SUFFIXES[model];
  const names: string[] = [];
  for (let site = 0; site < sites.count; site++) {
    const name = sites.nameOf(site);
    names.push(name + low, name + high);
  }
  return {
    sites,
    vectors: model === "transition" ? 2 : 1,
    names,
    placeOf: (fault) => ({ net: sites.nets[fault >> 1], sink: sites.sinks[fault >> 1] }),
    collapse: (checkpoint) => collapse(circuit, sites, model, checkpoint),
    ruleWriter:
      ({ before, frame }, rules) =>
      (fault) => {
        const site = fault >> 1;
        const value = fault & 1;
        rules.beginForcing(frame.sites[site] ^ value);
        if (model === "transition") rules.require(before.nets[sites.nets[site]] ^ value ^ 1);
      },
  };
}
