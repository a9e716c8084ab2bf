/** What a step of a cell, and the test of a fault, come to in words. */
import { listSome, plural } from "../../analysis/format.ts";
import type { TransistorView } from "../../analysis/transistors.ts";
import type { WaveformView } from "../../analysis/waveform.ts";
import { type DefectTable, detects } from "../faults/classification.ts";
import { X } from "../network/network.ts";

/** The outputs after one vector, with a character for each. */
export interface Observation {
  values: string;
  floats: boolean[];
  fight: number;
}

export type Step = TransistorView["steps"][number];

export const MOST_SIGNALS_TRACED = 24;

export function assignments(names: string[], digits: string): string {
  return (
    listSome(
      names.map((name, place) => `${name}=${digits[place]}`),
      10,
    ).replaceAll(", ", " ") || "No inputs"
  );
}

function outputsIn(names: string[], { values, floats }: Observation, places = [...names.keys()]): string {
  const each = places.map(
    (place) => `${names[place]} ${floats[place] ? "floats and holds" : "is"} ${values[place]}`,
  );
  return listSome(each, 4) || "it has no outputs";
}

function fightIn({ fight }: Observation): string {
  return fight === 1
    ? " A path conducts from 1 to 0."
    : fight === X
      ? " A path may conduct from 1 to 0."
      : "";
}

export function stepOf(
  inputs: string[],
  outputs: string[],
  vector: string,
  good: Observation,
  faulty?: Observation,
): Step {
  const lead = assignments(inputs, vector);
  if (!faulty) {
    const flag = good.fight === 1 ? ({ text: "fight", tone: "bad" } as const) : undefined;
    return { vector, caption: `${lead}: ${outputsIn(outputs, good)}.${fightIn(good)}`, flag };
  }
  const differing = [...outputs.keys()].filter(
    (place) => good.values[place] !== faulty.values[place] || good.floats[place] !== faulty.floats[place],
  );
  const seen =
    differing.length === 0
      ? `${outputsIn(outputs, good)} in both cells.`
      : `${outputsIn(outputs, good, differing)} in the good cell; in the faulty one ${outputsIn(outputs, faulty, differing)}.`;
  if (detects(good, faulty))
    return { vector, caption: `${lead}: ${seen} Detected.`, flag: { text: "detects", tone: "good" } };
  if (faulty.fight === 1 && good.fight === 0)
    return {
      vector,
      caption: `${lead}: ${seen} The faulty cell draws supply current.`,
      flag: { text: "leaks", tone: "bad" },
    };
  return { vector, caption: `${lead}: ${seen}` };
}

export function describeFault(id: string, table: DefectTable): string {
  const { pairTests, robustTests, staticTests, witness } = table;
  switch (table.class) {
    case "static":
      return `${id} is static: ${staticTests.length === 1 ? "one vector detects it" : `each of ${staticTests.length} vectors detects it`}.`;
    case "dynamic":
      return witness.length === 2
        ? `${id} is dynamic: it has ${plural(pairTests.length, "two-pattern test")}, ${robustTests.length || "none"} robust.`
        : `${id} is dynamic: its shortest test has ${witness.length} vectors.`;
    case "iddq":
      return `No logic test detects ${id}, but a supply-current test does.`;
    case "potential":
      return `No test is sure to detect ${id}: it only makes an output unknown.`;
    case "undetectable":
      return `Nothing shows ${id} in this model; it can only slow the cell.`;
  }
}

/** `runs` has the observations of the cell, and perhaps those of the faulty one. */
export function waveformOf(
  inputs: string[],
  outputs: string[],
  steps: Step[],
  runs: Observation[][],
  first: number,
): WaveformView {
  const traces = (name: string, place: number): WaveformView["signals"] =>
    runs.map((run, pane) => ({
      name: pane > 0 ? `${name} faulty` : name,
      values: run.map(({ values }) => values[place]).join(""),
      wrong: [...run.keys()].filter((step) => run[step].values[place] !== runs[0][step].values[place]),
    }));
  return {
    type: "waveform",
    title:
      Math.max(inputs.length, outputs.length) > MOST_SIGNALS_TRACED
        ? `Waveform of at most ${MOST_SIGNALS_TRACED} inputs and outputs`
        : "Waveform",
    steps: steps.map(({ flag }, step) => ({
      label: String(first + step),
      detail: runs[runs.length - 1][step].floats.includes(true) ? "floats" : "",
      flag,
    })),
    spans: [],
    signals: [
      ...inputs
        .slice(0, MOST_SIGNALS_TRACED)
        .map((name, place) => ({ name, values: steps.map(({ vector }) => vector[place]).join("") })),
      ...outputs.slice(0, MOST_SIGNALS_TRACED).flatMap(traces),
    ],
  };
}
