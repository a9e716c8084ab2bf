/** `faultline project …` and `faultline report`. */
import { type Command, Option } from "commander";
import { plural } from "../core/analysis/format.ts";
import { publicResult, repeatCommand } from "../core/analysis/record.ts";
import type { TableView, View } from "../core/analysis/views.ts";
import { loadAnalysis, recogniseKind } from "../core/catalog.ts";
import { readUserFile } from "../core/project/files.ts";
import { importFiles } from "../core/project/import.ts";
import { withPool } from "../core/project/pool.ts";
import type { DocumentSummary } from "../core/project/store/documents.ts";
import type { Project } from "../core/project/store/project.ts";
import type { RunSummary } from "../core/project/store/runs.ts";
import { formatOfPath } from "../core/report/formats.ts";
import { cautionsOf, inputsTable, VERDICT_LABELS } from "../core/report/report.ts";
import { terminalText } from "../core/report/terminal.ts";
import { decodeText } from "../core/text/decode.ts";
import { EXIT, idOf, type JsonFlag, jsonOption, print, printNote, type SetExit } from "./output.ts";
import { checkOutputs, notesOn, withProject, writeReport, writeSignOff } from "./saving.ts";

function documentsTable(documents: DocumentSummary[]): TableView {
  const columns: TableView["columns"] = [
    { label: "Name" },
    { label: "Kind" },
    { label: "Revision", style: "number" },
  ];
  return {
    type: "table",
    title: "Documents",
    columns,
    rows: documents.map(({ name, kind, revision }) => [name, kind, String(revision)]),
  };
}

function runsTable(runs: RunSummary[]): TableView {
  return {
    type: "table",
    title: "Runs",
    columns: [
      { label: "Id", style: "number" },
      ...["Analysis", "Status", "Verdict", "Finding"].map((label) => ({ label })),
    ],
    rows: runs.map(({ id, analysis, status, stale, verdict }) => [
      String(id),
      analysis,
      stale ? `${status}, stale` : status,
      VERDICT_LABELS[verdict.status],
      verdict.sentence,
    ]),
  };
}

function list(project: Project, flags: JsonFlag): void {
  const [documents, runs] = [project.documents.list(), project.runs.list()];
  const tables = [documentsTable(documents), runsTable(runs)].filter(({ rows }) => rows.length > 0);
  const lead = `${project.path} has ${plural(documents.length, "document")} and ${plural(runs.length, "run")}.`;
  print(flags, { documents, runs }, () => terminalText(tables, lead));
}

async function init(project: Project, flags: JsonFlag & { example?: boolean }): Promise<void> {
  if (flags.example) {
    const { fillWithExample } = await import("../core/project/example.ts");
    await withPool({}, (pool) => fillWithExample(project, pool));
  }
  list(project, flags);
}

async function add(file: string, paths: string[], flags: JsonFlag): Promise<void> {
  const files = paths.map((path) => ({ path, bytes: readUserFile(path) }));
  for (const { path, bytes } of files) {
    const source = { name: path, text: decodeText(path, bytes) };
    (await recogniseKind(source)).check(source, (warning) => printNote(`warning: ${warning}`));
  }
  await withProject(file, "existing", async (project) => {
    const documents = await importFiles(project, files);
    print(flags, { documents }, () => terminalText([documentsTable(documents)]));
  });
}

async function show(project: Project, run: number, flags: JsonFlag): Promise<void> {
  const { record, addenda = [], coverage: waived } = await notesOn(project, project.runs.open(run));
  const analysis = await loadAnalysis(record.analysis);
  const views = (): View[] => [
    ...analysis.present(record.result, "terminal"),
    ...addenda,
    inputsTable(record),
    { type: "source", title: "To repeat this run", text: repeatCommand(analysis, record) },
  ];
  const inputs = record.inputs.map((input) => ({ ...input, documentId: undefined }));
  print(flags, { ...record, inputs, result: publicResult(record.result), waived }, () =>
    terminalText(views(), [record.verdict.sentence, ...cautionsOf(record)].join("\n")),
  );
}

function check(project: Project, flags: JsonFlag): number {
  const problems = project.check();
  const ok = problems.length === 0;
  print(flags, { ok, problems }, () => `${ok ? `${project.path} is sound.` : problems.join("\n")}\n`);
  return ok ? EXIT.ok : EXIT.violated;
}

interface ReportFlags extends JsonFlag {
  run?: string;
  campaign?: string;
  out: string;
}

/** Returns the ids of the runs that it is about. */
async function writeOn(project: Project, { run, campaign: name, out }: ReportFlags): Promise<unknown[]> {
  if (name === undefined) {
    const runs = run === undefined ? project.runs.openAll() : [project.runs.open(idOf(run, "run"))];
    await writeReport(out, runs, project);
    return runs.map(({ record }) => record.id);
  }
  const { findPlan, openCampaign } = await import("../core/project/campaigns/campaign.ts");
  const { endingsOf } = await import("../core/project/campaigns/standing.ts");
  const campaign = await openCampaign(project, findPlan(project, name));
  await writeSignOff(out, project, campaign);
  return [...new Set(endingsOf(project, campaign).flatMap((ending) => ending.run ?? []))];
}

async function report(file: string, flags: ReportFlags): Promise<void> {
  const format = formatOfPath(flags.out);
  checkOutputs([flags.out], [file]);
  const runs = await withProject(file, "existing", (project) => writeOn(project, flags));
  print(flags, { out: flags.out, format, runs }, () => `Wrote ${flags.out}.\n`);
}

export function addProjectCommands(program: Command, setExit: SetExit): void {
  const group = program.command("project").description("Create and inspect project files");
  const verb = (parent: Command, name: string, summary: string): Command =>
    parent.command(name).description(summary).argument("<FILE>", "the project file").addOption(jsonOption());

  verb(group, "init", "Create a project")
    .option("--example", "fill it with the example documents and runs")
    .action((file: string, flags: JsonFlag) => withProject(file, "new", (project) => init(project, flags)));
  verb(group, "add", "Add files as documents, or as new revisions of documents with their names")
    .argument("<PATH...>", "the files to add")
    .action(add);
  verb(group, "list", "List the documents and runs").action((file: string, flags: JsonFlag) =>
    withProject(file, "existing", (project) => list(project, flags)),
  );
  verb(group, "show", "Show a run with its inputs and result")
    .argument("<RUN>", "the id of the run")
    .action((file: string, run: string, flags: JsonFlag) =>
      withProject(file, "existing", (project) => show(project, idOf(run, "run"), flags)),
    );
  verb(group, "check", "Check the database and every stored hash; exit 1 if anything is damaged").action(
    (file: string, flags: JsonFlag) =>
      withProject(file, "existing", (project) => setExit(check(project, flags))),
  );
  verb(program, "report", "Write a report on the runs of a project, or the sign-off report of a campaign")
    .option("--run <ID>", "only this run")
    .addOption(
      new Option("--campaign <NAME>", "the sign-off report of this campaign or review").conflicts("run"),
    )
    .requiredOption("--out <FILE>", "the report: .html, .pdf, .md, .csv or .xml (JUnit)")
    .action(report);
}
