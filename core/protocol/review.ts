/** What "Review this design" checks of a specification, a control net, or a netlist that has a specification. */
import type { DocumentKind, PlanEntry, ReviewScope } from "../analysis/contract.ts";
import { instantiatedTypes } from "../netlist/design.ts";
import { behaviourKind, cellLibraryKind, netlistKind, readDesign } from "../netlist/documents.ts";
import { stemOf } from "../text/names.ts";
import { commandKind, constraintsKind, controlNetKind } from "./documents.ts";
import { specificationFor } from "./partners.ts";

function usesCells(scope: ReviewScope): boolean {
  const design = readDesign(scope.read(scope.name));
  return [...instantiatedTypes(design)].some(
    (type) => !design.modules.some(({ name, items }) => name === type && items.length > 0),
  );
}

export function review(scope: ReviewScope): PlanEntry[] {
  const files = [scope.name];
  if (scope.kind === behaviourKind)
    return [{ name: "Soundness of the specification", analysis: "protocol stg", files }];
  if (scope.kind === controlNetKind)
    return [{ name: "Termination and outcome", analysis: "protocol net", files }];
  if (scope.kind === commandKind)
    return [
      {
        name: "Delay-insensitivity",
        analysis: "protocol traces",
        files,
        options: { di: "true" },
        severity: "warning",
      },
    ];
  const candidates = [behaviourKind, commandKind].flatMap((kind) => scope.namesOf(kind));
  const spec = scope.kind === netlistKind ? specificationFor(scope.name, candidates) : undefined;
  if (spec === undefined) return [];
  const listed = (
    role: string,
    kind: DocumentKind,
    isMeant: (name: string) => boolean,
  ): PlanEntry["options"] => {
    const names = scope.namesOf(kind).filter(isMeant);
    return names.length > 0 ? { [role]: names } : {};
  };
  const options = {
    spec,
    ...listed("constraints", constraintsKind, (name) => stemOf(name) === stemOf(scope.name)),
    ...listed("lib", cellLibraryKind, () => usesCells(scope)),
  };
  return [{ name: `Conformance to ${spec}`, analysis: "protocol verify", files, options }];
}
