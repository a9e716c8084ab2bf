/** Asks every area which checks fit a document. It reads the document, so it runs on a worker. */
import type { PlanEntry, ReviewScope, Source } from "../../analysis/contract.ts";
import { cancelledError, inputError } from "../../analysis/errors.ts";
import type { Host } from "../../analysis/execute.ts";
import { loadAreas, loadDocumentKind } from "../../catalog.ts";

export async function checksFor(
  name: string,
  documents: { name: string; kind: string }[],
  host: Host,
): Promise<PlanEntry[]> {
  const scope: ReviewScope = {
    name,
    kind: await loadDocumentKind(documents.find((document) => document.name === name)?.kind ?? ""),
    namesOf: ({ id }) => documents.filter(({ kind }) => kind === id).map((document) => document.name),
    read: (wanted) => host.documents.read(wanted) as Source,
    // The checks themselves meet the same warnings, and list them.
    warn: () => undefined,
    checkpoint() {
      if (host.isCancelled()) throw cancelledError();
    },
  };
  const refusals: unknown[] = [];
  const checks = (await loadAreas()).flatMap((area) => {
    try {
      return area.review?.(scope) ?? [];
    } catch (error) {
      refusals.push(error);
      return [];
    }
  });
  if (checks.length > 0) return checks;
  throw refusals.length > 0
    ? refusals[0]
    : inputError(`No check fits ${name}, which is a ${scope.kind.noun}.`, "Review the design that uses it.");
}
