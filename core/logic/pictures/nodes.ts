/** The nodes of a schematic for a cone: its cells and ports, and a source for each net that they read. */
import type { SchematicNode, SchematicPin } from "../../analysis/schematic.ts";
import { UNCONNECTED } from "../../netlist/flatten.ts";
import { type Cell, moduleOf, type Sink } from "../circuit/model.ts";
import type { FaultPlace } from "../faults/model.ts";
import type { Reading } from "../simulation/probe.ts";
import type { Annotation } from "./annotation.ts";
import { differs } from "./choose.ts";
import type { Cone } from "./cone.ts";
import { symbolOf } from "../../netlist/cell-symbol.ts";

/** Of a wider gate, only so many pins are drawn that lead nowhere in the view. */
const MOST_IDLE_PINS = 16;

function shown(reading: Reading | undefined): Pick<SchematicPin, "value" | "lit"> {
  if (!reading) return {};
  const { before, good, faulty } = reading;
  const now = differs(reading) ? `${good}/${faulty}` : good;
  return { value: before === undefined ? now : `${before}→${now}`, lit: differs(reading) };
}

function placeKey(place: FaultPlace): string {
  if ("cell" in place) return `cell ${place.cell.name}`;
  const { net, sink } = place;
  if (!sink) return `net ${net}`;
  return "cell" in sink ? `pin ${sink.pin} ${sink.cell.name}` : `output ${sink.port}`;
}

export class NodeMaker {
  readonly nodes: SchematicNode[] = [];
  readonly nets: string[] = [];
  readonly #cone: Cone;
  readonly #annotation: Annotation;
  readonly #flipped: Set<string>;
  readonly #marks = new Map<string, string>();
  readonly #indices = new Map<number, number>();
  /** For each net that has a source among the nodes, that node's id. */
  readonly #sources = new Map<number, string>();

  constructor(cone: Cone, annotation: Annotation, flipped: string[]) {
    this.#cone = cone;
    this.#annotation = annotation;
    this.#flipped = new Set(flipped);
    const { fault, marks = [] } = annotation;
    for (const { place, label } of fault ? [fault, ...marks] : marks) {
      const earlier = this.#marks.get(placeKey(place))?.split(" ") ?? [];
      if (earlier.length < 3 && !earlier.includes(label))
        this.#marks.set(placeKey(place), [...earlier, label].join(" "));
    }

    for (const cell of cone.cells) for (const net of cell.outputs) this.#sources.set(net, placeKey({ cell }));
    for (const net of cone.nets) this.#addSource(net);
    // Flip-flops last, since their pins are wired only to sources that are there anyway.
    for (const cell of cone.cells) if (!cell.type.flipFlop) this.#addCell(cell);
    for (const { name, net } of cone.circuit.outputs) if (cone.ports.has(name)) this.#addPort(name, net);
    for (const cell of cone.cells) if (cell.type.flipFlop) this.#addCell(cell);
  }

  /** The id of the node that stands for a place. */
  nodeAt(place: FaultPlace): string | undefined {
    if ("cell" in place) return placeKey(place);
    if (!place.sink) return this.#sources.get(place.net);
    return placeKey("cell" in place.sink ? place.sink : place);
  }

  indexOf(net: number): number {
    if (!this.#indices.has(net))
      this.#indices.set(net, this.nets.push(this.#cone.circuit.nets[net].name) - 1);
    return this.#indices.get(net) as number;
  }

  #flips(name: string): Pick<SchematicNode, "action" | "flipped"> {
    return this.#annotation.flips
      ? { action: { list: "flipped", name }, flipped: this.#flipped.has(name) }
      : {};
  }

  #output(name: string, net: number): SchematicPin {
    const { name: netName, sinks } = this.#cone.circuit.nets[net];
    const count = sinks.filter((sink) => !this.#cone.has(sink)).length;
    return {
      name,
      net: this.indexOf(net),
      ...shown(this.#annotation.probe?.at(net)),
      mark: this.#marks.get(placeKey({ net })),
      beyond: count > 0 ? { count, action: { list: "readers", name: netName } } : undefined,
    };
  }

  #addSource(net: number): void {
    if (this.#sources.has(net)) return;
    const { name } = this.#cone.circuit.nets[net];
    const [id, driver, pin] = [placeKey({ net }), this.#cone.driverOf(net), this.#output("", net)];
    this.#sources.set(net, id);
    const kind: Pick<SchematicNode, "symbol" | "action"> = driver
      ? { symbol: "stub", action: { list: "drivers", name } }
      : { symbol: "input", ...this.#flips(name) };
    this.nodes.push({
      id,
      name,
      inputs: [],
      outputs: [driver ? { ...pin, beyond: undefined } : pin],
      ...kind,
    });
  }

  /** Each reader of a constant has one of its own, which saves a wire across the picture. */
  #addConstant(net: number, sink: Sink): number {
    const { name, constant = "x" } = this.#cone.circuit.nets[net];
    const index = this.nets.push(name) - 1;
    const id = `constant ${placeKey({ net, sink })}`;
    const module = "cell" in sink ? moduleOf(sink.cell) : undefined;
    const outputs = [{ name: "", net: index }];
    this.nodes.push({ id, symbol: "constant", name: constant.toUpperCase(), module, inputs: [], outputs });
    return index;
  }

  #input(name: string, net: number, sink: Sink): SchematicPin {
    const { name: netName, constant } = this.#cone.circuit.nets[net];
    const { value, lit } = shown(this.#annotation.probe?.at(net, sink));
    const mark = this.#marks.get(placeKey({ net, sink }));
    const pin = { name, lit, mark, value: mark !== undefined || "port" in sink ? value : undefined };
    if (constant !== undefined) return { ...pin, net: this.#addConstant(net, sink) };
    const isOptional = "cell" in sink && sink.cell.type.flipFlop && mark === undefined;
    if (!isOptional) this.#addSource(net);
    const beyond = { count: 1, action: { list: "drivers", name: netName } } as const;
    return { ...pin, net: this.indexOf(net), beyond: this.#sources.has(net) ? undefined : beyond };
  }

  #addPort(name: string, net: number): void {
    const sink = { port: name };
    const inputs = [this.#input("", net, sink)];
    this.nodes.push({ id: placeKey({ net, sink }), symbol: "output", name, inputs, outputs: [] });
  }

  #addCell(cell: Cell): void {
    const { nets, flipFlops } = this.#cone.circuit;
    const { type } = cell;
    const { symbol, pins, inverts } = symbolOf(type);
    const drawn = pins.filter(({ pin }) => {
      const net = cell.inputs[pin];
      // A control pin is no sink, and the clock mark stands for it.
      if (type.flipFlop)
        return nets[net].sinks.some((sink) => "cell" in sink && sink.cell === cell && sink.pin === pin);
      return (
        pin < MOST_IDLE_PINS ||
        this.#sources.has(net) ||
        this.#marks.has(placeKey({ net, sink: { cell, pin } }))
      );
    });
    const inputs = drawn.map(({ pin, inverted }) => ({
      ...this.#input(type.inputs[pin], cell.inputs[pin], { cell, pin }),
      inverted,
    }));
    const outputs = cell.outputs.flatMap((net, pin) =>
      net === UNCONNECTED ? [] : [{ ...this.#output(type.outputs[pin].pin, net), inverted: inverts }],
    );
    const id = placeKey({ cell });
    const node: SchematicNode = {
      id,
      symbol,
      name: cell.name,
      type: type.name,
      module: moduleOf(cell),
      inputs,
      outputs,
      mark: this.#marks.get(id),
    };
    if (type.flipFlop) {
      const next = this.#annotation.probe?.nextState(flipFlops.indexOf(cell));
      Object.assign(node, this.#flips(cell.name), next && { next: shown({ ...next, before: undefined }) });
    } else if (drawn.length < pins.length) node.mark ??= `${drawn.length} of ${pins.length} pins`;
    this.nodes.push(node);
  }
}
