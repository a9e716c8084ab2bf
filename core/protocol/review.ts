/** What "Review this design" checks of a specification, a control net, or a netlist that has a specification. */
import type { DocumentKind, PlanEntry, ReviewScope } from "../analysis/contract.ts";
import { behaviourKind, cellLibraryKind, netlistKind, readDesign } from "../netlist/documents.ts";
import { instantiatedTypes } from "../netlist/design.ts";
import { stemOf } from "../text/names.ts";
import { commandKind, constraintsKind, controlNetKind } from "./documents.ts";

/** A netlist's specification has its name, or the longest beginning of it that ends before a `-` or `_`. */
function specificationOf(scope: ReviewScope): string | undefined {
  const stem = stemOf(scope.name);
  return [behaviourKind, commandKind]
    .flatMap((kind) => scope.namesOf(kind))
    .filter((name) => stem.startsWith(stemOf(name)) && /^$|^[-_]/.test(stem.slice(stemOf(name).length)))
    .sort((one, other) => stemOf(other).length - stemOf(one).length)
    .at(0);
}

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
  const spec = scope.kind === netlistKind ? specificationOf(scope) : undefined;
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
