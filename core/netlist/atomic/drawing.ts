/** The schematic of a circuit, or of the part of a large one in which a run takes place. */
import { formatCount } from "../../analysis/format.ts";
import type { SchematicNode, SchematicPin, SchematicView } from "../../analysis/schematic.ts";
import { symbolOf } from "../cell-symbol.ts";
import { ONE, UNKNOWN } from "../design.ts";
import { type Block, driversOf, EXPRESSION, type Gate, type Wiring } from "./model.ts";

type Element = Gate | Block;

export interface Drawing {
  view: SchematicView;
  /** The network's net for each of the view's. */
  nets: number[];
  elements: Set<Element>;
}

export interface DrawingOptions {
  /** The nets that change in the run, the most telling first. */
  active: number[];
  /** The names of the nets whose drivers were asked for. */
  drivers?: string[];
  /** A gate's function in words, for one that has no symbol. */
  spell(gate: Gate): string;
  marksOf?(element: Element, pin: number): Pick<SchematicPin, "action" | "lit">;
  /** Whether it stands for a fault that holds its net. */
  isStuck?(gate: Gate): boolean;
}

/** A network up to the first size is drawn whole; of a larger one, the second number of elements. */
const [WHOLE, PART] = [120, 50];
const MOST_PINS = 40;

export const elementId = ({ name }: Element): string => `element ${name}`;
export const inputId = (name: string): string => `input ${name}`;

function chosenElements(network: Wiring, drivers: Int32Array, options: DrawingOptions): Set<Element> {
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

export function drawingOf(network: Wiring, options: DrawingOptions): Drawing {
  const drivers = driversOf(network);
  const elements = chosenElements(network, drivers, options);
  const numbers = new Map<number, number>();
  const pinOn = (net: number, name = network.nets[net]): SchematicPin => {
    if (!numbers.has(net)) numbers.set(net, numbers.size);
    return { name, net: numbers.get(net) as number };
  };
  const inputPin = (element: Element, pin: number): SchematicPin => ({
    ...pinOn(element.inputs[pin], element.type.name === EXPRESSION ? undefined : element.type.inputs[pin]),
    ...options.marksOf?.(element, pin),
  });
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
    if (options.isStuck?.(element))
      return { ...common, symbol: "constant", name: type.name, mark: "fault", inputs: [], outputs: [output] };
    const { symbol, pins, inverts } = symbolOf(type);
    return {
      ...common,
      symbol,
      type: type.name === EXPRESSION ? (symbol === "box" ? options.spell(element) : undefined) : type.name,
      isInstant: element.isInstant || undefined,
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
    bodies.some(({ isInstant }) => isInstant) && "A dashed gate takes no time.",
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
