/** Ternary simulation of one change of the inputs. */
import type { Gate } from "../../netlist/atomic/model.ts";
import { TernarySimulator } from "../../netlist/atomic/ternary-simulator.ts";
import { X } from "../../netlist/ternary.ts";
import { errorAt } from "../../text/scanner.ts";
import type { Network } from "../network/model.ts";
import type { Hazard } from "./hazards.ts";

/** An input and its new value, which differs from its old. */
export type InputChange = [net: number, value: number];

/** For each net, a bound on all the values that it passes through, and on those that it may end with. */
export interface TernaryBounds {
  afterA: Uint8Array;
  afterB: Uint8Array;
}

export interface TernaryRun extends TernaryBounds {
  roundsA: number;
  roundsB: number;
}

/** Hears of the change of the inputs, as round 0, and of each round. It must keep neither array. */
export type RoundWatcher = (
  algorithm: "A" | "B",
  round: number,
  changed: Int32Array,
  values: Uint8Array,
) => void;

export function gatesOf({ elements }: Network): Gate[] {
  const module = elements.find(({ kind }) => kind === "module");
  if (module)
    throw errorAt(
      module.span,
      `${module.name} is a module, which has no ternary extension`,
      "Use async race with --race gmw or gsw.",
    );
  return elements as Gate[];
}

/** Returns what simulates a change from any values of the nets. */
export function ternarySimulation(
  network: Network,
): (before: Uint8Array, changes: InputChange[], watch?: RoundWatcher) => TernaryRun {
  const simulator = new TernarySimulator(network, gatesOf(network), network.start.slice(), true);
  const { values } = simulator;
  return (before, changes, watch) => {
    const roundsOf = (algorithm: "A" | "B"): number => {
      let round = 0;
      const onRound = watch && ((changed: Int32Array): void => watch(algorithm, round++, changed, values));
      simulator.setNets(
        changes.map(([net, value]) => [net, algorithm === "A" ? X : value]),
        onRound,
      );
      return algorithm === "A" ? simulator.widen(onRound) : simulator.narrow(onRound);
    };
    values.set(before);
    const [roundsA, afterA] = [roundsOf("A"), values.slice()];
    const [roundsB, afterB] = [roundsOf("B"), values.slice()];
    return { afterA, afterB, roundsA, roundsB };
  };
}

/** The hazards are those of each output. Bounds cannot show a dynamic one. */
export function judgeBounds(
  network: Network,
  before: Uint8Array,
  { afterA, afterB }: TernaryBounds,
): { isDeterminate: boolean; hazards: Hazard[] } {
  return {
    isDeterminate: network.elements.every(({ outputs }) => afterB[outputs[0]] !== X),
    hazards: network.outputs.map((net) =>
      afterB[net] === X ? "indefinite" : afterA[net] === X && afterB[net] === before[net] ? "static" : "none",
    ),
  };
}
