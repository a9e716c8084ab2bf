/** How far a campaign has come, and how long it has to go. */
import type { CampaignProgress } from "../../campaign/progress.ts";
import type { Pause } from "../pause.ts";

const LEAST_SECONDS = 0.001;
/** Earlier than this, the start of the workers would be taken for the pace of the jobs. */
const SETTLING_MS = 500;

/** A job weighs what its last run took, or the mean of the others if it has had none. */
export class ProgressMeter {
  readonly #pause: Pause;
  readonly #started: number;
  readonly #jobs: number;
  readonly #weights: Map<string, number>;
  readonly #whole: number;
  readonly #running = new Map<string, number>();
  #done: number;
  #spent = 0;

  /** `toRun` has the seconds, if known, of each job that is not reused, by slot. */
  constructor(jobs: number, reused: number, toRun: Map<string, number | undefined>, pause: Pause) {
    const known = [...toRun.values()].filter((seconds) => seconds !== undefined);
    const mean = known.length === 0 ? 1 : known.reduce((sum, seconds) => sum + seconds, 0) / known.length;
    this.#weights = new Map(
      [...toRun].map(([slot, seconds = mean]) => [slot, Math.max(seconds, LEAST_SECONDS)]),
    );
    this.#whole = [...this.#weights.values()].reduce((sum, weight) => sum + weight, 0);
    [this.#jobs, this.#done, this.#pause, this.#started] = [jobs, reused, pause, pause.activeMs];
  }

  weightOf(slot: string): number {
    return this.#weights.get(slot) ?? 0;
  }

  advance(slot: string, fraction: number | undefined): void {
    if (fraction === undefined) this.#running.delete(slot);
    else this.#running.set(slot, Math.min(1, fraction || 0));
  }

  finish(slot: string): void {
    this.#running.delete(slot);
    this.#spent += this.weightOf(slot);
    this.#done++;
  }

  get progress(): CampaignProgress {
    const partial = [...this.#running].reduce(
      (sum, [slot, fraction]) => sum + fraction * this.weightOf(slot),
      0,
    );
    const fraction = this.#whole === 0 ? 1 : Math.min(1, (this.#spent + partial) / this.#whole);
    const elapsed = this.#pause.activeMs - this.#started;
    return {
      jobs: this.#jobs,
      done: this.#done,
      running: [...this.#running.keys()],
      fraction,
      secondsLeft:
        fraction > 0 && elapsed > SETTLING_MS ? ((elapsed / 1000) * (1 - fraction)) / fraction : undefined,
      isPaused: this.#pause.isPaused,
    };
  }
}
