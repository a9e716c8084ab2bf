/** All that the reliability area adds to Faultline. Each analysis is loaded apart, since a command needs only one. */
import type { Area } from "../analysis/contract.ts";
import { type Loaded, loadWanted } from "../analysis/loading.ts";
import { nodeTableKind, topologyKind } from "./network/documents.ts";

const ANALYSES = {
  "reliability network": async () => (await import("./network/analyses/network.ts")).network,
  "reliability sets": async () => (await import("./network/analyses/sets.ts")).sets,
  "reliability sdp": async () => (await import("./network/analyses/sdp.ts")).sdp,
};

export type ReliabilityAnalyses = Loaded<typeof ANALYSES>;

export async function loadArea(wanted?: string): Promise<{ area: Area }> {
  return {
    area: { analyses: await loadWanted(ANALYSES, wanted), documentKinds: [topologyKind, nodeTableKind] },
  };
}
