/** Makes a circuit of a flat netlist: checks its wiring, takes out the clock network, and finds each net's sinks. */
import type { Warn } from "../../analysis/contract.ts";
import { listSome, plural } from "../../analysis/format.ts";
import type { CellType } from "../../netlist/cells.ts";
import { ONE, UNKNOWN, ZERO } from "../../netlist/design.ts";
import { variablesOf } from "../../netlist/expression.ts";
import { type FlatNetlist, UNCONNECTED } from "../../netlist/flatten.ts";
import { errorAt, type Span } from "../../text/scanner.ts";
import { traceControls } from "./controls.ts";
import { joinNets } from "./joining.ts";
import { type Cell, type Circuit, connectedOutputs, type Net, type Scan, type Sink } from "./model.ts";
import { orderCells } from "./ordering.ts";

export interface ElaborationOptions {
  scan: Scan;
  undriven?: Net["constant"];
}

interface PortBit {
  name: string;
  net: number;
  span: Span;
}

const NAMES_LISTED = 5;
const CONSTANTS = ["0", "1", "x"] as const;

/** Which input pins carry data: all of a gate's, and those of a flip-flop that decide its state under this scan. */
function dataPinFinder(scan: Scan): (type: CellType) => boolean[] {
  const known = new Map<CellType, boolean[]>();
  return (type) => {
    let pins = known.get(type);
    if (pins) return pins;
    const { flipFlop, inputs } = type;
    const deciding = scan === "full" ? [flipFlop?.next] : [flipFlop?.next, flipFlop?.clear, flipFlop?.preset];
    const mentioned = new Set(
      deciding.flatMap((expression) => (expression ? [...variablesOf(expression)] : [])),
    );
    known.set(type, (pins = inputs.map((pin) => !flipFlop || mentioned.has(pin))));
    return pins;
  };
}

function checkDrivers(cells: Cell[], inputs: PortBit[], netNames: string[]): void {
  const drivers = Array<Cell | undefined>(netNames.length).fill(undefined);
  const labels = new Map([ZERO, ONE, UNKNOWN].map((net) => [net, "a constant"]));
  const claim = (net: number, label: string, span: Span): void => {
    const earlier = drivers[net]?.name ?? labels.get(net);
    if (earlier !== undefined)
      throw errorAt(span, `the net ${netNames[net]} has two drivers: ${earlier} and ${label}`);
  };
  for (const { name, net, span } of inputs) {
    claim(net, `the input ${name}`, span);
    labels.set(net, `the input ${name}`);
  }
  for (const cell of cells) {
    const open = cell.inputs.indexOf(UNCONNECTED);
    if (open >= 0)
      throw errorAt(cell.span, `the input pin ${cell.type.inputs[open]} of ${cell.name} is not connected`);
    for (const net of connectedOutputs(cell)) {
      claim(net, cell.name, cell.span);
      drivers[net] = cell;
    }
  }
}

/** Faults go by name, so an escaped name must not spell another's path, nor an instance take the name of a net's gate. */
function checkNames(cells: Cell[], nets: Net[]): void {
  const isOwnName = ({ name, outputs }: Cell): boolean =>
    name === nets[outputs[0]]?.name && !name.includes("/");
  if (cells.every(isOwnName)) return;
  const [cellNames, netNames] = [new Set<string>(), new Set<string>()];
  for (const cell of cells) {
    if (cellNames.has(cell.name))
      throw errorAt(cell.span, `two cells would both be named ${cell.name}`, "Rename one.");
    cellNames.add(cell.name);
    for (const net of connectedOutputs(cell)) {
      const { name } = nets[net];
      if (netNames.has(name)) throw errorAt(cell.span, `two nets would both be named ${name}`, "Rename one.");
      netNames.add(name);
    }
  }
}

function settleUndriven(nets: Net[], outputs: PortBit[], { undriven }: ElaborationOptions, warn: Warn): void {
  const floating = nets.filter(
    ({ hasStem, constant, sinks }) => !hasStem && constant === undefined && sinks.length > 0,
  );
  if (floating.length === 0) return;
  if (undriven === undefined) {
    const [
      {
        name,
        sinks: [sink],
      },
    ] = floating;
    const { span } =
      "cell" in sink ? sink.cell : (outputs.find((port) => port.name === sink.port) as PortBit);
    throw errorAt(
      span,
      `nothing drives the net ${name}`,
      "To give undriven nets a value, add --undriven 0, 1 or x.",
    );
  }
  for (const net of floating) net.constant = undriven;
  warn(
    `${plural(floating.length, "undriven net")} taken as ${undriven}: ${listSome(
      floating.map(({ name }) => name),
      NAMES_LISTED,
    )}.`,
  );
}

function depthOf(gates: Cell[], netCount: number): number {
  const levels = new Int32Array(netCount);
  for (const gate of gates) {
    const level = 1 + gate.inputs.reduce((deepest, net) => Math.max(deepest, levels[net]), 0);
    for (const net of connectedOutputs(gate)) levels[net] = level;
  }
  return levels.reduce((deepest, level) => Math.max(deepest, level), 0);
}

export function elaborate(flat: FlatNetlist, options: ElaborationOptions, warn: Warn): Circuit {
  const { top, netNames } = flat;
  const joined = joinNets(flat);
  const portBits = (wanted: string): PortBit[] =>
    top.ports.flatMap(({ direction, nets, span }) =>
      direction === wanted ? nets.map((net) => ({ name: netNames[net], net: joined(net), span })) : [],
    );
  const [allInputs, outputs] = [portBits("input"), portBits("output")];
  const isRenamed = (net: number): boolean => joined(net) !== net;
  const cells = flat.cells
    .filter((cell) => connectedOutputs(cell).length > 0)
    .map((cell) =>
      cell.inputs.some(isRenamed) || cell.outputs.some(isRenamed)
        ? { ...cell, inputs: cell.inputs.map(joined), outputs: cell.outputs.map(joined) }
        : cell,
    );
  checkDrivers(cells, allInputs, netNames);
  const flipFlops = cells.filter(({ type }) => type.flipFlop);
  const allGates = orderCells(
    cells.filter(({ type }) => !type.flipFlop),
    ({ inputs }) => inputs,
    netNames,
  );

  // From the ends backwards, so that all readers of a gate's outputs are known when it is judged.
  const nets = netNames.map((name, net): Net => ({
    name,
    constant: net <= UNKNOWN ? CONSTANTS[net] : undefined,
    hasStem: false,
    sinks: [],
  }));
  const clocksSomething = new Uint8Array(nets.length);
  const isControlOnly = (net: number): boolean => clocksSomething[net] === 1 && nets[net].sinks.length === 0;
  const dataPins = dataPinFinder(options.scan);
  const read = (net: number, sink: Sink | undefined): void => {
    if (!sink) clocksSomething[net] = 1;
    // Most nets have one sink, and a first push would make room for seventeen.
    else if (nets[net].sinks.length === 0) nets[net].sinks = [sink];
    else nets[net].sinks.push(sink);
  };
  for (const { name, net } of outputs) read(net, { port: name });
  const kept = [...flipFlops, ...allGates.toReversed()].filter((cell) => {
    const isClockGate = !cell.type.flipFlop && connectedOutputs(cell).every(isControlOnly);
    const carriesData = dataPins(cell.type);
    for (let pin = 0; pin < cell.inputs.length; pin++)
      read(cell.inputs[pin], !isClockGate && carriesData[pin] ? { cell, pin } : undefined);
    return !isClockGate;
  });

  const gates = kept.slice(flipFlops.length).reverse();
  const inputs = allInputs.filter(({ net }) => !isControlOnly(net));
  for (const { net } of inputs) nets[net].hasStem = true;
  for (const cell of kept) for (const net of connectedOutputs(cell)) nets[net].hasStem = true;
  checkNames(kept, nets);
  for (const { name, pinOrder = [] } of flat.positional)
    warn(
      `${name} is connected by position, which is taken to be that of its library: ${pinOrder.join(", ")}.`,
    );
  settleUndriven(nets, outputs, options, warn);
  const unread = inputs.filter(({ net }) => nets[net].sinks.length === 0).map(({ name }) => name);
  if (unread.length > 0)
    warn(`Nothing reads ${plural(unread.length, "input")}: ${listSome(unread, NAMES_LISTED)}.`);
  const clocks = allInputs.filter(({ net }) => isControlOnly(net)).map(({ name }) => name);
  return {
    name: top.name,
    nets,
    inputs,
    outputs,
    clocks,
    clockDrives: traceControls({ nets, flipFlops }, allGates, allInputs, options.scan, warn),
    gates,
    flipFlops,
    depth: depthOf(gates, nets.length),
  };
}
