/** All that the RAM area adds to Faultline. */
import type { Area } from "../analysis/contract.ts";
import { memoryKind } from "../memory/design.ts";
import { arcs } from "./analyses/arcs.ts";
import { bist } from "./analyses/bist.ts";
import { coverage } from "./analyses/coverage.ts";
import { diagnose } from "./analyses/diagnose.ts";
import { generate } from "./analyses/generate.ts";
import { info } from "./analyses/info.ts";
import { list } from "./analyses/list.ts";
import { operations } from "./analyses/operations.ts";
import { roles } from "./analyses/roles.ts";
import { run } from "./analyses/run.ts";
import { logKind } from "./diagnosis/log.ts";
import { faultsKind, testKind } from "./documents.ts";
import { review } from "./review.ts";

export interface RamAnalyses {
  "ram coverage": typeof coverage;
  "ram generate": typeof generate;
  "ram diagnose": typeof diagnose;
  "ram bist": typeof bist;
  "ram roles": typeof roles;
  "ram arcs": typeof arcs;
  "ram operations": typeof operations;
  "ram run": typeof run;

  "ram info": typeof info;
  "ram list": typeof list;
}

export const area: Area = {
  analyses: [coverage, generate, diagnose, bist, roles, arcs, operations, run, info, list],
  review,
  documentKinds: [memoryKind, testKind, faultsKind, logKind],
};
