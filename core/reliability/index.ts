/** All that the reliability area adds to Faultline. Each analysis is loaded apart, since a command needs only one. */
import type { Area } from "../analysis/contract.ts";
import { type Loaded, loadWanted } from "../analysis/loading.ts";
import { partsKind } from "./allocation/documents.ts";
import { nodeTableKind, topologyKind } from "./network/documents.ts";

const ANALYSES = {
  "reliability evaluate": async () => (await import("./allocation/analyses/evaluate.ts")).evaluate,
  "reliability allocate": async () => (await import("./allocation/analyses/allocate.ts")).allocate,
  "reliability tradeoff": async () => (await import("./allocation/analyses/tradeoff.ts")).tradeoff,
  "reliability study": async () => (await import("./allocation/analyses/study.ts")).study,
  "reliability network": async () => (await import("./network/analyses/network.ts")).network,
  "reliability sets": async () => (await import("./network/analyses/sets.ts")).sets,
  "reliability sdp": async () => (await import("./network/analyses/sdp.ts")).sdp,
};

export type ReliabilityAnalyses = Loaded<typeof ANALYSES>;

export async function loadArea(wanted?: string): Promise<{ area: Area }> {
  return {
    area: {
      analyses: await loadWanted(ANALYSES, wanted),
      documentKinds: [partsKind, topologyKind, nodeTableKind],
    },
  };
}
