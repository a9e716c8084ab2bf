/** Rules a deadlock out without a search, where no state at all could be one. */
import { FALSE } from "../../engines/bdd/manager.ts";
import { type Budget, capped, ifItFits } from "../../engines/budget.ts";
import { groupBy } from "../../engines/combinatorics.ts";
import { setValue } from "../../engines/explorer/fields.ts";
import { Encoding } from "../explore/encoding.ts";
import type { Machine } from "../machine/machine.ts";
import { type Behaviour, outputsEnabledIn, valueIn } from "./behaviour.ts";

const [MOST_INPUT_VECTORS, MOST_OPERATIONS] = [64, 2 ** 20];

/** Whether it is certain that no stable state, reachable or not, shows the signals of a state in which an output is due. */
export function cannotRestWhileDue(
  machine: Machine,
  behaviour: Behaviour,
  nets: number[],
  budget: Budget,
): boolean {
  const due = [...behaviour.states.keys()].filter((state) => outputsEnabledIn(behaviour, state).length > 0);
  const inputsIn = (state: number): Int32Array => {
    const packed = machine.initial.slice();
    machine.network.inputs.forEach((net, input) => {
      if (nets.includes(net))
        setValue(packed, machine.inputs[input], valueIn(behaviour, state, nets.indexOf(net)));
    });
    return packed;
  };
  const groups = [...groupBy(due, (state) => inputsIn(state).join()).values()];
  const neverRests = (states: number[]): boolean => {
    const encoding = new Encoding(
      machine,
      false,
      capped(budget, Infinity, MOST_OPERATIONS),
      inputsIn(states[0]),
    );
    const [{ bdd }, stable] = [encoding, encoding.stable()];
    return states.every((state) => {
      const shown = nets.map((net, signal) =>
        valueIn(behaviour, state, signal) === 1 ? encoding.nets[net] : bdd.not(encoding.nets[net]),
      );
      return bdd.all([stable, ...shown]) === FALSE;
    });
  };
  return groups.length <= MOST_INPUT_VECTORS && ifItFits(() => groups.every(neverRests)) === true;
}
