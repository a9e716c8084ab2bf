/** What "Review this design" checks of a memory, a test or a fault library. */
import type { DocumentKind, PlanEntry, ReviewScope } from "../analysis/contract.ts";
import { memoryKind, readMemoryDesign } from "../memory/design.ts";
import { faultsKind, needsSize, testKind } from "./documents.ts";

/** The usual production test, and the one that detects every static fault. */
const STANDARD_TESTS = ["march-c-", "march-ss"];
const NEIGHBOURHOOD_TESTS = ["march-76n", "mt-npsf-81n"];
/** Small enough for every content of a circular test. */
const SMALL_ARRAY = { rows: "2", cols: "4" };

export function review(scope: ReviewScope): PlanEntry[] {
  if (![memoryKind, testKind, faultsKind].includes(scope.kind)) return [];
  const source = scope.read(scope.name);
  scope.kind.check(source, scope.warn);
  // The other documents join only if they hold for any array.
  const own = (kind: DocumentKind): string[] =>
    scope.kind === kind
      ? [scope.name]
      : scope.namesOf(kind).filter((name) => !needsSize(scope.read(name), kind));
  const test = own(testKind).length > 0 ? own(testKind) : STANDARD_TESTS;
  const faults = [...(scope.kind === faultsKind ? [] : ["classic", "static"]), ...own(faultsKind)];
  const coverage = { name: "Fault coverage", analysis: "ram coverage", matrix: { test, faults } };
  if (scope.kind !== memoryKind)
    return [
      needsSize(source, scope.kind)
        ? { ...coverage, name: "Fault coverage on 2 × 4 cells", options: SMALL_ARRAY }
        : { ...coverage, options: {} },
    ];
  const options = { memory: scope.name };
  const scrambling = {
    ...coverage,
    name: "Neighbourhood faults under the scrambling",
    matrix: { test: NEIGHBOURHOOD_TESTS, faults: ["npsf"] },
    options,
  };
  return [
    { ...coverage, options },
    ...(readMemoryDesign(source, scope.warn).topology.isPlain ? [] : [scrambling]),
  ];
}
