/** What one fault does, as data. Whatever it does not mention behaves as in the good memory. */
import type { StuckNet } from "./prefix-logic.ts";

export type { StuckNet };

export type Level = 0 | 1;

/** As an entry of a table: 0 or 1, chosen arbitrarily. */
export const CHOSEN = 4;

export interface CellAt {
  word: number;
  column: number;
}

/** The cell stores ZERO, ONE or X. */
export interface Condition extends CellAt {
  value: number;
}

/** Entries that are absent are fault-free. */
export interface CellTable {
  /** By `entryOf(stored, key digit)`: 1 for a match, 0, or CHOSEN. */
  compare?: (number | undefined)[];
  /** By `entryOf(stored, data digit)`: what is stored afterwards. */
  write?: (number | undefined)[];
  /** By what is stored. */
  read?: ([afterwards: number, returned: number] | undefined)[];
}

export function entryOf(stored: number, digit: number): number {
  return 4 * stored + digit;
}

/** What a compare must be like for a rule to act. */
export type KeyCondition =
  /** Every other column is masked. */
  | { kind: "alone"; column: number }
  /** Both are unmasked, and carry the same bit. */
  | { kind: "equal"; columns: [number, number] }
  /** A compare of the cycle just before had this bit there. */
  | { kind: "before"; column: number; bit: Level };

/** It acts on every word, or every column, if it names none. */
export interface CellRule extends Partial<CellAt> {
  table: CellTable;
  /** All must hold before the operation. */
  when?: Condition[];
  key?: KeyCondition;
}

/** Sets the victims if all of `when` holds: after a write if it has a `change`, else at power-up and after each operation. */
export interface Coupling {
  when: Condition[];
  /** What held before the write: every one of `all`, and at least one of `some`. */
  change?: { all: Condition[]; some: Condition[] };
  victims: CellAt[];
  value: Level;
}

/** A gate behind the match lines, stuck at its input from a word, or at its output. */
export interface StuckGate {
  /** The OR of `hit`; the OR, the AND and the output of the error detector; an address bit, or the encoder's `v`. */
  gate: "hit" | "any" | "all" | "error" | "v" | number;
  word?: number;
  level: Level;
}

export interface Behaviour {
  rules?: CellRule[];
  couplings?: Coupling[];
  /** One of a word's lines, or its valid bit, is stuck. */
  row?: { word: number; line: "word" | "match" | "valid"; level: Level };
  /** What `keylines` shows of the line that this key bit raises. What the cells see is in the rules. */
  keyLine?: { column: number; bit: Level; level: Level };
  mask?: { column: number; level: Level };
  decoder?: { bit: number; level: Level };
  gate?: StuckGate;
  prefix?: StuckNet;
}

/** The cells, words and columns that a fault names. */
export function placesOf({ rules = [], couplings = [], row, gate }: Behaviour): Partial<CellAt>[] {
  return [
    ...rules.flatMap((rule) => [rule, ...(rule.when ?? [])]),
    ...couplings.flatMap(({ when, change, victims }) => [
      ...victims,
      ...when,
      ...(change?.all ?? []),
      ...(change?.some ?? []),
    ]),
    ...[row?.word, gate?.word].flatMap((word) => (word === undefined ? [] : [{ word, column: -1 }])),
  ];
}

export function wordsOf(behaviours: Behaviour[]): number[] {
  return [...new Set(behaviours.flatMap(placesOf).flatMap(({ word }) => word ?? []))];
}

/** Whether all that it changes is how its own few words answer the operations on them, and compares. */
export function isLocal({ rules = [], row, keyLine, mask, decoder, gate, prefix }: Behaviour): boolean {
  const takesEveryWrite = row?.line === "word" && row.level === 1;
  return (
    !(keyLine ?? mask ?? decoder ?? gate ?? prefix) &&
    !takesEveryWrite &&
    rules.every(({ word }) => word !== undefined)
  );
}
