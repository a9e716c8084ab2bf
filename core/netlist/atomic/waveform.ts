import type { WaveformView } from "../../analysis/views.ts";
import type { Wiring } from "./model.ts";

/** The rows that a waveform is filled up to with quiet signals, and the most that it has. */
const [LEAST_ROWS, MOST_ROWS] = [6, 14];

/** The nets worth a row, in the network's order. `active` change in the run, the most telling first. */
export function netsToPlot(
  { inputs, elements, outputs }: Wiring,
  active: number[],
  shown: number[],
): number[] {
  const listed = new Set([...inputs, ...outputs, ...shown]);
  const chosen = new Set([...active.filter((net) => listed.has(net)), ...active].slice(0, 2 * MOST_ROWS));
  for (const net of listed) if (chosen.size < LEAST_ROWS) chosen.add(net);
  const kept = new Set([...chosen].slice(0, MOST_ROWS));
  return [...inputs, ...elements.flatMap((element) => element.outputs)].filter((net) => kept.has(net));
}

/** `columns` has, for each step, a character for each of the signals. */
export function waveformOf(
  names: string[],
  columns: string[],
  steps: WaveformView["steps"],
  spans: WaveformView["spans"] = [],
): WaveformView {
  return {
    type: "waveform",
    title: "Waveform",
    steps,
    spans,
    signals: names.map((name, row) => ({ name, values: columns.map((column) => column[row]).join("") })),
  };
}
