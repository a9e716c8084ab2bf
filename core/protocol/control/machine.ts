/** Fires the nodes of a control net on packed states: a bit for each place, and from a new word on the registers. */
import { bitAt, lowestBit, wordsFor } from "../../engines/bits.ts";
import { range } from "../../engines/combinatorics.ts";
import { type Field, FieldAllocator, setValue, valueOf } from "../../engines/explorer/fields.ts";
import type { ControlNet, ControlNode } from "./net.ts";

export interface Firing {
  node: number;
  unmarks: number[];
  marks: number[];
}

/** A wider register takes several fields. */
const FIELD_BITS = 30;

export class ControlMachine {
  readonly net: ControlNet;
  readonly words: number;
  readonly markingWords: number;
  /** Whether it ignores the registers, so that a decider may go either way. */
  readonly isSchema: boolean;
  /** For each register, from its lowest bits. */
  readonly #fields: Field[][];
  readonly #consumers: Int32Array;

  constructor(net: ControlNet, isSchema: boolean) {
    [this.net, this.isSchema, this.markingWords] = [net, isSchema, wordsFor(net.places.length)];
    const allocator = new FieldAllocator();
    this.#fields = net.registers.map(({ name, width }) =>
      range(isSchema ? 0 : Math.ceil(width / FIELD_BITS)).map((part) => {
        const field = allocator.allocate(name, 2 ** Math.min(FIELD_BITS, width - part * FIELD_BITS));
        return { ...field, word: this.markingWords + field.word };
      }),
    );
    this.words = this.markingWords + (isSchema ? 0 : allocator.words);
    this.#consumers = new Int32Array(net.places.length).fill(-1);
    net.nodes.forEach(({ inputs }, node) => inputs.forEach((place) => (this.#consumers[place] = node)));
  }

  startWith(values: bigint[]): Int32Array {
    const state = new Int32Array(this.words);
    state[this.net.start >>> 5] = 1 << this.net.start;
    values.forEach((value, register) => this.#store(state, register, value));
    return state;
  }

  hasEnded(state: Int32Array): boolean {
    return bitAt(state, this.net.halt) === 1;
  }

  markedIn(state: Int32Array): number[] {
    const places: number[] = [];
    for (let word = 0; word < this.markingWords; word++)
      for (let bits = state[word]; bits !== 0; bits &= bits - 1) places.push(32 * word + lowestBit(bits));
    return places;
  }

  valuesIn(state: Int32Array): bigint[] {
    return this.#fields.map((fields) =>
      fields.length === 1
        ? BigInt(valueOf(state, fields[0]))
        : fields.reduceRight(
            (high, field) => (high << BigInt(FIELD_BITS)) | BigInt(valueOf(state, field)),
            0n,
          ),
    );
  }

  /** The nodes that have a marked input. */
  nodesAt(state: Int32Array): number[] {
    const nodes: number[] = [];
    for (const place of this.markedIn(state))
      if (this.#consumers[place] >= 0 && !nodes.includes(this.#consumers[place]))
        nodes.push(this.#consumers[place]);
    return nodes;
  }

  /** None once the run has ended. */
  firingsIn(state: Int32Array): Firing[] {
    const firings: Firing[] = [];
    for (const node of this.hasEnded(state) ? [] : this.nodesAt(state))
      firings.push(...this.#firingsOf(state, node));
    return firings;
  }

  fire(
    state: Int32Array,
    { node, unmarks, marks }: Firing,
    next: Int32Array = new Int32Array(this.words),
  ): Int32Array {
    const { assignments } = this.net.nodes[node];
    for (let word = 0; word < this.words; word++) next[word] = state[word];
    for (const place of unmarks) next[place >>> 5] &= ~(1 << place);
    for (const place of marks) next[place >>> 5] |= 1 << place;
    if (this.isSchema || assignments.length === 0) return next;
    const values = this.valuesIn(state);
    for (const { register, value } of assignments)
      this.#store(next, register, value.evaluate(values, values));
    return next;
  }

  #firingsOf(state: Int32Array, node: number): Firing[] {
    const own = this.net.nodes[node];
    const { kind, inputs: unmarks, outputs, condition } = own;
    if (kind === "transform") return this.#transformed(state, node, own);
    if (kind === "join" && unmarks.some((place) => bitAt(state, place) === 0)) return [];
    if (kind !== "choice" && kind !== "decide") return [{ node, unmarks, marks: outputs }];
    if (!condition || this.isSchema) return outputs.map((place) => ({ node, unmarks, marks: [place] }));
    const values = this.valuesIn(state);
    return [{ node, unmarks, marks: [outputs[condition.evaluate(values, values) !== 0n ? 0 : 1]] }];
  }

  #transformed(state: Int32Array, node: number, { inputs, outputs, labels }: ControlNode): Firing[] {
    const matches = labels.map((label) =>
      inputs.every((place, index) => label[index] === "-" || Number(label[index]) === bitAt(state, place)),
    );
    const unmarks = inputs.filter((_, index) =>
      labels.some((label, output) => matches[output] && label[index] === "1"),
    );
    return matches.includes(true)
      ? [{ node, unmarks, marks: outputs.filter((_, output) => matches[output]) }]
      : [];
  }

  #store(state: Int32Array, register: number, value: bigint): void {
    let left = value;
    for (const field of this.#fields[register]) {
      setValue(state, field, Number(BigInt.asUintN(FIELD_BITS, left)) & field.mask);
      left >>= BigInt(FIELD_BITS);
    }
  }
}
