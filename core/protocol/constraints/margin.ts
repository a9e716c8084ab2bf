/** A rough idea of how easy a constraint is to meet. It only ranks candidates: no verdict rests on it. */
import type { Model } from "../model/model.ts";
import type { Monitor } from "./monitor.ts";

/** In the delays of a small gate. A gate of one input can be made quick, and one of many is slow. */
const DELAYS = { environment: 4, component: 2, inverter: 0.5, gate: 1, furtherInput: 0.125 };

/** By how much the slow chain is the longer. */
export function marginsIn({ nets, inputs, gates }: Model): (monitor: Monitor) => number {
  const delays = nets.map(() => DELAYS.component);
  for (const net of inputs) delays[net] = DELAYS.environment;
  for (const { inputs: pins, outputs } of gates)
    delays[outputs[0]] =
      pins.length < 2 ? DELAYS.inverter : DELAYS.gate + DELAYS.furtherInput * (pins.length - 2);
  const delayOf = (chain: number[]): number => chain.reduce((sum, net) => sum + delays[net], 0);
  return ({ slow, quick }) => delayOf(slow) - delayOf(quick);
}
