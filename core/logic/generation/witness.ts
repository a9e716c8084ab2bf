/** One complete assignment of the good circuit's variables, kept consistent as inputs are flipped. */
import { IntList } from "../../engines/int-list.ts";
import { AND, type Fanout, fanoutOf, SOURCE, STRIDE, XOR } from "../network/network.ts";
import { NodeQueue } from "../network/node-queue.ts";
import type { Formula } from "./formula.ts";

export class Witness {
  /** The number of variables that it covers: those that the formula had when it was made. */
  readonly size: number;
  /** For each literal, 1 if it is true. */
  readonly values: Uint8Array;
  /** For each literal, how many reasons there are to keep it true. */
  readonly wanted: Int32Array;
  /** Wanted literals that have been false at some time since they were last looked at. */
  readonly broken = new IntList();
  /** Gates evaluated. */
  work = 0;
  readonly #gates: Int32Array;
  readonly #fanout: Fanout;
  readonly #queue: NodeQueue;
  /** The variables that have changed since `commit`, once for each change. */
  readonly #changed = new IntList();

  constructor({ gates, solver }: Formula) {
    this.size = solver.variableCount;
    this.#gates = gates.slice(0, STRIDE * this.size);
    this.#fanout = fanoutOf(this.#gates);
    this.#queue = new NodeQueue(this.size);
    this.values = new Uint8Array(2 * this.size).map((_, literal) => literal & 1);
    this.wanted = new Int32Array(2 * this.size);
  }

  /** Makes these literals of inputs true and works out all the rest. */
  reset(inputs: ArrayLike<number>): void {
    const { values } = this;
    for (let index = 0; index < inputs.length; index++)
      values[inputs[index] ^ 1] = (values[inputs[index]] = 1) ^ 1;
    for (let variable = 1; variable < this.size; variable++) {
      if (this.#gates[STRIDE * variable] !== SOURCE)
        values[2 * variable + 1] = (values[2 * variable] = this.#evaluate(variable)) ^ 1;
    }
    this.work += this.size;
    this.wanted.fill(0);
    this.commit();
  }

  want(literal: number): void {
    this.wanted[literal]++;
    if (this.values[literal] === 0) this.broken.push(literal);
  }

  flip(input: number): void {
    const { values } = this;
    const queue = this.#queue;
    this.#invert(input);
    while (queue.count > 0) {
      const variable = queue.pop();
      this.work++;
      if (this.#evaluate(variable) !== values[2 * variable]) this.#invert(variable);
    }
  }

  commit(): void {
    this.#changed.length = this.broken.length = 0;
  }

  /** Back to the last `commit`. */
  revert(): void {
    const { values } = this;
    while (this.#changed.length > 0) {
      const variable = this.#changed.pop();
      values[2 * variable] ^= 1;
      values[2 * variable + 1] ^= 1;
    }
    this.broken.length = 0;
  }

  #invert(variable: number): void {
    const wasTrue = 2 * variable + this.values[2 * variable + 1];
    this.values[wasTrue] = 0;
    this.values[wasTrue ^ 1] = 1;
    if (this.wanted[wasTrue] > 0) this.broken.push(wasTrue);
    this.#changed.push(variable);
    this.#queue.pushReaders(this.#fanout, variable);
  }

  #evaluate(variable: number): number {
    const { values } = this;
    const gates = this.#gates;
    const at = STRIDE * variable;
    const first = values[gates[at + 1]];
    if (gates[at] === AND) return first & values[gates[at + 2]];
    return gates[at] === XOR ? first ^ values[gates[at + 2]] : values[gates[at + 2 + first]];
  }
}
