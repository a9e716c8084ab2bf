/** All that the async area adds to Faultline. */
import type { Area } from "../analysis/contract.ts";
import { behaviourKind, cellLibraryKind, netlistKind } from "../netlist/documents.ts";
import { classify } from "./analyses/classify.ts";
import { di } from "./analyses/di.ts";
import { explore } from "./analyses/explore.ts";
import { exportAnalysis } from "./analyses/export.ts";
import { faults } from "./analyses/faults.ts";
import { race } from "./analyses/race.ts";
import { realise } from "./analyses/realise.ts";
import { ternary } from "./analyses/ternary.ts";
import { networkKind } from "./documents.ts";
import { review } from "./review.ts";

export interface AsyncAnalyses {
  "async race": typeof race;
  "async ternary": typeof ternary;
  "async explore": typeof explore;
  "async di": typeof di;
  "async realise": typeof realise;
  "async classify": typeof classify;
  "async faults": typeof faults;
  "async export": typeof exportAnalysis;
}

export const area: Area = {
  analyses: [race, ternary, explore, di, realise, classify, faults, exportAnalysis],
  review,
  documentKinds: [netlistKind, cellLibraryKind, networkKind, behaviourKind],
};
