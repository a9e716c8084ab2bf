/** Views as plain text. Pictures are left out; an analysis gives a terminal tables in their place. */
import { treeTable } from "../analysis/tree.ts";
import type { Column, View } from "../analysis/views.ts";
import { withoutControls } from "../text/escape.ts";

function alignColumns(columns: Column[], rows: string[][]): string[] {
  const all = [columns.map(({ label }) => label), ...rows];
  const widths = columns.map((_, index) =>
    all.reduce((most, cells) => Math.max(most, cells[index].length), 0),
  );
  const pad = (cell: string, index: number): string =>
    columns[index].style === "number" ? cell.padStart(widths[index]) : cell.padEnd(widths[index]);
  return all.map((cells) => cells.map(pad).join("  ").trimEnd());
}

function section(title: string, lines: string[]): string[] {
  return [title, ...lines.map((line) => `  ${line}`)];
}

function linesOf(view: View): string[] {
  switch (view.type) {
    case "metrics": {
      const width = Math.max(...view.metrics.map(({ label }) => label.length));
      return view.metrics.map(
        ({ label, value, detail }) => `${label.padEnd(width)}  ${value}${detail ? `  (${detail})` : ""}`,
      );
    }
    case "table":
      return section(view.title, [
        ...alignColumns(view.columns, view.rows),
        ...(view.footnote ? [view.footnote] : []),
      ]);
    case "tree":
      return linesOf(treeTable(view, true));
    case "notes":
      return section(
        view.title,
        view.notes.map((note) => `- ${note}`),
      );
    case "source":
      return section(view.title, view.text.split("\n"));
    case "replay":
      return section(view.title, [
        view.summary,
        ...view.keySteps.map((step) => `- ${view.captions[step]}`),
        ...(view.command ? [view.command] : []),
      ]);
    default:
      return [];
  }
}

export function terminalText(views: View[], lead?: string): string {
  const paragraphs = [lead ?? "", ...views.map((view) => linesOf(view).join("\n"))].filter(Boolean);
  return `${withoutControls(paragraphs.join("\n\n"))}\n`;
}
