/** Makes a command, with its flags and help, from the description of an analysis. */
import { existsSync } from "node:fs";
import { type Command, Option } from "commander";
import { flagOf } from "../core/analysis/command-line.ts";
import type { Analysis, Request } from "../core/analysis/contract.ts";
import { listSome, plural } from "../core/analysis/format.ts";
import {
  describeOptions,
  type OptionField,
  type OptionValue,
  runSettings,
} from "../core/analysis/options.ts";
import { publicResult, type Run } from "../core/analysis/record.ts";
import {
  checkWritable,
  checkWritableFolder,
  namesIn,
  writeUserFile,
  writeUserFolder,
} from "../core/project/files.ts";
import { type FinishedJob, runJob } from "../core/project/jobs.ts";
import type { PoolOptions } from "../core/project/pool.ts";
import { diskShelf, stackShelves } from "../core/project/shelf.ts";
import type { Project } from "../core/project/store/project.ts";
import { formatOfPath } from "../core/report/formats.ts";
import { terminalText } from "../core/report/terminal.ts";
import { addArguments } from "./arguments.ts";
import {
  attended,
  collect,
  EXIT,
  formatOutput,
  type JsonFlag,
  jsonOption,
  poolOptions,
  printNote,
  printProblem,
  type SetExit,
  showProgress,
} from "./output.ts";
import { checkOutputs, notesOn, openProject, writeReport } from "./saving.ts";
import { poolForOneJob } from "./warm-pool.ts";

interface CommonFlags extends JsonFlag, PoolOptions {
  out?: string;
  report?: string[];
  project?: string;
}

type Flags = CommonFlags & Record<string, OptionValue | string[] | undefined>;

function optionFor(field: OptionField): Option {
  const value =
    field.type === "boolean" ? "" : ` <${field.choices?.join("|") ?? field.placeholder ?? "VALUE"}>`;
  const fallback = [undefined, "", false].includes(field.default as string)
    ? ""
    : ` (default: ${field.default})`;
  const option = new Option(flagOf(field.key) + value, field.help + fallback);
  // --no-classes is an option of its own, and not the opposite of another.
  option.negate = false;
  return field.repeats
    ? option.argParser((text, earlier?: string) => (earlier ? `${earlier} ${text}` : text))
    : option;
}

function requestOf(analysis: Analysis, fields: OptionField[], flags: Flags): Request {
  return {
    analysis: analysis.name,
    inputs: Object.fromEntries(
      Object.keys(analysis.inputs).map((role) => [role, (flags[role] ?? []) as string[]]),
    ),
    options: Object.fromEntries(fields.map(({ key }) => [key, flags[key] as OptionValue | undefined])),
  };
}

function runAttended(
  { searchesFor }: Analysis,
  request: Request,
  outputs: Record<string, string>,
  flags: Flags,
  project: Project | undefined,
): Promise<FinishedJob> {
  const pool = poolForOneJob(flags.maxMemory);
  return attended((signal) =>
    runJob(pool, request, {
      shelf: stackShelves(diskShelf, project?.documents),
      isShown: flags.project !== undefined || flags.report !== undefined,
      outputs,
      threads: flags.threads,
      ...(searchesFor ? { stop: signal } : { signal }),
      onProgress: (fraction) => showProgress(`${request.analysis}: ${Math.floor(100 * fraction)}%`),
    }),
  ).finally(() => void pool.close());
}

/** Writes the files first, so that a failure there is the only thing printed. */
async function deliver(
  analysis: Analysis,
  run: Run,
  outputs: FinishedJob["outputs"],
  flags: Flags,
  project: Project | undefined,
): Promise<number> {
  const { id, result, verdict, warnings, limit } = run.record;
  for (const [key, output] of Object.entries(outputs)) {
    if (typeof output === "string") writeUserFile(flags[key] as string, [output]);
    else if (output) {
      const others = namesIn(flags[key] as string).filter((name) => !output.has(name));
      if (others.length > 0)
        printNote(
          `warning: ${flags[key] as string} also holds ${plural(others.length, "file")} from before this run: ${listSome(others, 3)}.`,
        );
      writeUserFolder(flags[key] as string, output);
    }
  }
  for (const path of flags.report ?? []) await writeReport(path, [run], project);

  for (const warning of warnings) printNote(`warning: ${warning}`);
  const kept = project ? `\nKept as run ${id} in ${project.path}.\n` : "";
  const { addenda = [], coverage: waived } = project ? await notesOn(project, run) : {};
  const text = (): string =>
    terminalText([...analysis.present(result, "terminal"), ...addenda], verdict.sentence) + kept;
  const output = formatOutput(
    flags,
    { ...publicResult(result), ...(warnings.length > 0 && { warnings }), runId: id, waived },
    text,
  );
  if (flags.out && !("out" in outputs)) writeUserFile(flags.out, [output]);
  else process.stdout.write(output);
  if (limit) printProblem(limit);
  return limit ? EXIT.limit : verdict.status === "fail" ? EXIT.violated : EXIT.ok;
}

async function perform(analysis: Analysis, request: Request, flags: Flags): Promise<number> {
  const { project: path, report = [] } = flags;
  const asked = Object.entries(analysis.outputs ?? {}).filter(
    ([key, { needs }]) => flags[key] !== undefined && (!needs || flags[needs]),
  );
  const names = Object.fromEntries(asked.map(([key]) => [key, flags[key] as string]));
  const folders = asked.filter(([, { isFolder }]) => isFolder).map(([key]) => names[key]);
  const outputs = [flags.out ?? [], report, Object.values(names)]
    .flat()
    .filter((name) => !folders.includes(name));
  // All that can be refused is refused before the work is done, and a refused job creates no project.
  report.forEach(formatOfPath);
  folders.forEach(checkWritableFolder);
  checkOutputs(outputs, path === undefined ? [] : [path]);
  if (path !== undefined && !existsSync(path)) checkWritable(path);
  let project = path !== undefined && existsSync(path) ? await openProject(path, "either") : undefined;
  try {
    const job = await runAttended(analysis, request, names, flags, project);
    checkOutputs(
      outputs,
      job.record.inputs
        .filter(({ origin }) => origin === "document")
        .map(({ name }) => name)
        .filter(existsSync),
    );
    if (path !== undefined) project ??= await openProject(path, "either");
    // Stored before anything is printed, so that a run that was seen to finish is never lost.
    return await deliver(
      analysis,
      project ? project.runs.open(project.runs.add(job)) : job,
      job.outputs,
      flags,
      project,
    );
  } finally {
    project?.close();
  }
}

export function addAnalysisCommand(area: Command, analysis: Analysis, setExit: SetExit): void {
  const command = area.command(analysis.name.split(" ")[1]).description(analysis.summary);
  const [own, settings] = [describeOptions(analysis.options), describeOptions(runSettings)];
  const outputs = Object.entries(analysis.outputs ?? {});
  const filesByRole = addArguments(command, analysis.inputs);
  for (const [role, { help, positional }] of Object.entries(analysis.inputs))
    if (!positional) command.option(`${flagOf(role)} <${role.toUpperCase()}>`, help, collect);
  for (const field of own) command.addOption(optionFor(field));
  for (const [key, { help, isFolder }] of outputs)
    command.option(`${flagOf(key)} <${isFolder ? "DIR" : "FILE"}>`, help);

  const idle = (analysis.tolerates ?? []).filter(
    (key) => !(key in analysis.inputs) && !(key in analysis.options.shape),
  );
  for (const key of idle) command.addOption(new Option(`${flagOf(key)} <VALUE>`).hideHelp());

  command.optionsGroup("Options of every analysis:").addOption(jsonOption());
  if (!analysis.outputs?.out) command.option("--out <FILE>", "write to this file what would be printed");
  command
    .option("--report <FILE>", "write a report: .html, .pdf, .md, .csv or .xml (JUnit); may repeat", collect)
    .option(
      "--project <FILE>",
      "keep the run in this project, created if missing, whose documents may be named as inputs",
    );
  for (const option of [...settings.map(optionFor), ...poolOptions()]) command.addOption(option);

  command.action(async () => {
    const flags: Flags = { ...command.opts<Flags>(), ...filesByRole() };
    for (const key of idle)
      if (flags[key] !== undefined) printNote(`warning: ${flagOf(key)} has no effect on ${analysis.name}.`);
    setExit(await perform(analysis, requestOf(analysis, [...own, ...settings], flags), flags));
  });
}
