/** The parent of each state of a breadth-first search. Parents never fall as states rise, so two bits a state hold them. */
import { grown } from "../int-list.ts";

export const NO_PARENT = -1;

export class RisingParents {
  /** State `i` with parent `p` sets bit `i + p + 1`. */
  #bits = new Int32Array(64);
  #count = 0;
  #last = 0;

  push(parent: number): void {
    this.#last = this.#count++ + parent + 1;
    if (this.#last >> 5 >= this.#bits.length) this.#bits = grown(this.#bits, (this.#last >> 5) + 1);
    this.#bits[this.#last >> 5] |= 1 << this.#last;
  }

  /** The state, its parent, and so on up to a root. */
  lineOf(index: number): number[] {
    const line = [index];
    for (let [state, bit] = [this.#count, this.#last]; line[line.length - 1] !== NO_PARENT; bit--) {
      if (((this.#bits[bit >> 5] >> bit) & 1) === 1 && --state === line[line.length - 1])
        line.push(bit - state - 1);
    }
    return line.slice(0, -1);
  }
}
