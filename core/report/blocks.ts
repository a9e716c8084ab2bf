/** Lays a report out once, as blocks. */
import { repeatCommand } from "../analysis/record.ts";
import { treeTable } from "../analysis/tree.ts";
import type { View } from "../analysis/views.ts";
import { draw } from "../pictures/draw.ts";
import { type Block, footnoteBlocks, heading, PAGE_WIDTH } from "./block.ts";
import { replayBlocks, runBlocks, schematicBlocks } from "./figures.ts";
import {
  cautionsOf,
  describeTiming,
  entryTitle,
  formatInstant,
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
    case "schematic":
      return schematicBlocks(view);
    case "replay":
      return replayBlocks(view);
    case "run":
      return runBlocks(view);
    default:
      return [heading(view.title), { type: "figure", scenes: [draw(view, PAGE_WIDTH)] }];
  }
}

async function entryBlocks(entry: ReportEntry): Promise<Block[]> {
  const { record, analysis } = entry;
  const views = [
    ...analysis.present(record.result, "report"),
    ...(record.inputs.length > 0 ? [inputsTable(record)] : []),
  ];
  const body: Block[] = [];
  for (const view of views) body.push(...(await viewBlocks(view)));
  return [
    { type: "heading", level: 2, text: entryTitle(entry) },
    { type: "verdict", verdict: record.verdict },
    ...cautionsOf(record).map((text): Block => ({ type: "paragraph", text, style: "caution" })),
    ...body,
    heading("To repeat this run"),
    { type: "code", text: repeatCommand(analysis, record) },
    { type: "paragraph", text: describeTiming(record), style: "muted" },
  ];
}

export function reportTitle({ project }: Report): string {
  return project === undefined ? "Verification report" : `Verification report: ${project}`;
}

export async function blocksOf(report: Report): Promise<Block[]> {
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
  return [
    { type: "heading", level: 1, text: reportTitle(report) },
    {
      type: "paragraph",
      text: `Written ${formatInstant(report.createdAt)} by Faultline ${report.version}.`,
      style: "muted",
    },
    ...(report.entries.length > 1 ? [heading("Summary"), overview] : []),
    ...(await Promise.all(report.entries.map(entryBlocks))).flat(),
  ];
}
