/**
 * A machine's transitions, worked out when first needed and then looked up. One machine serves every address
 * order and shape of its fault: the projections number cells by address, and a translation renames them to roles.
 */
import { range } from "../../engines/combinatorics.ts";
import { type Bit, MAX_CELLS } from "../faults/model.ts";
import { DETECTED, type Machine } from "./machine.ts";
import {
  BREAK,
  cellsOf,
  dataOf,
  kindOf,
  OTHER_READ,
  PAUSE,
  READ,
  symbolOf,
  withBackground,
  WRITE,
} from "./symbols.ts";

function accesses(cells: number, values: number[]): number[] {
  return values.flatMap((data) => [symbolOf(READ, cells, data), symbolOf(WRITE, cells, data)]);
}

/** Every symbol that grading can meet: a word holds one cell of a fault, or both of its two. */
const ALPHABET = [
  ...[symbolOf(PAUSE), symbolOf(BREAK), symbolOf(OTHER_READ, 0, 0), symbolOf(OTHER_READ, 0, 1)],
  ...range(MAX_CELLS).flatMap((cell) => accesses(1 << cell, [0, 1 << cell])),
  ...accesses(0b11, range(4)),
];
const LETTERS = new Map(ALPHABET.map((symbol, letter) => [symbol, letter]));
const LETTER_COUNT = ALPHABET.length;

export function letterOf(symbol: number): number {
  return LETTERS.get(symbol) as number;
}

/** `slots` gives the cell that each role takes, and `background` the roles for which 0 and 1 are exchanged. */
export function translationFor(slots: number[], background: number): Uint8Array {
  const rename = (mask: number): number =>
    slots.reduce((roles, slot, role) => roles | (((mask >> slot) & 1) << role), 0);
  const translation = new Uint8Array(LETTER_COUNT);
  ALPHABET.forEach((symbol, letter) => {
    const cells = rename(cellsOf(symbol));
    const renamed = cells === 0 ? symbol : symbolOf(kindOf(symbol), cells, rename(dataOf(symbol)));
    translation[letter] = LETTERS.get(withBackground(renamed, background)) ?? letter;
  });
  return translation;
}

/** States beyond these, which only long sequences reach, are stepped each time. */
const TABLED_STATES = 4096;

export class TransitionTable {
  /** Where the machine can be after power-up. */
  initialStates: number[] = [];
  private machine: Machine | undefined = undefined;
  private readonly tabledStates: number;
  private readonly targets: Int32Array;
  /** An entry counts only if it carries the current stamp, which saves clearing the table for each machine. */
  private readonly stamps: Int32Array;
  private stamp = 0;

  constructor(tabledStates = TABLED_STATES) {
    this.tabledStates = tabledStates;
    this.targets = new Int32Array(tabledStates * LETTER_COUNT);
    this.stamps = new Int32Array(tabledStates * LETTER_COUNT);
  }

  load(machine: Machine, init: Bit | undefined): void {
    this.machine = machine;
    this.stamp++;
    // Built as `survivors` builds its lists, so that the compiled loop meets only one kind of array.
    this.initialStates = [];
    for (const contents of machine.powerUpContents(init)) this.initialStates.push(machine.powerUp(contents));
  }

  /** Where the states can be after one of the runs with no failing read. States that meet merge. */
  survivors(states: number[], runs: Uint8Array[], translation: Uint8Array): number[] {
    const next: number[] = [];
    for (let run = 0; run < runs.length; run++) {
      for (let index = 0; index < states.length; index++) {
        const state = this.run(states[index], runs[run], translation);
        if (state !== DETECTED && !next.includes(state)) next.push(state);
      }
    }
    return next;
  }

  /** The state after the letters, or DETECTED. */
  run(start: number, letters: Uint8Array, translation: Uint8Array): number {
    const { targets, stamps, stamp, tabledStates } = this;
    let state = start;
    for (let step = 0; step < letters.length && state !== DETECTED; step++) {
      const letter = translation[letters[step]];
      const entry = state * LETTER_COUNT + letter;
      state = state < tabledStates && stamps[entry] === stamp ? targets[entry] : this.workOut(state, letter);
    }
    return state;
  }

  private workOut(state: number, letter: number): number {
    const target = (this.machine as Machine).next(state, ALPHABET[letter]);
    if (state < this.tabledStates) {
      this.stamps[state * LETTER_COUNT + letter] = this.stamp;
      this.targets[state * LETTER_COUNT + letter] = target;
    }
    return target;
  }
}
