/** The parts of a report, which the HTML, PDF and Markdown writers only have to spell. */
import type { Verdict } from "../analysis/contract.ts";
import type { MetricsView, TableView } from "../analysis/views.ts";
import type { Scene } from "../pictures/scene.ts";

export type Block =
  | { type: "heading"; level: 1 | 2 | 3; text: string; startsPage?: boolean; isRuled?: boolean }
  | { type: "paragraph"; text: string; style?: "muted" | "caution" | "kicker" }
  | { type: "verdict"; verdict: Verdict; label: string }
  /** Lines to sign on. */
  | { type: "signatures"; roles: string[] }
  | { type: "list"; items: string[] }
  | { type: "code"; text: string }
  /** Pictures that stand side by side. */
  | { type: "figure"; scenes: Scene[] }
  | Pick<TableView, "type" | "columns" | "rows" | "tones">
  | MetricsView;

export interface Pages {
  title: string;
  /** Of Faultline. */
  version: string;
  blocks: Block[];
}

/** The width of the text in CSS pixels; a PDF page scales it to fit. */
export const PAGE_WIDTH = 740;
export const FIGURE_GAP = 20;

export function heading(text: string): Block {
  return { type: "heading", level: 3, text };
}

export function footnoteBlocks({ footnote }: { footnote?: string }): Block[] {
  return footnote ? [{ type: "paragraph", text: footnote, style: "muted" }] : [];
}
