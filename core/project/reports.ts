/** Makes a report of runs, or of a campaign, in any format. */
import type { Run } from "../analysis/record.ts";
import { loadAnalysis } from "../catalog.ts";
import type { ReportFormat } from "../report/formats.ts";
import { type Chunks, renderReport } from "../report/render.ts";
import { VERSION } from "../version.ts";
import type { Campaign } from "./campaigns/campaign.ts";
import { withNotes } from "./campaigns/noting.ts";
import { gatherSignOff } from "./campaigns/signing-off.ts";
import type { Pool } from "./pool.ts";
import type { Project } from "./store/project.ts";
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

/** With a project, each run comes with its waivers and comments. */
export async function reportOn(runs: Run[], format: ReportFormat, project?: Project): Promise<Chunks> {
  const notes = project?.notes.list();
  const entries = await Promise.all(
    runs.map(async (run) => ({
      ...(project ? await withNotes(project, run, notes) : run),
      analysis: await loadAnalysis(run.record.analysis),
    })),
  );
  const report = { project: project?.name, version: VERSION, createdAt: new Date().toISOString(), entries };
  return renderReport(report, format, makePdf);
}

export async function signOff(
  project: Project,
  pool: Pool,
  campaign: Campaign,
  format: ReportFormat,
): Promise<Chunks> {
  return renderReport(await gatherSignOff(project, pool, campaign), format, makePdf);
}
