/** All that the logic area adds to Faultline. */
import type { Area } from "../analysis/contract.ts";
import { cellLibraryKind, netlistKind } from "../netlist/documents.ts";
import { faults } from "./analyses/faults.ts";
import { info } from "./analyses/info.ts";
import { defectsKind } from "./faults/defects.ts";

export interface LogicAnalyses {
  "logic info": typeof info;
  "logic faults": typeof faults;
}

export const area: Area = {
  analyses: [info, faults],
  documentKinds: [netlistKind, cellLibraryKind, defectsKind],
};
