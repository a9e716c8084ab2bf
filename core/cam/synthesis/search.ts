/**
 * The shortest test that several automata all accept, by iterative deepening over the tuples of their states. Each
 * stored tuple keeps the number of moves that it is proved to need.
 */
import { type Budget, OutOfRoom } from "../../engines/budget.ts";
import { range } from "../../engines/combinatorics.ts";
import { StateSet } from "../../engines/explorer/state-set.ts";
import { IntList } from "../../engines/int-list.ts";
import { type Automaton, distancesOf, DONE, NEVER, START } from "./automaton.ts";
import type { Renaming } from "./symmetry.ts";

const STATES_BETWEEN_TICKS = 1024;

/** Those that leave a move as it is; undefined if one makes it an earlier move, which then stands for it. */
function fixing(symmetries: Renaming[], move: number): Renaming[] | undefined {
  return symmetries.some((renaming) => renaming[move] < move)
    ? undefined
    : symmetries.filter((renaming) => renaming[move] === move);
}

export class Search {
  readonly #automata: Automaton[];
  readonly #moves: number;
  readonly #budget: Budget;
  /** For each automaton. */
  readonly #distances: Uint8Array[];
  /** For each class of moves and each automaton, counting only that class. */
  readonly #shares: Uint8Array[][];
  readonly #tuples: StateSet;
  readonly #needs = new IntList();
  /** A tuple for each number of moves that are left. */
  readonly #scratch: Int32Array[] = [];
  readonly #start: Int32Array;
  #expanded = 0;

  constructor(automata: Automaton[], classes: number[], budget: Budget) {
    [this.#automata, this.#moves, this.#budget] = [automata, classes.length, budget];
    const measured = (isCounted: (move: number) => boolean): Uint8Array[] =>
      automata.map((automaton) => {
        budget.tick(0, 0);
        return distancesOf(automaton, isCounted);
      });
    this.#distances = measured(() => true);
    this.#shares = [...new Set(classes)].map((own) => measured((move) => classes[move] === own));
    this.#tuples = new StateSet(automata.length, budget);
    this.#start = new Int32Array(automata.length).fill(START);
  }

  get lowerBound(): number {
    return Math.max(this.#sumOfShares(this.#start), ...this.#distances.map((distances) => distances[START]));
  }

  /** A test of at most this length, if there is one. After a test or an error, the search cannot be used again. */
  within(length: number, symmetries: Renaming[]): number[] | undefined {
    while (this.#scratch.length <= length) this.#scratch.push(new Int32Array(this.#automata.length));
    return this.#extend(this.#start, length, symmetries)?.reverse();
  }

  /** Whether no move leads out of the tuples that were searched in vain, so that no test exists. */
  hasRunDry(): boolean {
    const [tuple, moved] = [this.#start.slice(), this.#start.slice()];
    const leadsOut = (move: number): boolean =>
      this.#advance(tuple, move, moved, NEVER - 1) && this.#tuples.find(moved) < 0;
    for (let index = this.#tuples.size - 1; index >= 0; index--) {
      this.#tuples.read(index, tuple);
      if (range(this.#moves).some(leadsOut)) return false;
    }
    return this.#tuples.size > 0;
  }

  /** A move is in one class only, so the most that any automaton needs of each class can be added up. */
  #sumOfShares(tuple: Int32Array): number {
    let sum = 0;
    for (const shares of this.#shares) {
      let most = 0;
      for (let place = 0; place < tuple.length; place++) most = Math.max(most, shares[place][tuple[place]]);
      sum += most;
    }
    return sum;
  }

  /** False if some automaton would then need more than `left` moves. */
  #advance(tuple: Int32Array, move: number, into: Int32Array, left: number): boolean {
    for (let place = 0; place < tuple.length; place++) {
      into[place] = this.#automata[place].next[tuple[place] * this.#moves + move];
      if (this.#distances[place][into[place]] > left) return false;
    }
    return true;
  }

  /** The moves from the last to the first. The symmetries leave each move so far as it is. */
  #extend(tuple: Int32Array, left: number, symmetries: Renaming[]): number[] | undefined {
    const bound = this.#sumOfShares(tuple);
    if (bound > left) return undefined;
    if (bound === 0 && tuple.every((state) => state === DONE)) return [];
    const index = this.#tuples.add(tuple);
    if (index === this.#needs.length) this.#needs.push(0);
    if (this.#needs.items[index] > left) return undefined;
    // Set beforehand, since a way back to this tuple cannot be part of a shortest test.
    this.#needs.items[index] = left + 1;
    if (++this.#expanded > this.#budget.steps) throw new OutOfRoom("The search takes too many steps.");
    if (this.#expanded % STATES_BETWEEN_TICKS === 0) this.#budget.tick(0, this.#tuples.size);
    const moved = this.#scratch[left];
    for (let move = 0; move < this.#moves; move++) {
      if (!this.#advance(tuple, move, moved, Math.min(left, NEVER) - 1)) continue;
      const kept = symmetries.length === 0 ? symmetries : fixing(symmetries, move);
      const rest = kept && this.#extend(moved, left - 1, kept);
      if (rest) return [...rest, move];
    }
    return undefined;
  }
}
