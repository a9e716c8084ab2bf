/**
 * Takes one machine through a projection. A *situation* is its state with the copy of a transparent test. While the
 * faulty cells hold what good ones would, the run leaps to the next step at which a primitive can fire.
 */
import { range } from "../../engines/combinatorics.ts";
import type { Machine } from "../engine/machine.ts";
import { cellsOf, kindOf, READ, SAVE, symbolOf, withBackground } from "../engine/symbols.ts";
import { MAX_CELLS } from "../faults/model.ts";
import { ESCAPES, type Subject } from "./model.ts";
import { arcKey, KEEPS, NEVER, type Run, type Stretch } from "./projection.ts";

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
    let states = [0];
    for (const slot of range(cellCount)) {
      const wanted = cells.find((_, cell) => slotOf(cell) === slot)?.state;
      states = wanted === undefined ? states.flatMap((state) => [state, state | (1 << slot)]) : states.map((state) => state | (wanted << slot));
      if (triggers.length + states.length > MOST_TRIGGERS) return undefined;
    }
    for (const state of states) {
      const operation = operations.at(0);
      const isSame = operation && ((state >> slotOf(actor)) & 1) === operation.value;
      const action = !operation?.write ? KEEPS.read : isSame ? KEEPS.rewrite : KEEPS.flip;
      triggers.push(operation ? arcKey(state, slotOf(actor), action, cellCount) : state);
    }
  }
  return triggers;
}

/** For each trigger, its next step in the run. */
const cursors = new Int32Array(MOST_TRIGGERS);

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
      const [stretch, isLast] = [stretches[index], index === stretches.length - 1];
      if (!isLast) alive = this.survivors(stretch, alive);
      else {
        for (const run of stretch) for (const situation of alive) if (this.#advance(run, situation, 0, run.symbols.length) >= 0) return ESCAPES;
        return this.#latest;
      }
    }
    return alive.length > 0 ? ESCAPES : this.#latest;
  }

  /** What is left after the first stretch, and the latest element to detect so far. */
  opening(stretch: Stretch, situations: number[]): { alive: number[]; latest: number } {
    this.#latest = 0;
    return { alive: this.survivors(stretch, situations), latest: this.#latest };
  }

  survivors(stretch: Stretch, situations: number[]): number[] {
    const reached = new Set<number>();
    for (const run of stretch) {
      let [alive, step] = [situations, 0];
      // Each first write halves the contents that the cells may hold.
      for (; !run.good && alive.length >= MERGED_FROM && step < run.symbols.length; step++) {
        const merged = new Set<number>();
        for (const situation of alive) merged.add(this.#advance(run, situation, step, step + 1));
        merged.delete(-1);
        alive = [...merged];
      }
      for (const situation of alive) reached.add(this.#advance(run, situation, step, run.symbols.length));
    }
    reached.delete(-1);
    return [...reached];
  }

  /** The situation after some steps, or -1 once a read has failed. */
  #advance({ symbols, elements, good, index }: Run, situation: number, from: number, to: number): number {
    const machine = this.#machine;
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
