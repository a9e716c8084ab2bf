/** The catalogue and its runs as plain data for the renderer. */
import { describeComparison } from "../../analysis/comparison.ts";
import { describeOptions, runSettings } from "../../analysis/options.ts";
import type { OutcomeWording } from "../../analysis/outcomes.ts";
import { repeatCommand } from "../../analysis/record.ts";
import { mergedSentence, mergedViews } from "../../campaign/merge-views.ts";
import { loadAnalysis, loadAreas, loadDocumentKinds } from "../../catalog.ts";
import { VERSION } from "../../version.ts";
import { latestRequest } from "../jobs.ts";
import type { Catalog, Presentation, RunKey } from "./api.ts";
import type { Shown } from "./results.ts";

export async function describeCatalog(): Promise<Catalog> {
  const analyses = (await loadAreas()).flatMap((area) =>
    area.analyses.map(
      ({
        name,
        title,
        summary,
        live,
        seeded,
        searchesFor,
        inputs,
        options,
        outcomeWording,
        suggestedOptions = {},
      }) => ({
        name,
        area: area.title,
        title,
        summary,
        live,
        hasOutcomes: outcomeWording !== undefined,
        inputs: Object.entries(inputs).map(([role, spec]) => ({
          ...spec,
          role,
          kind: spec.kind.id,
          otherKinds: spec.otherKinds?.map(({ id }) => id) ?? [],
        })),
        fields: [
          ...describeOptions(options),
          ...describeOptions(seeded ? runSettings : runSettings.omit({ seed: true })).map((field) =>
            searchesFor && field.key === "timeLimit"
              ? { ...field, usual: true, default: searchesFor }
              : field,
          ),
        ],
        suggestedOptions,
      }),
    ),
  );
  const kinds = (await loadDocumentKinds()).map(
    ({ id, noun, folder, extensions, template, reviewable = false, builtIns, supplies }) => ({
      id,
      noun,
      folder,
      extensions,
      template,
      reviewable,
      builtIns: builtIns?.list() ?? [],
      supplies: Object.keys(supplies?.({ name: noun, text: template }, () => undefined) ?? {}),
    }),
  );
  return { version: VERSION, analyses, kinds };
}

function describeChanges({ record, comparison }: Shown, wording: OutcomeWording): Partial<Presentation> {
  if (!comparison) return {};
  const { id, verdict } = comparison.baseline.record;
  const { sentence, metrics } = describeComparison(comparison, wording, `run ${id}`);
  const notes = [`Run ${record.id}: ${record.verdict.sentence}`, `Run ${id}: ${verdict.sentence}`];
  return {
    verdict: { status: "none", sentence },
    views: [metrics, { type: "notes", title: "The two runs", notes }],
  };
}

function describeMerge({ design }: Shown): Partial<Presentation> {
  if (!design) return {};
  return {
    title: design.title,
    verdict: { status: "none", sentence: mergedSentence(design) },
    views: mergedViews(design),
    command: design.commands.join("\n"),
    outputs: [],
  };
}

export async function describeRun(key: RunKey, run: Shown): Promise<Presentation> {
  const { result, inputs, ...record } = run.record;
  const analysis = await loadAnalysis(record.analysis);
  const wording = analysis.outcomeWording;
  return {
    key,
    title: analysis.title,
    record: { ...record, inputs: inputs.map((input) => ({ ...input, text: undefined })) },
    verdict: record.verdict,
    views: [
      ...(run.addenda ?? []).filter(({ type }) => type === "metrics"),
      ...analysis.present(result, "window"),
    ],
    notes: run.notes ?? [],
    command: repeatCommand(analysis, run.record),
    outcomes: wording && run.outcomes.itemCount > 0 ? { ...run.outcomes.facets(), wording } : undefined,
    resumable: record.status === "limit" && analysis.resume !== undefined,
    next: analysis.next?.(result, latestRequest(run)) ?? [],
    settled: analysis.settled?.(result) ?? {},
    outputs: Object.entries(analysis.outputs ?? {}).flatMap(([output, { files, needs }]) =>
      needs && !record.options[needs] ? [] : files.map((file) => ({ key: output, ...file })),
    ),
    ...(wording && describeChanges(run, wording)),
    ...describeMerge(run),
  };
}
