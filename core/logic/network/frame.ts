/** One vector's pass through a circuit, as nodes of a network. */
import { limitError } from "../../analysis/errors.ts";
import { IntList } from "../../engines/int-list.ts";
import { type CellType, flipFlopFunctions } from "../../netlist/cells.ts";
import { variablesOf } from "../../netlist/expression.ts";
import { UNCONNECTED } from "../../netlist/flatten.ts";
import { locate } from "../../text/scanner.ts";
import type { Cell, Circuit, Scan } from "../circuit/model.ts";
import { orderCells } from "../circuit/ordering.ts";
import type { Sites } from "../faults/sites.ts";
import { AND, FALSE, type NetworkBuilder, TRUE, UNKNOWN } from "./network.ts";
import { Part, TooManySplits } from "./parts.ts";

/** Outputs of one gate, by index, that a fault forces together. */
export type JointForce = [output: number, value: boolean][];

/** Where faults may sit. In a frame that has these, each site and each joint force gets a node of its own. */
export interface FaultPlaces {
  sites: Sites;
  jointForcesOf?(gate: Cell): JointForce[];
}

export interface Frame {
  /** The literal of each net, site, output port and next state. */
  nets: Int32Array;
  sites: Int32Array;
  ports: number[];
  next: number[];
  /** For each joint force of a gate, a node that is false until a fault makes it true. */
  triggers: Map<Cell, number[]>;
}

interface Recipe {
  part: Part;
  literal: number;
}

const CONSTANTS = { "0": FALSE, "1": TRUE, x: UNKNOWN };

export class FrameBuilder {
  /** Every cell, each after those that its outputs depend on. */
  readonly cells: Cell[];
  /** For each node so far, the index in `cells` of the cell that it belongs to, or -1. */
  readonly owners = new IntList();
  readonly #builder: NetworkBuilder;
  readonly #circuit: Circuit;
  readonly #scan: Scan;
  readonly #hasUnknowns: boolean;
  readonly #recipes = new Map<CellType, Recipe[]>();

  constructor(builder: NetworkBuilder, circuit: Circuit, scan: Scan, hasUnknowns: boolean) {
    this.#builder = builder;
    this.#circuit = circuit;
    this.#scan = scan;
    this.#hasUnknowns = hasUnknowns;
    this.cells = [...circuit.flipFlops, ...circuit.gates];
    // Without scan, clear and preset reach a flip-flop's outputs within the cycle.
    if (scan === "none")
      this.cells = orderCells(
        this.cells,
        asynchronousInputs,
        circuit.nets.map(({ name }) => name),
      );
  }

  /** `columns` has the literal of each input port and then of each stored state. */
  add(columns: number[], places?: FaultPlaces): Frame {
    const builder = this.#builder;
    const { nets, inputs, outputs, flipFlops } = this.#circuit;
    const frame: Frame = {
      nets: new Int32Array(nets.length),
      sites: new Int32Array(places?.sites.count ?? 0),
      ports: [],
      next: [],
      triggers: new Map(),
    };
    for (let net = 0; net < nets.length; net++) frame.nets[net] = CONSTANTS[nets[net].constant ?? "0"];
    const drive = (net: number, literal: number, firstOwn: number): void => {
      frame.nets[net] = places && literal >> 1 < firstOwn ? builder.buffer(literal) : literal;
      if (places) frame.sites[places.sites.stems[net]] = frame.nets[net];
    };
    const read = (net: number, site: number): number => {
      if (!places || site < 0 || site === places.sites.stems[net]) return frame.nets[net];
      return (frame.sites[site] ||= builder.buffer(frame.nets[net]));
    };
    const states = new Map(flipFlops.map((cell, index) => [cell, columns[inputs.length + index]]));
    const pins: number[] = [];
    const readPins = (cell: Cell, wanted?: number[]): void => {
      const first = places?.sites.firstPinOf(cell) ?? 0;
      for (let pin = 0; pin < cell.inputs.length; pin++) {
        const net = cell.inputs[pin];
        pins[pin] =
          wanted && !wanted.includes(net) ? FALSE : read(net, places?.sites.pins[first + pin] ?? -1);
      }
      if (cell.type.flipFlop) pins[cell.inputs.length] = states.get(cell) as number;
    };

    inputs.forEach(({ net }, index) => drive(net, columns[index], builder.size));
    this.cells.forEach((cell, index) => {
      this.#claimNodes(-1);
      const isFlipFlop = cell.type.flipFlop !== undefined;
      readPins(cell, isFlipFlop ? (this.#scan === "none" ? asynchronousInputs(cell) : []) : undefined);
      const forces = (!isFlipFlop && places?.jointForcesOf?.(cell)) || [];
      if (forces.length > 0)
        frame.triggers.set(
          cell,
          forces.map(() => builder.buffer(FALSE)),
        );
      for (let output = 0; output < cell.outputs.length; output++) {
        if (cell.outputs[output] === UNCONNECTED) continue;
        const firstOwn = builder.size;
        const literal = this.#place(cell, output, pins);
        drive(
          cell.outputs[output],
          forces.length > 0
            ? this.#underTriggers(literal, output, forces, frame.triggers.get(cell) ?? [])
            : literal,
          firstOwn,
        );
      }
      this.#claimNodes(index);
    });
    frame.ports = outputs.map(({ net }, index) => read(net, places?.sites.ports[index] ?? -1));
    frame.next = flipFlops.map(() => FALSE);
    const columnOf = new Map(flipFlops.map((cell, index) => [cell, index]));
    this.cells.forEach((cell, index) => {
      if (!cell.type.flipFlop) return;
      this.#claimNodes(-1);
      readPins(cell);
      frame.next[columnOf.get(cell) as number] = this.#place(cell, cell.outputs.length, pins);
      this.#claimNodes(index);
    });
    return frame;
  }

  #claimNodes(owner: number): void {
    while (this.owners.length < this.#builder.size) this.owners.push(owner);
  }

  #underTriggers(plain: number, output: number, forces: JointForce[], triggers: number[]): number {
    return forces.reduce((literal, force, index) => {
      const value = force.find(([forced]) => forced === output)?.[1];
      if (value === undefined) return literal;
      return this.#builder.add(AND, literal ^ Number(value), triggers[index] ^ 1) ^ Number(value);
    }, plain);
  }

  #place(cell: Cell, output: number, pins: number[]): number {
    const { part, literal } = (this.#recipes.get(cell.type) ?? this.#learn(cell))[output];
    part.place(this.#builder, pins);
    return part.placed(literal);
  }

  #learn({ type, name, span }: Cell): Recipe[] {
    const { flipFlop, inputs, outputs } = type;
    const stored = flipFlop && flipFlopFunctions(type, this.#scan === "none");
    const functions = stored ? [...stored.outputs, stored.next] : outputs.map((output) => output.function);
    try {
      const recipes = functions.map((expression) => {
        const part = new Part(flipFlop ? [...inputs, flipFlop.state] : inputs, this.#hasUnknowns);
        return { part, literal: part.define(expression) };
      });
      this.#recipes.set(type, recipes);
      return recipes;
    } catch (error) {
      if (!(error instanceof TooManySplits)) throw error;
      throw limitError(
        `${name} is too large a gate to evaluate exactly on unknown values`,
        "Build it from smaller gates, or use no X.",
        locate(span),
      );
    }
  }
}

/** The nets that reach a cell's outputs within a cycle. */
function asynchronousInputs({ type, inputs }: Cell): number[] {
  if (!type.flipFlop) return inputs;
  const pins = [type.flipFlop.clear, type.flipFlop.preset].flatMap((expression) =>
    expression ? [...variablesOf(expression)] : [],
  );
  return inputs.filter((_, pin) => pins.includes(type.inputs[pin]));
}
