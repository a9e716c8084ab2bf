/** Stored runs as the pure campaign code asks for them. */
import type { Analysis } from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import type { Outcomes } from "../../analysis/outcome-rows.ts";
import type { OutcomeWording } from "../../analysis/outcomes.ts";
import type { Evidence } from "../../campaign/assessment.ts";
import { cheapestSubset, type Merged, mergeRuns } from "../../campaign/merge.ts";
import type { MergedDesign } from "../../campaign/merge-views.ts";
import type { RunFacts } from "../../campaign/model.ts";
import { designScope, verdictScope } from "../../campaign/scopes.ts";
import { NoteIndex, type ScopedNotes, worstCoverage } from "../../campaign/waivers.ts";
import { loadAnalysis } from "../../catalog.ts";
import type { Project } from "../store/project.ts";

/** A run never changes and its id is never used again, so a merge stays true. A window asks again at each change. */
const MERGES = new WeakMap<Project, Map<string, Merged>>();
const FAULTS_KEPT = 4_000_000;

export class StoredEvidence implements Evidence {
  readonly #project: Project;
  readonly #facts = new Map<number, RunFacts>();
  readonly #scopes = new Map<number, ReturnType<Evidence["scopes"]>>();
  readonly #analyses = new Map<string, Analysis>();
  #opened: { run: number; outcomes: Outcomes } | undefined;

  constructor(project: Project) {
    this.#project = project;
  }

  /** Must have been called for each run that is asked about. */
  async load(runs: (number | undefined)[]): Promise<this> {
    this.#project.consistently(() => {
      for (const run of runs)
        if (run !== undefined && !this.#facts.has(run)) this.#facts.set(run, this.#project.runs.facts(run));
    });
    for (const { analysis } of this.#facts.values())
      if (!this.#analyses.has(analysis)) this.#analyses.set(analysis, await loadAnalysis(analysis));
    return this;
  }

  facts(run: number): RunFacts {
    return this.#facts.get(run) as RunFacts;
  }

  analysis(name: string): Analysis {
    return this.#analyses.get(name) as Analysis;
  }

  outcomes(run: number): Outcomes {
    if (this.#opened?.run !== run) this.#opened = { run, outcomes: this.#project.runs.outcomes(run) };
    return this.#opened.outcomes;
  }

  scopes(run: number): ReturnType<Evidence["scopes"]> {
    if (!this.#scopes.has(run)) {
      const facts = this.facts(run);
      const analysis = this.analysis(facts.analysis);
      this.#scopes.set(run, { design: designScope(analysis, facts), verdict: verdictScope(analysis, facts) });
    }
    return this.#scopes.get(run) as ReturnType<Evidence["scopes"]>;
  }

  merged(runs: number[]): Merged {
    const merges = MERGES.get(this.#project) ?? new Map<string, Merged>();
    MERGES.set(this.#project, merges);
    const known = merges.get(runs.join());
    if (known) return known;
    const merged = mergeRuns(runs, this);
    const held = [...merges.values()].reduce((sum, { outcomes }) => sum + outcomes.itemCount + 1000, 0);
    if (held > FAULTS_KEPT) merges.clear();
    merges.set(runs.join(), merged);
    return merged;
  }

  /** Its outcomes have the waivers in them. */
  design(
    runs: number[],
    index = new NoteIndex(this.#project.notes.list()),
  ): MergedDesign & { notes: ScopedNotes } {
    const [first] = runs;
    const identityOf = (run: number): string => {
      const [{ key, basis }, { tally, status }] = [this.scopes(run).design, this.facts(run)];
      return tally && status === "done" ? [key, basis, tally.list].join() : "";
    };
    if (runs.some((run) => identityOf(run) === "" || identityOf(run) !== identityOf(first)))
      throw inputError("Only whole runs on one design and one list of faults can be merged.");
    const [scope, raw] = [this.scopes(first).design, this.merged(runs)];
    const notes = index.of(scope);
    const outcomes = notes.apply(raw.outcomes);
    return {
      title: scope.title,
      merged: { ...raw, outcomes },
      subset: cheapestSubset(raw, this),
      coverage: worstCoverage(outcomes),
      wording: this.analysis(this.facts(first).analysis).outcomeWording as OutcomeWording,
      notes,
    };
  }
}
