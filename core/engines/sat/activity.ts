/** The variables that have taken part in conflicts, most active first (VSIDS). The others are not in the heap at all. */
import { grown, IntList } from "../int-list.ts";

const DECAY = 0.93;
const CEILING = 1e100;

export class Activity {
  #scores = new Float64Array(64);
  /** For each variable, its place in the heap counting from 1, or 0. */
  #places = new Int32Array(64);
  #heap = new Int32Array(65);
  #size = 0;
  #increment = 1;
  readonly #active = new IntList();

  get isEmpty(): boolean {
    return this.#size === 0;
  }

  reserve(variableCount: number): void {
    if (variableCount <= this.#scores.length) return;
    this.#scores = grown(this.#scores, variableCount);
    this.#places = grown(this.#places, variableCount);
    this.#heap = grown(this.#heap, this.#scores.length + 1);
  }

  /** Of a variable that has a value, which `restore` puts in the heap when it loses it. */
  bump(variable: number): void {
    if (this.#scores[variable] === 0) this.#active.push(variable);
    if ((this.#scores[variable] += this.#increment) > CEILING) {
      for (const other of this.#active.view())
        this.#scores[other] = Math.max(this.#scores[other] / CEILING, Number.MIN_VALUE);
      this.#increment /= CEILING;
    }
    if (this.#places[variable] !== 0) this.#rise(variable, this.#places[variable]);
  }

  decay(): void {
    this.#increment /= DECAY;
  }

  restore(variable: number): void {
    if (this.#scores[variable] !== 0 && this.#places[variable] === 0) this.#rise(variable, ++this.#size);
  }

  pop(): number {
    const heap = this.#heap;
    const scores = this.#scores;
    const top = heap[1];
    const last = heap[this.#size--];
    let place = 1;
    for (let child = 2; child <= this.#size; child = 2 * place) {
      if (child < this.#size && scores[heap[child + 1]] > scores[heap[child]]) child++;
      if (scores[heap[child]] <= scores[last]) break;
      this.#places[(heap[place] = heap[child])] = place;
      place = child;
    }
    this.#places[(heap[place] = last)] = place;
    this.#places[top] = 0;
    return top;
  }

  clear(): void {
    while (this.#active.length > 0) {
      const variable = this.#active.pop();
      this.#scores[variable] = this.#places[variable] = 0;
    }
    this.#size = 0;
    this.#increment = 1;
  }

  #rise(variable: number, from: number): void {
    const heap = this.#heap;
    let place = from;
    for (; place > 1 && this.#scores[heap[place >> 1]] < this.#scores[variable]; place >>= 1)
      this.#places[(heap[place] = heap[place >> 1])] = place;
    this.#places[(heap[place] = variable)] = place;
  }
}
