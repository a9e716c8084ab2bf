/** Finds the result that a window's key names: a stored run, a comparison of two, a merge, or the latest preview on a channel. */
import { type Comparison, compareOutcomes } from "../../analysis/comparison.ts";
import { inputError } from "../../analysis/errors.ts";
import { repeatCommand, type Run } from "../../analysis/record.ts";
import type { MergedDesign } from "../../campaign/merge-views.ts";
import type { Note } from "../../campaign/model.ts";
import { StoredEvidence } from "../campaigns/evidence.ts";
import { withNotes } from "../campaigns/noting.ts";
import type { Project } from "../store/project.ts";
import type { RunKey } from "./api.ts";
import type { Session } from "./session.ts";

export interface Shown extends Run {
  /** Set if its outcomes are only those that differ from another run's. */
  comparison?: Comparison & { baseline: Run };
  /** Set if its outcomes are those of several runs together. The record is then that of the first. */
  design?: MergedDesign & { commands: string[] };
  notes?: Note[];
}

export interface Channel {
  controller: AbortController;
  latest?: Shown;
}

/** A page that is closed never says so; its previews go when newer ones need the room. */
const PREVIEWS_KEPT = 32;
/** A table asks for its run again at each turn of the wheel, and a large one takes a while to open. */
const RUNS_KEPT = 4;

function compared(current: Run, baseline: Run): Shown {
  const unfit = [current, baseline].find(({ outcomes }) => outcomes.packed.subjects.length !== 1);
  if (unfit)
    throw inputError(
      `Run ${unfit.record.id} cannot be compared: it must grade one test or one set of patterns.`,
    );
  const comparison = compareOutcomes(baseline.outcomes, current.outcomes);
  return { ...current, outcomes: comparison.outcomes, comparison: { ...comparison, baseline } };
}

async function merged(project: Project, runs: number[]): Promise<Shown> {
  const evidence = await new StoredEvidence(project).load(runs);
  const design = evidence.design(runs);
  const commands = runs
    .map((run) => evidence.facts(run))
    .map((facts) => repeatCommand(evidence.analysis(facts.analysis), facts));
  const first = project.runs.open(runs[0]);
  const stale = project.runs.list().some((run) => run.stale && runs.includes(run.id));
  return {
    ...first,
    record: { ...first.record, stale, warnings: [] },
    outcomes: design.merged.outcomes,
    design: { ...design, commands },
    notes: design.notes.listed(),
  };
}

async function open(project: Project, key: Exclude<RunKey, { preview: string }>): Promise<Shown> {
  if ("merged" in key) return merged(project, [...new Set(key.merged)]);
  const run = project.runs.open(key.run);
  return key.baseline === undefined
    ? withNotes(project, run)
    : compared(run, project.runs.open(key.baseline));
}

export class Results {
  readonly #session: Session;
  readonly #channels = new Map<string, Channel>();
  readonly #opened = new Map<string, Shown>();

  constructor(session: Session) {
    this.#session = session;
  }

  /** Cancels the channel's preview before, but keeps its result until there is another. */
  openChannel(name: string): Channel {
    const channel: Channel = { controller: new AbortController(), latest: this.#channels.get(name)?.latest };
    this.closeChannel(name);
    this.#channels.set(name, channel);
    for (const old of [...this.#channels.keys()].slice(0, -PREVIEWS_KEPT)) this.closeChannel(old);
    return channel;
  }

  closeChannel(name: string): void {
    this.#channels.get(name)?.controller.abort();
    this.#channels.delete(name);
  }

  /** Whether a run is stale, or still there, is known only when it is opened `afresh`. */
  async find(key: RunKey, afresh = false): Promise<Shown> {
    if ("preview" in key) {
      const latest = this.#channels.get(key.preview)?.latest;
      if (!latest)
        throw inputError("This result is no longer in memory.", "Change an input to run it again.");
      return latest;
    }
    const { project } = this.#session;
    const name = JSON.stringify([project.path, key, project.notes.version()]);
    const shown = (!afresh && this.#opened.get(name)) || (await open(project, key));
    this.#opened.delete(name);
    this.#opened.set(name, shown);
    for (const old of [...this.#opened.keys()].slice(0, -RUNS_KEPT)) this.#opened.delete(old);
    return shown;
  }
}
