import { formatCount, plural } from "../analysis/format.ts";

export interface CampaignProgress {
  jobs: number;
  /** Those that are stored, the reused among them. */
  done: number;
  /** The slots of the jobs that are running. */
  running: string[];
  fraction: number;
  /** Absent until there is something to go by. */
  secondsLeft?: number;
  isPaused: boolean;
}

function roughly(seconds: number): string {
  if (seconds < 90) return `${Math.max(1, Math.round(seconds))} s`;
  return seconds < 90 * 60 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

export function describeProgress({ jobs, done, running, secondsLeft, isPaused }: CampaignProgress): string {
  return [
    `${formatCount(done)} of ${plural(jobs, "job")} done`,
    isPaused ? "paused" : `${formatCount(running.length)} running`,
    ...(secondsLeft === undefined ? [] : [`about ${roughly(secondsLeft)} left`]),
  ].join(", ");
}
