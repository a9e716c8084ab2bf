/** What the simulator does on each move, tabled: for what is known of the good memory, and for each state of a faulty one. */
import { type Budget, tooManyStates } from "../../engines/budget.ts";
import { range } from "../../engines/combinatorics.ts";
import { capacityFor } from "../../engines/explorer/state-set.ts";
import type { Behaviour } from "../engine/behaviour.ts";
import { asChecked, print, samplesOf } from "../engine/checks.ts";
import {
  type Bit,
  chosenRun,
  FALSE,
  type Logic,
  POWER_UP_VALUE,
  POWER_UP_X,
  THREE_VALUED,
  TRUE,
  uniformRun,
} from "../engine/logic.ts";
import { Machine } from "../engine/machine.ts";
import type { Init } from "../model.ts";
import type { Move, Repertoire } from "./moves.ts";

/** Numbers things by a key, in order of arrival. */
class Numbering<Item> {
  readonly items: Item[] = [];
  readonly #numbers = new Map<string, number>();

  numberOf(key: string, item: Item): number {
    if (!this.#numbers.has(key)) this.#numbers.set(key, this.items.push(item) - 1);
    return this.#numbers.get(key) as number;
  }
}

/** Runs an action once for each way of making the choices that it asks for. */
class Choices {
  readonly logic: Logic;
  readonly #answers: Bit[] = [];
  readonly #asked = new Map<string, Bit>();

  constructor(init: Init) {
    this.logic = init === "any" ? chosenRun((...choice) => this.#choose(...choice)) : uniformRun(init);
  }

  each(action: () => void): void {
    const answers = this.#answers;
    answers.length = 0;
    do {
      this.#asked.clear();
      action();
      while (answers.at(-1) === TRUE) answers.pop();
      if (answers.length > 0) answers[answers.length - 1] = TRUE;
    } while (answers.length > 0);
  }

  #choose(word: number, column: number, occasion: number): Bit {
    const [asked, key] = [this.#asked, `${word} ${column} ${occasion}`];
    if (occasion === POWER_UP_VALUE && asked.get(`${word} ${column} ${POWER_UP_X}`) === TRUE) return FALSE;
    if (!asked.has(key)) asked.set(key, (this.#answers[asked.size] ??= FALSE));
    return asked.get(key) as Bit;
  }
}

interface Snapshot {
  contents: string[];
  valid: Bit[];
  /** The compare just before, for a fault that remembers it. */
  compare?: Move;
}

function snapshotOf(machine: Machine, words: number[], compare?: Move): [key: string, snapshot: Snapshot] {
  const [contents, valid] = [
    words.map((word) => machine.contentsOf(word)),
    words.map((word) => machine.validOf(word)),
  ];
  return [`${contents.join("")} ${valid.join("")} ${compare?.text ?? ""}`, { contents, valid, compare }];
}

/** Its states have 0, 1, x or nothing known in each cell. The first is that of power-up. */
export interface GoodTable {
  /** Both by `state * moves + move`. */
  next: number[];
  checkOf: number[];
  /** The printed values of the outputs that a move samples, with `?` for what is not checked. */
  checks: string[][];
}

/** A number in a plain array, with the room that the array leaves for growing. */
const WORDS_IN_AN_ENTRY = 2;

function guard(stored: number, wordsEach: number, budget: Budget): void {
  budget.tick(0, 0);
  if (stored > capacityFor(wordsEach, budget)) throw tooManyStates(budget, stored - 1);
}

export function goodTable(repertoire: Repertoire, budget: Budget): GoodTable {
  const { cam, moves } = repertoire;
  const [words, samples] = [range(cam.words), samplesOf(cam)];
  const [ways, checks] = [new Numbering<Move[]>(), new Numbering<string[]>()];
  const after = (way: Move[]): Machine => {
    const machine = new Machine(repertoire, [], THREE_VALUED);
    for (const move of way) machine.apply(move);
    return machine;
  };
  const table: GoodTable = { next: [], checkOf: [], checks: checks.items };
  ways.numberOf(snapshotOf(after([]), words)[0], []);
  for (const [state, way] of ways.items.entries()) {
    guard(ways.items.length, WORDS_IN_AN_ENTRY * moves.length, budget);
    const unchanged = after(way);
    for (const move of moves) {
      const onlyLooks = move.kind === "c" || move.kind === "r";
      const machine = onlyLooks ? unchanged : after(way);
      const response = machine.apply(move);
      const values = samples[move.kind].map((output) => print(cam, output, response));
      table.checkOf.push(checks.numberOf(`${move.kind} ${values.join()}`, values));
      table.next.push(onlyLooks ? state : ways.numberOf(snapshotOf(machine, words)[0], [...way, move]));
    }
  }
  return table;
}

export interface FaultyTable {
  size: number;
  /** The states from 0 up to this are those of power-up. */
  powerUps: number;
  /** The states that can follow this one on a move without failing that check of the good table. */
  eachPassing(state: number, move: number, check: number, visit: (next: number) => void): void;
}

/** An array of one small object. */
const WORDS_IN_AN_OUTCOME = 16;

export function faultyTable(
  repertoire: Repertoire,
  good: GoodTable,
  behaviour: Behaviour,
  init: Init,
  budget: Budget,
): FaultyTable {
  const { cam, moves } = repertoire;
  const [words, samples, choices] = [range(cam.words), samplesOf(cam), new Choices(init)];
  const [states, responses] = [new Numbering<Snapshot>(), new Numbering<string[]>()];
  const remembers = behaviour.rules?.some(({ key }) => key?.kind === "before");
  choices.each(() =>
    states.numberOf(...snapshotOf(new Machine(repertoire, [behaviour], choices.logic), words)),
  );
  const powerUps = states.items.length;

  const machine = new Machine(repertoire, [behaviour], choices.logic);
  const outcomes: { next: number; response: number }[][] = [];
  for (const { contents, valid, compare } of states.items) {
    guard(states.items.length, WORDS_IN_AN_OUTCOME * moves.length, budget);
    for (const move of moves) {
      const own: (typeof outcomes)[number] = [];
      choices.each(() => {
        machine.load(contents, valid, compare && [compare.pattern]);
        const response = machine.apply(move);
        const values = samples[move.kind].map((output) => print(cam, output, response));
        const next = states.numberOf(
          ...snapshotOf(machine, words, remembers && move.kind === "c" ? move : undefined),
        );
        own.push({ next, response: responses.numberOf(values.join(), values) });
      });
      outcomes.push(own);
    }
  }

  const verdicts: (boolean | undefined)[][] = good.checks.map(() => []);
  const passes = (response: number, check: number, { kind }: Move): boolean =>
    (verdicts[check][response] ??= good.checks[check].every(
      (expected, place) =>
        expected === "?" ||
        asChecked(samples[kind][place], expected, responses.items[response][place]) === expected,
    ));
  return {
    size: states.items.length,
    powerUps,
    eachPassing(state, move, check, visit) {
      for (const { next, response } of outcomes[state * moves.length + move])
        if (passes(response, check, moves[move])) visit(next);
    },
  };
}
