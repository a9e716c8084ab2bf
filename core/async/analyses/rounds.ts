/** The picture and the waveform file of a ternary simulation, for one change or for a row of a flow table. */
import type { OutcomeKey } from "../../analysis/contract.ts";
import type { RunView } from "../../analysis/run-view.ts";
import { DIGITS } from "../../netlist/ternary.ts";
import { NANOSECOND, writeVcd } from "../../netlist/vcd.ts";
import { roundsViewOf } from "../pictures/rounds.ts";
import { type InputChange, ternarySimulation } from "../races/ternary.ts";
import { asNets, type Flow, leadingRow, statesOfRow } from "./flow.ts";
import type { Setup } from "./setup.ts";

type ChangeOptions = Parameters<Setup["changes"]>[0];

function changeOf(
  setup: Setup,
  options: ChangeOptions,
  flow: Flow | undefined,
  outcome: OutcomeKey | undefined,
): { before: Uint8Array; changes: InputChange[] } {
  const row = flow && (outcome ?? leadingRow(flow));
  if (!flow || !row) return { before: setup.network.start, changes: setup.changes(options) };
  const { before, start } = statesOfRow(setup.machine, flow, row);
  return asNets(setup.machine)(before, start);
}

/** Without an `outcome`, of the row that explains the verdict. */
export function roundsView(
  setup: Setup,
  options: ChangeOptions,
  flow: Flow | undefined,
  outcome?: OutcomeKey,
): RunView {
  const { network, shown, delays } = setup;
  return roundsViewOf(
    { network, shown, delays, ...changeOf(setup, options, flow, outcome) },
    outcome?.item ?? "",
    outcome?.walk,
  );
}

/** A nanosecond for each round. */
export function roundsVcd(setup: Setup, options: ChangeOptions, flow: Flow | undefined): string {
  const { network } = setup;
  const { before, changes } = changeOf(setup, options, flow, undefined);
  const nets = [...network.inputs, ...network.elements.flatMap(({ outputs }) => outputs)];
  const signals = new Map(
    nets.map((net) => [
      net,
      { name: network.nets[net], width: 1, changes: new Map([[0, String(before[net])]]) },
    ]),
  );
  let step = 0;
  ternarySimulation(network)(before, changes, (_algorithm, _round, changed, values) => {
    step++;
    for (const net of changed) signals.get(net)?.changes.set(NANOSECOND * step, DIGITS[values[net]]);
  });
  return writeVcd(network.name, "The rounds of Algorithms A and B.", [...signals.values()]);
}
