/**
 * Takes one machine through a projection. A *situation* is its state with the copy of a transparent test. While the
 * faulty cells hold what good ones would, the run leaps to the next step at which a primitive can fire.
 */
import { countBits, lowBits } from "../../engines/bits.ts";
import type { Machine } from "../engine/machine.ts";
import { cellsOf, dataOf, kindOf, READ, SAVE, symbolOf, withBackground, WRITE } from "../engine/symbols.ts";
import { MAX_CELLS } from "../faults/model.ts";
import { ESCAPES, type Subject } from "./model.ts";
import { arcKey, ACTIONS, NEVER, type Run, type Stretch } from "./projection.ts";

const COPIES = 2 ** MAX_CELLS;
const MOST_TRIGGERS = 8;
/** Fewer situations are not worth merging after each symbol. */
const MERGED_FROM = 8;

export function situationOf(state: number, copy: number): number {
  return state * COPIES + copy;
}

/** The keys of a run's index at which some primitive fires; undefined if they are too many, or depend on a history. */
function triggersOf({ fault: { mechanism }, placement: { layout, slots } }: Subject): number[] | undefined {
  if (mechanism.kind !== "primitives") return undefined;
  const cellCount = slots.length;
  const triggers: number[] = [];
  for (const [index, { cells, actor, retention }] of mechanism.primitives.entries()) {
    const slotOf = (cell: number): number => slots[layout.cells[index][cell]];
    const operations = actor < 0 ? [] : cells[actor].operations;
    if (retention || operations.length > 1) return undefined;
    let [fixed, ones] = [0, 0];
    cells.forEach(({ state }, cell) => {
      fixed |= Number(state !== undefined) << slotOf(cell);
      ones |= (state ?? 0) << slotOf(cell);
    });
    const free = lowBits(cellCount) & ~fixed;
    if (triggers.length + 2 ** countBits(free) > MOST_TRIGGERS) return undefined;
    for (let chosen = free; ; chosen = (chosen - 1) & free) {
      const [state, operation] = [ones | chosen, operations.at(0)];
      const isSame = operation && ((state >> slotOf(actor)) & 1) === operation.value;
      const action = !operation?.write ? ACTIONS.read : isSame ? ACTIONS.rewrite : ACTIONS.flip;
      triggers.push(operation ? arcKey(state, slotOf(actor), action, cellCount) : state);
      if (chosen === 0) break;
    }
  }
  return triggers;
}

/** For each trigger, its next step in the run. */
const cursors = new Int32Array(MOST_TRIGGERS);
/** The states of an opening, and for each contents where among them it was last put. */
const [states, places] = [new Int32Array(COPIES), new Int32Array(COPIES)];

export class Runner {
  readonly #machine: Machine;
  readonly #triggers: number[] | undefined;
  /** The latest element in which a situation was detected. */
  #latest = 0;

  constructor(subject: Subject) {
    this.#machine = subject.machine;
    this.#triggers = triggersOf(subject);
  }

  /** The element by whose end every situation is detected, or ESCAPES. */
  verdict(stretches: Stretch[], situations: number[], first = 0, latest = 0): number {
    this.#latest = latest;
    let alive = situations;
    for (let index = first; index < stretches.length && alive.length > 0; index++) {
      const stretch = stretches[index];
      if (index < stretches.length - 1) alive = this.#survivors(stretch, alive);
      else {
        for (const run of stretch)
          for (const situation of alive) if (this.#advance(run, situation, 0) >= 0) return ESCAPES;
        return this.#latest;
      }
    }
    return alive.length > 0 ? ESCAPES : this.#latest;
  }

  /** What is left of all contents after the first stretch of a test that is not transparent, and the latest element to detect. */
  opening(stretch: Stretch): { alive: number[]; latest: number } {
    const machine = this.#machine;
    const reached = new Set<number>();
    this.#latest = 0;
    for (const run of stretch) {
      let count = 0;
      for (const contents of this.#distinctContents(run)) states[count++] = machine.powerUp(contents);
      // Each first write halves the contents that the cells may hold.
      let step = 0;
      for (; count >= MERGED_FROM && step < run.symbols.length; step++)
        count = this.#stepAll(count, run.symbols[step], run.elements[step]);
      for (let index = 0; index < count; index++)
        reached.add(this.#advance(run, situationOf(states[index], 0), step));
    }
    reached.delete(-1);
    return { alive: [...reached], latest: this.#latest };
  }

  /** Those from which a good memory passes through the state of a trigger, and one of the others, which all fare alike. */
  #distinctContents({ symbols }: Run): Iterable<number> {
    const { contentMask } = this.#machine;
    if (!this.#triggers) return this.#machine.powerUpContents(undefined);
    const found = new Set<number>();
    let known = 0;
    let written = 0;
    for (let step = 0; step <= symbols.length; step++) {
      for (const trigger of this.#triggers) {
        if (((trigger ^ written) & known) !== 0) continue;
        for (let earlier = known; ; earlier = (earlier - 1) & known) {
          found.add((trigger & contentMask & ~known) | earlier);
          if (earlier === 0) break;
        }
      }
      if (step === symbols.length || kindOf(symbols[step]) !== WRITE) continue;
      known |= cellsOf(symbols[step]);
      written = (written & ~cellsOf(symbols[step])) | dataOf(symbols[step]);
    }
    let other = 0;
    while (found.has(other)) other++;
    return other > contentMask ? found : found.add(other);
  }

  /** Steps the first `count` of `states`, drops those that are detected, and merges those that meet. */
  #stepAll(count: number, symbol: number, element: number): number {
    const machine = this.#machine;
    let kept = 0;
    for (let index = 0; index < count; index++) {
      const state = machine.step(states[index], symbol);
      const place = places[state & machine.contentMask];
      if (machine.misread !== 0) this.#latest = Math.max(this.#latest, element);
      else if (place >= kept || states[place] !== state) {
        places[state & machine.contentMask] = kept;
        states[kept++] = state;
      }
    }
    return kept;
  }

  #survivors(stretch: Stretch, situations: number[]): number[] {
    const reached = new Set<number>();
    for (const run of stretch)
      for (const situation of situations) reached.add(this.#advance(run, situation, 0));
    reached.delete(-1);
    return [...reached];
  }

  /** The situation at the end of the run, or -1 once a read has failed. */
  #advance({ symbols, elements, good, index }: Run, situation: number, from: number): number {
    const machine = this.#machine;
    const to = symbols.length;
    const triggers = index && this.#triggers;
    let copy = situation % COPIES;
    let state = (situation - copy) / COPIES;
    let aimedFor = -1;
    for (let step = from; step < to; step++) {
      if (triggers && good && state === (good[step] ^ copy)) {
        let next = NEVER;
        for (let own = 0; own < triggers.length; own++) {
          const chain = triggers[own] > machine.contentMask ? index.nextArc : index.nextState;
          let cursor = aimedFor === copy ? cursors[own] : index.first[triggers[own] ^ copy];
          while (cursor < step) cursor = chain[cursor];
          cursors[own] = cursor;
          next = Math.min(next, cursor);
        }
        aimedFor = copy;
        if (next === NEVER) return situationOf(good[to] ^ copy, copy);
        step = next;
        state = good[step] ^ copy;
      }
      const symbol = symbols[step];
      if (kindOf(symbol) === SAVE) {
        // Against an expected 0, what is misread is what was read.
        state = machine.step(state, symbolOf(READ, cellsOf(symbol)));
        copy = (copy & ~cellsOf(symbol)) | machine.misread;
        continue;
      }
      state = machine.step(state, withBackground(symbol, copy));
      if (machine.misread === 0) continue;
      this.#latest = Math.max(this.#latest, elements[step]);
      return -1;
    }
    return situationOf(state, copy);
  }
}
