/** The stuck-at faults of the first file of a network: on each net, and on each branch of a fork. */
import { groupBy } from "../../engines/combinatorics.ts";
import type { Gate } from "../../netlist/atomic/model.ts";
import { gateType } from "../../netlist/cells.ts";
import { constant } from "../../netlist/expression.ts";
import type { Loaded } from "../network/load.ts";
import { type Connection, connectionsOf, type Network } from "../network/model.ts";

export interface Fault {
  name: string;
  net: number;
  /** Absent if the whole net is stuck. */
  branch?: Connection;
  value: number;
}

export const STUCK = [0, 1].map((value) => gateType(`sa${value}`, [], constant(value === 1)));

/** Those that the first file drives or declares. The further files are its environment. */
export function ownNets({ original, ports }: Loaded): number[] {
  return [
    ...new Set([...ports, ...original.elements.flatMap(({ file, outputs }) => (file === 0 ? outputs : []))]),
  ];
}

export function faultsOf(loaded: Loaded, observed: number[]): Fault[] {
  const { nets, elements, outputs } = loaded.original;
  const readers = groupBy(connectionsOf(loaded.original), ({ net }) => net);
  const isRead = new Set([...outputs, ...observed.filter((net) => !loaded.ports.includes(net))]);
  return ownNets(loaded).flatMap((net) => {
    const all = readers.get(net) ?? [];
    const branches =
      all.length + Number(isRead.has(net)) > 1
        ? all.filter(({ element }) => elements[element].file === 0)
        : [];
    return [undefined, ...branches].flatMap((branch) =>
      [0, 1].map((value) => ({ name: `${branch?.name ?? nets[net]}:sa${value}`, net, branch, value })),
    );
  });
}

/** A constant takes the place of the net's driver, or feeds the one pin. */
export function withFault(network: Network, { name, net, branch, value }: Fault): Network {
  const spare = network.nets.length;
  const copies = new Map(
    network.elements.map((element, index) => {
      const inputs = index === branch?.element ? element.inputs.with(branch.pin, spare) : element.inputs;
      const outputs = branch
        ? element.outputs
        : element.outputs.map((output) => (output === net ? spare : output));
      return [element, { ...element, inputs, outputs }];
    }),
  );
  const stuck: Gate = {
    kind: "gate",
    name,
    type: STUCK[value],
    inputs: [],
    outputs: [branch ? spare : net],
    span: network.elements[0].span,
    isInstant: true,
  };
  const start = Uint8Array.from([...network.start, network.start[net]]);
  start[stuck.outputs[0]] = value;
  return {
    ...network,
    nets: [...network.nets, branch ? name : `(${network.nets[net]} as driven)`],
    inputs: network.inputs.filter((input) => branch || input !== net),
    elements: [...copies.values(), stuck],
    instants: [stuck, ...network.instants.map((gate) => copies.get(gate) as Gate)],
    start,
  };
}
