/** What every analysis of a network does with the runs that it finds: pictures, a waveform file, and words. */
import type { Context } from "../../analysis/contract.ts";
import type { RunView, Walk } from "../../analysis/run-view.ts";
import { type KeptRuns, NO_RUN, runViews as listedRuns } from "../../analysis/runs.ts";
import type { Medium, View } from "../../analysis/views.ts";
import { countBits } from "../../engines/bits.ts";
import { valueOf } from "../../engines/explorer/fields.ts";
import { NANOSECOND, writeVcd } from "../../netlist/vcd.ts";
import type { Witness } from "../machine/witness.ts";
import { runViewOf, statesOf } from "../pictures/run.ts";
import type { Stage } from "../pictures/space.ts";

export type Kept = KeptRuns<Witness>;
export type Painter = (witness: Witness, item: string, walk?: Walk) => Omit<RunView, "choices">;

export function onStage(stageOf: (witness: Witness) => Stage): Painter {
  return (witness, item, walk) => runViewOf(stageOf(witness), witness, item, walk);
}

/** A listed run names the buffers that it needs. */
export function runViews({ witnesses, pictures }: Kept, medium: Medium): View[] {
  const titled = witnesses.map((witness) =>
    witness.insert
      ? { ...witness, title: `${witness.title}, with buffers in ${witness.insert.join(", ")}` }
      : witness,
  );
  return listedRuns({ witnesses: titled, pictures }, medium);
}

export function vcdOf(
  witness: Witness | undefined,
  stageOf: (witness: Witness) => Stage,
  { warn }: Context,
): string | undefined {
  if (!witness) return void warn(NO_RUN);
  const { machine } = stageOf(witness);
  const { network, variables } = machine;
  const nets = [...network.inputs, ...network.elements.flatMap(({ outputs }) => outputs)];
  const [run, probe] = [statesOf(machine, witness), machine.probe(nets)];
  // Under bounds, steps at one instant are a picosecond apart, so that a viewer keeps their order.
  const times = [0];
  witness.steps.forEach((_, step) =>
    times.push(Math.max(times[step] + 1, NANOSECOND * (1 + (witness.times?.[step] ?? step)))),
  );
  const timed = (valueAt: (step: number) => string): Map<number, string> =>
    new Map(times.map((time, step) => [time, valueAt(step)]));
  const columns = run.map((state) => probe(state).join(""));
  const wires = nets.map((net, row) => ({
    name: network.nets[net],
    width: 1,
    changes: timed((step) => columns[step][row]),
  }));
  const modules = variables
    .filter(({ element }) => element.kind === "module")
    .map((field) => ({
      name: field.name,
      width: countBits(field.mask),
      changes: timed((step) => valueOf(run[step], field).toString(2)),
    }));
  return writeVcd(network.name, `${witness.title}. ${witness.summary}`, [...wires, ...modules]);
}
