/** The store and the report writers, loaded only by the commands that use them. */
import { inputError } from "../core/analysis/errors.ts";
import type { Run } from "../core/analysis/record.ts";
import { checkWritable, isSameFile, writeUserFile } from "../core/project/files.ts";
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

export function checkOutputs(outputs: string[], inputs: string[]): void {
  for (const path of outputs) {
    checkWritable(path);
    if (inputs.some((input) => isSameFile(input, path)))
      throw inputError(`Cannot write ${path}: the command also reads it.`);
  }
}
