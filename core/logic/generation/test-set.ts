/** Patterns with a record of which faults each detects. The record may miss a detection, but never invents one. */
import { countBits, lowestBit, wordsFor } from "../../engines/bits.ts";
import { type Cube, packCubes } from "./cubes.ts";
import type { Problem } from "./problem.ts";

export class TestSet {
  /** A pattern that has been taken out leaves a gap. */
  readonly slots: (Cube | undefined)[];
  readonly faults: Int32Array;
  /** For each fault, how many patterns are on record, and how many it needs. */
  readonly counts: Int32Array;
  readonly demands: Int32Array;
  /** For each word of 32 patterns, the mask of each fault. */
  readonly #masks: Int32Array[] = [];

  /** A fault is no longer simulated once `enough` patterns beyond its demand detect it. */
  constructor(
    { simulator, network }: Problem,
    patterns: Cube[],
    faults: Int32Array,
    demands: Int32Array,
    enough = Infinity,
  ) {
    const { words } = simulator;
    const counts = (this.counts = new Int32Array(demands.length));
    this.slots = [...patterns];
    this.faults = faults;
    this.demands = demands;
    const packed = packCubes(patterns, network.inputs);
    let live = faults;
    for (let first = 0; first < wordsFor(patterns.length); first += words) {
      const hits = simulator.simulate(packed, first / words, live);
      for (let word = 0; word < Math.min(words, wordsFor(patterns.length) - first); word++) {
        const masks = new Int32Array(demands.length);
        for (let hit = 0; hit < hits.count; hit++)
          counts[hits.faults[hit]] += countBits((masks[hits.faults[hit]] = hits.masks[hit * words + word]));
        this.#masks.push(masks);
      }
      live = live.filter((fault) => counts[fault] < demands[fault] + enough);
    }
  }

  get patterns(): Cube[] {
    return this.slots.filter((pattern) => pattern !== undefined);
  }

  /** Whether the fault can spare none of its patterns. */
  isCritical(fault: number): boolean {
    return this.counts[fault] <= this.demands[fault];
  }

  detects(slot: number, fault: number): boolean {
    return ((this.#masks[slot >> 5][fault] >>> slot) & 1) === 1;
  }

  slotsOf(fault: number): number[] {
    const slots: number[] = [];
    this.#masks.forEach((masks, word) => {
      for (let rest = masks[fault]; rest !== 0; rest &= rest - 1) slots.push(32 * word + lowestBit(rest));
    });
    return slots;
  }

  /** For each slot, the critical faults that it detects, in the order of `faults`. */
  essentials(): number[][] {
    const essentials = this.slots.map((): number[] => []);
    for (const fault of this.faults)
      if (this.isCritical(fault)) for (const slot of this.slotsOf(fault)) essentials[slot].push(fault);
    return essentials;
  }

  /** The critical faults of one slot. */
  essentialsOf(slot: number): number[] {
    const { faults, counts, demands } = this;
    const masks = this.#masks[slot >> 5];
    const essentials: number[] = [];
    for (let index = 0; index < faults.length; index++) {
      const fault = faults[index];
      if (counts[fault] <= demands[fault] && ((masks[fault] >>> slot) & 1) === 1) essentials.push(fault);
    }
    return essentials;
  }

  remove(slot: number): void {
    this.#removeAll(slot >> 5, 1 << slot);
  }

  /** Into a gap. */
  put(slot: number, pattern: Cube, detected: number[]): void {
    this.slots[slot] = pattern;
    for (const fault of detected) {
      this.#masks[slot >> 5][fault] |= 1 << slot;
      this.counts[fault]++;
    }
  }

  /** Takes out each pattern that no fault needs, from the last to the first. A word of them takes two passes. */
  dropRedundant(): this {
    const { faults, counts, demands } = this;
    for (let word = this.#masks.length - 1; word >= 0; word--) {
      const masks = this.#masks[word];
      const atRisk: number[] = [];
      for (let index = 0; index < faults.length; index++) {
        const fault = faults[index];
        if (masks[fault] !== 0 && counts[fault] - countBits(masks[fault]) < demands[fault])
          atRisk.push(fault);
      }
      let dropped = 0;
      for (let place = 31; place >= 0; place--) {
        const needs = (fault: number): boolean =>
          ((masks[fault] >>> place) & 1) === 1 &&
          counts[fault] - countBits(masks[fault] & dropped) <= demands[fault];
        if (this.slots[32 * word + place] && !atRisk.some(needs)) dropped |= 1 << place;
      }
      if (dropped !== 0) this.#removeAll(word, dropped);
    }
    return this;
  }

  #removeAll(word: number, places: number): void {
    const { counts } = this;
    const masks = this.#masks[word];
    for (let fault = 0; fault < masks.length; fault++) {
      if ((masks[fault] & places) === 0) continue;
      counts[fault] -= countBits(masks[fault] & places);
      masks[fault] &= ~places;
    }
    for (let rest = places; rest !== 0; rest &= rest - 1) this.slots[32 * word + lowestBit(rest)] = undefined;
  }
}
