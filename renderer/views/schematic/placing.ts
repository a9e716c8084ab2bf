/** Lays schematics out with ELK, on a thread of its own. */
import Elk, { type ELK } from "elkjs/lib/elk-api.js";
import workerUrl from "elkjs/lib/elk-worker.min.js?url";
import type { SchematicView } from "../../../core/analysis/schematic.ts";
import {
  graphOf,
  layOut,
  type LayoutEngine,
  type Placement,
} from "../../../core/pictures/schematic/layout.ts";

const PLACEMENTS_KEPT = 16;
const placements = new Map<string, Promise<Placement>>();
let elk: ELK | undefined;

export const layOutApart: LayoutEngine = (graph) => (elk ??= new Elk({ workerUrl })).layout(graph);

/** A view that differs from an earlier one only in its values gets the very same placement, at once. */
export function place(view: SchematicView): Promise<Placement> {
  const graph = graphOf(view);
  const key = JSON.stringify(graph);
  const placement = placements.get(key) ?? layOut(graph, layOutApart);
  placements.delete(key);
  placements.set(key, placement);
  for (const old of [...placements.keys()].slice(0, -PLACEMENTS_KEPT)) placements.delete(old);
  return placement;
}
