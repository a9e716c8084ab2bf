/** All that the RAM area adds to Faultline. Each analysis is loaded apart, since a command needs only one. */
import type { Area } from "../analysis/contract.ts";
import { type Loaded, loadWanted } from "../analysis/loading.ts";
import { memoryKind } from "../memory/design.ts";
import { addressesKind, patternsKind } from "./backgrounds/kinds.ts";
import { logKind } from "./diagnosis/log.ts";
import { faultsKind, testKind } from "./documents.ts";
import { review } from "./review.ts";

const ANALYSES = {
  "ram coverage": async () => (await import("./analyses/coverage.ts")).coverage,
  "ram generate": async () => (await import("./analyses/generate.ts")).generate,
  "ram diagnose": async () => (await import("./analyses/diagnose.ts")).diagnose,
  "ram bist": async () => (await import("./analyses/bist.ts")).bist,
  "ram backgrounds": async () => (await import("./analyses/backgrounds.ts")).backgrounds,
  "ram patterns": async () => (await import("./analyses/patterns.ts")).patterns,
  "ram sweep": async () => (await import("./analyses/sweep.ts")).sweep,
  "ram roles": async () => (await import("./analyses/roles.ts")).roles,
  "ram arcs": async () => (await import("./analyses/arcs.ts")).arcs,
  "ram operations": async () => (await import("./analyses/operations.ts")).operations,
  "ram run": async () => (await import("./analyses/run.ts")).run,
  "ram trace": async () => (await import("./analyses/trace.ts")).trace,
  "ram info": async () => (await import("./analyses/info.ts")).info,
  "ram list": async () => (await import("./analyses/list.ts")).list,
};

export type RamAnalyses = Loaded<typeof ANALYSES>;

export async function loadArea(wanted?: string): Promise<{ area: Area }> {
  return {
    area: {
      analyses: await loadWanted(ANALYSES, wanted),
      review,
      documentKinds: [memoryKind, testKind, faultsKind, patternsKind, addressesKind, logKind],
    },
  };
}
