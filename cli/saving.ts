/** The store and the report writers, loaded only by the commands that use them. */
import { inputError } from "../core/analysis/errors.ts";
import type { Run } from "../core/analysis/record.ts";
import { checkWritable, isSameFile, writeUserFile } from "../core/project/files.ts";
import type { Campaign } from "../core/project/campaigns/campaign.ts";
import type { NotedRun } from "../core/project/campaigns/noting.ts";
import { withPool } from "../core/project/pool.ts";
import type { OpenMode, Project } from "../core/project/store/project.ts";
import { formatOfPath } from "../core/report/formats.ts";
import type { JsonFlag } from "./output.ts";

export interface ProjectFlags extends JsonFlag {
  project: string;
}

export async function openProject(path: string, mode: OpenMode): Promise<Project> {
  const { Project } = await import("../core/project/store/project.ts");
  return new Project(path, mode);
}

export async function withProject<Value>(
  path: string,
  mode: OpenMode,
  action: (project: Project) => Value | Promise<Value>,
): Promise<Value> {
  const project = await openProject(path, mode);
  try {
    return await action(project);
  } finally {
    project.close();
  }
}

export async function notesOn(project: Project, run: Run): Promise<NotedRun> {
  return (await import("../core/project/campaigns/noting.ts")).withNotes(project, run);
}

export async function writeSignOff(path: string, project: Project, campaign: Campaign): Promise<void> {
  const { signOff } = await import("../core/project/reports.ts");
  writeUserFile(
    path,
    await withPool({ threads: 1 }, (pool) => signOff(project, pool, campaign, formatOfPath(path))),
  );
}

export async function writeReport(path: string, runs: Run[], project: Project | undefined): Promise<void> {
  const { reportOn } = await import("../core/project/reports.ts");
  writeUserFile(path, await reportOn(runs, formatOfPath(path), project));
}

export function checkOutputs(outputs: string[], inputs: string[]): void {
  for (const path of outputs) {
    checkWritable(path);
    if (inputs.some((input) => isSameFile(input, path)))
      throw inputError(`Cannot write ${path}: the command also reads it.`);
  }
}
