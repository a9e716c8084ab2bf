import { inputError } from "../analysis/errors.ts";

export const REPORT_FORMATS = {
  html: { label: "HTML", extensions: [".html", ".htm"] },
  pdf: { label: "PDF", extensions: [".pdf"] },
  markdown: { label: "Markdown", extensions: [".md", ".markdown"] },
  csv: { label: "CSV", extensions: [".csv"] },
  junit: { label: "JUnit XML", extensions: [".xml", ".junit"] },
};

export type ReportFormat = keyof typeof REPORT_FORMATS;

export const REPORT_FORMAT_NAMES = Object.keys(REPORT_FORMATS) as ReportFormat[];

export function formatOfPath(path: string): ReportFormat {
  const format = REPORT_FORMAT_NAMES.find((name) =>
    REPORT_FORMATS[name].extensions.some((extension) => path.toLowerCase().endsWith(extension)),
  );
  if (format) return format;
  const known = REPORT_FORMAT_NAMES.map((name) => REPORT_FORMATS[name].extensions[0]).join(", ");
  throw inputError(`The extension of ${path} is not that of a report format.`, `Expected one of ${known}.`);
}
