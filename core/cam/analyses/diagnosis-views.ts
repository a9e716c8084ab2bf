/** What `cam diagnose` shows. */
import type { Completed, OutcomeKey } from "../../analysis/contract.ts";
import type { View } from "../../analysis/views.ts";
import type { diagnosisInputs, DiagnosisOptions, DiagnosisResult } from "./diagnosis-result.ts";

type Finished = Completed<typeof diagnosisInputs, DiagnosisOptions, DiagnosisResult>;

export function diagnosisViews(result: DiagnosisResult): View[] {
  const notes =
    "candidates" in result ? result.candidates.slice(0, 100) : "steps" in result ? result.steps : [];
  return [...(result.kept.views ?? []), { type: "notes", title: "Found", notes }];
}

export function illustrateDiagnosis({ result }: Finished): void {
  result.kept.views = [];
}

/** A candidate's run is `witnessOf` the question with the log's `logged`. */
export function explainDiagnosis({ result }: Finished, { item }: OutcomeKey): View[] {
  return [
    {
      type: "notes",
      title: item,
      notes: "defects" in result ? (result.defects[item.split("@")[0]] ?? []) : [],
    },
  ];
}
