/** A set of addresses that knows which of them wins. */
import { bitAt, lowestBit, wordsFor } from "../../engines/bits.ts";
import type { Cam } from "../model.ts";

/** The place of a word in the order of priority; and the word at a place. */
export function rankOf({ words, priority }: Cam, word: number): number {
  return priority === "low" ? word : words - 1 - word;
}

export interface Words {
  /** How many are even, and how many odd. */
  readonly counts: readonly number[];
  /** The rank of the one that wins. */
  readonly firstRank: number;
  has(word: number): boolean;
  /** At most so many, in the order of priority. */
  leading(most: number): number[];
}

/** A memory may have as many sets as words, so a small one is a list and only a large one takes a bit for each word. */
const LONGEST_LIST = 16;

export class WordSet implements Words {
  readonly counts = [0, 0];
  readonly #cam: Cam;
  readonly #ranks: number[] = [];
  #bits: Int32Array | undefined;
  /** No part of the bits before this one has a member. */
  #firstPart = 0;

  constructor(cam: Cam, word?: number) {
    this.#cam = cam;
    if (word !== undefined) this.add(word);
  }

  get size(): number {
    return this.counts[0] + this.counts[1];
  }

  get firstRank(): number {
    const bits = this.#bits;
    if (!bits) return Math.min(...this.#ranks);
    while (bits[this.#firstPart] === 0) this.#firstPart++;
    return 32 * this.#firstPart + lowestBit(bits[this.#firstPart]);
  }

  add(word: number): void {
    this.counts[word & 1]++;
    const rank = rankOf(this.#cam, word);
    if (this.#bits) return this.#set(this.#bits, rank);
    if (this.#ranks.push(rank) <= LONGEST_LIST) return;
    this.#bits = new Int32Array(wordsFor(this.#cam.words));
    for (const each of this.#ranks) this.#set(this.#bits, each);
  }

  delete(word: number): void {
    this.counts[word & 1]--;
    const rank = rankOf(this.#cam, word);
    if (this.#bits) this.#bits[rank >>> 5] &= ~(1 << rank);
    else {
      const last = this.#ranks.pop() as number;
      if (last !== rank) this.#ranks[this.#ranks.indexOf(rank)] = last;
    }
  }

  has(word: number): boolean {
    const rank = rankOf(this.#cam, word);
    return this.#bits ? bitAt(this.#bits, rank) === 1 : this.#ranks.includes(rank);
  }

  leading(most: number): number[] {
    const [bits, count] = [this.#bits, Math.min(most, this.size)];
    const ranks = bits ? [] : this.#ranks.toSorted((one, other) => one - other);
    for (let part = this.firstRank >>> 5; bits && ranks.length < count; part++)
      for (let left = bits[part]; left !== 0; left &= left - 1) ranks.push(32 * part + lowestBit(left));
    return ranks.slice(0, count).map((rank) => rankOf(this.#cam, rank));
  }

  #set(bits: Int32Array, rank: number): void {
    bits[rank >>> 5] |= 1 << rank;
    this.#firstPart = Math.min(this.#firstPart, rank >>> 5);
  }
}
