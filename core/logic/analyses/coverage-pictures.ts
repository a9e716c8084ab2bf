/** The witnesses of a result that has a status for each fault. */
import type { Completed, OutcomeKey } from "../../analysis/contract.ts";
import type { View } from "../../analysis/views.ts";
import { REASONS } from "../generation/reasons.ts";
import type { Patterns } from "../patterns/patterns.ts";
import type { Coverage } from "./coverage.ts";
import { explainFault } from "./fault-views.ts";
import { Setup, type SetupOptions, type SetupSpecs } from "./setup.ts";
import { statusOf } from "./statuses.ts";

const FAULTS_IN_A_REPORT = 40;

/** Those that may yet be detected come before the untestable ones. */
function illustrateCoverage(setup: Setup, patterns: Patterns, { kept, limitReached }: Coverage): void {
  const open = kept.firsts.flatMap((first, fault) => (first > 0 ? [] : [fault]));
  // The kinds of untestable fault run from the plain to the surprising.
  const rank = (fault: number): number =>
    (REASONS as readonly string[]).indexOf(kept.notes[fault]) + 1 || REASONS.length + 1;
  const listed = open.sort((one, other) => rank(other) - rank(one)).slice(0, FAULTS_IN_A_REPORT);
  kept.open = listed.map((fault) => ({ name: setup.faults.nameOf(fault), status: statusOf(kept, fault) }));
  // Whoever has stopped a job wants no further wait.
  if (listed.length > 0 && !limitReached)
    [kept.witness] = explainFault(setup, patterns, kept, { item: kept.open[0].name });
}

/** The `illustrate` and `explain` of an analysis. */
export function coveragePictures<Done extends Completed<SetupSpecs, SetupOptions, Coverage>>(
  patternsOf: (done: Done, setup: Setup) => Patterns,
): { illustrate: (done: Done) => void; explain: (done: Done, outcome: OutcomeKey) => View[] } {
  const prepare = (done: Done): [Setup, Patterns] => {
    const setup = new Setup(done.inputs, done.options, done.context);
    return [setup, patternsOf(done, setup)];
  };
  return {
    illustrate: (done) => illustrateCoverage(...prepare(done), done.result),
    explain: (done, outcome) => explainFault(...prepare(done), done.result.kept, outcome),
  };
}
