import type { LayoutEngine } from "../pictures/schematic/layout.ts";

/** Lays out on this thread. ELK is large, so it is loaded only for a report that has a schematic. */
export const layOutHere: LayoutEngine = async (graph) => {
  const { default: Elk } = await import("elkjs/lib/elk.bundled.js");
  return new Elk().layout(graph);
};
