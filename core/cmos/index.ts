/** All that the CMOS area adds to Faultline. Each analysis is loaded apart, since a command needs only one. */
import type { Area } from "../analysis/contract.ts";
import { type Loaded, loadWanted } from "../analysis/loading.ts";
import { cellLibraryKind } from "../netlist/documents.ts";
import { spiceKind, vectorsKind } from "./documents.ts";
import { review } from "./review.ts";

const ANALYSES = {
  "cmos library": async () => (await import("./analyses/library.ts")).library,
  "cmos faults": async () => (await import("./analyses/faults.ts")).faults,
  "cmos verify": async () => (await import("./analyses/verify.ts")).verify,
  "cmos compare": async () => (await import("./analyses/compare.ts")).compare,
  "cmos extract": async () => (await import("./analyses/extract.ts")).extract,
  "cmos sim": async () => (await import("./analyses/sim.ts")).sim,
  "cmos check": async () => (await import("./analyses/check.ts")).check,
  "cmos excite": async () => (await import("./analyses/excite.ts")).excite,
  "cmos race": async () => (await import("./analyses/race.ts")).race,
  "cmos testable": async () => (await import("./analyses/testable.ts")).testable,
};

export type CmosAnalyses = Loaded<typeof ANALYSES>;

export async function loadArea(wanted?: string): Promise<{ area: Area }> {
  const shared = wanted === undefined ? await import("./analyses/shared-grading.ts") : undefined;
  return {
    area: {
      helpers: shared && { [shared.LIBRARY_HELPER]: shared.helpWithLibrary },
      analyses: await loadWanted(ANALYSES, wanted),
      review,
      documentKinds: [spiceKind, vectorsKind, cellLibraryKind],
    },
  };
}
