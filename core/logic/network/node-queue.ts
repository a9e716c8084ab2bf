import { lowestBit } from "../../engines/bits.ts";
import type { Fanout } from "./network.ts";

/** A set of nodes that gives them back in topological order: a bit for each, and above it a bit for each word in use. */
export class NodeQueue {
  count = 0;
  readonly #bits: Int32Array;
  readonly #summary: Int32Array;
  #first = 0;

  constructor(size: number) {
    this.#bits = new Int32Array((size >> 5) + 1);
    this.#summary = new Int32Array((size >> 10) + 1);
  }

  push(node: number): void {
    const word = node >> 5;
    if ((this.#bits[word] & (1 << node)) !== 0) return;
    this.#bits[word] |= 1 << node;
    this.#summary[word >> 5] |= 1 << word;
    if (this.count++ === 0 || word >> 5 < this.#first) this.#first = word >> 5;
  }

  pushReaders({ readerStarts, readers }: Fanout, node: number): void {
    for (let at = readerStarts[node], end = readerStarts[node + 1]; at < end; at++) this.push(readers[at]);
  }

  pop(): number {
    const summary = this.#summary;
    while (summary[this.#first] === 0) this.#first++;
    const word = (this.#first << 5) | lowestBit(summary[this.#first]);
    const bits = this.#bits[word];
    if ((this.#bits[word] = bits & (bits - 1)) === 0) summary[this.#first] &= ~(1 << word);
    this.count--;
    return (word << 5) | lowestBit(bits);
  }

  clear(): void {
    while (this.count > 0) this.pop();
  }
}
