/** Single faults of the prefix logic on 32 vectors at a time. Only the gates that a fault changes are evaluated again. */
import { bitAt, lowestBit, wordsFor } from "../../engines/bits.ts";
import type { StuckNet } from "../engine/behaviour.ts";
import type { PrefixLogic } from "../engine/prefix-logic.ts";

export class PrefixSimulator {
  readonly good: Int32Array;
  readonly #logic: PrefixLogic;
  readonly #values: Int32Array;
  readonly #readers: number[][];
  /** For each net, the outputs that it is. */
  readonly #outputs: number[][];
  /** A bit for each gate that must be evaluated. */
  readonly #pending: Int32Array;

  constructor(logic: PrefixLogic) {
    const { names, gates, outputs } = logic;
    this.#logic = logic;
    [this.good, this.#values, this.#pending] = [
      new Int32Array(names.length),
      new Int32Array(names.length),
      new Int32Array(wordsFor(gates.length)),
    ];
    [this.#readers, this.#outputs] = [names.map((): number[] => []), names.map((): number[] => [])];
    gates.forEach(({ pins }, gate) => pins.forEach(({ net }) => this.#readers[net].push(gate)));
    outputs.forEach((net, output) => this.#outputs[net].push(output));
  }

  load(inputs: Int32Array): void {
    this.#values.set(inputs);
    for (let gate = 0; gate < this.#logic.gates.length; gate++)
      this.#values[inputs.length + gate] = this.#evaluate(gate);
    this.good.set(this.#values);
  }

  /** Tells of each output that the fault changes, with the vectors in which it does. */
  inject({ net, pin, level }: StuckNet, onChange: (output: number, vectors: number) => void): void {
    const [{ inputs }, pending, changed] = [this.#logic, this.#pending, new Array<number>()];
    let waiting = 0;
    const set = (own: number, value: number): void => {
      if (value === this.good[own]) return;
      this.#values[own] = value;
      changed.push(own);
      for (const output of this.#outputs[own]) onChange(output, value ^ this.good[own]);
      for (const gate of this.#readers[own]) {
        waiting += 1 - bitAt(pending, gate);
        pending[gate >>> 5] |= 1 << gate;
      }
    };
    set(net, pin === undefined ? -level : this.#evaluate(net - inputs, pin, -level));
    for (let part = Math.max(0, net - inputs) >>> 5; waiting > 0; waiting--) {
      while (pending[part] === 0) part++;
      const gate = 32 * part + lowestBit(pending[part]);
      pending[part] &= pending[part] - 1;
      set(inputs + gate, this.#evaluate(gate));
    }
    for (const own of changed) this.#values[own] = this.good[own];
  }

  #evaluate(gate: number, stuckPin = -1, stuckValue = 0): number {
    const { junction, inverts, pins } = this.#logic.gates[gate];
    let value = junction === "and" ? -1 : 0;
    for (let pin = 0; pin < pins.length; pin++) {
      const input = pin === stuckPin ? stuckValue : this.#values[pins[pin].net] ^ -Number(pins[pin].inverted);
      value = junction === "and" ? value & input : junction === "or" ? value | input : value ^ input;
    }
    return inverts ? ~value : value;
  }
}
