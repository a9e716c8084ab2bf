/** All that the logic area adds to Faultline. */
import type { Area } from "../analysis/contract.ts";
import { cellLibraryKind, netlistKind } from "../netlist/documents.ts";
import { atpg } from "./analyses/atpg.ts";
import { compact } from "./analyses/compact.ts";
import { diagnose } from "./analyses/diagnose.ts";
import { exportAnalysis } from "./analyses/export.ts";
import { faults } from "./analyses/faults.ts";
import { info } from "./analyses/info.ts";
import { sim } from "./analyses/sim.ts";
import { defectsKind } from "./faults/defects.ts";
import { failLogKind } from "./formats/fail-log.ts";
import { faultNamesKind } from "./formats/fault-files.ts";
import { patternsKind } from "./formats/patterns.ts";
import { GRADING_HELPER, helpGrading } from "./simulation/grading.ts";
import { review } from "./review.ts";

export interface LogicAnalyses {
  "logic info": typeof info;
  "logic faults": typeof faults;
  "logic sim": typeof sim;
  "logic atpg": typeof atpg;
  "logic compact": typeof compact;
  "logic diagnose": typeof diagnose;
  "logic export": typeof exportAnalysis;
}

export const area: Area = {
  analyses: [info, faults, sim, atpg, compact, diagnose, exportAnalysis],
  review,
  documentKinds: [netlistKind, cellLibraryKind, defectsKind, faultNamesKind, patternsKind, failLogKind],
  helpers: { [GRADING_HELPER]: helpGrading },
};
