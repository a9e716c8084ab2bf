/** Numbers states of a fixed count of 32-bit words in order of arrival: one flat array, and open addressing into it. */
import { type Budget, tooManyStates } from "../budget.ts";
import { grown } from "../int-list.ts";

/** What a state costs besides its words: its slot, its parent, and its share of a search for components. */
const BYTES_BESIDE_A_STATE = 48;
const MOST_WORDS = 2 ** 30;
const FULLEST = 0.7;

function hashOf(words: Int32Array, start: number, count: number): number {
  let hash = 0;
  for (let word = start; word < start + count; word++) {
    hash = Math.imul(hash ^ words[word], 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  hash = Math.imul(hash, 0x85ebca6b);
  return hash ^ (hash >>> 13);
}

export class StateSet {
  size = 0;
  readonly words: number;
  readonly #budget: Budget;
  readonly #capacity: number;
  #states = new Int32Array(64);
  /** The number of a state plus one, or 0. */
  #slots = new Int32Array(64);

  constructor(words: number, budget: Budget) {
    this.words = words;
    this.#budget = budget;
    const fitting = Math.min(budget.bytes / (8 * words + BYTES_BESIDE_A_STATE), MOST_WORDS / (words + 2));
    this.#capacity = Math.min(budget.states, Math.floor(fitting));
  }

  /** The number of a state, which is stored if it is new. Words past the set's own are ignored. */
  add(state: Int32Array): number {
    const slot = this.#slotOf(state);
    const known = this.#slots[slot];
    return known === 0 ? this.#store(state, slot) : known - 1;
  }

  /** -1 if it is not there. */
  find(state: Int32Array): number {
    return this.#slots[this.#slotOf(state)] - 1;
  }

  read(index: number, into: Int32Array = new Int32Array(this.words)): Int32Array {
    const { words } = this;
    for (let word = 0; word < words; word++) into[word] = this.#states[index * words + word];
    return into;
  }

  #slotOf(state: Int32Array): number {
    const { words } = this;
    const states = this.#states;
    const slots = this.#slots;
    const mask = slots.length - 1;
    for (let slot = hashOf(state, 0, words) & mask; ; slot = (slot + 1) & mask) {
      const known = slots[slot];
      if (known === 0) return slot;
      const start = (known - 1) * words;
      let word = 0;
      while (word < words && states[start + word] === state[word]) word++;
      if (word === words) return slot;
    }
  }

  #store(state: Int32Array, slot: number): number {
    const { words, size: index } = this;
    if (index >= this.#capacity) throw tooManyStates(this.#budget, index);
    if ((index + 1) * words > this.#states.length) this.#states = grown(this.#states, (index + 1) * words);
    for (let word = 0; word < words; word++) this.#states[index * words + word] = state[word];
    this.#slots[slot] = ++this.size;
    if (this.size > FULLEST * this.#slots.length) this.#spread();
    return index;
  }

  #spread(): void {
    const { words, size } = this;
    const slots = new Int32Array(2 * this.#slots.length);
    const mask = slots.length - 1;
    for (let index = 0; index < size; index++) {
      let slot = hashOf(this.#states, index * words, words) & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = index + 1;
    }
    this.#slots = slots;
  }
}
