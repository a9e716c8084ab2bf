/** The inputs of a form: built-in names, documents of the project, and texts that exist only in the form. */
import type { Reference, Request } from "../../core/analysis/contract.ts";
import type { AnalysisInfo } from "../../core/project/workbench/api.ts";
import { workspace } from "../state/workspace.svelte.ts";

export function nameOf(reference: Reference): string {
  return typeof reference === "string" ? reference : reference.name;
}

export function isBuiltIn(kind: string, name: string): boolean {
  return workspace.kind(kind)?.builtIns.some((builtIn) => builtIn.name === name) ?? false;
}

/** A name that none of `others` has. */
export function freshName(wanted: string, others: Reference[]): string {
  let name = wanted;
  for (let count = 2; others.some((other) => nameOf(other) === name); count++) name = `${wanted} ${count}`;
  return name;
}

/** Gives every input a list, and notation that was suggested outright a name. */
export function formInputs(analysis: AnalysisInfo, given: Request["inputs"]): Request["inputs"] {
  const entries = analysis.inputs.map(({ role, kind, label }) => {
    const named = (given[role] ?? []).map((reference) =>
      typeof reference !== "string" || isBuiltIn(kind, reference) || workspace.document(reference)
        ? reference
        : { name: label.toLowerCase(), text: reference },
    );
    return [role, named] as const;
  });
  return Object.fromEntries(entries);
}
