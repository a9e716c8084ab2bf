/** The store and the report writers, loaded only by the commands that use them. */
import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { inputError } from "../core/analysis/errors.ts";
import type { Run } from "../core/analysis/record.ts";
import { writeUserFile } from "../core/project/files.ts";
import type { OpenMode, Project } from "../core/project/store/project.ts";
import { formatOfPath } from "../core/report/formats.ts";

export async function openProject(path: string, mode: OpenMode): Promise<Project> {
  const { Project } = await import("../core/project/store/project.ts");
  return new Project(path, mode);
}

export async function writeReport(path: string, runs: Run[], project: Project | undefined): Promise<void> {
  const { reportOn } = await import("../core/project/reports.ts");
  writeUserFile(path, await reportOn(runs, formatOfPath(path), project?.name));
}

/** Refuses before the work is done, and not after. */
export function checkOutputPaths(paths: (string | undefined)[], project: string | undefined): void {
  for (const path of paths.filter((given) => given !== undefined)) {
    if (!existsSync(dirname(path)))
      throw inputError(`Cannot write ${path}: there is no folder ${dirname(path)}.`);
    if (project !== undefined && resolve(path) === resolve(project))
      throw inputError(`Cannot write ${path}: it is the project.`);
  }
}
