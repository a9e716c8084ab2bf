/** A cell under a sequence of vectors, in the charge-holding or the strict model. */
import { inputError } from "../../analysis/errors.ts";
import { listSome } from "../../analysis/format.ts";
import type { FaultSite, TransistorFrame, TransistorView } from "../../analysis/transistors.ts";
import { remembered } from "../../engines/memo.ts";
import { type Cell, namesOf } from "../cell.ts";
import { Simulator } from "../charge/simulator.ts";
import { type Fault, faultsOf, withFault } from "../network/faults.ts";
import { networkOf, type Structure, structureOf } from "../network/network.ts";
import { type Drive, excite } from "../strict/excitation.ts";
import { flawsOf, framerOf, labelOf, netsOf } from "./frames.ts";
import { assignments, type Observation, type Step, stepOf, waveformOf } from "./narration.ts";
import { type Sheet, sheetOf } from "./sheet.ts";

export const MOST_STEPS = 64;

type Probed = TransistorView["probe"];

function checkVectors({ cell, vectors }: Probed, width: number): void {
  if (vectors.length === 0 || vectors.some((vector) => vector.length !== width))
    throw inputError(`These vectors do not fit ${cell}.`);
}

function focusOf(cell: Cell, faults: Fault[], { focus }: Probed): number[] {
  const named = [cell.ports.find(({ name }) => name === focus)?.net ?? cell.nets.indexOf(focus ?? "")];
  return [...faults.flatMap((fault) => netsOf(cell, fault)), ...named].filter(
    (net) => net >= 0 && cell.rails[net] === undefined,
  );
}

function sitesOf(cell: Cell, { devices, numbers }: Sheet): FaultSite[] {
  const places = new Map(devices.map(({ name }, device) => [name, device]));
  const sites = new Map<string, FaultSite>();
  for (const fault of faultsOf(cell, ["input", "node", "open", "on"])) {
    const [device, net] =
      "transistor" in fault
        ? [places.get(fault.transistor)]
        : [undefined, numbers.get(netsOf(cell, fault)[0])];
    if ((device ?? net) === undefined) continue;
    remembered(sites, `${device} ${net}`, (): FaultSite => ({ device, net, faults: [] })).faults.push({
      id: fault.id,
      label: labelOf(fault),
    });
  }
  return [...sites.values()];
}

function viewOf(
  { numbers, ...drawn }: Sheet,
  probe: Probed,
  names: string[],
  nets: number[],
): Omit<TransistorView, "summary" | "panes" | "steps" | "sites"> {
  const signals = names.map((name, place) => ({ name, net: numbers.get(nets[place]) }));
  return { type: "transistors", title: probe.cell, probe, signals, ...drawn };
}

export function chargeView(
  cell: Cell,
  faults: Fault[],
  probe: Probed,
  summary: string,
  checkpoint: () => void,
): TransistorView {
  const [good, inputs, outputs] = [networkOf(cell), namesOf(cell, "input"), namesOf(cell, "output")];
  checkVectors(probe, inputs.length);
  const simulators = [good, ...(faults.length > 0 ? [faults.reduce(withFault, good)] : [])].map(
    (network) => new Simulator(network),
  );
  const sheet = sheetOf(cell, simulators[0].structure, focusOf(cell, faults, probe), "held 0".length);
  const skipped = Math.max(0, probe.vectors.length - MOST_STEPS);
  const runs = simulators.map((simulator) => {
    const [frameOf, frames, seen] = [
      framerOf(sheet, simulator.structure),
      new Array<TransistorFrame>(),
      new Array<Observation>(),
    ];
    probe.vectors.forEach((vector, step) => {
      checkpoint();
      const bits = Array.from(vector, Number);
      if (probe.robust && step > 0) simulator.blur(bits);
      simulator.apply(bits);
      if (step < skipped) return;
      frames.push(frameOf(simulator.values));
      seen.push({
        values: good.outputs.map((net) => "01X"[simulator.values[net]]).join(""),
        floats: good.outputs.map((net) => simulator.floats(net)),
        fight: simulator.fight,
      });
    });
    return { frames, seen };
  });
  const steps = probe.vectors
    .slice(skipped)
    .map((vector, step) => stepOf(inputs, outputs, vector, runs[0].seen[step], runs.at(1)?.seen[step]));
  return {
    ...viewOf(sheet, probe, inputs, good.inputs),
    summary,
    panes: runs.map(({ frames }, pane) => ({
      title:
        pane > 0
          ? `Faulty: ${listSome(
              faults.map(({ id }) => id),
              3,
            )}`
          : runs.length > 1
            ? "Good"
            : cell.name,
      frames,
      flaws: pane > 0 ? faults.flatMap((fault) => flawsOf(sheet, cell, fault)) : [],
    })),
    steps,
    sites: sitesOf(cell, sheet),
    waveform:
      steps.length > 1
        ? waveformOf(
            inputs,
            outputs,
            steps,
            runs.map(({ seen }) => seen),
            skipped + 1,
          )
        : undefined,
  };
}

/** `structure` is that of the faulty, folded network. */
export interface StrictCell {
  cell: Cell;
  faults: Fault[];
  structure: Structure;
}

export function strictView(
  { cell, faults, structure }: StrictCell,
  drive: Drive,
  probe: Probed,
  summary: string,
): TransistorView {
  const [{ network, keyNodes }, good] = [structure, networkOf(cell)];
  const [signals, inputs] = [[...network.inputs, ...keyNodes], namesOf(cell, "input")];
  const keys = keyNodes.map((net) => network.names[net]);
  checkVectors(probe, signals.length);
  // The drawing has every transistor of the good cell, with the labels that folding gave them.
  const relabelled = new Map(
    network.switches.filter(({ gate }) => !network.levels.includes(gate)).map((own) => [own.name, own]),
  );
  const drawn = structureOf({
    ...good,
    switches: good.switches.map((own) => relabelled.get(own.name) ?? own),
  });
  const sheet = sheetOf(cell, drawn, focusOf(cell, faults, probe), "0→floats".length);
  const frameOf = framerOf(sheet, structure);
  const moments = probe.vectors.slice(-MOST_STEPS).map((vector): { frame: TransistorFrame; step: Step } => {
    const state = Uint8Array.from(network.constants, (level) => level ?? 0);
    signals.forEach((net, place) => (state[net] = network.constants[net] ?? Number(vector[place])));
    const { values, fighting } = excite(structure, state, drive);
    const excited = keyNodes
      .filter((net) => values[net] !== state[net])
      .map(
        (net) =>
          `${network.names[net]} ${["is pulled to 0", "is pulled to 1", "is unreliable", "floats"][values[net]]}`,
      );
    const lead = [
      assignments(inputs, vector),
      ...(keys.length > 0 ? [assignments(keys, vector.slice(inputs.length))] : []),
    ].join("; ");
    const caption = `${lead}: ${listSome(excited, 4) || "stable"}.${fighting ? " A path conducts from 1 to 0." : ""}`;
    const flag: Step["flag"] = fighting
      ? { text: "fight", tone: "bad" }
      : excited.length === 0
        ? { text: "stable", tone: "good" }
        : undefined;
    return { frame: frameOf(state, values), step: { vector, caption, flag } };
  });
  return {
    ...viewOf(sheet, probe, [...inputs, ...keys], signals),
    summary,
    panes: [
      {
        title: cell.name,
        frames: moments.map(({ frame }) => frame),
        flaws: faults.flatMap((fault) => flawsOf(sheet, cell, fault)),
      },
    ],
    steps: moments.map(({ step }) => step),
    sites: [],
  };
}
