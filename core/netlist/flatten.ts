/** Expands a design's hierarchy, depth first and in file order, into cells on one set of nets. */
import { inputError } from "../analysis/errors.ts";
import { didYouMean } from "../analysis/suggest.ts";
import { errorAt, type Span } from "../text/scanner.ts";
import type { CellType } from "./cells.ts";
import {
  checkSize,
  type Connection,
  CONSTANT_NAMES,
  type Design,
  instantiatedTypes,
  type Item,
  type Module,
  UNKNOWN,
  ZERO,
} from "./design.ts";

/** In place of a net, on a pin that has none. */
export const UNCONNECTED = -1;

export interface FlatCell {
  name: string;
  type: CellType;
  /** In the order of the type's pins. */
  inputs: number[];
  outputs: number[];
  span: Span;
  /** The names by which the instance knows the type's pins, if they differ. */
  pinNames?: Map<string, string>;
}

/** One use of a module. */
export interface Scope {
  module: Module;
  /** Both are absent at the top. */
  parent?: Scope;
  instance?: string;
  /** What stands before its names. */
  prefix: string;
  /** The flat net of each of the module's own. */
  nets: number[];
}

export interface FlatNetlist {
  /** Its nets keep their numbers, so its ports say which nets are the design's. */
  top: Module;
  netNames: string[];
  /** How many instances deep each net is declared. */
  netLevels: number[];
  cells: FlatCell[];
  copies: { from: number; to: number; span: Span }[];
  scopes: Scope[];
  /** The cells that were connected by position, in the order of their library. */
  positional: Set<CellType>;
}

/** A cell type, and the names by which an instance's pins reach it if they are not its own. */
export interface CellBinding {
  type: CellType;
  pinNames?: Map<string, string>;
  /** The pins that connections by position take. */
  order?: string[];
}

export interface FlattenOptions {
  top?: string;
  separator: string;
  /** What an instance of this type, with these connections, is; unless it is to be expanded as a module. */
  bind(type: string, module: Module | undefined, connections: Connection[]): CellBinding | undefined;
  knownCells: Iterable<string>;
  /** What to do about a statement that is not supported. */
  advice: string;
}

type Instance = Extract<Item, { kind: "instance" }>;

interface Frame extends Scope {
  next: number;
}

function topOf({ modules, top }: Design, options: FlattenOptions): Module {
  const names = modules.map(({ name }) => name);
  if (options.top !== undefined) {
    const named = modules.find(({ name }) => name === options.top);
    if (named) return named;
    throw inputError(
      `--top: there is no module "${options.top}".`,
      didYouMean(options.top, names) ?? `The modules are ${names.join(", ")}.`,
    );
  }
  if (top) return top;
  const used = instantiatedTypes({ modules });
  const roots = modules.filter((module) => !used.has(module.name) && !options.bind(module.name, module, []));
  if (roots.length === 1) return roots[0];
  if (roots.length === 0)
    throw errorAt(
      modules[0].span,
      "every module is instantiated by another, so none is the top",
      "Name it with --top.",
    );
  throw errorAt(
    roots[1].span,
    `several modules could be the top: ${roots.map(({ name }) => name).join(", ")}`,
    "Name it with --top.",
  );
}

/** The nets on each pin that the instance connects. */
function connectionsOf(
  { connections, type, span }: Instance,
  pins: string[],
  order: string[] | undefined,
): Map<string, number[]> {
  const byPin = new Map<string, number[]>();
  const known = new Set(pins);
  connections.forEach(({ pin: named, nets }: Connection, position) => {
    if (named === undefined && !order)
      throw errorAt(span, `the pins of ${type} must be connected by name`, `They are ${pins.join(", ")}.`);
    const pin = named ?? order?.[position];
    if (pin === undefined)
      throw errorAt(span, `${type} has ${pins.length} pins, but ${connections.length} are connected`);
    if (!known.has(pin))
      throw errorAt(
        span,
        `${type} has no pin "${pin}"`,
        didYouMean(pin, pins) ?? `Its pins are ${pins.join(", ")}.`,
      );
    if (byPin.has(pin)) throw errorAt(span, `the pin ${pin} is connected twice`);
    byPin.set(pin, nets);
  });
  return byPin;
}

class Flattener {
  readonly flat: FlatNetlist;
  readonly #modules: Map<string, Module>;
  readonly #options: FlattenOptions;
  readonly #stack: Frame[] = [];
  readonly #open = new Set<Module>();

  constructor(design: Design, options: FlattenOptions) {
    this.#modules = new Map(design.modules.map((module) => [module.name, module]));
    this.#options = options;
    const top = topOf(design, options);
    this.flat = {
      top,
      netNames: [...CONSTANT_NAMES],
      netLevels: CONSTANT_NAMES.map(() => 0),
      cells: [],
      copies: [],
      scopes: [],
      positional: new Set(),
    };
    this.#enter(top, undefined, new Map());
    for (let frame = this.#stack.at(-1); frame; frame = this.#stack.at(-1)) {
      if (frame.next < frame.module.items.length) this.#expand(frame.module.items[frame.next++], frame);
      else this.#open.delete((this.#stack.pop() as Frame).module);
    }
  }

  /** `outer` has the flat nets that the module's ports are connected to. */
  #enter(module: Module, instance: string | undefined, outer: Map<number, number>): void {
    const { netNames, netLevels, scopes } = this.flat;
    const parent = this.#stack.at(-1);
    const prefix = parent ? parent.prefix + instance + this.#options.separator : "";
    checkSize(netNames.length + module.netNames.length, module.span);
    const nets = module.netNames.map((name, net) => {
      if (net <= UNKNOWN || outer.has(net)) return outer.get(net) ?? net;
      netLevels.push(this.#stack.length);
      return netNames.push(prefix + name) - 1;
    });
    const frame = { module, parent, instance, prefix, nets, next: 0 };
    scopes.push(frame);
    this.#open.add(module);
    this.#stack.push(frame);
  }

  #expand(item: Item, frame: Frame): void {
    const { nets, prefix } = frame;
    const { span } = item;
    checkSize(this.flat.cells.length + this.flat.copies.length, span);
    if (item.kind === "unsupported")
      throw errorAt(span, `${item.what} is not supported`, this.#options.advice);
    if (item.kind === "copy") this.flat.copies.push({ from: nets[item.from], to: nets[item.to], span });
    else if (item.kind === "cell") {
      // The nets of the top keep their numbers.
      const inputs = frame.parent ? item.inputs.map((net) => nets[net]) : item.inputs;
      const outputs = frame.parent ? item.outputs.map((net) => nets[net]) : item.outputs;
      this.flat.cells.push({ name: prefix + item.name, type: item.type, inputs, outputs, span });
    } else {
      const module = this.#modules.get(item.type);
      const binding = this.#options.bind(item.type, module, item.connections);
      if (binding) this.#addCell(item, binding, frame);
      else if (module) this.#addModule(item, module, frame);
      else {
        const similar = didYouMean(item.type, [...this.#modules.keys(), ...this.#options.knownCells]);
        throw errorAt(
          span,
          `unknown cell type "${item.type}"`,
          similar ?? "Give the library that defines it with --lib.",
        );
      }
    }
  }

  #addCell(
    instance: Instance,
    { type, pinNames, order }: CellBinding,
    { module, nets, prefix }: Frame,
  ): void {
    const { span } = instance;
    if (type.unreadable) throw type.unreadable;
    if (type.special) throw errorAt(span, `${type.name} is ${type.special}, which is not supported`);
    const outputPins = type.outputs.map(({ pin }) => pin);
    const outerName = (pin: string): string => pinNames?.get(pin) ?? pin;
    const pins = [...(order ?? [...type.inputs, ...outputPins].map(outerName)), ...(type.powerPins ?? [])];
    const byPin = connectionsOf(instance, pins, order ?? type.pinOrder);
    if (!order && instance.connections.some(({ pin }) => pin === undefined)) this.flat.positional.add(type);
    const local = (pin: string): number => byPin.get(outerName(pin))?.at(-1) ?? UNCONNECTED;
    const flatten = (pin: string): number => nets[local(pin)] ?? UNCONNECTED;
    const name =
      instance.name ||
      (module.netNames[outputPins.map(local).find((net) => net !== UNCONNECTED) ?? UNCONNECTED] ?? type.name);
    this.flat.cells.push({
      name: prefix + name,
      type,
      inputs: type.inputs.map(flatten),
      outputs: outputPins.map(flatten),
      span,
      ...(pinNames && { pinNames }),
    });
  }

  #addModule(instance: Instance, module: Module, frame: Frame): void {
    if (this.#open.has(module)) throw errorAt(instance.span, `${module.name} contains itself`);
    const portNames = module.ports.map(({ name }) => name);
    const byPort = connectionsOf(instance, portNames, portNames);
    const outer = new Map<number, number>();
    let driven: number | undefined;
    // Inputs first, since in BLIF one may be an output too.
    for (const { name, direction, nets: inner } of module.ports.toSorted(
      (one, other) => Number(other.direction === "input") - Number(one.direction === "input"),
    )) {
      const given = byPort.get(name) ?? [];
      if (given.length === 0) continue;
      if (direction !== "input") driven ??= given[0];
      // Aligned at the right, and padded with 0 on the side that is read.
      for (let fromRight = 1; fromRight <= Math.max(inner.length, given.length); fromRight++) {
        const [inside, outside] = [inner.at(-fromRight), given.at(-fromRight)];
        const net = outside === undefined ? ZERO : frame.nets[outside];
        if (inside === undefined) {
          if (direction === "output") this.flat.copies.push({ from: ZERO, to: net, span: instance.span });
        } else if (outer.has(inside))
          this.flat.copies.push({ from: outer.get(inside) as number, to: net, span: instance.span });
        else if (outside !== undefined || direction === "input") outer.set(inside, net);
      }
    }
    const name = instance.name || (driven === undefined ? module.name : frame.module.netNames[driven]);
    this.#enter(module, name, outer);
  }
}

export function flatten(design: Design, options: FlattenOptions): FlatNetlist {
  return new Flattener(design, options).flat;
}
