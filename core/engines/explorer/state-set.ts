/** Numbers states of a fixed count of 32-bit words in order of arrival: one flat array, and open addressing into it. */
import { type Budget, tooManyStates } from "../budget.ts";

/** What a state costs besides its words: its slot, and its share of a search for components. */
const BYTES_BESIDE_A_STATE = 48;
const MOST_WORDS = 2 ** 30;
const FULLEST = 0.7;
/** An outgrown array lingers until it is collected, but a page that is never touched costs nothing. So they grow in leaps. */
const LEAP = 8;

function hashOf(words: Int32Array, start: number, count: number): number {
  let hash = 0;
  for (let word = start; word < start + count; word++) {
    hash = Math.imul(hash ^ words[word], 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  hash = Math.imul(hash, 0x85ebca6b);
  return hash ^ (hash >>> 13);
}

/** How many states of so many words a budget holds. */
export function capacityFor(
  words: number,
  { states, bytes }: Budget,
  bytesBeside = BYTES_BESIDE_A_STATE,
): number {
  return Math.floor(Math.min(states, bytes / (8 * words + bytesBeside), MOST_WORDS / (words + 2)));
}

export class StateSet {
  size = 0;
  readonly words: number;
  readonly #budget: Budget;
  readonly #capacity: number;
  #states = new Int32Array(64);
  /** Under the mask, the number of a state plus one; above it, more bits of its hash. Only those up to the mask are in use. */
  #slots = new Int32Array(64);
  #mask = 63;

  /** `bytesBeside` is for a caller that keeps more of each state than a search does. */
  constructor(words: number, budget: Budget, bytesBeside?: number) {
    this.words = words;
    this.#budget = budget;
    this.#capacity = capacityFor(words, budget, bytesBeside);
  }

  /** The number of a state, which is stored if it is new. Words past the set's own are ignored. */
  add(state: Int32Array): number {
    const hash = hashOf(state, 0, this.words);
    const slot = this.#slotOf(state, hash);
    const known = this.#slots[slot];
    return known === 0 ? this.#store(state, hash, slot) : (known & this.#mask) - 1;
  }

  /** -1 if it is not there. */
  find(state: Int32Array): number {
    return (this.#slots[this.#slotOf(state, hashOf(state, 0, this.words))] & this.#mask) - 1;
  }

  read(index: number, into: Int32Array = new Int32Array(this.words)): Int32Array {
    const { words } = this;
    for (let word = 0; word < words; word++) into[word] = this.#states[index * words + word];
    return into;
  }

  #slotOf(state: Int32Array, hash: number): number {
    const { words } = this;
    const states = this.#states;
    const slots = this.#slots;
    const mask = this.#mask;
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const known = slots[slot];
      if (known === 0) return slot;
      if (((known ^ hash) & ~mask) !== 0) continue;
      const start = ((known & mask) - 1) * words;
      let word = 0;
      while (word < words && states[start + word] === state[word]) word++;
      if (word === words) return slot;
    }
  }

  #store(state: Int32Array, hash: number, slot: number): number {
    const { words, size: index } = this;
    if (index >= this.#capacity) throw tooManyStates(this.#budget, index);
    if ((index + 1) * words > this.#states.length) {
      const states = new Int32Array(Math.min(LEAP * (index + 1), this.#capacity) * words);
      states.set(this.#states.subarray(0, index * words));
      this.#states = states;
    }
    for (let word = 0; word < words; word++) this.#states[index * words + word] = state[word];
    this.#slots[slot] = (hash & ~this.#mask) | ++this.size;
    if (this.size > FULLEST * this.#mask) this.#spread();
    return index;
  }

  #spread(): void {
    const { words, size } = this;
    const mask = (this.#mask = 2 * this.#mask + 1);
    if (mask < this.#slots.length) this.#slots.fill(0, 0, mask + 1);
    else
      this.#slots = new Int32Array(
        Math.max(mask + 1, Math.min(LEAP * this.#slots.length, 3 * this.#capacity)),
      );
    const slots = this.#slots;
    for (let index = 0; index < size; index++) {
      const hash = hashOf(this.#states, index * words, words);
      let slot = hash & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = (hash & ~mask) | (index + 1);
    }
  }
}
