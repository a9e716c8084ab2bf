/** A netlist as a network: every cell and every assignment is one atomic gate. */
import type { Warn } from "../../analysis/contract.ts";
import { type CellType, gateType, type Library, numberedPins } from "../../netlist/cells.ts";
import {
  type Connection,
  type Design,
  type Module,
  refuseInoutPorts,
  UNKNOWN,
} from "../../netlist/design.ts";
import { constant, substitute, variable, variablesOf } from "../../netlist/expression.ts";
import { type CellBinding, type FlatCell, flatten, UNCONNECTED } from "../../netlist/flatten.ts";
import { commentedValues, zeroDelayGates } from "../../netlist/markers.ts";
import { WORKCRAFT_CELLS, workcraftCell } from "../../netlist/workcraft-cells.ts";
import { UniqueNames } from "../../text/names.ts";
import { errorAt } from "../../text/scanner.ts";
import { COPY, type Element, EXPRESSION, type Gate, type Part, type Port } from "./model.ts";
import { MUTEX } from "./module-type.ts";

/** Only its pins count. */
const MUTEX_CELL: CellType = {
  name: MUTEX.name,
  inputs: MUTEX.inputs,
  outputs: MUTEX.outputs.map((pin) => ({ pin, function: constant(false) })),
};

const ADVICE = "A network has gates, assignments and cells, and no clocked or procedural code.";

function binder(
  library: Library,
): (name: string, module: Module | undefined, connections: Connection[]) => CellBinding | undefined {
  const types = new Map<string, CellType | undefined>();
  return (name, module, connections) => {
    // A module with a body is the user's own definition; an empty one only declares the cell's ports.
    if (module?.items.length) return undefined;
    const order = module?.ports.map((port) => port.name);
    const pins = order ?? connections.flatMap(({ pin }) => pin ?? []);
    const key = [name, ...pins].join(" ");
    if (!types.has(key)) {
      const type = name === MUTEX.name ? MUTEX_CELL : (library.get(name) ?? workcraftCell(name, pins));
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

export function netlistPart(design: Design, library: Library, top: string | undefined, warn: Warn): Part {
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
  const knownCells = [...library.keys(), ...WORKCRAFT_CELLS, MUTEX.name];
  const flat = flatten(design, { top, separator: ".", bind: binder(library), knownCells, advice: ADVICE });
  const nets = flat.netNames;
  const copies = flat.copies.map(({ from, to, span }): FlatCell => ({
    name: nets[to],
    type: COPY,
    inputs: [from],
    outputs: [to],
    span,
  }));

  const elements: Element[] = [];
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
    if (type === MUTEX_CELL) {
      elements.push({ kind: "module", name: claim(name), type: MUTEX, start: 0, inputs, outputs, span });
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
