/** What "Review this design" checks of a SPICE netlist. */
import type { PlanEntry, ReviewScope } from "../analysis/contract.ts";
import { cellLibraryKind } from "../netlist/documents.ts";
import { cellOptions, Netlist } from "./analyses/loading.ts";
import { libertyCells } from "./analyses/verification.ts";
import { spiceKind } from "./documents.ts";
import { isLiberty } from "../netlist/liberty-syntax.ts";

/** With more cells, one table is easier to read than a run for each. */
const MOST_CHECKED_APART = 24;

export function review(scope: ReviewScope): PlanEntry[] {
  if (scope.kind !== spiceKind) return [];
  const files = [scope.name];
  const netlist = new Netlist([scope.read(scope.name)], cellOptions.parse({}), {
    include: (name) => scope.read(name),
    warn: scope.warn,
  });
  const cells = netlist.chosen().map(({ name }) => name);
  const lib = scope.namesOf(cellLibraryKind).filter((name) => {
    const source = scope.read(name);
    return isLiberty(source) && [...libertyCells([source]).keys()].some((cell) => netlist.find(cell));
  });
  const promises = { name: "Functions against Liberty", analysis: "cmos verify", files, options: { lib } };
  const soundness: PlanEntry =
    cells.length > MOST_CHECKED_APART
      ? { analysis: "cmos library", severity: "note" }
      : { analysis: "cmos check", matrix: { cell: cells }, severity: "warning" };
  return [
    lib.length > 0 ? promises : { name: "Functions", analysis: "cmos extract", files, severity: "note" },
    { name: "Well-formedness", ...soundness, files, options: { fold: "inverters" } },
    {
      name: "Transistor faults",
      analysis: "cmos faults",
      files,
      options: { all: "true" },
      severity: "warning",
    },
  ];
}
