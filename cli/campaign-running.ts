/** Runs a campaign from a terminal: with progress, Ctrl+C, and the executor that the flags choose. */
import { existsSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { inputError } from "../core/analysis/errors.ts";
import { describeProgress } from "../core/campaign/progress.ts";
import type { Campaign } from "../core/project/campaigns/campaign.ts";
import { type Executor, localExecutor } from "../core/project/campaigns/executor.ts";
import { runCampaign } from "../core/project/campaigns/runner.ts";
import { slurmExecutor } from "../core/project/campaigns/slurm/submitter.ts";
import { checkWritable, sha256 } from "../core/project/files.ts";
import type { PoolOptions } from "../core/project/pool.ts";
import type { Project } from "../core/project/store/project.ts";
import { formatOfPath } from "../core/report/formats.ts";
import { attended, printNote, showProgress } from "./output.ts";
import { checkOutputs, type ProjectFlags } from "./saving.ts";

export interface RunFlags extends ProjectFlags, PoolOptions {
  report?: string[];
  executor?: "local" | "slurm";
  shared?: string;
  sbatch?: string[];
}

/** All that can be refused is refused before any work is done. */
export function checkRunFlags(
  { project, report = [], executor, shared, sbatch }: RunFlags,
  inputs: string[],
): void {
  report.forEach(formatOfPath);
  checkOutputs(report, [project, ...inputs]);
  if (!existsSync(project)) checkWritable(project);
  if (executor !== "slurm" && (shared ?? sbatch) !== undefined)
    throw inputError("--shared and --sbatch need --executor slurm.");
  if (shared !== undefined && !statSync(shared, { throwIfNoEntry: false })?.isDirectory())
    throw inputError(`--shared: there is no folder ${shared}.`);
  const stray = sbatch?.find((flag) => !flag.startsWith("-"));
  if (stray !== undefined)
    throw inputError(
      `--sbatch: "${stray}" is not a flag.`,
      "Join a flag and its value, as in --sbatch=--time=60.",
    );
}

function executorOf(project: Project, { plan }: Campaign, flags: RunFlags): Executor {
  const { threads, maxMemory } = flags;
  if (flags.executor !== "slurm") return localExecutor({ threads, maxMemory });
  const path = realpathSync(project.path);
  // The same for every submitter of this campaign, and for no other.
  const name = `${basename(path).replace(/[^\w.-]/g, "_")}.slurm-${sha256(Buffer.from(`${path} ${plan.id}`)).slice(0, 8)}`;
  const folder = join(realpathSync(flags.shared ?? dirname(path)), name);
  if (folder.includes("\\"))
    throw inputError(
      `Slurm cannot write logs to ${folder}, which has a backslash.`,
      "Choose another folder with --shared.",
    );
  return slurmExecutor({
    folder,
    flags: [...(threads ? [`--cpus-per-task=${threads}`] : []), ...(flags.sbatch ?? [])],
    maxMemory,
    onNote(text) {
      showProgress("");
      printNote(text);
    },
  });
}

export function runAttended(project: Project, campaign: Campaign, flags: RunFlags): Promise<void> {
  return attended((signal) =>
    runCampaign(project, campaign, executorOf(project, campaign, flags), {
      signal,
      onProgress: (progress) => showProgress(describeProgress(progress)),
    }),
  );
}
