import type { Pages } from "./block.ts";
import { reportPages } from "./blocks.ts";
import { csvReport } from "./csv.ts";
import type { ReportFormat } from "./formats.ts";
import { htmlReport } from "./html.ts";
import { junitReport, runSuites } from "./junit.ts";
import { markdownReport } from "./markdown.ts";
import { type PdfEngine, pdfReport } from "./pdf.ts";
import type { Report } from "./report.ts";
import type { SignOff } from "./sign-off/model.ts";
import { signOffPages } from "./sign-off/pages.ts";
import { signOffSuites } from "./sign-off/suites.ts";
import { signOffTable } from "./sign-off/table.ts";

/** A file in pieces, so that a million rows need not be one string. */
export type Chunks = Iterable<string | Uint8Array>;

export async function renderReport(
  report: Report | SignOff,
  format: ReportFormat,
  pdfEngine: PdfEngine,
): Promise<Chunks> {
  const isSignOff = "standing" in report;
  const pages = (): Promise<Pages> => (isSignOff ? signOffPages(report) : reportPages(report));
  switch (format) {
    case "html":
      return [htmlReport(await pages())];
    case "pdf":
      return [await pdfReport(await pages(), pdfEngine)];
    case "markdown":
      return [markdownReport(await pages())];
    case "csv":
      return isSignOff ? signOffTable(report) : csvReport(report);
    case "junit":
      return [
        isSignOff
          ? junitReport(report.standing.name, signOffSuites(report))
          : junitReport(report.project ?? "Faultline", runSuites(report)),
      ];
  }
}
