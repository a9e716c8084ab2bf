/** What "Review this design" checks of a behaviour, a network, or a netlist with feedback. */
import type { PlanEntry, ReviewScope } from "../analysis/contract.ts";
import { hasFeedback } from "../netlist/atomic/loops.ts";
import { behaviourKind, netlistKind, withLibrariesIfNeeded } from "../netlist/documents.ts";
import { stemOf } from "../text/names.ts";
import { networkKind } from "./documents.ts";
import { readCircuit } from "./network/load.ts";

export function review(scope: ReviewScope): PlanEntry[] {
  const files = [scope.name];
  if (scope.kind === behaviourKind)
    return [{ name: "Realisability with gates", analysis: "async classify", files, severity: "note" }];
  if (scope.kind !== networkKind && scope.kind !== netlistKind) return [];
  const { loaded: circuit, options } = withLibrariesIfNeeded(scope, (libraries) =>
    readCircuit([scope.read(scope.name)], libraries, undefined, scope),
  );
  const gates = circuit.elements.filter((element) => element.kind === "gate");
  const isAllGates = gates.length === circuit.elements.length;
  if (scope.kind === netlistKind && isAllGates && !hasFeedback(gates)) return [];

  if (circuit.inputs.length === 0) {
    return [
      { name: "Semi-modularity", analysis: "async explore", files, options },
      { name: "Delay-insensitivity", analysis: "async di", files, options, severity: "warning" },
      { name: "Stuck-at faults", analysis: "async faults", files, options },
    ];
  }
  const behaviours = scope.namesOf(behaviourKind).filter((name) => stemOf(name) === stemOf(scope.name));
  const races = { analysis: "async race", files, options: { ...options, all: "true" } };
  return [
    { name: "Races under gate delays", ...races },
    ...(isAllGates
      ? [
          {
            name: "Races under wire delays",
            ...races,
            analysis: "async ternary",
            severity: "warning",
          } as const,
        ]
      : []),
    ...behaviours.map((spec) => ({
      name: `Realisation of ${spec}`,
      analysis: "async realise",
      files: [...files, spec],
      options,
    })),
  ];
}
