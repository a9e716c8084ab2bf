/** From files and flags to a model. */
import type { Context, Source } from "../../analysis/contract.ts";
import { entriesOf, lookUp } from "../../analysis/lists.ts";
import { didYouMean } from "../../analysis/suggest.ts";
import type { Budget } from "../../engines/budget.ts";
import { type BuiltInCells, elaborate, topsOf } from "../../netlist/atomic/elaborate.ts";
import { joinParts } from "../../netlist/atomic/join.ts";
import { inOrderOfReading } from "../../netlist/atomic/loops.ts";
import { type CircuitOf, driversOf, type Gate, type PartOf } from "../../netlist/atomic/model.ts";
import { type CellType, gateType } from "../../netlist/cells.ts";
import { CONSTANT_NAMES, UNKNOWN } from "../../netlist/design.ts";
import { readDesign } from "../../netlist/documents.ts";
import { constant, join, not, variable } from "../../netlist/expression.ts";
import type { FlatCell } from "../../netlist/flatten.ts";
import { readLibrary } from "../../netlist/library.ts";
import { UniqueNames } from "../../text/names.ts";
import { errorAt, type Span } from "../../text/scanner.ts";
import { initialValues } from "./initial.ts";
import { type Model, type Party, partyOf } from "./model.ts";
import { Graph, isProtocol, type Protocol, readProtocols } from "./protocol.ts";

export interface ModelFiles {
  implementation: Source[];
  spec: Source[];
  lib: Source[];
}

export interface ModelOptions {
  top?: string;
  init?: string;
  inertial?: string;
  noZeroDelay?: boolean;
}

const MUTEXES = ["MUTEX", "MUTEX_early"];

/** A grant reads its request and the other grant. An early one need not wait for a grant whose request has gone. */
function grantsOf({ type, inputs, outputs, span }: FlatCell): Gate[] {
  return [0, 1].map((side) => {
    const pins = [`r${side + 1}`, `g${2 - side}`, ...(type.name === MUTEXES[1] ? [`r${2 - side}`] : [])];
    const [request, ...obstacles] = pins.map(variable);
    const grants = join("and", [request, join("or", [variable("self"), ...obstacles.map(not)])]);
    return {
      kind: "gate",
      name: "",
      type: {
        ...gateType(type.name, pins, grants),
        outputs: [{ pin: `g${side + 1}`, function: grants }],
        self: "self",
      },
      inputs: [inputs[side], outputs[1 - side], inputs[1 - side]].slice(0, pins.length),
      outputs: [outputs[side]],
      span,
      isInstant: false,
    };
  });
}

const CELLS: BuiltInCells<Party> = {
  names: MUTEXES,
  special: new Map(
    MUTEXES.map((name): [CellType, typeof grantsOf] => [
      {
        name,
        inputs: ["r1", "r2"],
        outputs: ["g1", "g2"].map((pin) => ({ pin, function: constant(false) })),
      },
      grantsOf,
    ]),
  ),
};

function spanOf(protocol: Protocol, symbol: string): Span {
  const declared = protocol instanceof Graph && protocol.stg.signals.find(({ name }) => name === symbol);
  return declared ? declared.span : protocol.span;
}

/** A specification has no element, and only sees to it that its nets exist. */
function partOf(protocol: Protocol, name?: string): PartOf<Party> {
  const { symbols, inputs } = protocol.alphabet;
  const nets = [...CONSTANT_NAMES, ...symbols];
  const netOf = (symbol: string): number => nets.indexOf(symbol);
  return {
    name: protocol.name,
    nets,
    inputs: symbols
      .filter((symbol) => name === undefined || inputs.has(symbol))
      .map((symbol) => ({ net: netOf(symbol), span: spanOf(protocol, symbol) })),
    outputs: [],
    elements: name === undefined ? [] : [partyOf(protocol, netOf, name)],
    values: new Map(),
    assignments: [],
  };
}

/** What a netlist reads and does not drive is an input of it, declared or not. */
function withAllInputs(part: PartOf<Party>): PartOf<Party> {
  const [drivers, known] = [driversOf(part), new Set(part.inputs.map(({ net }) => net))];
  for (const element of part.elements) {
    element.name ||= part.nets[element.outputs[0]];
    for (const net of element.inputs)
      if (net > UNKNOWN && drivers[net] < 0 && known.size < known.add(net).size)
        part.inputs.push({ net, span: element.span });
  }
  return part;
}

function checkAgainst(specification: Party, circuit: CircuitOf<Party>, parts: PartOf<Party>[]): void {
  const { protocol, inputs, outputs } = specification;
  const [{ nets, elements }, drivers] = [circuit, driversOf(circuit)];
  const driven = inputs.find((net) => drivers[net] >= 0);
  if (driven !== undefined)
    throw errorAt(
      elements[drivers[driven]].span,
      `${nets[driven]} is an input of the specification, but the implementation drives it`,
    );
  const silent = outputs.find((net) => drivers[net] < 0);
  if (silent !== undefined)
    throw errorAt(
      spanOf(protocol, nets[silent]),
      `nothing drives ${nets[silent]}, which is an output of the specification`,
      didYouMean(
        nets[silent],
        circuit.outputs.filter((net) => !outputs.includes(net)).map((net) => nets[net]),
      ),
    );
  const stray = parts
    .flatMap((part) => part.inputs)
    .find(({ net }) => drivers[net] < 0 && !inputs.includes(net));
  if (stray)
    throw errorAt(
      stray.span,
      `nothing drives ${nets[stray.net]}, and it is not an input of the specification`,
      `Its inputs are: ${specification.type.inputs.join(", ") || "none"}.`,
    );
}

function inertialAmong(gates: Gate[], list: string | undefined): Set<number> {
  const nets = new Map(gates.map(({ name, outputs }) => [name, outputs[0]]));
  if (list?.trim().toLowerCase() === "all") return new Set(nets.values());
  return new Set(entriesOf(list).map((name) => lookUp("--inertial", "gate with the output", name, nets)));
}

export function loadModel(
  files: ModelFiles,
  options: ModelOptions,
  context: Pick<Context, "warn" | "checkpoint">,
  budget: Budget,
): Model {
  const { warn } = context;
  const library = readLibrary(files.lib);
  const designs = files.implementation.map((file) => (isProtocol(file) ? undefined : readDesign(file)));
  const tops = topsOf(designs, options.top);
  const read = designs.flatMap((design, file): (PartOf<Party> | Protocol)[] =>
    design
      ? [withAllInputs(elaborate(design, library, CELLS, tops[file], warn))]
      : readProtocols(files.implementation[file], warn, budget),
  );
  const names = new UniqueNames(read.flatMap((part) => ("nets" in part ? part.nets : [])));
  const parts = read.map((part) => ("nets" in part ? part : partOf(part, names.claim(part.name))));
  const wanted = files.spec.flatMap((file) => readProtocols(file, warn, budget, 1)).at(0);
  const circuit = joinParts(wanted ? [...parts, partOf(wanted)] : parts);

  const numbers = new Map(circuit.nets.map((name, net) => [name, net]));
  const netOf = (symbol: string): number => numbers.get(symbol) as number;
  const specification = wanted && partyOf(wanted, netOf);
  if (specification) checkAgainst(specification, circuit, parts);
  const components = circuit.elements.filter((element) => element.kind === "module");
  for (const component of components) component.nets = component.protocol.alphabet.symbols.map(netOf);

  // What a protocol follows must make events.
  const watched = new Set([specification, ...components].flatMap((party) => party?.nets ?? []));
  const all = circuit.elements.filter((element) => element.kind === "gate");
  for (const gate of all) gate.isInstant &&= !options.noZeroDelay && !watched.has(gate.outputs[0]);
  const instants = inOrderOfReading(
    all.filter(({ isInstant }) => isInstant),
    "Give one of them a delay, or all of them with --no-zero-delay.",
  );
  const grants = all.filter(({ type }) => MUTEXES.includes(type.name));
  const model: Model = {
    name: read.length > 1 && designs.length === 1 ? files.implementation[0].name : circuit.name,
    nets: circuit.nets,
    inputs: circuit.inputs,
    outputs: specification?.outputs ?? circuit.outputs,
    elements: circuit.elements,
    specification,
    components,
    gates: all.filter(({ isInstant }) => !isInstant),
    instants,
    hasLevels: true,
    start: new Uint8Array(),
    inertial: inertialAmong(all, options.inertial),
    rivals: new Map(grants.map(({ outputs, inputs }) => [outputs[0], inputs[1]])),
  };
  return { ...model, start: initialValues(model, circuit.values, options.init, context) };
}
