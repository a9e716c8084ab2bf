/** What `cmos sim` shows. */
import type { OutcomeKey } from "../../analysis/contract.ts";
import { formatCount, listSome } from "../../analysis/format.ts";
import { code, listed } from "../../analysis/listing.ts";
import type { Medium, ReplayView, View } from "../../analysis/views.ts";
import { MOST_STEPS } from "../pictures/cell-view.ts";
import { MOST_SIGNALS_TRACED, type Observation, stepOf, waveformOf } from "../pictures/narration.ts";
import { type CellOptions, loadCell } from "./loading.ts";
import { probed, probeIn, type Shown } from "./probing.ts";
import type { SimResult } from "./results.ts";

const MOST_STEPS_TRACED = 2000;

type ShownSim = Shown<CellOptions & { fault?: string; robust: boolean }, SimResult>;

function observationsOf({ values, floating, fights }: SimResult): Observation[] {
  return Array.from(fights.slice(0, MOST_STEPS_TRACED), (fight, step) => ({
    values: Object.values(values)
      .map((digits) => digits[step])
      .join(""),
    floats: Object.values(floating).map((digits) => digits[step] === "1"),
    fight: "01X".indexOf(fight),
  }));
}

function replayOf(result: SimResult): ReplayView {
  const [{ cell, inputs, vectors }, outputs, seen] = [
    result,
    Object.keys(result.values),
    observationsOf(result),
  ];
  const steps = seen.map((own, step) => stepOf(inputs, outputs, vectors[step], own));
  return {
    type: "replay",
    title: cell,
    summary: `${seen.length < vectors.length ? "The first" : "All"} ${formatCount(seen.length)} vectors.`,
    captions: steps.map(({ caption }) => caption),
    keySteps: [...steps.keys()].filter((step) => steps[step].flag),
    start: 0,
    pictures: [waveformOf(inputs, outputs, steps, [seen], 1)],
  };
}

export function simViews(result: SimResult, medium: Medium): View[] {
  const { inputs, vectors, values, floating, fights, kept } = result;
  const outputs = Object.keys(values).slice(0, MOST_SIGNALS_TRACED);
  const table = {
    title: "Steps",
    columns: [
      { label: "Step", style: "number" } as const,
      code(listSome(inputs, 8) || "Inputs"),
      ...outputs.map(code),
      { label: "Fight" },
    ],
    rows: vectors.map((vector, step) => [
      String(step + 1),
      vector,
      ...outputs.map((name) => `${values[name][step]}${floating[name][step] === "1" ? " held" : ""}`),
      ["", "yes", "maybe"]["01X".indexOf(fights[step])],
    ]),
    footnote:
      outputs.length < Object.keys(values).length
        ? `The first ${outputs.length} outputs are shown.`
        : undefined,
  };
  const isTraced = medium !== "terminal" && vectors.length > 0 && (vectors.length > MOST_STEPS || !kept);
  return [...(isTraced ? [replayOf(result)] : []), ...(kept?.views ?? []), ...listed(table, medium, 200)];
}

export function explainSim({ inputs, options, context }: ShownSim, { item }: OutcomeKey): View[] {
  const probe = probeIn(item);
  return probe ? [probed(loadCell(inputs.netlist, options, context).cell, probe, context)] : [];
}

/** Of a long run the schematic has the first vectors, since a click simulates them all again. */
export function illustrateSim({ inputs, options, context, result }: ShownSim): void {
  if (result.vectors.length === 0) return;
  const { cell, faults } = loadCell(inputs.netlist, options, context);
  const fault = faults.map(({ id }) => id).join(",") || undefined;
  const view = probed(
    cell,
    { cell: cell.name, vectors: result.vectors.slice(0, MOST_STEPS), robust: options.robust, fault },
    context,
  );
  result.kept = {
    views: [
      result.vectors.length > MOST_STEPS
        ? { ...view, summary: `The first ${MOST_STEPS} vectors.`, waveform: undefined }
        : view,
    ],
  };
}
