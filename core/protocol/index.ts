/** All that the protocol area adds to Faultline. Each analysis is loaded apart, since a command needs only one. */
import type { Area } from "../analysis/contract.ts";
import { type Loaded, loadWanted } from "../analysis/loading.ts";

const ANALYSES = {};

export type ProtocolAnalyses = Loaded<typeof ANALYSES>;

export async function loadArea(wanted?: string): Promise<{ area: Area }> {
  return { area: { analyses: await loadWanted(ANALYSES, wanted), documentKinds: [] } };
}
