/** What `faultline campaign …` and `faultline review` do. */
import { existsSync } from "node:fs";
import { inputError } from "../core/analysis/errors.ts";
import { formatCount, formatInstant } from "../core/analysis/format.ts";
import type { View } from "../core/analysis/views.ts";
import type { Difference } from "../core/campaign/difference.ts";
import { mergedSentence, mergedViews } from "../core/campaign/merge-views.ts";
import { countJobs } from "../core/campaign/plan.ts";
import { columnsOf, differenceTable, trendTable } from "../core/campaign/views.ts";
import {
  type Campaign,
  findPlan,
  importPlan,
  openCampaign,
  plansOf,
  readPlanFile,
} from "../core/project/campaigns/campaign.ts";
import { StoredEvidence } from "../core/project/campaigns/evidence.ts";
import { planReview } from "../core/project/campaigns/reviews.ts";
import { runTask } from "../core/project/campaigns/slurm/task.ts";
import {
  compareRounds,
  compareRuns,
  findRound,
  standingOf,
  trendOf,
} from "../core/project/campaigns/standing.ts";
import { readUserFile } from "../core/project/files.ts";
import { importFiles } from "../core/project/import.ts";
import { withPool } from "../core/project/pool.ts";
import { diskShelf } from "../core/project/shelf.ts";
import type { Project } from "../core/project/store/project.ts";
import type { StoredRound } from "../core/project/store/rounds.ts";
import { terminalText } from "../core/report/terminal.ts";
import { exitCodeOf, printErrors, printStanding } from "./campaign-output.ts";
import { checkRunFlags, runAttended, type RunFlags } from "./campaign-running.ts";
import { print } from "./output.ts";
import { checkOutputs, openProject, type ProjectFlags, withProject, writeSignOff } from "./saving.ts";

const FAULTS_PRINTED = 12;

async function runAndReport(project: Project, campaign: Campaign, flags: RunFlags): Promise<number> {
  await runAttended(project, campaign, flags);
  const standing = await standingOf(project, campaign);
  for (const path of flags.report ?? []) await writeSignOff(path, project, campaign);
  printStanding(flags, standing);
  printErrors(standing);
  return exitCodeOf(standing);
}

export async function runPlan(plan: string, flags: RunFlags): Promise<number> {
  checkRunFlags(flags, [plan]);
  let project = existsSync(flags.project) ? await openProject(flags.project, "either") : undefined;
  try {
    if (project && !diskShelf.fetch(plan) && !/[\\/]/.test(plan))
      return await runAndReport(project, await openCampaign(project, findPlan(project, plan)), flags);
    const file = await readPlanFile(plan, flags.project, project);
    checkOutputs(
      flags.report ?? [],
      file.documents.files().map(({ path }) => path),
    );
    project ??= await openProject(flags.project, "either");
    return await runAndReport(project, importPlan(project, file), flags);
  } finally {
    project?.close();
  }
}

export async function reviewDesign(design: string, others: string[], flags: RunFlags): Promise<number> {
  const isFile = existsSync(design) || !existsSync(flags.project);
  const files = [...(isFile ? [design] : []), ...others].map((path) => ({ path, bytes: readUserFile(path) }));
  checkRunFlags(
    flags,
    files.map(({ path }) => path),
  );
  return withProject(flags.project, "either", async (project) => {
    const added = await importFiles(project, files);
    const campaign = await withPool({ maxMemory: flags.maxMemory }, (pool) =>
      planReview(project, pool, isFile ? added[0].name : design),
    );
    return runAndReport(project, campaign, flags);
  });
}

export function performTask(folder: string, array: string): Promise<void> {
  const { SLURM_ARRAY_TASK_ID: index, SLURM_CPUS_PER_TASK: threads = "1" } = process.env;
  if (index === undefined) throw inputError("Only Slurm runs this, for campaign run --executor slurm.");
  return runTask(folder, array, Number(index), Number(threads));
}

export function showStatus(name: string, flags: ProjectFlags): Promise<void> {
  return withProject(flags.project, "existing", async (project) =>
    printStanding(flags, await standingOf(project, await openCampaign(project, findPlan(project, name)))),
  );
}

export function listCampaigns(flags: ProjectFlags): Promise<void> {
  return withProject(flags.project, "existing", (project) => {
    const campaigns = plansOf(project.documents).map(({ document, plan }) => {
      const rounds = project.rounds.list(document);
      return {
        name: plan?.name ?? document.name,
        plan: document.name,
        jobs: countJobs(plan?.entries ?? []),
        rounds: rounds.length,
        startedAt: rounds.at(-1)?.startedAt,
      };
    });
    const rows = campaigns.map(({ name, plan, jobs, rounds, startedAt }) => [
      name,
      plan,
      formatCount(jobs),
      formatCount(rounds),
      startedAt ? formatInstant(startedAt) : "",
    ]);
    const columns = columnsOf("Name", "Plan", ["Jobs", "number"], ["Rounds", "number"], "Latest round");
    print(flags, { campaigns }, () =>
      rows.length === 0
        ? `${project.path} has no campaigns.\n`
        : terminalText([{ type: "table", title: "Campaigns", columns, rows }]),
    );
  });
}

export function showMerged(name: string, flags: ProjectFlags): Promise<void> {
  return withProject(flags.project, "existing", async (project) => {
    const evidence = new StoredEvidence(project);
    const standing = await standingOf(
      project,
      await openCampaign(project, findPlan(project, name)),
      evidence,
    );
    const texts: string[] = [];
    const designs = standing.designs.map(({ title, runs, coverage, target }) => {
      const design = evidence.design(runs);
      const { merged, subset } = design;
      texts.push(terminalText(mergedViews(design), mergedSentence(design)));
      const tests = merged.tests.map(({ label: test, run, cost, detected, only }, index) => ({
        test,
        run,
        cost,
        detected,
        only,
        needed: subset.chosen.includes(index),
      }));
      return { title, coverage, target, tests, cost: subset.cost, optimal: subset.optimal };
    });
    print(
      flags,
      { name: standing.name, designs },
      () => texts.join("\n") || `${standing.name} has no current run that grades faults.\n`,
    );
  });
}

export function showTrend(name: string, flags: ProjectFlags): Promise<void> {
  return withProject(flags.project, "existing", async (project) => {
    const rounds = await trendOf(project, findPlan(project, name));
    print(flags, { rounds }, () =>
      rounds.length === 0 ? `${name} has not run yet.\n` : terminalText([trendTable(rounds)]),
    );
  });
}

function differenceOf(project: Project, before: string, after: string | undefined): Promise<Difference> {
  const isRun = (text: string): boolean => /^\d{1,15}$/.test(text);
  const roundOf = (text: string, otherwise: number): StoredRound => {
    const [, name = text, number = otherwise] = /^(.+)@(\d{1,9})$/.exec(text) ?? [];
    return findRound(project, findPlan(project, name), Number(number));
  };
  if (after === undefined && !isRun(before))
    return compareRounds(project, [roundOf(before, -2), roundOf(before.replace(/@\d+$/, ""), -1)]);
  if (after === undefined || isRun(before) !== isRun(after))
    throw inputError("A run can only be compared with another run.");
  return isRun(before)
    ? compareRuns(project, [Number(before), Number(after)])
    : compareRounds(project, [roundOf(before, -1), roundOf(after, -1)]);
}

export function showDifference(
  before: string,
  after: string | undefined,
  flags: ProjectFlags,
): Promise<void> {
  return withProject(flags.project, "existing", async (project) => {
    const difference = await differenceOf(project, before, after);
    const listed = (title: string, key: "gainedFaults" | "lostFaults"): View[] => {
      const notes = difference.changes
        .filter((change) => change[key].length > 0)
        .map(
          (change) =>
            `${change.job}: ${change[key].slice(0, FAULTS_PRINTED).join(", ")}${change[key].length > FAULTS_PRINTED ? ", …" : ""}`,
        );
      return notes.length > 0 ? [{ type: "notes", title, notes }] : [];
    };
    const views =
      difference.changes.length > 0
        ? [differenceTable(difference), ...listed("Lost", "lostFaults"), ...listed("Gained", "gainedFaults")]
        : [];
    print(flags, difference, () => terminalText(views, difference.sentence));
  });
}
