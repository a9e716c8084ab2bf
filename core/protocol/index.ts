/** All that the protocol area adds to Faultline. Each analysis is loaded apart, since a command needs only one. */
import type { Area } from "../analysis/contract.ts";
import { type Loaded, loadWanted } from "../analysis/loading.ts";
import { behaviourKind, cellLibraryKind, netlistKind } from "../netlist/documents.ts";
import { commandKind, constraintsKind, controlNetKind, scriptKind } from "./documents.ts";
import { review } from "./review.ts";

const ANALYSES = {
  "protocol stg": async () => (await import("./analyses/stg.ts")).stg,
  "protocol verify": async () => (await import("./analyses/verify.ts")).verify,
  "protocol suggest": async () => (await import("./analyses/suggest.ts")).suggest,
  "protocol decompose": async () => (await import("./analyses/decompose.ts")).decompose,
  "protocol traces": async () => (await import("./analyses/traces.ts")).traces,
  "protocol script": async () => (await import("./analyses/script.ts")).script,
  "protocol net": async () => (await import("./analyses/net.ts")).net,
};

export type ProtocolAnalyses = Loaded<typeof ANALYSES>;

export async function loadArea(wanted?: string): Promise<{ area: Area }> {
  const documentKinds = [
    netlistKind,
    cellLibraryKind,
    behaviourKind,
    commandKind,
    constraintsKind,
    scriptKind,
    controlNetKind,
  ];
  return { area: { analyses: await loadWanted(ANALYSES, wanted), review, documentKinds } };
}
