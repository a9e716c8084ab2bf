/** Chooses what a schematic shows of a circuit: all of a small one, else the cone of a fault, of marks or of a net. */
import type { Exploration } from "../../analysis/schematic.ts";
import { type Cell, type Circuit, connectedOutputs, moduleOf, type Sink } from "../circuit/model.ts";
import type { FaultPlace } from "../faults/model.ts";
import type { Probe, Reading } from "../simulation/probe.ts";
import type { Annotation } from "./annotation.ts";
import { Cone, MOST_CELLS } from "./cone.ts";

/** The most cells of a circuit that is shown whole: on its own, and where there is something to point out. */
const SMALL = { plain: 60, annotated: 16 };
const MOST_PORTS = 100;
const OPENING_CELLS = 24;
const FAN_IN = { levels: 2, cells: 6 };
/** Side inputs get their drivers while the cone is smaller than this. */
const UNCROWDED = 14;
/** How many of the pins that a blocked effect reaches are shown. */
const BLOCKED_PINS = 16;
const MOST_MARKS = 60;
const OTHER_MATCHES = 8;

/** One step of a fault's effect: from a net into one of its sinks. */
interface Step {
  net: number;
  sink: Sink;
  before?: Step;
}

export interface Choice {
  cone: Cone;
  /** What `find` led to. */
  found?: { place?: FaultPlace; others: string[] };
  /** Set if it is all there only because its modules start as boxes. */
  startsCollapsed: boolean;
}

export function differs({ good, faulty }: Reading): boolean {
  return good !== faulty;
}

function stepsFrom({ nets }: Circuit, place: FaultPlace, before?: Step): Step[] {
  if ("net" in place && place.sink) return [{ net: place.net, sink: place.sink }];
  const sources = "cell" in place ? connectedOutputs(place.cell) : [place.net];
  return sources.flatMap((net) => nets[net].sinks.map((sink) => ({ net, sink, before })));
}

/** Breadth first along the pins where the values differ, or without a probe along all, to an observed point. */
function trace(
  circuit: Circuit,
  place: FaultPlace,
  { unobserved }: Annotation,
  probe?: Probe,
): { reached: Step[]; end?: Step } {
  const carries = ({ net, sink }: Step): boolean => !probe || differs(probe.at(net, sink));
  const reached = stepsFrom(circuit, place).filter(carries);
  const seen = new Set<Cell>();
  for (const step of reached) {
    const { sink } = step;
    if (!("cell" in sink)) {
      if (unobserved !== "ports") return { reached, end: step };
    } else if (sink.cell.type.flipFlop) {
      const isStored = !probe || differs(probe.nextState(circuit.flipFlops.indexOf(sink.cell)));
      if (isStored && unobserved !== "flip-flops") return { reached, end: step };
    } else if (!seen.has(sink.cell)) {
      seen.add(sink.cell);
      for (const next of stepsFrom(circuit, sink, step)) if (carries(next)) reached.push(next);
    }
  }
  return { reached };
}

function addPlace(cone: Cone, place: FaultPlace): void {
  if ("cell" in place) cone.add(place);
  else if (place.sink) cone.add(place.sink);
  else cone.addDriver(place.net);
}

function netsInto(place: FaultPlace): number[] {
  return "cell" in place ? place.cell.inputs : [place.net];
}

function addSideInputs(cone: Cone, most: number): void {
  const gates = [...cone.cells].filter(({ type }) => !type.flipFlop);
  cone.addFanIn(
    gates.flatMap(({ inputs }) => inputs),
    1,
    most - cone.cells.size,
  );
}

/** The shortest sensitised path; else the effect as far as it gets; else the shortest path that it could take. */
function addFault(cone: Cone, place: FaultPlace, annotation: Annotation): void {
  const probe = annotation.unflipped ?? annotation.probe;
  const sensitised = probe && trace(cone.circuit, place, annotation, probe);
  addPlace(cone, place);
  if (sensitised && !sensitised.end && sensitised.reached.length > 0) {
    for (const { sink } of sensitised.reached.slice(0, BLOCKED_PINS)) cone.add(sink);
  } else if (sensitised?.end || !annotation.marks?.length) {
    const { end, reached } = sensitised?.end ? sensitised : trace(cone.circuit, place, annotation);
    const path: Sink[] = [];
    for (let step: Step | undefined = end ?? reached.at(-1); step; step = step.before) path.push(step.sink);
    for (const sink of path.reverse()) cone.add(sink);
  }
  cone.addFanIn(netsInto(place), FAN_IN.levels, FAN_IN.cells);
}

function addOpening(cone: Cone): void {
  const { outputs, flipFlops, gates } = cone.circuit;
  const ends = [
    ...outputs.slice(0, OPENING_CELLS).map(({ name, net }) => ({ part: { port: name }, nets: [net] })),
    ...[...flipFlops.slice(0, OPENING_CELLS), ...gates.slice(-1)].map((cell) => ({
      part: { cell },
      nets: cell.inputs,
    })),
  ];
  for (const { part, nets } of ends) {
    if (cone.cells.size >= OPENING_CELLS / 2) return;
    cone.add(part);
    // An output that comes straight from a flip-flop shows nothing without the logic before that.
    const stored = nets.map((net) => cone.driverOf(net)).filter((cell) => cell?.type.flipFlop);
    const sources = "port" in part ? [...nets, ...stored.flatMap((cell) => cell?.inputs ?? [])] : nets;
    cone.addFanIn(sources, Infinity, OPENING_CELLS - cone.cells.size);
  }
}

/** An exact name wins, then one in other letter case, then the shortest that contains the text. */
function find({ nets, outputs, gates, flipFlops }: Circuit, wanted: string): NonNullable<Choice["found"]> {
  const folded = wanted.toLowerCase();
  const matches = new Map<string, FaultPlace>();
  const offer = (name: string, place: FaultPlace): void => {
    if (name.toLowerCase().includes(folded) && !matches.has(name)) matches.set(name, place);
  };
  nets.forEach(({ name, hasStem }, net) => hasStem && offer(name, { net }));
  for (const { name, net } of outputs) offer(name, { net, sink: { port: name } });
  for (const cells of [gates, flipFlops]) for (const cell of cells) offer(cell.name, { cell });
  const rank = (name: string): number => (name === wanted ? 0 : name.length);
  const [best, ...others] = [...matches.keys()].sort((one, other) => rank(one) - rank(other));
  return { place: matches.get(best), others: others.slice(0, OTHER_MATCHES) };
}

export function chooseCone(circuit: Circuit, exploration: Exploration, annotation: Annotation): Choice {
  const { nets, gates, flipFlops, inputs, outputs } = circuit;
  const { fault, marks = [] } = annotation;
  const cone = new Cone(circuit);
  const found = exploration.find ? find(circuit, exploration.find) : undefined;
  const isPlain = !fault && marks.length === 0;
  const fits = (most: number): boolean =>
    gates.length + flipFlops.length <= most && inputs.length + outputs.length <= MOST_PORTS;
  const startsCollapsed =
    isPlain &&
    !fits(SMALL.plain) &&
    fits(MOST_CELLS) &&
    [...gates, ...flipFlops].filter((cell) => !moduleOf(cell)).length <= SMALL.plain;
  const isSmall = startsCollapsed || fits(isPlain ? SMALL.plain : SMALL.annotated);

  if (isSmall) {
    for (const cell of [...flipFlops, ...gates]) cone.add({ cell });
    for (const { name } of outputs) cone.add({ port: name });
    for (const { net } of inputs) cone.addDriver(net);
  }
  if (fault) addFault(cone, fault.place, annotation);
  for (const { place } of marks.slice(0, MOST_MARKS)) addPlace(cone, place);
  cone.isFull ||= marks.length > MOST_MARKS;
  if (!isPlain) addSideInputs(cone, UNCROWDED);
  if (found?.place) {
    addPlace(cone, found.place);
    cone.addFanIn(netsInto(found.place), FAN_IN.levels + 1, FAN_IN.cells * (isPlain ? 2 : 1));
    for (const net of "cell" in found.place ? connectedOutputs(found.place.cell) : [found.place.net])
      cone.addReaders(net);
  } else if (isPlain && !isSmall) addOpening(cone);

  const { drivers = [], readers = [] } = exploration;
  const asked = new Set([...drivers, ...readers]);
  const numbers = new Map(
    nets.flatMap(({ name, hasStem }, net) => (hasStem && asked.has(name) ? [[name, net]] : [])),
  );
  const numbered = (names: string[]): number[] => names.flatMap((name) => numbers.get(name) ?? []);
  for (const net of numbered(drivers)) cone.addDriver(net);
  for (const net of numbered(readers)) cone.addReaders(net);
  return { cone, found, startsCollapsed };
}
