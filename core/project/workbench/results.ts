/** Finds the result that a window's key names: a stored run, a comparison of two, or the latest preview on a channel. */
import { type Comparison, compareOutcomes } from "../../analysis/comparison.ts";
import { inputError } from "../../analysis/errors.ts";
import type { Run } from "../../analysis/record.ts";
import type { RunKey } from "./api.ts";
import type { Session } from "./session.ts";

export interface Shown extends Run {
  /** Set if its outcomes are only those that differ from another run's. */
  comparison?: Comparison & { baseline: Run };
}

export interface Channel {
  controller: AbortController;
  latest?: Run;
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
  find(key: RunKey, afresh = false): Shown {
    if ("preview" in key) {
      const latest = this.#channels.get(key.preview)?.latest;
      if (!latest)
        throw inputError("This result is no longer in memory.", "Change an input to run it again.");
      return latest;
    }
    const { path, runs } = this.#session.project;
    const name = JSON.stringify([path, key.run, key.baseline]);
    const open = (): Shown =>
      key.baseline === undefined ? runs.open(key.run) : compared(runs.open(key.run), runs.open(key.baseline));
    const shown = (!afresh && this.#opened.get(name)) || open();
    this.#opened.delete(name);
    this.#opened.set(name, shown);
    for (const old of [...this.#opened.keys()].slice(0, -RUNS_KEPT)) this.#opened.delete(old);
    return shown;
  }
}
