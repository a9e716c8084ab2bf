/** All the runs of a faulty memory at once: an and-inverter graph over its choices, which the SAT solver decides. */
import { OutOfRoom } from "../../engines/budget.ts";
import { formatCount } from "../../analysis/format.ts";
import { Solver } from "../../engines/sat/solver.ts";
import { type Bit, chosenRun, FALSE, type Logic, not, TRUE } from "./logic.ts";

const MAX_NODES = 4_000_000;
/** In place of a word, as what a node depends on: the words of the fault, or words that are not all one. */
const [FAULTY_WORDS, SEVERAL_WORDS] = [-1, -2];
const CHOICE = -1;

/** A value for each node. */
type Assignment = Uint8Array;

function valueIn(assignment: Assignment, bit: Bit): Bit {
  return assignment[bit >> 1] ^ (bit & 1);
}

/** Node 0 is FALSE, so that a Bit is also a literal of the solver. */
export class Formula implements Logic {
  /** What every passing run satisfies. */
  readonly #checks: Bit[] = [];
  /** The checks, and the operands of each conjunction among these. */
  readonly #required = new Set<Bit>();
  readonly #firsts = [CHOICE];
  readonly #seconds = [CHOICE];
  readonly #owners = [FAULTY_WORDS];
  readonly #nodes = new Map<number | string, Bit>();
  readonly #faultyWords: number[];
  readonly #checkpoint: () => void;

  constructor(faultyWords: number[], checkpoint: () => void) {
    this.#faultyWords = faultyWords;
    this.#checkpoint = checkpoint;
  }

  and(first: Bit, second: Bit): Bit {
    if (first > second) return this.and(second, first);
    if (first === FALSE || first === not(second)) return FALSE;
    if (first === TRUE || first === second) return second;
    // A coupling that is applied after every operation would otherwise grow without end.
    const hasFirst = this.#firsts[second >> 1] === first || this.#seconds[second >> 1] === first;
    if (hasFirst && second % 2 === 0) return second;
    const key = first * 2 * MAX_NODES + second;
    const owner = this.#owners[first >> 1];
    return (
      this.#nodes.get(key) ??
      this.#add(key, first, second, owner === this.#owners[second >> 1] ? owner : SEVERAL_WORDS)
    );
  }

  choose(word: number, column: number, occasion: number): Bit {
    const key = `${word} ${column} ${occasion}`;
    return (
      this.#nodes.get(key) ??
      this.#add(key, CHOICE, CHOICE, this.#faultyWords.includes(word) ? FAULTY_WORDS : word)
    );
  }

  /** False if it is plain by now, from the checks on one word, that no run passes. */
  require(check: Bit): boolean {
    if (check === TRUE) return true;
    this.#checks.push(check);
    let isPossible = check !== FALSE;
    const pending = [check];
    for (const bit of pending) {
      if (this.#required.has(bit)) continue;
      this.#required.add(bit);
      if (this.#required.has(not(bit)) && this.#owners[bit >> 1] !== SEVERAL_WORDS) isPossible = false;
      if (this.#isConjunction(bit)) pending.push(this.#firsts[bit >> 1], this.#seconds[bit >> 1]);
    }
    return isPossible;
  }

  /** Whether some check ties together words that the fault does not. */
  get tiesWords(): boolean {
    return this.#conjuncts().some((bit) => this.#owners[bit >> 1] === SEVERAL_WORDS);
  }

  /** Whether some run passes those parts of the checks that each concern one word. */
  passesWordByWord(): boolean {
    const own = this.#conjuncts().filter((bit) => this.#owners[bit >> 1] !== SEVERAL_WORDS);
    return this.#satisfy(own.map((bit) => [bit])) !== undefined;
  }

  canFail(): boolean {
    return this.#checks.length > 0 && this.#satisfy([this.#checks.map(not)]) !== undefined;
  }

  passingRun(): Logic | undefined {
    const assignment = this.#satisfy(this.#checks.map((bit) => [bit]));
    return (
      assignment &&
      chosenRun((word, column, occasion) =>
        valueIn(assignment, this.#nodes.get(`${word} ${column} ${occasion}`) ?? FALSE),
      )
    );
  }

  #add(key: number | string, first: Bit, second: Bit, owner: number): Bit {
    if (this.#firsts.length === MAX_NODES)
      throw new OutOfRoom(
        `The runs of one fault depend on unknown contents in more than ${formatCount(MAX_NODES)} ways.`,
        "Write every word before the first compare, or give --init.",
      );
    const bit = 2 * this.#firsts.length;
    this.#firsts.push(first);
    this.#seconds.push(second);
    this.#owners.push(owner);
    this.#nodes.set(key, bit);
    return bit;
  }

  #isConjunction(bit: Bit): boolean {
    return bit % 2 === 0 && this.#firsts[bit >> 1] !== CHOICE;
  }

  #conjuncts(): Bit[] {
    return [...this.#required].filter((bit) => !this.#isConjunction(bit));
  }

  #evaluate(choice: (node: number) => number): Assignment {
    const values = new Uint8Array(this.#firsts.length);
    for (let node = 1; node < values.length; node++) {
      const first = this.#firsts[node];
      values[node] =
        first === CHOICE ? choice(node) : valueIn(values, first) & valueIn(values, this.#seconds[node]);
    }
    return values;
  }

  #satisfy(clauses: Bit[][]): Assignment | undefined {
    // Most questions are settled by one of two assignments, for far less than setting up a solver.
    for (const value of [0, 1]) {
      const values = this.#evaluate(() => value);
      if (clauses.every((clause) => clause.some((bit) => valueIn(values, bit) === TRUE))) return values;
    }
    const solver = new Solver();
    this.#firsts.forEach((first, node) => {
      const [own, second] = [solver.addVariable(), this.#seconds[node]];
      if (first === CHOICE) return;
      solver.addShort(not(own), first);
      solver.addShort(not(own), second);
      solver.addShort(own, not(first), not(second));
    });
    solver.addShort(TRUE);
    for (const clause of clauses) solver.addClause(clause);
    if (solver.solve({ checkpoint: this.#checkpoint }) !== "satisfiable") return undefined;
    return this.#evaluate((node) => Number(solver.valueOf(2 * node) > 0));
  }
}
