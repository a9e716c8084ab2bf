/** What "Review this design" checks of a memory, a March test or a fault library. */
import type { DocumentKind, PlanEntry, ReviewScope } from "../analysis/contract.ts";
import { memoryKind } from "../memory/design.ts";
import { faultsKind, testKind } from "./documents.ts";

/** The usual production test, and the one that detects every static fault. */
const STANDARD_TESTS = ["march-c-", "march-ss"];

export function review(scope: ReviewScope): PlanEntry[] {
  if (![memoryKind, testKind, faultsKind].includes(scope.kind)) return [];
  scope.kind.check(scope.read(scope.name), scope.warn);
  const own = (kind: DocumentKind): string[] => (scope.kind === kind ? [scope.name] : scope.namesOf(kind));
  const test = own(testKind).length > 0 ? own(testKind) : STANDARD_TESTS;
  const faults = [...(scope.kind === faultsKind ? [] : ["classic", "static"]), ...own(faultsKind)];
  return [
    {
      name: "Fault coverage",
      analysis: "ram coverage",
      matrix: { test, faults },
      options: scope.kind === memoryKind ? { memory: scope.name } : {},
    },
  ];
}
