/** One memory with any faults, stepped operation by operation. Every verb simulates with this. */
import { range } from "../../engines/combinatorics.ts";
import type { Cam } from "../model.ts";
import { digitOf, MASKED, ONE, type Pattern, type Patterns, X, ZERO } from "../test/patterns.ts";
import { isAddressed, type Operation, wordsInBulk } from "../test/trace.ts";
import { type Behaviour, type Condition, type Coupling, type KeyCondition, wordsOf } from "./behaviour.ts";
import { type Cell, CELLS, Cells, CHOICES_IN_A_STEP, ON_THE_BIT_LINES, type Word } from "./cells.ts";
import { type Bit, FALSE, isKnown, type Logic, not, or, TRUE } from "./logic.ts";
import { type Match, MatchLines, type Periphery } from "./match-lines.ts";
import { WordStore } from "./word-store.ts";

export interface Reading {
  at(column: number): Cell;
  /** If it is set, the word read is this pattern in all but the `followed` columns. */
  rest?: Pattern;
  followed: number[];
}

export interface Response {
  wordline: Bit;
  reading?: Reading;
  lines?: MatchLines;
  /** Whether all lines c are high, and all lines cn. */
  keylines?: () => Bit[];
}

type RowLine = NonNullable<Behaviour["row"]>["line"];

/** The digit of a cell as it is printed: `?` if it depends on choices. */
export function printCell({ value, isX }: Cell): string {
  if (isX === TRUE) return "x";
  return isX === FALSE && isKnown(value) ? String(value) : "?";
}

export class Machine {
  readonly logic: Logic;
  readonly #cam: Cam;
  readonly #patterns: Patterns;
  readonly #behaviours: Behaviour[];
  readonly #scope: number[] | undefined;
  readonly #cells: Cells;
  readonly #store: WordStore;
  readonly #periphery: Periphery;
  readonly #rows: NonNullable<Behaviour["row"]>[];
  /** The words whose word line is always high. */
  readonly #alwaysSelected: number[];
  /** These three have the one that prevails last. */
  readonly #masks: NonNullable<Behaviour["mask"]>[];
  readonly #standing: Coupling[];
  readonly #onWrites: Coupling[];
  #cycle = 0;
  #keysNow: Pattern[] = [];
  #keysBefore: Pattern[] = [];

  /** Of two faults that rule on the same thing, the first prevails. With a `scope`, only those words exist. */
  constructor(
    { cam, patterns }: { cam: Cam; patterns: Patterns },
    behaviours: Behaviour[],
    logic: Logic,
    scope?: number[],
  ) {
    [this.#cam, this.#patterns, this.#behaviours, this.logic, this.#scope] = [
      cam,
      patterns,
      behaviours,
      logic,
      scope,
    ];
    this.#cells = new Cells(cam, patterns, behaviours, logic);
    this.#store = new WordStore(cam, this.#cells, logic, scope ?? wordsOf(behaviours), scope);
    const [gates, nets] = [
      behaviours.flatMap(({ gate }) => gate ?? []),
      behaviours.flatMap(({ prefix }) => prefix ?? []),
    ];
    this.#periphery = { cam, logic, gates, nets };
    this.#rows = behaviours.flatMap(({ row }) => row ?? []);
    this.#alwaysSelected = [...new Set(this.#rows.map(({ word }) => word))].filter(
      (word) => this.#stuck(word, "word") === 1,
    );
    this.#masks = behaviours.flatMap(({ mask }) => mask ?? []).reverse();
    const couplings = behaviours.flatMap(({ couplings: own = [] }) => own).reverse();
    this.#standing = couplings.filter(({ change }) => !change);
    this.#onWrites = couplings.filter(({ change }) => change);
    this.#couple(this.#standing);
  }

  apply(operation: Operation): Response {
    const pattern = this.#begin(operation);
    const response: Response = { wordline: this.#alwaysSelected.length > 0 ? TRUE : FALSE };
    const selected = this.selectedBy(operation);
    switch (operation.kind) {
      case "c":
        response.lines = new MatchLines(this.#periphery, this.#matches(pattern));
        response.keylines = () => this.#keyLines(pattern);
        break;
      case "e":
        for (const word of selected) this.#setValid(word, FALSE);
        break;
      default: {
        const raised =
          this.#rows.length === 0 ? selected : selected.filter((word) => this.#stuck(word, "word") !== 0);
        // A bulk write also raises the lines of words outside the scope.
        const isWider = this.#scope && selected.length < wordsInBulk(operation, this.#cam.words);
        if (raised.length > 0 || isWider) response.wordline = TRUE;
        if (operation.kind === "r") response.reading = this.#read(operation.address, raised.at(0));
        else this.#write(selected, raised, pattern);
      }
    }
    // A single fault has settled already if nothing was stored.
    if (operation.kind !== "c" || this.#behaviours.length > 1) this.#couple(this.#standing);
    return response;
  }

  /** A compare, for no more than the lines of the scope. */
  linesOfScope(operation: Operation): Bit[] {
    const key = this.#begin(operation);
    return (this.#scope as number[]).map((word) => this.#lineOf(this.#store.get(word), key));
  }

  /** The words that the decoder picks. */
  selectedBy(operation: Operation): number[] {
    const { kind, address } = operation;
    if (kind === "c" || kind === "drive") return [];
    if (address >= 0) {
      const word = this.#decoded(address);
      return this.#store.has(word) ? [word] : [];
    }
    const addresses = (this.#scope ?? range(this.#cam.words)).filter((word) => isAddressed(operation, word));
    return [...new Set(addresses.map((word) => this.#decoded(word)))].filter((word) => this.#store.has(word));
  }

  cellAt(word: number, column: number): Cell {
    return this.#cells.at(this.#store.get(word), column);
  }

  validOf(word: number): Bit {
    return this.#stuck(word, "valid") ?? this.#store.get(word).valid;
  }

  /** With bit 0 on the right. */
  contentsOf(word: number): string {
    const state = this.#store.get(word);
    if (state.cells.length === 0 && state.rest.isUnmasked) return this.#patterns.format(state.rest);
    return range(this.#cam.bits).reduce(
      (digits, column) => printCell(this.#cells.at(state, column)) + digits,
      "",
    );
  }

  /** In a single run, whether a word is as it is in a fault-free machine of the same run. */
  agreesWith(good: Machine, word: number): boolean {
    if (this.validOf(word) !== good.validOf(word)) return false;
    const [own, other] = [this.#store.get(word).rest, good.#store.get(word).rest];
    if (own !== other) {
      const isPlain = own.isUnmasked && other.isUnmasked && this.#cells.columns.length === 0;
      return !isPlain && this.contentsOf(word) === good.contentsOf(word);
    }
    return this.#cells.columns.every(
      (column) => printCell(this.cellAt(word, column)) === printCell(good.cellAt(word, column)),
    );
  }

  /** Puts the memory in a known state, as after a cycle 1 that compared with `keys`. The next operation is of cycle 2. */
  load(contents: string[], valid: Bit[], keys: Pattern[] = []): void {
    contents.forEach((digits, word) => {
      const setOf = (digit: string): bigint =>
        BigInt(`0b${digits.replace(/./g, (own) => (own === digit ? "1" : "0"))}`);
      const rest = this.#patterns.of(setOf("1"), 0n, setOf("x"));
      const cells = this.#cells.columns.map((column) => CELLS[digitOf(rest, column)]);
      this.#store.set(word, { ...this.#store.get(word), rest, cells, valid: valid[word] });
    });
    [this.#cycle, this.#keysNow] = [1, [...keys]];
  }

  #stuck(word: number, line: RowLine): Bit | undefined {
    for (const row of this.#rows) if (row.word === word && row.line === line) return row.level;
    return undefined;
  }

  #decoded(address: number): number {
    let word = address;
    for (let place = this.#behaviours.length - 1; place >= 0; place--) {
      const { decoder } = this.#behaviours[place];
      if (decoder) word = (word & ~(1 << decoder.bit)) | (decoder.level << decoder.bit);
    }
    return word;
  }

  /** Arms the rules, and returns the pattern as it leaves the mask register. */
  #begin({ kind, pattern: asked, cycle }: Operation): Pattern {
    let pattern = asked;
    for (const { column, level } of this.#masks) pattern = this.#patterns.withMask(pattern, column, level);
    this.#cells.occasion += CHOICES_IN_A_STEP;
    for (const armed of this.#cells.rules) {
      const { when, key } = armed.rule;
      if (key?.kind === "before") this.#remember(kind === "c" ? asked : undefined, cycle);
      if (when) armed.isActive = this.#allHold(when);
      else if (key) armed.isActive = kind === "c" && this.#isMet(key, pattern) ? TRUE : FALSE;
    }
    return pattern;
  }

  #remember(key: Pattern | undefined, cycle: number): void {
    if (cycle !== this.#cycle) [this.#cycle, this.#keysBefore, this.#keysNow] = [cycle, this.#keysNow, []];
    if (key) this.#keysNow.push(key);
  }

  #isMet(condition: KeyCondition, key: Pattern): boolean {
    if (condition.kind === "alone")
      return (key.mask | (1n << BigInt(condition.column))) === this.#patterns.full;
    if (condition.kind === "before")
      return this.#keysBefore.some((earlier) => digitOf(earlier, condition.column) === condition.bit);
    const [first, second] = condition.columns.map((column) => digitOf(key, column));
    return first === second && first !== MASKED;
  }

  #holds({ word, column, value }: Condition): Bit {
    return this.#cells.holds(this.cellAt(word, column), value);
  }

  #allHold(conditions: Condition[]): Bit {
    let all = TRUE;
    for (let place = 0; place < conditions.length && all !== FALSE; place++)
      all = this.logic.and(all, this.#holds(conditions[place]));
    return all;
  }

  /** `before` says for each whether what it needs before the write held. */
  #couple(couplings: Coupling[], before?: Bit[]): void {
    if (couplings.length === 0) return;
    const fires = couplings.map(({ when }, place) =>
      this.logic.and(before?.[place] ?? TRUE, this.#allHold(when)),
    );
    couplings.forEach(({ victims, value }, place) => {
      if (fires[place] === FALSE) return;
      for (const { word, column } of victims)
        this.#store.set(word, this.#cells.setting(this.#store.get(word), column, fires[place], CELLS[value]));
    });
  }

  #setValid(word: number, valid: Bit): void {
    const state = this.#store.get(word);
    if (state.valid !== valid)
      this.#store.set(word, {
        index: state.index,
        rest: state.rest,
        cells: state.cells,
        valid,
        rules: state.rules,
      });
  }

  #write(selected: number[], raised: number[], pattern: Pattern): void {
    const before = this.#onWrites.map(({ change: { all, some } = { all: [], some: [] } }) =>
      this.logic.and(
        this.#allHold(all),
        some.reduce((any, condition) => or(this.logic, any, this.#holds(condition)), FALSE),
      ),
    );
    const written =
      this.#alwaysSelected.length === 0 ? raised : new Set([...raised, ...this.#alwaysSelected]);
    for (const word of written) this.#store.set(word, this.#cells.written(this.#store.get(word), pattern));
    for (const word of selected) this.#setValid(word, TRUE);
    this.#couple(this.#onWrites, before);
  }

  /** `word` is absent if no word line rose for the address. */
  #read(address: number, word: number | undefined): Reading {
    const cells = this.#cells;
    const floating = (column: number): Cell => cells.chosen(address, column, ON_THE_BIT_LINES);
    if (word === undefined) return { at: floating, followed: [] };
    const [afterwards, returned] = cells.read(this.#store.get(word));
    this.#store.set(word, afterwards);
    const rivals = this.#alwaysSelected
      .filter((other) => other !== word)
      .map((other) => this.#store.get(other));
    const at = (column: number): Cell => {
      const own = cells.at(returned, column);
      const isContested = rivals.reduce(
        (any, rival) => or(this.logic, any, this.#differ(own, cells.at(rival, column))),
        FALSE,
      );
      return isContested === FALSE ? own : cells.either(isContested, floating(column), own);
    };
    return { at, rest: rivals.length === 0 ? returned.rest : undefined, followed: cells.columns };
  }

  #differ(first: Cell, second: Cell): Bit {
    const bothHold = (digit: number): Bit =>
      this.logic.and(this.#cells.holds(first, digit), this.#cells.holds(second, digit));
    return not([ZERO, ONE, X].reduce((any, digit) => or(this.logic, any, bothHold(digit)), FALSE));
  }

  #lineOf(state: Word, key: Pattern): Bit {
    const valid = this.#stuck(state.index, "valid") ?? state.valid;
    if (valid === FALSE) return FALSE;
    return this.logic.and(valid, this.#stuck(state.index, "match") ?? this.#cells.matches(state, key));
  }

  #matches(key: Pattern): Match[] {
    const matches: Match[] = [];
    this.#store.forEachCandidate(key, ({ state, words }) => {
      const line = this.#lineOf(state, key);
      if (line !== FALSE) matches.push({ line, words });
    });
    return matches;
  }

  #keyLines(key: Pattern): Bit[] {
    const stuck = this.#behaviours.flatMap(({ keyLine }) => keyLine ?? []);
    return [ONE, ZERO].map((bit) => {
      const asked = (bit === ONE ? key.data : ~key.data) & ~key.mask & this.#patterns.full;
      const high = stuck
        .filter((line) => line.bit === bit)
        .reduceRight(
          (lines, { column, level }) => (lines & ~(1n << BigInt(column))) | (BigInt(level) << BigInt(column)),
          asked,
        );
      return high === this.#patterns.full ? TRUE : FALSE;
    });
  }
}
