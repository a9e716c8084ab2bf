/** All that the CAM area adds to Faultline. Each analysis is loaded apart, since a command needs only one. */
import type { Area } from "../analysis/contract.ts";
import { type Loaded, loadWanted } from "../analysis/loading.ts";
import { designKind } from "./design.ts";
import { logKind } from "./diagnosis/log.ts";
import { faultsKind } from "./faults/documents.ts";
import { review } from "./review.ts";
import { testKind } from "./test/documents.ts";
import { tourKind } from "./tours/documents.ts";

const ANALYSES = {
  "cam coverage": async () => (await import("./analyses/coverage.ts")).coverage,
  "cam run": async () => (await import("./analyses/run.ts")).run,
  "cam diagnose": async () => (await import("./analyses/diagnose.ts")).diagnose,
  "cam outputs": async () => (await import("./analyses/outputs.ts")).outputs,

  "cam count": async () => (await import("./analyses/count.ts")).count,
  "cam sizes": async () => (await import("./analyses/sizes.ts")).sizes,
  "cam synth": async () => (await import("./analyses/synth.ts")).synth,
  "cam cell": async () => (await import("./analyses/cell.ts")).cell,
  "cam bist": async () => (await import("./analyses/bist.ts")).bist,
  "cam list": async () => (await import("./analyses/list.ts")).list,
};

/** So that a script can give every verb the same flags. */
const COMMON = "words bits cell valid priority observe any init pcl param faults types fault".split(" ");

export type CamAnalyses = Loaded<typeof ANALYSES>;

export async function loadArea(wanted?: string): Promise<{ area: Area }> {
  return {
    area: {
      analyses: (await loadWanted(ANALYSES, wanted)).map((analysis) => ({ ...analysis, tolerates: COMMON })),
      review,
      documentKinds: [designKind, testKind, faultsKind, logKind, tourKind],
    },
  };
}
