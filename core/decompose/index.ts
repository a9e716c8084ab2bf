/** All that the decomposition area adds to Faultline. Each analysis is loaded apart, since a command needs only one. */
import type { Area } from "../analysis/contract.ts";
import { type Loaded, loadWanted } from "../analysis/loading.ts";
import { netlistKind } from "../netlist/documents.ts";
import { functionKind } from "./documents.ts";

const ANALYSES = {
  "decompose single": async () => (await import("./analyses/single.ts")).single,
  "decompose double": async () => (await import("./analyses/double.ts")).double,
  "decompose blankets": async () => (await import("./analyses/blankets.ts")).blankets,
  "decompose search": async () => (await import("./analyses/search.ts")).search,
  "decompose map": async () => (await import("./analyses/map.ts")).map,
  "decompose verify": async () => (await import("./analyses/verify.ts")).verify,
};

export type DecomposeAnalyses = Loaded<typeof ANALYSES>;

export async function loadArea(wanted?: string): Promise<{ area: Area }> {
  return {
    area: { analyses: await loadWanted(ANALYSES, wanted), documentKinds: [functionKind, netlistKind] },
  };
}
