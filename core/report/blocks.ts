/** Lays a report out once, as blocks. */
import { formatInstant } from "../analysis/format.ts";
import { repeatCommand } from "../analysis/record.ts";
import { treeTable } from "../analysis/tree.ts";
import type { View } from "../analysis/views.ts";
import { draw } from "../pictures/draw.ts";
import { type Block, footnoteBlocks, heading, PAGE_WIDTH, type Pages } from "./block.ts";
import {
  constraintBlocks,
  matrixBlocks,
  replayBlocks,
  runBlocks,
  schematicBlocks,
  transistorBlocks,
} from "./figures.ts";
import {
  cautionsOf,
  describeTiming,
  entryTitle,
  inputsTable,
  type Report,
  type ReportEntry,
  VERDICT_LABELS,
} from "./report.ts";

function viewBlocks(view: View): Block[] | Promise<Block[]> {
  switch (view.type) {
    case "metrics":
      return [view, ...footnoteBlocks({ footnote: view.basis })];
    case "table":
      return [heading(view.title), view, ...footnoteBlocks(view)];
    case "notes":
      return [heading(view.title), { type: "list", items: view.notes }];
    case "source":
      return [heading(view.title), { type: "code", text: view.text }];
    case "tree":
      return viewBlocks(treeTable(view));
    case "drill":
    case "beside":
      return blocksOfViews(view.views);
    case "schematic":
      return schematicBlocks(view);
    case "transistors":
      return transistorBlocks(view);
    case "defect-matrix":
      return matrixBlocks(view);
    case "replay":
      return replayBlocks(view);
    case "run":
      return runBlocks(view);
    case "constraints":
      return constraintBlocks(view);
    case "panel":
      return [];
    default:
      return [
        heading(view.title),
        { type: "figure", scenes: [draw(view, PAGE_WIDTH)] },
        ...(view.type === "graph" || view.type === "race-graph" ? footnoteBlocks(view) : []),
      ];
  }
}

export async function blocksOfViews(views: View[]): Promise<Block[]> {
  const blocks: Block[] = [];
  for (const view of views) blocks.push(...(await viewBlocks(view)));
  return blocks;
}

async function entryBlocks(entry: ReportEntry, place: number): Promise<Block[]> {
  const { record, analysis } = entry;
  const views = [
    ...analysis.present(record.result, "report"),
    ...(entry.addenda ?? []),
    ...(record.inputs.length > 0 ? [inputsTable(record)] : []),
  ];
  return [
    { type: "heading", level: 2, text: entryTitle(entry), startsPage: place > 0 },
    { type: "verdict", verdict: record.verdict, label: VERDICT_LABELS[record.verdict.status] },
    ...cautionsOf(record).map((text): Block => ({ type: "paragraph", text, style: "caution" })),
    ...(await blocksOfViews(views)),
    heading("To repeat this run"),
    { type: "code", text: repeatCommand(analysis, record) },
    { type: "paragraph", text: describeTiming(record), style: "muted" },
  ];
}

export async function reportPages(report: Report): Promise<Pages> {
  const title =
    report.project === undefined ? "Verification report" : `Verification report: ${report.project}`;
  const overview: Block = {
    type: "table",
    columns: [{ label: "Run" }, { label: "Verdict" }, { label: "Finding" }],
    rows: report.entries.map((entry) => {
      const { verdict, stale } = entry.record;
      return [
        entryTitle(entry),
        VERDICT_LABELS[verdict.status] + (stale ? " (stale)" : ""),
        verdict.sentence,
      ];
    }),
  };
  const blocks: Block[] = [
    { type: "heading", level: 1, text: title },
    {
      type: "paragraph",
      text: `Written ${formatInstant(report.createdAt)} by Faultline ${report.version}.`,
      style: "muted",
    },
    ...(report.entries.length > 1 ? [heading("Summary"), overview] : []),
    ...(await Promise.all(report.entries.map(entryBlocks))).flat(),
  ];
  return { title, version: report.version, blocks };
}
