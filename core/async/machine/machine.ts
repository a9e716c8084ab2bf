/**
 * A network compiled to run on packed states: the inputs, then the variables in order of definition. Since added
 * buffers come last, a network's machine can also read the states of its extensions.
 */
import { range } from "../../engines/combinatorics.ts";
import { type Field, FieldAllocator, setValue, valueOf } from "../../engines/explorer/fields.ts";
import { holdsState, type Network, type Variable } from "../network/model.ts";
import { Compiler, Excitations, type Exciter, type Probe } from "./compile.ts";

export interface Move {
  variable: number;
  target: number;
}

export function hasMove(moves: Move[], { variable, target }: Move): boolean {
  return moves.some((move) => move.variable === variable && move.target === target);
}

const NONE: number[] = [];
const OTHER_VALUE = [[1], [0]];

export class Machine {
  readonly network: Network;
  readonly inputs: Field[];
  readonly variables: Variable[];
  readonly words: number;
  readonly initial: Int32Array;
  readonly hasModules: boolean;
  readonly excite: Exciter;
  readonly #compiler: Compiler;
  readonly #scratch: Excitations;
  #reads: number[][] | undefined;

  constructor(network: Network) {
    const { nets, elements, start } = network;
    const allocator = new FieldAllocator();
    this.network = network;
    this.inputs = network.inputs.map((net) => allocator.allocate(nets[net], 2));
    this.variables = elements.filter(holdsState).map((element) => {
      const { name, word, shift, mask } = allocator.allocate(
        element.name,
        element.kind === "gate" ? 2 : element.type.states.length,
      );
      return { name, word, shift, mask, element };
    });
    this.words = allocator.words;
    this.initial = new Int32Array(this.words);
    this.inputs.forEach((field, index) => setValue(this.initial, field, start[network.inputs[index]]));
    for (const variable of this.variables) {
      const { element } = variable;
      setValue(this.initial, variable, element.kind === "gate" ? start[element.outputs[0]] : element.start);
    }
    this.hasModules = elements.some(({ kind }) => kind === "module");
    this.#compiler = new Compiler(network, this.inputs, this.variables);
    this.excite = this.exciter(range(this.variables.length));
    this.#scratch = this.newExcitations();
  }

  newExcitations(): Excitations {
    return new Excitations(this.variables.length);
  }

  exciter(variables: number[]): Exciter {
    return this.#compiler.exciter(variables);
  }

  probe(nets: number[]): Probe {
    return this.#compiler.probe(nets);
  }

  coneOf(nets: number[]): ReturnType<Compiler["coneOf"]> {
    return this.#compiler.coneOf(nets);
  }

  /** For each variable, the others that its excitation depends on. */
  get reads(): number[][] {
    if (this.#reads) return this.#reads;
    const drivers = new Map(
      this.variables.flatMap(({ element }, variable) =>
        element.outputs.map((net) => [net, variable] as const),
      ),
    );
    return (this.#reads = this.variables.map(({ element }, variable) => {
      const read = new Set(this.coneOf(element.inputs).sources.flatMap((net) => drivers.get(net) ?? []));
      read.delete(variable);
      return [...read];
    }));
  }

  /** The values that a variable may move to. */
  targetsOf(variable: number, state: Int32Array, { numbers }: Excitations): number[] {
    const field = this.variables[variable];
    if (field.element.kind === "module") return field.element.type.excitations[numbers[variable]];
    return numbers[variable] === 0 ? NONE : OTHER_VALUE[valueOf(state, field)];
  }

  /** The excited variables. The list is overwritten by the next question. */
  excitedIn(state: Int32Array): Int32Array {
    this.excite(state, this.#scratch);
    return this.#scratch.excited.subarray(0, this.#scratch.count);
  }

  movesIn(state: Int32Array): Move[] {
    const moves: Move[] = [];
    for (const variable of this.excitedIn(state))
      for (const target of this.targetsOf(variable, state, this.#scratch)) moves.push({ variable, target });
    return moves;
  }

  stateAfter(state: Int32Array, moves: Move[]): Int32Array {
    const next = state.slice();
    for (const { variable, target } of moves) setValue(next, this.variables[variable], target);
    return next;
  }

  movesBetween(state: Int32Array, next: Int32Array): Move[] {
    const moves: Move[] = [];
    this.variables.forEach((field, variable) => {
      const target = valueOf(next, field);
      if (target !== valueOf(state, field)) moves.push({ variable, target });
    });
    return moves;
  }

  /** What a finite delay must end: a number for each excited variable with its value. */
  waitingIn(state: Int32Array): number[] {
    const { variables } = this;
    return Array.from(
      this.excitedIn(state),
      (variable) => valueOf(state, variables[variable]) * variables.length + variable,
    );
  }
}
