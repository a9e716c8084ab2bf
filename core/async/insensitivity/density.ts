/** A network is delay-dense if every connection between two elements has a delay module at one end. */
import { groupBy } from "../../engines/combinatorics.ts";
import { driversOf } from "../../netlist/atomic/model.ts";
import { connectionsOf, type Element, type Network } from "../network/model.ts";

function copiesItsInput(element: Element, network: Network): boolean {
  if (element.inputs.length !== 1 || element.outputs.length !== 1) return false;
  const cases = [0, 1].flatMap((input) => [0, 1].map((state) => [input, state]));
  if (element.kind === "gate")
    return cases.every(
      ([input, own]) => network.evaluatorOf(element.type)(Uint8Array.of(input), [0], own) === input,
    );
  const { type } = element;
  return (
    type.states.length === 2 &&
    type.states[0].outputs[0] !== type.states[1].outputs[0] &&
    cases.every(
      ([input, state]) =>
        (type.excitationOf(state, input) === 0) === (type.states[state].outputs[0] === input),
    )
  );
}

export function isDelayDense(network: Network): boolean {
  const [connections, drivers] = [connectionsOf(network), driversOf(network)];
  const readers = groupBy(connections, ({ net }) => net);
  // A buffer with two readers is a fork.
  const isDelay = network.elements.map(
    (element) => readers.get(element.outputs[0])?.length === 1 && copiesItsInput(element, network),
  );
  return connections.every(
    ({ net, element }) => drivers[net] < 0 || isDelay[element] || isDelay[drivers[net]],
  );
}
