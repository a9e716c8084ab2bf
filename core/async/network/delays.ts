/** A delay model says which gates hold state, and adds buffers to connections. */
import { inputError } from "../../analysis/errors.ts";
import { lookUp } from "../../analysis/lists.ts";
import { inOrderOfReading } from "../../netlist/atomic/loops.ts";
import type { Gate } from "../../netlist/atomic/model.ts";
import { primitiveType } from "../../netlist/cells.ts";
import { feedbackCut } from "./feedback.ts";
import { type Circuit, type Connection, connectionsOf, netsByName, type Network } from "./model.ts";

export const DELAY_MODELS = ["feedback", "gate", "wire"] as const;
export type DelayModel = (typeof DELAY_MODELS)[number];

const BUFFER = primitiveType("BUF", 1);

function namedCut(circuit: Circuit, gates: Gate[], names: string[]): Set<Gate> {
  const nets = netsByName(circuit);
  const cut = new Set(names.map((name) => lookUp("--cut", "net", name, nets)));
  const input = circuit.inputs.find((net) => cut.has(net));
  if (input !== undefined)
    throw inputError(`--cut: ${circuit.nets[input]} is an input.`, "Name the outputs of gates.");
  return new Set(gates.filter(({ outputs }) => cut.has(outputs[0])));
}

/** Marks the circuit's own gates, and returns the instantaneous ones in order. Under `feedback` it also gives the cut. */
export function markInstants(
  circuit: Circuit,
  { delay, cut, noZeroDelay }: { delay: DelayModel; cut: string[]; noZeroDelay: boolean },
  checkpoint: () => void,
): { instants: Gate[]; cut?: string[] } {
  if (delay !== "feedback" && cut.length > 0) throw inputError("--cut needs --delay feedback.");
  const gates = circuit.elements.filter(
    (element): element is Gate => element.kind === "gate" && !element.type.self,
  );
  if (delay !== "feedback") {
    if (delay === "wire" || noZeroDelay) for (const gate of gates) gate.isInstant = false;
    const instants = gates.filter(({ isInstant }) => isInstant);
    return {
      instants: inOrderOfReading(instants, "Give one of them a delay, or all of them with --no-zero-delay."),
    };
  }
  const delayed =
    cut.length > 0 ? namedCut(circuit, gates, cut) : feedbackCut(gates, circuit.outputs, checkpoint);
  for (const gate of gates) gate.isInstant = !delayed.has(gate);
  return {
    instants: inOrderOfReading(
      gates.filter(({ isInstant }) => isInstant),
      "Add one of them to --cut.",
    ),
    cut: gates.filter((gate) => delayed.has(gate)).map(({ name }) => name),
  };
}

export function connectionsNamed(network: Network, names: string[]): Connection[] {
  if (names.length === 0) return [];
  const known = new Map(connectionsOf(network).map((connection) => [connection.name, connection]));
  return names.map((name) => lookUp("--insert", "connection", name, known));
}

/** A delay extension: a buffer, stable at first, in each listed connection. A later one lies nearer the reader. */
export function extended(network: Network, shown: Connection[], hidden: Connection[] = []): Network {
  if (shown.length + hidden.length === 0) return network;
  const nets = [...network.nets];
  const copies = new Map(
    network.elements.map((element) => [element, { ...element, inputs: [...element.inputs] }]),
  );
  const elements = [...copies.values()];
  const start = new Uint8Array(nets.length + shown.length + hidden.length);
  start.set(network.start);
  const taken = new Set([...nets, ...elements.map(({ name }) => name)]);
  [...shown, ...hidden].forEach((connection, index) => {
    const { inputs, span } = elements[connection.element];
    let { name } = connection;
    while (taken.has(name)) name += "'";
    taken.add(name);
    const [source, net] = [inputs[connection.pin], nets.push(name) - 1];
    elements.push({
      kind: "gate",
      name,
      type: BUFFER,
      inputs: [source],
      outputs: [net],
      span,
      isInstant: false,
      isHidden: index >= shown.length,
      delays: connection.name,
    });
    start[net] = start[source];
    inputs[connection.pin] = net;
  });
  return {
    ...network,
    nets,
    elements,
    start,
    instants: network.instants.map((gate) => copies.get(gate) as Gate),
  };
}

/** The delay-completion: an unshown buffer in every connection, besides those inserted. */
export function completed(network: Network, inserted: Connection[] = []): Network {
  return extended(network, inserted, connectionsOf(network));
}
