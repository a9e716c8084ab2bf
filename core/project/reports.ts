/** Makes a report of runs in any format. */
import type { Run } from "../analysis/record.ts";
import { loadAnalysis } from "../catalog.ts";
import type { ReportFormat } from "../report/formats.ts";
import { type Chunks, renderReport } from "../report/render.ts";
import { VERSION } from "../version.ts";
import { loadModule, resolveModule } from "./modules.ts";
import type { PdfEngine } from "../report/pdf.ts";

const FONT_FILES = {
  Sans: ["DejaVuSansCondensed", "DejaVuSansCondensed-Bold"],
  Mono: ["DejaVuSansMono", "DejaVuSansMono-Bold"],
};

/** pdfmake with DejaVu, which has ⇑ ⇓ ⇕, and with access to nothing but those font files. */
const makePdf: PdfEngine = (definition) => {
  const pdfmake = loadModule<typeof import("pdfmake")>("pdfmake");
  const allowed: string[] = [];
  for (const [family, files] of Object.entries(FONT_FILES)) {
    const [normal, bold] = files.map((file) => resolveModule(`dejavu-fonts-ttf/ttf/${file}.ttf`));
    allowed.push(normal, bold);
    pdfmake.addFonts({ [family]: { normal, bold, italics: normal, bolditalics: bold } });
  }
  pdfmake.setUrlAccessPolicy(() => false);
  pdfmake.setLocalAccessPolicy((path) => allowed.includes(path));
  return pdfmake.createPdf(definition).getBuffer();
};

export async function reportOn(runs: Run[], format: ReportFormat, project?: string): Promise<Chunks> {
  const entries = await Promise.all(
    runs.map(async (run) => ({ ...run, analysis: await loadAnalysis(run.record.analysis) })),
  );
  return renderReport(
    { project, version: VERSION, createdAt: new Date().toISOString(), entries },
    format,
    makePdf,
  );
}
