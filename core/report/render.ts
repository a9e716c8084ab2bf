import { csvReport } from "./csv.ts";
import type { ReportFormat } from "./formats.ts";
import { htmlReport } from "./html.ts";
import { junitReport } from "./junit.ts";
import { markdownReport } from "./markdown.ts";
import { type PdfEngine, pdfReport } from "./pdf.ts";
import type { Report } from "./report.ts";

/** A file in pieces, so that a million rows need not be one string. */
export type Chunks = Iterable<string | Uint8Array>;

export async function renderReport(
  report: Report,
  format: ReportFormat,
  pdfEngine: PdfEngine,
): Promise<Chunks> {
  switch (format) {
    case "html":
      return [await htmlReport(report)];
    case "pdf":
      return [await pdfReport(report, pdfEngine)];
    case "markdown":
      return [await markdownReport(report)];
    case "csv":
      return csvReport(report);
    case "junit":
      return [junitReport(report)];
  }
}
