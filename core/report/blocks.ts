/** Lays a report out once, as blocks that the HTML, PDF and Markdown writers only have to spell. */
import type { Verdict } from "../analysis/contract.ts";
import { repeatCommand } from "../analysis/record.ts";
import type { SchematicView } from "../analysis/schematic.ts";
import { treeTable } from "../analysis/tree.ts";
import type { MetricsView, ReplayView, TableView, View } from "../analysis/views.ts";
import { draw } from "../pictures/draw.ts";
import type { Scene } from "../pictures/scene.ts";
import { graphOf, layOut } from "../pictures/schematic/layout.ts";
import { schematicScene } from "../pictures/schematic/scene.ts";
import { stepsPerPage, waveformScene } from "../pictures/waveform.ts";
import { layOutHere } from "./layout-engine.ts";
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

export type Block =
  | { type: "heading"; level: 1 | 2 | 3; text: string }
  | { type: "paragraph"; text: string; style?: "muted" | "caution" }
  | { type: "verdict"; verdict: Verdict }
  | { type: "list"; items: string[] }
  | { type: "code"; text: string }
  /** Pictures that stand side by side. */
  | { type: "figure"; scenes: Scene[] }
  | Pick<TableView, "type" | "columns" | "rows">
  | MetricsView;

/** The width of the text in CSS pixels; a PDF page scales it to fit. */
export const PAGE_WIDTH = 740;
export const FIGURE_GAP = 20;
const WAVEFORM_PAGES = 3;
const CAPTIONS_SHOWN = 8;

function heading(text: string): Block {
  return { type: "heading", level: 3, text };
}

/** The pictures at the opening step, with a few more pages of each waveform, and the key steps in words. */
function replayBlocks({ title, summary, pictures, start, keySteps, captions, command }: ReplayView): Block[] {
  const stills = pictures
    .filter((picture) => picture.type !== "waveform")
    .map((picture) => draw(picture, PAGE_WIDTH, start));
  const width = PAGE_WIDTH - stills.reduce((sum, scene) => sum + scene.width + FIGURE_GAP, 0);
  const waveforms = pictures.flatMap((picture) => {
    if (picture.type !== "waveform") return [];
    const perPage = stepsPerPage(picture, width);
    const pageCount = Math.ceil(picture.steps.length / perPage);
    const first = Math.max(0, Math.min(Math.floor(start / perPage), pageCount - WAVEFORM_PAGES));
    return Array.from({ length: Math.min(pageCount, WAVEFORM_PAGES) }, (_, page) =>
      waveformScene(picture, width, start, first + page),
    );
  });
  const shownSteps = keySteps
    .slice(Math.max(0, Math.min(keySteps.indexOf(start), keySteps.length - CAPTIONS_SHOWN)))
    .slice(0, CAPTIONS_SHOWN);
  const blank = stills.map((scene) => ({ ...scene, title: "", height: 1, shapes: [] }));
  return [
    heading(title),
    { type: "paragraph", text: summary },
    { type: "figure", scenes: [...stills, ...waveforms.slice(0, 1)] },
    ...waveforms.slice(1).map((scene): Block => ({ type: "figure", scenes: [...blank, scene] })),
    ...(shownSteps.length > 0
      ? [{ type: "list", items: shownSteps.map((step) => captions[step]) } as const]
      : []),
    ...(command ? [{ type: "code", text: command } as const] : []),
  ];
}

async function schematicBlocks(view: SchematicView): Promise<Block[]> {
  const scene = schematicScene(view, await layOut(graphOf(view), layOutHere));
  return [
    heading(view.title),
    ...(view.summary ? [{ type: "paragraph", text: view.summary } as const] : []),
    { type: "figure", scenes: [scene] },
    ...footnoteBlocks(view),
  ];
}

function footnoteBlocks({ footnote }: { footnote?: string }): Block[] {
  return footnote ? [{ type: "paragraph", text: footnote, style: "muted" }] : [];
}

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
