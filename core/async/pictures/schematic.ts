/** The schematic of a network, or of the part of a large one in which a run takes place. */
import { formatCount } from "../../analysis/format.ts";
import type { SchematicNode, SchematicPin, SchematicView } from "../../analysis/schematic.ts";
import { groupBy } from "../../engines/combinatorics.ts";
import { symbolOf } from "../../netlist/cell-symbol.ts";
import { ONE, UNKNOWN } from "../../netlist/design.ts";
import { STUCK } from "../faults/sites.ts";
import { spellGate } from "../formats/mnet-writer.ts";
import {
  connectionsOf,
  driversOf,
  type Element,
  EXPRESSION,
  holdsState,
  type Network,
} from "../network/model.ts";

export interface Drawing {
  view: SchematicView;
  /** The network's net for each of the view's. */
  nets: number[];
  elements: Set<Element>;
}

export interface DrawingOptions {
  /** Without the added buffers, whose connections a click can delay. Absent if it cannot. */
  original?: Network;
  /** The nets that change in the run, the most telling first. */
  active: number[];
  /** The names of the nets whose drivers were asked for. */
  drivers?: string[];
  critical?: string[];
}

/** A network up to the first size is drawn whole; of a larger one, the second number of elements. */
const [WHOLE, PART] = [120, 50];
const MOST_PINS = 40;

export const elementId = ({ name }: Element): string => `element ${name}`;
export const inputId = (name: string): string => `input ${name}`;

function chosenElements(network: Network, drivers: Int32Array, options: DrawingOptions): Set<Element> {
  const { elements, nets, outputs } = network;
  if (elements.length <= WHOLE) return new Set(elements);
  const chosen = new Set<Element>();
  const add = (net: number): unknown => drivers[net] >= 0 && chosen.add(elements[drivers[net]]);
  for (const net of options.active) if (chosen.size < PART) add(net);
  if (chosen.size === 0 && !outputs.some(add)) chosen.add(elements[0]);
  for (const { inputs } of chosen) for (const net of inputs) if (chosen.size < PART) add(net);
  for (const name of options.drivers ?? []) add(nets.indexOf(name));
  return chosen;
}

export function drawingOf(network: Network, options: DrawingOptions): Drawing {
  const drivers = driversOf(network);
  const elements = chosenElements(network, drivers, options);
  const numbers = new Map<number, number>();
  const pinOn = (net: number, name = network.nets[net]): SchematicPin => {
    if (!numbers.has(net)) numbers.set(net, numbers.size);
    return { name, net: numbers.get(net) as number };
  };
  const own = options.original?.elements.filter((_, index) => elements.has(network.elements[index])) ?? [];
  const connections = groupBy(
    connectionsOf({ nets: network.nets, elements: own }),
    ({ element }) => own[element].name,
  );

  const inputPin = (element: Element, pin: number): SchematicPin => {
    const name = element.type.name === EXPRESSION ? undefined : element.type.inputs[pin];
    const added = element.kind === "gate" ? element.delays : undefined;
    const connection =
      added ?? connections.get(element.name)?.find((candidate) => candidate.pin === pin)?.name;
    return {
      ...pinOn(element.inputs[pin], name),
      ...(connection !== undefined && options.original && { action: { list: "delayed", name: connection } }),
      ...(connection !== undefined && options.critical?.includes(connection) && { lit: true }),
    };
  };
  const nodeOf = (element: Element): SchematicNode => {
    const common = { id: elementId(element), name: element.name };
    if (element.kind === "module") {
      const { type, inputs, outputs } = element;
      const pins = {
        inputs: inputs.map((_, pin) => inputPin(element, pin)),
        outputs: outputs.map((net, pin) => pinOn(net, type.outputs[pin])),
      };
      return { ...common, symbol: "box", type: type.name, state: "", ...pins };
    }
    const { type, outputs } = element;
    const output = pinOn(outputs[0], type.name === EXPRESSION ? "" : type.outputs[0].pin);
    if (STUCK.includes(type))
      return { ...common, symbol: "constant", name: type.name, mark: "fault", inputs: [], outputs: [output] };
    const { symbol, pins, inverts } = symbolOf(type);
    return {
      ...common,
      symbol,
      type:
        type.name === EXPRESSION ? (symbol === "box" ? spellGate(network, element) : undefined) : type.name,
      isInstant: !holdsState(element) || undefined,
      inputs: pins.slice(0, MOST_PINS).map(({ pin, inverted }) => ({ ...inputPin(element, pin), inverted })),
      outputs: [{ ...output, inverted: inverts }],
    };
  };
  const bodies = network.elements.filter((element) => elements.has(element)).map(nodeOf);

  const isWhole = elements.size === network.elements.length;
  for (const net of isWhole ? network.inputs.slice(0, WHOLE) : []) pinOn(net);
  const sources = [...numbers.keys()].flatMap((net): SchematicNode[] => {
    const [name, pins] = [network.nets[net], { inputs: [], outputs: [pinOn(net)] }];
    if (net <= UNKNOWN)
      return [{ id: `constant ${net}`, symbol: "constant", name: String(Number(net === ONE)), ...pins }];
    if (drivers[net] < 0) return [{ id: inputId(name), symbol: "input", name, ...pins }];
    return elements.has(network.elements[drivers[net]])
      ? []
      : [{ id: `stub ${name}`, symbol: "stub", name, action: { list: "drivers", name }, ...pins }];
  });
  const sinks = network.outputs
    .filter((net) => numbers.has(net))
    .map((net): SchematicNode => ({
      id: `output ${network.nets[net]}`,
      symbol: "output",
      name: network.nets[net],
      inputs: [pinOn(net)],
      outputs: [],
    }));

  const notes = [
    !isWhole &&
      `${formatCount(elements.size)} of ${formatCount(network.elements.length)} elements; a dashed net leads to the rest.`,
    network.instants.some((gate) => elements.has(gate) && !STUCK.includes(gate.type)) &&
      "A dashed gate takes no time.",
    options.critical?.length && "Thick red wires are critical.",
  ];
  const nets = [...numbers.keys()];
  const view: SchematicView = {
    type: "schematic",
    title: `Schematic of ${network.name}`,
    nodes: [...sources, ...bodies, ...sinks],
    nets: nets.map((net) => network.nets[net]),
    footnote: notes.filter(Boolean).join(" "),
  };
  return { view, nets, elements };
}
