/** A netlist as a part of a circuit: every cell and every assignment is one atomic gate. */
import type { Warn } from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import { didYouMean } from "../../analysis/suggest.ts";
import { UniqueNames } from "../../text/names.ts";
import { errorAt } from "../../text/scanner.ts";
import { type CellType, gateType, type Library, numberedPins } from "../cells.ts";
import { type Connection, type Design, type Module, refuseInoutPorts, UNKNOWN } from "../design.ts";
import { substitute, variable, variablesOf } from "../expression.ts";
import { type CellBinding, type FlatCell, flatten, UNCONNECTED } from "../flatten.ts";
import { commentedValues, zeroDelayGates } from "../markers.ts";
import { type Block, COPY, EXPRESSION, type Gate, type PartOf, type Port } from "./model.ts";

/** The cells that an area knows without a library. */
export interface BuiltInCells<Own extends Block> {
  /** To offer for a mistyped name. */
  names: string[];
  /** Those that win over a library's, and what stands for an instance of each. `claim` gives a name that is free. */
  special: Map<CellType, (cell: FlatCell, claim: (name: string) => string) => (Gate | Own)[]>;
  /** Those that a library's win over. */
  find?(name: string, pins: string[]): CellType | undefined;
}

const ADVICE = "A network has gates, assignments and cells, and no clocked or procedural code.";

function binder(
  library: Library,
  builtIn: BuiltInCells<Block>,
): (name: string, module: Module | undefined, connections: Connection[]) => CellBinding | undefined {
  const types = new Map<string, CellType | undefined>();
  return (name, module, connections) => {
    // A module with a body is the user's own definition; an empty one only declares the cell's ports.
    if (module?.items.length) return undefined;
    const order = module?.ports.map((port) => port.name);
    const pins = order ?? connections.flatMap(({ pin }) => pin ?? []);
    const key = [name, ...pins].join(" ");
    if (!types.has(key)) {
      const type =
        [...builtIn.special.keys()].find((cell) => cell.name === name) ??
        library.get(name) ??
        builtIn.find?.(name, pins);
      types.set(key, type?.isAsynchronous ? { ...type, special: undefined } : type);
    }
    const type = types.get(key);
    return type && { type, order };
  };
}

/** Two ports of a module may be one net outside it, and an expression has one pin for each net. */
function withDistinctNets(gate: Gate): Gate {
  const inputs = [...new Set(gate.inputs)];
  if (inputs.length === gate.inputs.length) return gate;
  const pins = numberedPins(inputs.length);
  const merged = substitute(gate.type.outputs[0].function, (pin) =>
    variable(pins[inputs.indexOf(gate.inputs[Number(pin) - 1])]),
  );
  return { ...gate, inputs, type: gateType(EXPRESSION, pins, merged) };
}

/** A cell with several outputs is a gate for each, on the pins that it reads. */
function gateFor(gate: Gate, output: number): Gate {
  const { type, inputs } = gate;
  const read = [...variablesOf(type.outputs[output].function)].filter((pin) => pin !== type.self);
  return {
    ...gate,
    type: { ...type, inputs: read, outputs: [type.outputs[output]] },
    inputs: read.map((pin) => inputs[type.inputs.indexOf(pin)]),
  };
}

function checkCell({ name, type, inputs, span }: FlatCell): void {
  if (type.flipFlop) throw errorAt(span, `${name} is a clocked element (${type.name})`, ADVICE);
  const open = inputs.indexOf(UNCONNECTED);
  if (open >= 0) throw errorAt(span, `the pin ${type.inputs[open]} of ${name} is not connected`);
  if (inputs.includes(UNKNOWN))
    throw errorAt(span, `${name} reads 1'bx`, "Every net of a network is 0 or 1.");
}

/** For each design, the module that `--top` names if it has it. */
export function topsOf(designs: (Design | undefined)[], top: string | undefined): (string | undefined)[] {
  const modules = designs.map((design) => design?.modules.map(({ name }) => name) ?? []);
  if (top !== undefined && !modules.flat().includes(top))
    throw inputError(`--top: there is no module "${top}".`, didYouMean(top, modules.flat()));
  return modules.map((names) => names.find((name) => name === top));
}

export function elaborate<Own extends Block>(
  design: Design,
  library: Library,
  builtIn: BuiltInCells<Own>,
  top: string | undefined,
  warn: Warn,
): PartOf<Own> {
  const instantAt = new Set(design.modules.flatMap(zeroDelayGates));
  for (const { items, netNames } of design.modules) {
    items.forEach((item, index) => {
      if (item.kind !== "copy") return;
      items[index] = {
        kind: "cell",
        name: netNames[item.to],
        type: COPY,
        inputs: [item.from],
        outputs: [item.to],
        span: item.span,
      };
    });
  }
  const knownCells = [...library.keys(), ...builtIn.names];
  const flat = flatten(design, {
    top,
    separator: ".",
    bind: binder(library, builtIn),
    knownCells,
    advice: ADVICE,
  });
  const nets = flat.netNames;
  const copies = flat.copies.map(({ from, to, span }): FlatCell => ({
    name: nets[to],
    type: COPY,
    inputs: [from],
    outputs: [to],
    span,
  }));

  const elements: (Gate | Own)[] = [];
  // Instance names may repeat.
  let names: UniqueNames | undefined;
  const claim = (name: string): string => (names ??= new UniqueNames(nets)).claim(name);
  for (const cell of copies.length > 0 ? [...flat.cells, ...copies] : flat.cells) {
    checkCell(cell);
    const { name, type, inputs, span } = cell;
    const outputs = cell.outputs.includes(UNCONNECTED)
      ? cell.outputs.map((net, pin) =>
          net === UNCONNECTED ? nets.push(claim(`${name}.${type.outputs[pin].pin}`)) - 1 : net,
        )
      : cell.outputs;
    const expand = builtIn.special.get(type);
    if (expand) {
      elements.push(...expand({ ...cell, outputs }, claim));
      continue;
    }
    const gate: Gate = {
      kind: "gate",
      name: nets[outputs[0]],
      type,
      inputs,
      outputs,
      span,
      file: 0,
      isInstant: instantAt.size > 0 && instantAt.has(span) && !type.self,
    };
    if (outputs.length === 1) elements.push(type.name === EXPRESSION ? withDistinctNets(gate) : gate);
    else
      outputs.forEach((net, pin) =>
        elements.push({ ...gateFor(gate, pin), name: nets[net], outputs: [net] }),
      );
  }

  refuseInoutPorts(flat.top.ports);
  const ports = (wanted: string): Port[] =>
    flat.top.ports.flatMap(({ direction, nets: bits, span }) =>
      direction === wanted ? bits.map((net) => ({ net, span })) : [],
    );
  return {
    name: flat.top.name,
    nets,
    inputs: ports("input"),
    outputs: ports("output"),
    elements,
    values: commentedValues(flat, warn),
    assignments: [],
  };
}
