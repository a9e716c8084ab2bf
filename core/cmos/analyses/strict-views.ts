/** What the verbs of the strict model show. */
import type { View } from "../../analysis/views.ts";
import type { CheckResult, ExciteResult, RaceResult } from "./results.ts";

export function exciteViews({ excitation }: ExciteResult): View[] {
  return [
    {
      type: "table",
      title: "Excitation",
      columns: ["Node", "Excitation"].map((label) => ({ label })),
      rows: Object.entries(excitation).map((row) => row.map(String)),
    },
  ];
}

export function checkViews({ stableStates }: CheckResult): View[] {
  return [
    {
      type: "table",
      title: "Stable states",
      columns: ["Inputs", "Key nodes"].map((label) => ({ label })),
      rows: stableStates.slice(0, 100).map(({ input, key }) => [input, key]),
    },
  ];
}

export function raceViews({ outcome }: RaceResult): View[] {
  return [
    {
      type: "table",
      title: "Outcome",
      columns: ["Key state"].map((label) => ({ label })),
      rows: outcome.slice(0, 100).map((state) => [state]),
    },
  ];
}
