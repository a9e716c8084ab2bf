/** The rounds of a ternary simulation on the schematic and a waveform. */
import { listSome } from "../../analysis/format.ts";
import type { RunStep, RunView, Walk } from "../../analysis/run-view.ts";
import type { WaveformView } from "../../analysis/views.ts";
import { netsToPlot, waveformOf } from "../../netlist/atomic/waveform.ts";
import { DIGITS, X } from "../../netlist/ternary.ts";
import type { Shown } from "../machine/display.ts";
import type { Network } from "../network/model.ts";
import { type InputChange, ternarySimulation } from "../races/ternary.ts";
import { drawingOf } from "./schematic.ts";
import type { Stage } from "./space.ts";

const NAMES_LISTED = 5;
/** A large network is drawn from so many of the unsettled nets, and what drives them. */
const NETS_IN_FOCUS = 12;

/** "a and b become X; c becomes 1" */
export function describeRound({ nets }: Network, changed: Int32Array, values: Uint8Array): string {
  return [X, 0, 1]
    .map(
      (value) =>
        [
          DIGITS[value],
          Array.from(changed.filter((net) => values[net] === value).sort(), (net) => nets[net]),
        ] as const,
    )
    .flatMap(([digit, names]) =>
      names.length === 0
        ? []
        : [`${listSome(names, NAMES_LISTED)} ${names.length === 1 ? "becomes" : "become"} ${digit}`],
    )
    .join("; ");
}

export interface RoundsRequest extends Pick<Stage, "delays"> {
  network: Network;
  shown: Shown[];
  before: Uint8Array;
  changes: InputChange[];
}

/** Only the rounds in which something changes that is drawn. */
export function roundsViewOf(
  { network, shown, before, changes, delays }: RoundsRequest,
  item: string,
  walk: Walk = {},
): RunView {
  const simulate = ternarySimulation(network);
  const { afterA, afterB } = simulate(before, changes);
  const unsettled = (values: Uint8Array, among: Iterable<number>): number[] =>
    [...among].filter((net) => values[net] === X);
  const glitching = unsettled(afterA, network.outputs).filter((net) => afterB[net] === before[net]);
  const active = [
    ...new Set([...unsettled(afterB, afterB.keys()), ...glitching, ...unsettled(afterA, afterA.keys())]),
  ].filter((net) => before[net] !== X);
  const drawing = drawingOf(network, {
    original: delays?.original,
    active: active.slice(0, NETS_IN_FOCUS),
    drivers: walk.drivers,
  });
  const plotted = netsToPlot(
    network,
    active,
    shown.flatMap(({ net }) => net ?? []),
  );
  const watched = new Set([...drawing.nets, ...plotted]);

  const [steps, columns, labels]: [RunStep[], string[], WaveformView["steps"]] = [[], [], []];
  const add = (label: string, caption: string, values: Uint8Array): void => {
    const spell = (nets: number[]): string => nets.map((net) => DIGITS[values[net]]).join("");
    steps.push({ events: "", caption, values: spell(drawing.nets), states: [], moves: [] });
    columns.push(spell(plotted));
    labels.push({ label, detail: "" });
  };
  add("", "The values before the change.", before);
  let endOfA = 0;
  simulate(before, changes, (algorithm, round, changed, values) => {
    if (!changed.some((net) => watched.has(net))) return;
    add(
      algorithm + round,
      `Algorithm ${algorithm}, ${round === 0 ? "the inputs" : `round ${round}`}: ${describeRound(network, changed, values)}.`,
      values,
    );
    if (algorithm === "A") endOfA = steps.length - 1;
  });
  const last = steps.length - 1;
  const spans = [
    { label: "A", first: 1, last: endOfA },
    { label: "B", first: endOfA + 1, last },
  ];
  return {
    type: "run",
    title: "Ternary simulation",
    summary: "Algorithm A spreads X as far as the change can reach, and Algorithm B takes back what it can.",
    item,
    choices: [],
    steps,
    keySteps: [...new Set([0, endOfA, last])],
    start: active.some((net) => afterB[net] === X) ? last : endOfA,
    schematic: drawing.view,
    waveform: waveformOf(
      plotted.map((net) => network.nets[net]),
      columns,
      labels,
      spans.filter((span) => span.first <= span.last),
    ),
    allowsSets: false,
    delays: delays && { option: "insert", names: delays.names },
  };
}
