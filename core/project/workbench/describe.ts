/** The catalogue and its runs as plain data for the renderer. */
import { describeOptions, runSettings } from "../../analysis/options.ts";
import { repeatCommand, type Run } from "../../analysis/record.ts";
import { loadAnalysis, loadAreas, loadDocumentKinds } from "../../catalog.ts";
import { VERSION } from "../../version.ts";
import type { Catalog, Presentation, RunKey } from "./api.ts";

export async function describeCatalog(): Promise<Catalog> {
  const analyses = (await loadAreas()).flatMap((area) =>
    area.analyses.map(({ name, title, summary, live, seeded, inputs, options, suggestedOptions = {} }) => ({
      name,
      area: area.title,
      title,
      summary,
      live,
      inputs: Object.entries(inputs).map(([role, spec]) => ({ ...spec, role, kind: spec.kind.id })),
      fields: [
        ...describeOptions(options),
        ...describeOptions(seeded ? runSettings : runSettings.omit({ seed: true })),
      ],
      suggestedOptions,
    })),
  );
  const kinds = (await loadDocumentKinds()).map(
    ({ id, noun, folder, extensions, template, builtIns, supplies }) => ({
      id,
      noun,
      folder,
      extensions,
      template,
      builtIns: builtIns?.list() ?? [],
      supplies: Object.keys(supplies?.({ name: noun, text: template }, () => undefined) ?? {}),
    }),
  );
  return { version: VERSION, analyses, kinds };
}

export async function describeRun(key: RunKey, run: Run): Promise<Presentation> {
  const { result, ...record } = run.record;
  const analysis = await loadAnalysis(record.analysis);
  return {
    key,
    title: analysis.title,
    record,
    views: analysis.present(result, "window"),
    command: repeatCommand(analysis, run.record),
    outcomeCounts: run.outcomes.counts(),
    outputs: Object.entries(analysis.outputs ?? {}).flatMap(([output, { files, needs }]) =>
      needs && !record.options[needs] ? [] : files.map((file) => ({ key: output, ...file })),
    ),
  };
}
