/** The frontier sweep: the distinct states after each step, packed into words, with the two successors of each. */
import { type Budget, tooManyStates } from "../../../engines/budget.ts";
import type { Step } from "./plan.ts";

/** In place of a successor's number; and what a machine gives for a state that is still open. */
export const [FAILURE, SUCCESS, OPEN] = [-1, -2, 0];

export interface Machine {
  /** The state being worked on. It begins as zeros. */
  readonly words: Int32Array;
  /** Takes it through a step with the part up or down, into its one normal form. */
  advance(step: Step, isUp: boolean): number;
}

const STATES_BETWEEN_TICKS = 1 << 15;
/** Besides its words on two levels: its place in the table, its successors, and its mass on two levels. */
const BYTES_OF_A_STATE = 48;

/** How many states of a level fit, with room for a level to double. */
export function roomFor({ words }: Machine, { bytes, states }: Budget): number {
  return Math.min(states, Math.floor(bytes / (BYTES_OF_A_STATE + 12 * words.length) / 2));
}

export class Levels {
  /** Of the present level. */
  size = 1;
  readonly #machine: Machine;
  readonly #budget: Budget;
  #states: Int32Array;
  #spare: Int32Array = new Int32Array(0);
  #table: Int32Array = new Int32Array(0);
  #successors: Int32Array = new Int32Array(0);

  constructor(machine: Machine, budget: Budget) {
    [this.#machine, this.#budget, this.#states] = [machine, budget, new Int32Array(machine.words.length)];
  }

  /** Gives for each state its successor with the part down, and then with it up. The array serves until the next step. */
  advance(step: Step): Int32Array {
    const [machine, { size }, states] = [this.#machine, this, this.#states];
    if (size > roomFor(machine, this.#budget)) throw tooManyStates(this.#budget, size);
    const [{ words }, { length }] = [machine, machine.words];
    const mask = 2 ** Math.ceil(Math.log2(3 * size + 1)) - 1;
    if (this.#table.length <= mask) this.#table = new Int32Array(mask + 1);
    if (this.#successors.length < 2 * size) {
      this.#successors = new Int32Array(Math.ceil(2.5 * size));
    }
    if (this.#spare.length < 2 * size * length) this.#spare = new Int32Array(Math.ceil(2.5 * size) * length);
    const [table, next, successors] = [this.#table.fill(0, 0, mask + 1), this.#spare, this.#successors];
    let count = 0;
    for (let branch = 0; branch < 2 * size; branch++) {
      if (branch % STATES_BETWEEN_TICKS === 0) this.#budget.tick(0, 0);
      const start = (branch >> 1) * length;
      for (let word = 0; word < length; word++) words[word] = states[start + word];
      const outcome = machine.advance(step, (branch & 1) === 1);
      if (outcome !== OPEN) {
        successors[branch] = outcome;
        continue;
      }
      let hash = 0;
      for (let word = 0; word < length; word++) {
        hash = Math.imul(hash ^ words[word], 0x9e3779b1);
        hash ^= hash >>> 15;
      }
      for (let place = Math.imul(hash, 0x85ebca6b) >>> 5; ; place++) {
        const found = table[place & mask] - 1;
        if (found < 0) {
          for (let word = 0; word < length; word++) next[count * length + word] = words[word];
          successors[branch] = count;
          table[place & mask] = ++count;
          break;
        }
        let word = 0;
        while (word < length && next[found * length + word] === words[word]) word++;
        if (word < length) continue;
        successors[branch] = found;
        break;
      }
    }
    [this.#states, this.#spare, this.size] = [next, states, count];
    return successors.subarray(0, 2 * size);
  }

  /** Drops the other states. `kept` ascends. */
  keep(kept: Int32Array): void {
    const { length } = this.#machine.words;
    kept.forEach((state, index) =>
      this.#states.copyWithin(index * length, state * length, (state + 1) * length),
    );
    this.size = kept.length;
  }
}
