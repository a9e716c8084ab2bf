/** The built-in fault libraries. */
import {
  binaryComparisonFaults,
  crossFaults,
  delayFaults,
  inputFaults,
  maskFaults,
  stuckCellFaults,
  ternaryComparisonFaults,
  transitionFaults,
  validBitFaults,
} from "./cell-faults.ts";
import {
  bridgeFaults,
  dynamicPatternFaults,
  idempotentCouplingFaults,
  stateCouplingFaults,
  staticPatternFaults,
} from "./coupling-faults.ts";
import type { Design, FaultType } from "./model.ts";
import { decoderFaults, detectorFaults, encoderFaults, hitFaults, prefixFaults } from "./periphery-faults.ts";

export interface BuiltInLibrary {
  name: string;
  summary: string;
  types: (design: Design) => FaultType[];
}

export const BUILT_IN_LIBRARIES: BuiltInLibrary[] = [
  { name: "input", summary: "Stuck bit, compare, word and match lines", types: inputFaults },
  { name: "compare", summary: "Comparison faults of a binary cell", types: binaryComparisonFaults },
  { name: "cross", summary: "Cross matches and mismatches of adjacent cells", types: crossFaults },
  { name: "valid", summary: "Stuck valid bits", types: validBitFaults },
  { name: "mask", summary: "Stuck bits of the mask register", types: maskFaults },
  { name: "saf", summary: "Stuck cells", types: stuckCellFaults },
  { name: "tf", summary: "Transition faults", types: transitionFaults },
  { name: "cfst", summary: "State couplings between any two cells", types: stateCouplingFaults },
  { name: "cfid", summary: "Idempotent couplings between any two cells", types: idempotentCouplingFaults },
  { name: "spsf", summary: "Static pattern-sensitive faults", types: staticPatternFaults },
  { name: "dpsf", summary: "Dynamic pattern-sensitive faults", types: dynamicPatternFaults },
  { name: "bridge", summary: "Bridges between adjacent cells", types: bridgeFaults },
  { name: "decoder", summary: "Stuck address bits", types: decoderFaults },
  { name: "detector", summary: "Stuck gates of the even/odd error detector", types: detectorFaults },
  { name: "pcl", summary: "Stuck nets and pins of the prefix logic", types: prefixFaults },
  { name: "encoder", summary: "Stuck gates of the address encoder", types: encoderFaults },
  { name: "hitgen", summary: "Stuck inputs and output of the hit gate", types: hitFaults },
  { name: "tcam", summary: "Comparison faults of a ternary cell", types: ternaryComparisonFaults },
  { name: "delay", summary: "Slow discharge paths and slow compare lines", types: delayFaults },
];

export function builtInLibrary(name: string): BuiltInLibrary | undefined {
  return BUILT_IN_LIBRARIES.find((library) => library.name === name.toLowerCase());
}
