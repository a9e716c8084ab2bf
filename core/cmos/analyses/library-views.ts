/** What the verbs over many cells show. */
import type { View } from "../../analysis/views.ts";
import type { ExtractResult, LibraryResult, VerifyResult } from "./results.ts";

export function extractViews({ cells }: ExtractResult): View[] {
  return [
    {
      type: "table",
      title: "Cells",
      columns: ["Cell", "Kind"].map((label) => ({ label })),
      rows: Object.entries(cells).map(([name, { kind }]) => [name, kind]),
    },
  ];
}

export function verifyViews({ cells }: VerifyResult): View[] {
  return [
    {
      type: "table",
      title: "Cells",
      columns: ["Cell", "Verdict"].map((label) => ({ label })),
      rows: Object.entries(cells).map(([name, { verdict }]) => [name, verdict]),
    },
  ];
}

export function libraryViews({ cells }: LibraryResult): View[] {
  return [
    {
      type: "table",
      title: "Cells",
      columns: ["Cell", "Kind"].map((label) => ({ label })),
      rows: Object.entries(cells).map(([name, { kind }]) => [name, kind]),
    },
  ];
}
