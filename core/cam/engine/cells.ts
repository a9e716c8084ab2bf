/**
 * How one word stores, returns and matches data. Only the few columns that a fault names are followed cell by cell;
 * the others are one shared pattern, in which the columns that were never written are masked.
 */
import { lowestBit, lowBits, wordsFor } from "../../engines/bits.ts";
import { range } from "../../engines/combinatorics.ts";
import type { Cam } from "../model.ts";
import { digitOf, MASKED, ONE, type Pattern, type Patterns, X, ZERO } from "../test/patterns.ts";
import { type Behaviour, type CellRule, CHOSEN, entryOf, placesOf } from "./behaviour.ts";
import {
  type Bit,
  either,
  FALSE,
  isAt,
  type Logic,
  not,
  OPEN,
  or,
  POWER_UP_VALUE,
  POWER_UP_X,
  TRUE,
} from "./logic.ts";

/** `value` means nothing where `isX` holds. */
export interface Cell {
  readonly value: Bit;
  readonly isX: Bit;
}

export const CELLS: Cell[] = [
  { value: FALSE, isX: FALSE },
  { value: TRUE, isX: FALSE },
  { value: FALSE, isX: TRUE },
];

/** A rule, with whether it acts on the operation in hand. */
export interface ArmedRule {
  rule: CellRule;
  isActive: Bit;
}

export interface Word {
  readonly index: number;
  readonly rest: Pattern;
  /** For each followed column. */
  readonly cells: readonly Cell[];
  readonly valid: Bit;
  /** For each followed column, with the one that prevails last. */
  readonly rules: ArmedRule[][];
}

/** The choices that one operation may make at one cell. */
export const [STORED, RETURNED, ON_THE_BIT_LINES, CHOICES_IN_A_STEP] = [0, 1, 2, 3];

export class Cells {
  readonly columns: number[];
  readonly rules: ArmedRule[];
  /** The first occasion of the operation in hand. */
  occasion = 0;
  readonly #cam: Cam;
  readonly #patterns: Patterns;
  readonly #logic: Logic;
  readonly #places: Map<number, number>;
  readonly #unfollowed: Int32Array;

  constructor(cam: Cam, patterns: Patterns, behaviours: Behaviour[], logic: Logic) {
    [this.#cam, this.#patterns, this.#logic] = [cam, patterns, logic];
    const named = behaviours.flatMap(placesOf).flatMap(({ column }) => column ?? range(cam.bits));
    this.columns = [...new Set(named)].filter((column) => column >= 0);
    this.#places = new Map(this.columns.map((column, place) => [column, place]));
    this.#unfollowed = new Int32Array(wordsFor(cam.bits)).map((_, part) => lowBits(cam.bits - 32 * part));
    for (const column of this.columns) this.#unfollowed[column >>> 5] &= ~(1 << column);
    this.rules = behaviours
      .flatMap(({ rules = [] }) => rules.map((rule) => ({ rule, isActive: TRUE })))
      .reverse();
  }

  poweredUp(index: number): Word {
    const { uniform } = this.#logic;
    const rules = this.rules.filter(({ rule }) => (rule.word ?? index) === index);
    return {
      index,
      rest: this.#patterns.filledWith(uniform === FALSE || uniform === TRUE ? uniform : MASKED),
      cells: this.columns.map((column) => this.#atPowerUp(index, column)),
      valid: this.#cam.valid ? this.#logic.choose(index, -1, POWER_UP_VALUE) : TRUE,
      rules: this.columns.map((column) => rules.filter(({ rule }) => (rule.column ?? column) === column)),
    };
  }

  at(word: Word, column: number): Cell {
    const place = this.#places.get(column);
    if (place !== undefined) return word.cells[place];
    return CELLS.at(digitOf(word.rest, column)) ?? this.#atPowerUp(word.index, column);
  }

  holds({ value, isX }: Cell, digit: number): Bit {
    return digit === X ? isX : this.#logic.and(not(isX), isAt(value, digit));
  }

  /** With one followed cell replaced, if the condition holds. */
  setting(word: Word, column: number, condition: Bit, cell: Cell): Word {
    const place = this.#places.get(column) as number;
    return { ...word, cells: word.cells.with(place, this.either(condition, cell, word.cells[place])) };
  }

  either(condition: Bit, ifTrue: Cell, ifFalse: Cell): Cell {
    if (condition === TRUE || ifTrue === ifFalse) return ifTrue;
    if (condition === FALSE) return ifFalse;
    return {
      value: either(this.#logic, condition, ifTrue.value, ifFalse.value),
      isX: either(this.#logic, condition, ifTrue.isX, ifFalse.isX),
    };
  }

  chosen(index: number, column: number, purpose: number): Cell {
    return { value: this.#logic.choose(index, column, this.occasion + purpose), isX: FALSE };
  }

  written(word: Word, pattern: Pattern): Word {
    const cells = this.columns.map((column, place) => {
      const digit = digitOf(pattern, column);
      return this.#byTable(
        word,
        place,
        STORED,
        digit,
        ({ table }, stored) => table.write?.[entryOf(stored, digit)],
      );
    });
    return {
      index: word.index,
      rest: this.#patterns.afterWrite(word.rest, pattern),
      cells,
      valid: word.valid,
      rules: word.rules,
    };
  }

  /** The word as it is afterwards, and as it is returned. */
  read(word: Word): [afterwards: Word, returned: Word] {
    if (this.columns.length === 0) return [word, word];
    const [afterwards, returned] = [STORED, RETURNED].map((purpose) => ({
      ...word,
      cells: this.columns.map((_, place) =>
        this.#byTable(word, place, purpose, MASKED, ({ table }, stored) => table.read?.[stored]?.[purpose]),
      ),
    }));
    return [afterwards, returned];
  }

  /** Whether all cells match, valid or not. */
  matches(word: Word, key: Pattern): Bit {
    let all = this.#restMatches(word, key);
    for (let place = 0; place < this.columns.length && all !== FALSE; place++) {
      const digit = digitOf(key, this.columns[place]);
      const { value, isX } = word.cells[place];
      const ifZero = value === TRUE ? FALSE : this.#answer(word, place, ZERO, digit);
      const ifOne = value === FALSE ? FALSE : this.#answer(word, place, ONE, digit);
      const ifX = isX === FALSE ? FALSE : this.#answer(word, place, X, digit);
      all = this.#logic.and(all, either(this.#logic, isX, ifX, either(this.#logic, value, ifOne, ifZero)));
    }
    return all;
  }

  #atPowerUp(index: number, column: number): Cell {
    const isX = this.#cam.cell === "ternary" ? this.#logic.choose(index, column, POWER_UP_X) : FALSE;
    return { value: this.#logic.choose(index, column, POWER_UP_VALUE), isX };
  }

  #answer(word: Word, place: number, stored: number, digit: number): Bit {
    let answer = stored === X || digit === MASKED || digit === stored ? TRUE : FALSE;
    for (const { rule, isActive } of word.rules[place]) {
      const entry = rule.table.compare?.[entryOf(stored, digit)];
      if (entry === undefined || isActive === FALSE) continue;
      const own = entry === CHOSEN ? this.chosen(word.index, this.columns[place], RETURNED).value : entry;
      answer = either(this.#logic, isActive, own, answer);
    }
    return answer;
  }

  /** A cell after an operation that would leave `digit` there, or nothing new if that is MASKED. */
  #byTable(
    word: Word,
    place: number,
    purpose: number,
    digit: number,
    lookUp: (rule: CellRule, stored: number) => number | undefined,
  ): Cell {
    const cell = word.cells[place];
    if (word.rules[place].length === 0) return digit === MASKED ? cell : CELLS[digit];
    const from = (stored: number): Cell =>
      word.rules[place].reduce(
        (result, { rule, isActive }) => {
          const entry = isActive === FALSE ? undefined : lookUp(rule, stored);
          if (entry === undefined) return result;
          const own = entry === CHOSEN ? this.chosen(word.index, this.columns[place], purpose) : CELLS[entry];
          return this.either(isActive, own, result);
        },
        CELLS[digit === MASKED ? stored : digit],
      );
    const ifBinary = this.either(
      cell.value,
      cell.value === FALSE ? cell : from(ONE),
      cell.value === TRUE ? cell : from(ZERO),
    );
    return cell.isX === FALSE ? ifBinary : this.either(cell.isX, from(X), ifBinary);
  }

  #restMatches({ index, rest }: Word, key: Pattern): Bit {
    const [unfollowed, stored, wanted] = [this.#unfollowed, rest.columns, key.columns];
    for (let part = 0; part < unfollowed.length; part++) {
      const wrong = (stored[ZERO][part] & wanted[ONE][part]) | (stored[ONE][part] & wanted[ZERO][part]);
      if ((wrong & unfollowed[part]) !== 0) return FALSE;
    }
    let all = TRUE;
    for (let part = 0; !rest.isUnmasked && part < unfollowed.length; part++) {
      const known = stored[ZERO][part] | stored[ONE][part] | stored[X][part];
      let open = (wanted[ZERO][part] | wanted[ONE][part]) & unfollowed[part] & ~known;
      if (open !== 0 && this.#logic.uniform === OPEN) return OPEN;
      for (; open !== 0 && all !== FALSE; open &= open - 1) {
        const column = 32 * part + lowestBit(open);
        const { value, isX } = this.#atPowerUp(index, column);
        all = this.#logic.and(all, or(this.#logic, isX, isAt(value, digitOf(key, column))));
      }
    }
    return all;
  }
}
