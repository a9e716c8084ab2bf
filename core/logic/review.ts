/** What "Review this design" checks of a netlist without feedback. */
import type { PlanEntry, ReviewScope } from "../analysis/contract.ts";
import { toProblem } from "../analysis/errors.ts";
import { netlistKind, withLibrariesIfNeeded } from "../netlist/documents.ts";
import { stemOf } from "../text/names.ts";
import { circuitOf } from "./analyses/loading.ts";
import { circuitOptions } from "./analyses/options.ts";
import { LOOP_MESSAGE } from "./circuit/ordering.ts";
import { patternsKind } from "./formats/patterns.ts";

export function review(scope: ReviewScope): PlanEntry[] {
  if (scope.kind !== netlistKind) return [];
  const netlist = [scope.read(scope.name)];
  let options: PlanEntry["options"];
  try {
    ({ options } = withLibrariesIfNeeded(scope, (lib) =>
      circuitOf({ netlist, lib }, circuitOptions.parse({}), scope.warn),
    ));
  } catch (error) {
    if (toProblem(error).message.includes(LOOP_MESSAGE)) return [];
    throw error;
  }
  const files = [scope.name];
  const patterns = scope.namesOf(patternsKind).filter((name) => stemOf(name) === stemOf(scope.name));
  return [
    { name: "Structure", analysis: "logic info", files, options },
    { name: "Stuck-at testability", analysis: "logic atpg", files, options: { ...options, effort: "fast" } },
    ...(patterns.length > 0
      ? [{ name: "Coverage of its patterns", analysis: "logic sim", files, matrix: { patterns }, options }]
      : []),
  ];
}
