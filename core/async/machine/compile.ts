/** Compiles the excitations of a network's variables, and the values of its nets. */
import type { Field } from "../../engines/explorer/fields.ts";
import { driversOf, type Gate } from "../../netlist/atomic/model.ts";
import { compilePieces, fieldCode, gateCode, type Piece } from "../../netlist/atomic/straight-line.ts";
import { ONE } from "../../netlist/design.ts";
import type { Element, Network, Variable } from "../network/model.ts";
import type { ModuleType } from "../network/module-type.ts";

/** What some variables are about to do. */
export class Excitations {
  /** For each variable: 0 if it is stable, else 1 for a gate, or an index into the `excitations` of a module's type. */
  readonly numbers: Int32Array;
  /** The first `count` are the excited variables, in order. */
  readonly excited: Int32Array;
  count = 0;

  constructor(variables: number) {
    this.numbers = new Int32Array(variables);
    this.excited = new Int32Array(variables + 1);
  }
}

export type Exciter = (state: Int32Array, into: Excitations) => void;

/** Its result is overwritten by the next call. */
export type Probe = (state: Int32Array) => Uint8Array;

export class Compiler {
  readonly #network: Network;
  readonly #variables: Variable[];
  readonly #drivers: Int32Array;
  /** By net, for an input or the output of a variable. */
  readonly #fields = new Map<number, Field>();
  readonly #places: Map<Element, number>;
  /** What the code refers to: the module types, the values of their outputs by state, and the instantaneous nets. */
  readonly #types: ModuleType[] = [];
  readonly #tables: Uint8Array[] = [];
  readonly #tableOfNet = new Map<number, number>();
  readonly #instantValues: Uint8Array;

  constructor(network: Network, inputs: Field[], variables: Variable[]) {
    this.#network = network;
    this.#variables = variables;
    this.#drivers = driversOf(network);
    this.#places = new Map(network.instants.map((gate, place) => [gate, place]));
    this.#instantValues = new Uint8Array(network.nets.length);
    network.inputs.forEach((net, index) => this.#fields.set(net, inputs[index]));
    for (const variable of variables) {
      const { element } = variable;
      element.outputs.forEach((net, pin) => {
        this.#fields.set(net, variable);
        if (element.kind === "gate") return;
        this.#tableOfNet.set(
          net,
          this.#tables.push(Uint8Array.from(element.type.states, ({ outputs }) => outputs[pin])) - 1,
        );
      });
    }
  }

  /** The instantaneous gates behind these nets, each after those it reads; and the nets with state that lie behind them. */
  coneOf(nets: number[]): { gates: Gate[]; sources: number[] } {
    const [seen, places, sources] = [new Set(nets), [] as number[], [] as number[]];
    for (const net of seen) {
      const place = this.#places.get(this.#network.elements[this.#drivers[net]]);
      if (this.#fields.has(net)) sources.push(net);
      if (place === undefined) continue;
      places.push(place);
      for (const input of this.#network.instants[place].inputs) seen.add(input);
    }
    return {
      gates: places.sort((one, other) => one - other).map((place) => this.#network.instants[place]),
      sources,
    };
  }

  /** Works out the excitations of these variables alone. */
  exciter(variables: number[]): Exciter {
    const pieces = this.#compile(
      variables.flatMap((variable) => this.#variables[variable].element.inputs),
      variables.map((variable) => {
        const code = this.#excitationCode(this.#variables[variable]);
        const isGate = this.#variables[variable].element.kind === "gate";
        return `excited[count]=${variable};count+=${isGate ? `results[${variable}]=${code}` : `+((results[${variable}]=${code})!==0)`};`;
      }),
    );
    return (state, into) => {
      let count = 0;
      for (let piece = 0; piece < pieces.length; piece++)
        count = pieces[piece](state, into.numbers, into.excited, count);
      into.count = count;
    };
  }

  probe(nets: number[]): Probe {
    const pieces = this.#compile(
      nets,
      nets.map((net, index) => `results[${index}]=${this.#netCode(net)};`),
    );
    const values = new Uint8Array(nets.length);
    return (state) => {
      for (const piece of pieces) piece(state, values, undefined, 0);
      return values;
    };
  }

  #netCode(net: number): string {
    const [field, table] = [this.#fields.get(net), this.#tableOfNet.get(net)];
    if (!field) return this.#drivers[net] < 0 ? String(Number(net === ONE)) : `instants[${net}]`;
    return table === undefined ? fieldCode(field) : `tables[${table}][${fieldCode(field)}]`;
  }

  #gateCode(gate: Gate): string {
    return gateCode(gate, (net) => this.#netCode(net));
  }

  #excitationCode(variable: Variable): string {
    const { element } = variable;
    if (element.kind === "gate") return `${this.#gateCode(element)}^${fieldCode(variable)}`;
    if (!this.#types.includes(element.type)) this.#types.push(element.type);
    const inputs = ["0", ...element.inputs.map((net, pin) => `${this.#netCode(net)}<<${pin}`)].join("|");
    return `types[${this.#types.indexOf(element.type)}].excitationOf(${fieldCode(variable)},${inputs})`;
  }

  /** Puts before the statements what works out the instantaneous ones among the nets that they read. */
  #compile(read: number[], statements: string[]): Piece[] {
    const instants = this.coneOf(read).gates.map(
      (gate) => `instants[${gate.outputs[0]}]=${this.#gateCode(gate)};`,
    );
    const shared = { types: this.#types, tables: this.#tables, instants: this.#instantValues };
    return compilePieces([...instants, ...statements], shared);
  }
}
