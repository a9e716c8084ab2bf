/** Eichelberger's ternary simulation, driven by events: a round looks only at the gates whose inputs have changed. */
import { IntList } from "../../engines/int-list.ts";
import type { CellType } from "../cells.ts";
import { type GateEvaluator, lub } from "../ternary.ts";
import type { Gate } from "./model.ts";

/** Hears of the nets that each round has changed, the instantaneous ones included. It must not keep the list. */
export type OnRound = (changed: Int32Array) => void;

export class TernarySimulator {
  /** Of each net. */
  readonly values: Uint8Array;
  readonly #gates: Gate[];
  readonly #evaluators: GateEvaluator[];
  readonly #isInstant: Uint8Array;
  /** The gates that read net `n` are `#readers` from `#firstReader[n]` up to `#firstReader[n + 1]`. */
  readonly #firstReader: Int32Array;
  readonly #readers: Int32Array;
  readonly #due = new IntList();
  readonly #isDue: Uint8Array;
  readonly #changed = new IntList();

  /** Only `gates` ever change their nets. Unless it `hasInstants`, all of them hold state. */
  constructor(
    network: { evaluatorOf(type: CellType): GateEvaluator },
    gates: Gate[],
    values: Uint8Array,
    hasInstants: boolean,
  ) {
    this.values = values;
    this.#gates = gates;
    this.#evaluators = gates.map(({ type }) => network.evaluatorOf(type));
    this.#isInstant = new Uint8Array(gates.length);
    this.#isDue = new Uint8Array(gates.length);
    const first = (this.#firstReader = new Int32Array(values.length + 1));
    for (const { inputs } of gates) for (const net of inputs) first[net]++;
    for (let net = 1; net <= values.length; net++) first[net] += first[net - 1];
    this.#readers = new Int32Array(first[values.length]);
    gates.forEach(({ inputs, isInstant }, gate) => {
      for (const net of inputs) this.#readers[--first[net]] = gate;
      this.#isInstant[gate] = Number(isInstant && hasInstants);
    });
  }

  /** All the changes must be towards X, or all away from it. */
  setNets(values: [net: number, value: number][], onChange?: OnRound): void {
    this.#changed.length = 0;
    for (const [net, value] of values) this.#change(net, value);
    this.#spread();
    onChange?.(this.#changed.view());
  }

  /** Algorithm A: each variable takes the least upper bound of itself and its excitation. Returns the rounds. */
  widen(onRound?: OnRound): number {
    return this.#settle(true, onRound);
  }

  /** Algorithm B: each variable takes its excitation. Returns the rounds. */
  narrow(onRound?: OnRound): number {
    return this.#settle(false, onRound);
  }

  #settle(isWidening: boolean, onRound: OnRound | undefined): number {
    const [{ values }, due, next] = [this, this.#due, new IntList()];
    for (let gate = 0; gate < this.#gates.length; gate++) if (!this.#isInstant[gate]) this.#makeDue(gate);
    for (let rounds = 0; ; rounds++) {
      for (let position = 0; position < due.length; position++) {
        const gate = due.items[position];
        const net = this.#gates[gate].outputs[0];
        const excitation = this.#excitationOf(gate);
        const value = isWidening ? lub(values[net], excitation) : excitation;
        this.#isDue[gate] = 0;
        if (value !== values[net]) next.push(4 * net + value);
      }
      due.length = this.#changed.length = 0;
      if (next.length === 0) return rounds;
      while (next.length > 0) {
        const change = next.pop();
        this.#change(change >> 2, change & 3);
      }
      this.#spread();
      onRound?.(this.#changed.view());
    }
  }

  #excitationOf(gate: number): number {
    const { inputs, outputs } = this.#gates[gate];
    return this.#evaluators[gate](this.values, inputs, this.values[outputs[0]]);
  }

  #change(net: number, value: number): void {
    if (this.values[net] === value) return;
    this.values[net] = value;
    this.#changed.push(net);
  }

  /** Values move only one way within an algorithm, so an instantaneous gate changes at most once, in any order. */
  #spread(): void {
    for (let position = 0; position < this.#changed.length; position++) {
      const net = this.#changed.items[position];
      for (let reader = this.#firstReader[net]; reader < this.#firstReader[net + 1]; reader++) {
        const gate = this.#readers[reader];
        if (this.#isInstant[gate]) this.#change(this.#gates[gate].outputs[0], this.#excitationOf(gate));
        else this.#makeDue(gate);
      }
    }
  }

  #makeDue(gate: number): void {
    if (this.#isDue[gate]) return;
    this.#isDue[gate] = 1;
    this.#due.push(gate);
  }
}
