/** All that the RAM area adds to Faultline. */
import type { Area } from "../analysis/contract.ts";
import { memoryKind } from "../memory/design.ts";
import { coverage } from "./analyses/coverage.ts";
import { info } from "./analyses/info.ts";
import { list } from "./analyses/list.ts";
import { run } from "./analyses/run.ts";
import { faultsKind, testKind } from "./documents.ts";
import { review } from "./review.ts";

export interface RamAnalyses {
  "ram coverage": typeof coverage;
  "ram run": typeof run;
  "ram info": typeof info;
  "ram list": typeof list;
}

export const area: Area = {
  analyses: [coverage, run, info, list],
  review,
  documentKinds: [memoryKind, testKind, faultsKind],
};
