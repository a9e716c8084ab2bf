/** The result of `cam coverage`: as JSON, as a table of outcomes and as CSV. */
import { percentCovered } from "../../analysis/format.ts";
import type { OutcomeKind, OutcomeTable } from "../../analysis/outcomes.ts";
import type { View } from "../../analysis/views.ts";
import { range } from "../../engines/combinatorics.ts";
import { remembered } from "../../engines/memo.ts";
import { csvTable } from "../../text/csv.ts";
import type { Inconsistency } from "../engine/run.ts";
import type { FaultType } from "../faults/model.ts";
import { addCounts, type Grades, joined, noCounts } from "../grading/grades.ts";
import { DETECTED, isPotential, OUTCOME_COUNT, type Reason, reasonOf, REASONS } from "../grading/outcome.ts";
import type { Cam, Init } from "../model.ts";
import type { Grading } from "./grading.ts";
import type { OutputWorth } from "./output-worth.ts";

export const MOST_ESCAPES = 100_000;
export const MOST_OUTCOMES = 2_000_000;

export interface Tally {
  total: number;
  detected: number;
  /** Escapes that some runs show. */
  potential: number;
  coverage: number;
}

interface Common {
  init: Init;
  required?: number;
  /** Set if only some of the types were graded. */
  limitReached?: true;
  /** Pictures, made only for a run that is stored, shown or reported: `views` for a window, and `stills` for a report. */
  kept?: { views: View[]; stills?: View[]; worths?: OutputWorth[] };
}

export interface SuiteCoverage extends Tally, Common {
  test: string;
  memory: Cam;
  cycles: number;
  consistent: boolean;
  inconsistency?: Inconsistency;
  byLibrary: Record<string, Tally>;
  byType: Record<string, Tally>;
  escapes: string[];
  truncated: boolean;
  /** For each of `escapes`, why the run that is replayed passes. */
  reasons: Record<string, Reason>;
  /** Of all escapes. */
  byReason: Record<Reason, number>;
  redundant?: number[];
}

export interface MatrixCoverage extends Common {
  words: number;
  bits: number;
  matrix: Record<string, Record<string, Tally>>;
  /** Each test over all the libraries. */
  byTest: Record<string, Tally & { cycles: number; consistent: boolean }>;
  skipped: string[];
}

export type CoverageResult = SuiteCoverage | MatrixCoverage;

export interface GradedSuite {
  grading: Grading;
  byType: Map<FaultType, Grades>;
  inconsistency?: Inconsistency;
}

function countsAmong(types: FaultType[], byType: GradedSuite["byType"]): number[] {
  return types.reduce((sum, type) => addCounts(sum, byType.get(type)?.counts ?? noCounts()), noCounts());
}

function sumWhere(counts: number[], passes: (outcome: number) => boolean): number {
  return range(OUTCOME_COUNT).reduce((sum, outcome) => sum + (passes(outcome) ? counts[outcome] : 0), 0);
}

export function tallyOf(types: FaultType[], byType: GradedSuite["byType"]): Tally {
  const counts = countsAmong(types, byType);
  const [total, detected] = [sumWhere(counts, () => true), counts[DETECTED]];
  return {
    total,
    detected,
    potential: sumWhere(counts, isPotential),
    coverage: percentCovered(detected, total),
  };
}

/** A library that a limit cut short is left out. */
export function libraryTallies({ grading, byType }: GradedSuite): Record<string, Tally> {
  const whole = grading.libraries.filter(({ types }) => types.every((type) => byType.has(type)));
  return Object.fromEntries(whole.map(({ name, types }) => [name, tallyOf(types, byType)]));
}

export function suiteCoverage(graded: GradedSuite): SuiteCoverage {
  const { grading, byType, inconsistency } = graded;
  const { trace, init } = grading.question;
  const [tally, counts] = [tallyOf(grading.types, byType), countsAmong(grading.types, byType)];
  const reasons = new Map<string, Reason>();
  joined([...byType.values()]).forEach(
    (outcome) => outcome !== DETECTED,
    (id, outcome) => reasons.set(id, reasonOf(outcome)).size < MOST_ESCAPES,
  );
  const withReason = (reason: Reason): number =>
    sumWhere(counts, (outcome) => outcome !== DETECTED && reasonOf(outcome) === reason);
  return {
    test: grading.name,
    memory: trace.cam,
    init,
    cycles: trace.cycles,
    consistent: !inconsistency,
    inconsistency,
    ...tally,
    byLibrary: libraryTallies(graded),
    byType: Object.fromEntries([...byType.keys()].map((type) => [type.name, tallyOf([type], byType)])),
    byReason: Object.fromEntries(REASONS.map((reason) => [reason, withReason(reason)])) as Record<
      Reason,
      number
    >,
    escapes: [...reasons.keys()],
    truncated: reasons.size < tally.total - tally.detected,
    reasons: Object.fromEntries(reasons),
  };
}

const KINDS: OutcomeKind[] = [
  ...range(OUTCOME_COUNT).map((outcome) =>
    outcome === DETECTED
      ? { status: "detected", detail: "", bad: false }
      : { status: isPotential(outcome) ? "potential" : "undetected", detail: reasonOf(outcome), bad: true },
  ),
  { status: "absent", detail: "not in this test's memory, or not graded", bad: false, excused: true },
];

export function hasOutcomes(all: GradedSuite[]): boolean {
  return (
    all.reduce((sum, { grading, byType }) => sum + tallyOf(grading.types, byType).total, 0) <= MOST_OUTCOMES
  );
}

export function outcomeTable(all: GradedSuite[]): OutcomeTable {
  const [places, groups, types] = [new Map<string, number>(), new Array<string>(), new Array<string>()];
  const columns = all.map(({ grading, byType }) => {
    const outcomes: number[] = [];
    for (const [type, grades] of byType) {
      const library = grading.libraries.find((own) => own.types.includes(type))?.name ?? "";
      const add = (): number => Math.min(groups.push(library), types.push(type.name)) - 1;
      grades.forEach(
        () => true,
        (id, outcome) => void (outcomes[remembered(places, id, add)] = outcome),
      );
    }
    return outcomes;
  });
  return {
    items: [...places.keys()],
    groups,
    types,
    kinds: KINDS,
    subjects: all.map(({ grading }, place) => ({
      name: grading.name,
      cost: grading.question.trace.cycles,
      kinds: Int32Array.from(groups, (_, item) => columns[place][item] ?? OUTCOME_COUNT),
    })),
  };
}

/** A row for each library and, of one test, for each type and for the whole. */
export function coverageCsv(result: CoverageResult): string {
  const rowsOf = (test: string, scope: string, tallies: Record<string, Tally>): object[] =>
    Object.entries(tallies).map(([name, { total, detected, potential, coverage }]) => ({
      test,
      scope,
      name,
      total,
      detected,
      potential,
      coverage,
    }));
  const rows =
    "matrix" in result
      ? Object.entries(result.matrix).flatMap(([test, tallies]) => rowsOf(test, "library", tallies))
      : [
          ...rowsOf(result.test, "all", { all: result }),
          ...rowsOf(result.test, "library", result.byLibrary),
          ...rowsOf(result.test, "type", result.byType),
        ];
  return [...csvTable(["test", "scope", "name", "total", "detected", "potential", "coverage"], rows)].join(
    "",
  );
}
