/** Writes waivers and comments on a result, and shows a run with those that it has. */
import { inputError } from "../../analysis/errors.ts";
import { listSome, plural } from "../../analysis/format.ts";
import type { OutcomeFilter, Outcomes } from "../../analysis/outcome-rows.ts";
import { isDetection } from "../../analysis/outcomes.ts";
import type { Run } from "../../analysis/record.ts";
import { didYouMean } from "../../analysis/suggest.ts";
import type { View } from "../../analysis/views.ts";
import type { Coverage, Note } from "../../campaign/model.ts";
import { designScope, type Scope, verdictScope } from "../../campaign/scopes.ts";
import { notesTable } from "../../campaign/views.ts";
import {
  aboutWarning,
  coverageMetrics,
  NoteIndex,
  publicNote,
  VERDICT,
  WAIVED,
  worstCoverage,
} from "../../campaign/waivers.ts";
import { loadAnalysis } from "../../catalog.ts";
import type { NewNote } from "../store/notes.ts";
import type { Project } from "../store/project.ts";
import { StoredEvidence } from "./evidence.ts";

/** Some faults by name; those that pass a filter and are not detected; or the `about` of another finding. */
export type NoteTarget = { items: string[] } | { filter: OutcomeFilter } | { about: string };

export interface NoteRequest extends Pick<NewNote, "type" | "author" | "text"> {
  /** One run, or several merged. */
  runs: number[];
  target: NoteTarget;
}

export interface NotedRun extends Run {
  notes: Note[];
  /** Set if it has both outcomes and waivers. */
  coverage?: Coverage;
}

const NAMES_LISTED = 3;

function namedFaults(outcomes: Outcomes, names: string[], type: Note["type"]): string[] {
  return names.map((name) => {
    const item = outcomes.indexOf(name);
    if (item < 0)
      throw inputError(`This result has no fault "${name}".`, "Expected a name as its CSV report lists it.");
    const rows = outcomes.packed.subjects.map((_, subject) => outcomes.row(subject, item));
    if (type === "waiver" && rows.every(isDetection))
      throw inputError(`${name} is detected, so there is nothing to waive.`);
    return rows[0].item;
  });
}

function filteredFaults(outcomes: Outcomes, filter: OutcomeFilter, type: Note["type"]): string[] {
  const { names } = outcomes.packed.groups;
  if (filter.group !== undefined && !names.some((name) => `${name}/`.startsWith(`${filter.group}/`)))
    throw inputError(
      `This result has no class or module "${filter.group}".`,
      didYouMean(filter.group, names),
    );
  const { rows } = outcomes.page(filter, 0, Infinity);
  const open = rows.filter(
    (row) => !isDetection(row) && (type === "comment" || row.status !== WAIVED.status),
  );
  if (open.length === 0) throw inputError("None of these faults is both undetected and without a waiver.");
  return open.map(({ item }) => item);
}

function subjectOf(
  project: Project,
  evidence: StoredEvidence,
  { runs, target, type }: NoteRequest,
): { scope: Scope; items: string[]; title: string } {
  const [facts, scopes] = [evidence.facts(runs[0]), evidence.scopes(runs[0])];
  if ("about" in target) {
    const items = [target.about];
    const warning = facts.warnings.find((text) => aboutWarning(text) === target.about);
    if (warning !== undefined) return { scope: scopes.design, items, title: warning };
    if (target.about !== VERDICT) throw inputError(`Run ${facts.id} has no such finding.`);
    if (
      type === "waiver" &&
      facts.verdict.status !== "fail" &&
      facts.status === "done" &&
      (facts.tally ?? facts.verdict.status === "pass")
    )
      throw inputError(
        `Run ${facts.id} has not failed, so there is no verdict to waive.`,
        "Name the faults to waive.",
      );
    return { scope: scopes.verdict, items, title: facts.verdict.sentence };
  }
  const outcomes =
    runs.length > 1
      ? evidence.design(runs).merged.outcomes
      : new NoteIndex(project.notes.list()).of(scopes.design).apply(evidence.outcomes(facts.id));
  const items = [
    ...new Set(
      "items" in target
        ? namedFaults(outcomes, target.items, type)
        : filteredFaults(outcomes, target.filter, type),
    ),
  ];
  const title =
    items.length > NAMES_LISTED
      ? `${plural(items.length, "fault")}: ${listSome(items, NAMES_LISTED)}`
      : items.join(", ");
  return { scope: scopes.design, items, title };
}

export async function writeNote(project: Project, request: NoteRequest): Promise<Note> {
  const evidence = await new StoredEvidence(project).load(request.runs);
  return publicNote(project.notes.add({ ...request, ...subjectOf(project, evidence, request) }));
}

function noteViews(notes: Note[]): View[] {
  return (["waiver", "comment"] as const)
    .map((type) => notesTable(notes, type))
    .filter(({ rows }) => rows.length > 0);
}

/** Its outcomes then have the waivers in them. Its verdict stays the raw one. */
export async function withNotes<Shown extends Run>(
  project: Project,
  run: Shown,
  stored = project.notes.list(),
): Promise<Shown & NotedRun> {
  if (stored.length === 0) return { ...run, notes: [] };
  const [analysis, index] = [await loadAnalysis(run.record.analysis), new NoteIndex(stored)];
  const outcomes = index.of(designScope(analysis, run.record)).apply(run.outcomes);
  index.of(verdictScope(analysis, run.record));
  const notes = index.listed();
  const coverage =
    outcomes !== run.outcomes && outcomes.itemCount > 0 && run.record.status === "done"
      ? worstCoverage(outcomes)
      : undefined;
  const basis = outcomes.packed.subjects.length > 1 ? "Of the test with the least coverage." : undefined;
  const metrics: View[] = coverage ? [{ type: "metrics", metrics: coverageMetrics(coverage), basis }] : [];
  return { ...run, outcomes, notes, coverage, addenda: [...metrics, ...noteViews(notes)] };
}
