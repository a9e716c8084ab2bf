/** Seeded random numbers: a counter put through the finaliser of Appleby's MurmurHash3. */

/** Word `index` of the sequence for a seed, as a signed integer. Any word can be had without those before it. */
export function randomWord(seed: number, index: number): number {
  let word = (seed + Math.imul(index + 1, 0x9e3779b9)) | 0;
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

export class Random {
  readonly #seed: number;
  #index = 0;

  constructor(seed: number) {
    this.#seed = seed | 0;
  }

  word(): number {
    this.#index = (this.#index + 1) | 0;
    return randomWord(this.#seed, this.#index);
  }

  /** From 0 to `bound` - 1. */
  below(bound: number): number {
    return Math.floor(((this.word() >>> 0) / 2 ** 32) * bound);
  }

  /** In place. */
  shuffle<Items extends number[] | Int32Array>(items: Items): Items {
    for (let last = items.length - 1; last > 0; last--) {
      const other = this.below(last + 1);
      [items[last], items[other]] = [items[other], items[last]];
    }
    return items;
  }
}
