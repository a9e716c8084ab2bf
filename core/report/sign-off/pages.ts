/** A campaign's sign-off report as blocks: one page of summary, and then the evidence. */
import { formatCount, formatInstant, plural } from "../../analysis/format.ts";
import type { TableView, View } from "../../analysis/views.ts";
import { mergedSentence, mergedViews } from "../../campaign/merge-views.ts";
import { type Finding, missesTarget } from "../../campaign/model.ts";
import {
  byGravity,
  columnsOf,
  designsTable,
  differenceTable,
  findingsTable,
  HEAT_LEGEND,
  heatMaps,
  jobsTable,
  jobTitle,
  notesTable,
  severityLabel,
  summaryMetrics,
  trendPlot,
  trendTable,
} from "../../campaign/views.ts";
import { type Block, heading, type Pages } from "../block.ts";
import { blocksOfViews } from "../blocks.ts";
import { inputsTable } from "../report.ts";
import type { SignOff } from "./model.ts";

/** The summary keeps to one page, and the rest to what a person would read. The CSV has everything. */
const ROWS = { summary: 6, findings: 5, heatMap: 36, table: 500 };
const DESIGNS_DETAILED = 30;
const OUTCOME_LABELS = { pass: "Targets met", fail: "Targets not met", none: "No verdict" };

function section(text: string, startsPage = false): Block {
  return { type: "heading", level: 2, text, startsPage };
}

function muted(text: string): Block {
  return { type: "paragraph", text, style: "muted" };
}

function shortened(table: TableView, most: number, rest = "in the CSV report"): View[] {
  const left = table.rows.length - most;
  if (table.rows.length === 0) return [];
  return [
    left <= 0
      ? table
      : { ...table, rows: table.rows.slice(0, most), footnote: `${plural(left, "more row")} ${rest}.` },
  ];
}

async function summary({ project, version, createdAt, standing, trend }: SignOff): Promise<Block[]> {
  const round = trend.at(-1);
  const facts = [
    `Project ${project}`,
    round && `round ${round.number}, started ${formatInstant(round.startedAt)}`,
  ];
  const targeted = byGravity(standing.jobs.filter(({ state }) => state !== "done"));
  const lapsed = standing.notes.filter(({ state }) => state === "lapsed").length;
  const { stale, pending } = standing.counts;
  const cautions = [
    stale + pending > 0 &&
      "This campaign has not run in full on the present documents. Run it before signing.",
    lapsed > 0 &&
      `${plural(lapsed, "waiver has", "waivers have")} lapsed, and no longer count${lapsed === 1 ? "s" : ""}.`,
  ].filter((text) => text !== false);
  return [
    { type: "paragraph", text: "Sign-off report", style: "kicker" },
    { type: "heading", level: 1, text: standing.name },
    muted(
      `${facts.filter(Boolean).join(", ")}. Written ${formatInstant(createdAt)} by Faultline ${version}.`,
    ),
    {
      type: "verdict",
      verdict: standing.verdict,
      label:
        stale + pending > 0 && standing.verdict.status === "none"
          ? "Incomplete"
          : OUTCOME_LABELS[standing.verdict.status],
    },
    ...cautions.map((text): Block => ({ type: "paragraph", text, style: "caution" })),
    ...(await blocksOfViews([
      summaryMetrics(standing),
      ...shortened(jobsTable(standing, targeted, "Targets of single jobs"), ROWS.summary, "under Results"),
      ...shortened(
        designsTable({
          designs: standing.designs.toSorted(
            (one, other) => Number(missesTarget(other)) - Number(missesTarget(one)),
          ),
        }),
        ROWS.summary,
        "under Coverage",
      ),
      ...shortened(
        findingsTable(
          standing.findings.filter(({ state }) => state !== "waived"),
          "Open findings",
        ),
        ROWS.findings,
        "under Open findings",
      ),
    ])),
    { type: "signatures", roles: ["Prepared by", "Reviewed by", "Approved by"] },
  ];
}

async function results({ standing, trend, difference }: SignOff): Promise<Block[]> {
  const maps = heatMaps(standing).filter(({ rows }) => rows.length <= ROWS.heatMap);
  const changes = difference
    ? [{ ...differenceTable(difference), title: `Changes in round ${trend.at(-1)?.number}` }]
    : [];
  return [
    section("Results", true),
    ...(await blocksOfViews(maps)),
    ...(maps.length > 0 ? [muted(HEAT_LEGEND)] : []),
    ...(await blocksOfViews([
      ...shortened(
        jobsTable(
          standing,
          standing.jobs.length > ROWS.table ? byGravity(standing.jobs) : standing.jobs,
          "Every job",
        ),
        ROWS.table,
      ),
      ...(trend.length > 1 ? [trendPlot(trend), trendTable(trend)] : []),
      ...changes.flatMap((table) => shortened(table, ROWS.table, "are given by faultline campaign diff")),
    ])),
  ];
}

async function coverage(report: SignOff): Promise<Block[]> {
  const { designs } = report.standing;
  if (designs.length === 0) return [];
  const blocks = [
    section("Coverage"),
    muted(
      "Raw coverage is the detected faults over all faults. After waivers, the waived faults are left out of the total.",
    ),
    ...(await blocksOfViews(
      designs.length > ROWS.summary ? shortened(designsTable(report.standing), ROWS.table) : [],
    )),
  ];
  const stated = new Map<string, string>();
  for (const design of designs.slice(0, DESIGNS_DETAILED)) {
    const details = report.detailsOf(design);
    const notes = report.assumptionsOf(design.runs[0]);
    const earlier = stated.get(notes.join());
    if (earlier === undefined) stated.set(notes.join(), design.title);
    blocks.push(
      { type: "heading", level: 3, text: design.title, isRuled: true },
      { type: "paragraph", text: mergedSentence(details) },
      ...(await blocksOfViews(mergedViews(details))),
      ...(notes.length === 0
        ? []
        : [
            muted(
              earlier
                ? `Assumptions as for ${earlier}.`
                : `Assumptions of run ${design.runs[0]}: ${notes.join(" ")}`,
            ),
          ]),
    );
  }
  return designs.length > DESIGNS_DETAILED
    ? [...blocks, muted(`The first ${DESIGNS_DETAILED} designs are shown in detail.`)]
    : blocks;
}

function premises(report: SignOff): Block[] {
  const { standing } = report;
  const blocks = standing.jobs.flatMap((job): Block[] => {
    const items = job.run === undefined ? [] : report.premisesOf(job.run);
    return items.length === 0 ? [] : [heading(jobTitle(standing, job)), { type: "list", items }];
  });
  if (blocks.length === 0) return [];
  return [
    section("What the verdicts assume"),
    muted("They hold only if the built design meets these conditions."),
    ...blocks,
  ];
}

async function findings(report: SignOff): Promise<Block[]> {
  const open = report.standing.findings.filter(({ state }) => state !== "waived");
  if (open.length === 0) return [section("Open findings"), { type: "paragraph", text: "There are none." }];
  const witnesses = await report.witnesses();
  const blocks = [
    section("Open findings", true),
    ...(await blocksOfViews(shortened(findingsTable(open, plural(open.length, "finding")), ROWS.table))),
  ];
  const titleOf = (finding: Finding): string => `Finding ${open.indexOf(finding) + 1}: ${finding.where}`;
  for (const finding of open.filter((candidate) => witnesses.has(candidate))) {
    const [first, ...pictures] = await blocksOfViews(witnesses.get(finding) ?? []);
    const lead = `${severityLabel(finding)}. ${finding.title.replace(/\.?$/, ".")}`;
    const shown = first.type === "heading" ? ` Witness: ${first.text.replace(/\.?$/, ".")}` : "";
    blocks.push(
      { type: "heading", level: 3, text: titleOf(finding), isRuled: true },
      { type: "paragraph", text: lead + shown },
      ...pictures,
    );
  }
  const undrawn = open.filter((finding) => finding.faults && !witnesses.has(finding)).length;
  return undrawn === 0
    ? blocks
    : [...blocks, muted(`The witnesses of ${plural(undrawn, "further finding")} open in the project.`)];
}

async function notes({ standing }: SignOff): Promise<Block[]> {
  const tables = (["waiver", "comment"] as const).flatMap((type) =>
    shortened(notesTable(standing.notes, type), ROWS.table),
  );
  return [
    section("Waivers and comments"),
    ...(tables.length === 0
      ? [{ type: "paragraph", text: "There are none." } as const]
      : await blocksOfViews(tables)),
  ];
}

async function provenance({ plan, runs, standing, project }: SignOff): Promise<Block[]> {
  const inputs = new Map(
    runs.flatMap((run) => run.inputs.map((input) => [input.name + input.hash, input] as const)),
  );
  const titles = new Map(standing.jobs.map((job) => [job.run, jobTitle(standing, job)]));
  const versions = [...new Set(runs.map(({ version }) => version))].join(", ");
  const texts = inputsTable({ inputs: [...inputs.values()] });
  const commands: TableView = {
    type: "table",
    title: "Commands",
    columns: columnsOf(["Run", "number"], "Job", ["Command", "code"]),
    rows: runs.map(({ id, startedAt, command }) => [
      String(id),
      `${titles.get(id)}, ${startedAt.slice(0, 10)}`,
      command,
    ]),
  };
  return [
    section("To repeat these runs"),
    {
      type: "paragraph",
      text: `${runs.length > 0 ? `${formatCount(runs.length)} ${runs.length === 1 ? "run was" : "runs were"} made with Faultline ${versions}. ` : ""}Each command reads files of these names and hashes, or with --project the documents of ${project}.faultline.`,
    },
    ...(await blocksOfViews([
      ...shortened(
        { ...texts, columns: texts.columns.slice(1), rows: texts.rows.map((row) => row.slice(1)) },
        ROWS.table,
      ),
      ...shortened(commands, ROWS.table),
    ])),
    heading(`The plan: ${plan.name}, revision ${plan.revision}`),
    muted(`SHA-256 ${plan.hash}`),
    { type: "code", text: plan.text.trimEnd() },
  ];
}

export async function signOffPages(report: SignOff): Promise<Pages> {
  const blocks: Block[] = [];
  for (const part of [summary, results, coverage, premises, findings, notes, provenance])
    blocks.push(...(await part(report)));
  return { title: `Sign-off report: ${report.standing.name}`, version: report.version, blocks };
}
