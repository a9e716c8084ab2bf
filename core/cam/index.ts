/** All that the CAM area adds to Faultline. Each analysis is loaded apart, since a command needs only one. */
import type { Area } from "../analysis/contract.ts";
import { type Loaded, loadWanted } from "../analysis/loading.ts";
import { designKind } from "./design.ts";
import { testKind } from "./test/documents.ts";
import { tourKind } from "./tours/documents.ts";

const ANALYSES = {
  "cam count": async () => (await import("./analyses/count.ts")).count,
  "cam sizes": async () => (await import("./analyses/sizes.ts")).sizes,
  "cam cell": async () => (await import("./analyses/cell.ts")).cell,
  "cam bist": async () => (await import("./analyses/bist.ts")).bist,
};

export type CamAnalyses = Loaded<typeof ANALYSES>;

export async function loadArea(wanted?: string): Promise<{ area: Area }> {
  return {
    area: { analyses: await loadWanted(ANALYSES, wanted), documentKinds: [designKind, testKind, tourKind] },
  };
}
