/**
 * Fires the transitions of a signal transition graph on packed states. A state is the marking, and after it a bit for
 * each signal that says whether it differs from its initial value, which need not be known yet.
 */
import { type FaultlineError, limitError } from "../analysis/errors.ts";
import { bitAt, lowestBit, wordsFor } from "../engines/bits.ts";
import { locate } from "../text/scanner.ts";
import { spellPlace, type Stg, type StgTransition } from "./stg.ts";

export const MOST_TOKENS = 255;

export function unboundedError({ places }: Stg, place: number, feeder?: StgTransition): FaultlineError {
  return limitError(
    `the net is unbounded: ${spellPlace(places[place])} gets more than ${MOST_TOKENS} tokens`,
    undefined,
    feeder && locate(feeder.span),
  );
}

/** The initial value of its signal that lets a transition fire here, or -1 if it fires on both. */
export function initialValueFor({ direction }: StgTransition, hasChanged: number): number {
  return direction === "~" ? -1 : Number(direction === "-") ^ hasChanged;
}

export class TokenGame {
  readonly stg: Stg;
  readonly words: number;
  /** Where the signals' bits begin. A state graph's marking is one word: the number of its marked place. */
  readonly markingWords: number;
  readonly initial: Int32Array;
  /** `enable` leaves its transitions here. */
  readonly enabled: Int32Array;
  /** The most tokens that a place has had, and the place. */
  bound = 0;
  fullest = -1;
  /** Of the bits of a place. */
  readonly #logWidth: number;
  readonly #mask: number;
  readonly #from: Int32Array[];
  readonly #to: Int32Array[];
  /** The transitions, each under the one of its places that has the fewest others. */
  readonly #byPlace: number[][];
  readonly #sources: number[] = [];

  /** If it `isSafe`, a place has one bit and not eight. The caller must then watch `bound`: past 1, a state is void. */
  constructor(stg: Stg, isSafe = false) {
    const { places, transitions, signals, marking, isStateGraph } = stg;
    this.stg = stg;
    [this.#logWidth, this.#mask] = isSafe ? [0, 1] : [3, MOST_TOKENS];
    this.markingWords = isStateGraph ? 1 : wordsFor(places.length << this.#logWidth);
    this.words = Math.max(1, this.markingWords + wordsFor(signals.length));
    this.enabled = new Int32Array(transitions.length);
    this.#from = transitions.map(({ from }) => Int32Array.from(from));
    this.#to = transitions.map(({ to }) => Int32Array.from(to));
    this.#byPlace = places.map(() => []);
    this.#from.forEach((from, transition) => {
      const lists = Array.from(from, (place) => this.#byPlace[place]);
      (lists.sort((one, other) => one.length - other.length).at(0) ?? this.#sources).push(transition);
    });
    this.initial = new Int32Array(this.words);
    if (isStateGraph) [this.initial[0], this.bound] = [[...marking.keys()][0], 1];
    else marking.forEach((count, place) => this.#add(this.initial, place, count));
  }

  tokensOn(state: Int32Array, place: number): number {
    if (this.stg.isStateGraph) return Number(state[0] === place);
    const bit = place << this.#logWidth;
    return (state[bit >>> 5] >>> bit) & this.#mask;
  }

  hasChanged(state: Int32Array, signal: number): number {
    return bitAt(state, 32 * this.markingWords + signal);
  }

  /** Returns how many transitions are enabled. */
  enable(state: Int32Array): number {
    const { enabled } = this;
    let count = 0;
    if (this.stg.isStateGraph) {
      for (const transition of this.#byPlace[state[0]]) enabled[count++] = transition;
      return count;
    }
    for (const transition of this.#sources) enabled[count++] = transition;
    for (let word = 0; word < this.markingWords; word++) {
      for (let bits = state[word]; bits !== 0;) {
        const place = (32 * word + lowestBit(bits)) >> this.#logWidth;
        bits &= ~(this.#mask << (place << this.#logWidth));
        for (const transition of this.#byPlace[place])
          if (this.#isEnabled(state, transition)) enabled[count++] = transition;
      }
    }
    return count;
  }

  /** In the order of the file. */
  enabledIn(state: Int32Array): number[] {
    return [...this.enabled.slice(0, this.enable(state)).sort()];
  }

  fire(state: Int32Array, transition: number, next: Int32Array = new Int32Array(this.words)): Int32Array {
    const { isStateGraph, transitions, signals } = this.stg;
    const [from, to] = [this.#from[transition], this.#to[transition]];
    for (let word = 0; word < this.words; word++) next[word] = state[word];
    if (isStateGraph) next[0] = to[0];
    else {
      for (let index = 0; index < from.length; index++) {
        const bit = from[index] << this.#logWidth;
        next[bit >>> 5] -= 1 << bit;
      }
      for (let index = 0; index < to.length; index++) this.#add(next, to[index], 1, transition);
    }
    const { signal } = transitions[transition];
    if (signals[signal].kind !== "dummy") next[this.markingWords + (signal >>> 5)] ^= 1 << signal;
    return next;
  }

  #isEnabled(state: Int32Array, transition: number): boolean {
    const from = this.#from[transition];
    for (let index = 0; index < from.length; index++)
      if (this.tokensOn(state, from[index]) === 0) return false;
    return true;
  }

  #add(state: Int32Array, place: number, count: number, feeder = -1): void {
    const held = this.tokensOn(state, place);
    const tokens = held + count;
    if (tokens > MOST_TOKENS) throw unboundedError(this.stg, place, this.stg.transitions[feeder]);
    if (tokens > this.bound) [this.bound, this.fullest] = [tokens, place];
    const bit = place << this.#logWidth;
    // A full place stays full, so that even a void state is a marking and can be stepped.
    state[bit >>> 5] += (Math.min(tokens, this.#mask) - held) << bit;
  }
}
