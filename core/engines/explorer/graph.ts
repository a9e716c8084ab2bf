/** The states that a system can reach, with a shortest run to each. Edges are never stored, but worked out again. */
import { type Budget, OutOfSteps } from "../budget.ts";
import { IntList } from "../int-list.ts";
import { NO_PARENT, RisingParents } from "./parents.ts";
import { StateSet } from "./state-set.ts";

/** Takes a successor, which it does not keep. Only `exploreByCost` heeds the cost. */
export type Emit = (next: Int32Array, cost?: number) => void;

export interface System {
  words: number;
  /** Emits each successor once, and leaves `state` as it was. */
  expand(state: Int32Array, emit: Emit): void;
}

/** Expands one state in place of the system, and may look at it meanwhile. True ends the search. */
export type Visitor = (state: Int32Array, emit: Emit, index: number, cost: number) => boolean | void;

export type Successors = (index: number, visit: (successor: number) => void) => void;

const WORDS_BETWEEN_TICKS = 1 << 16;

function lineIn(parents: Int32Array, index: number): number[] {
  const line: number[] = [];
  for (let at = index; at !== NO_PARENT; at = parents[at]) line.push(at);
  return line;
}

export class StateGraph {
  readonly states: StateSet;
  /** The steps that `explore` has followed. */
  transitions = 0;
  readonly #system: System;
  readonly #budget: Budget;
  readonly #parents = new RisingParents();
  /** Those of a search by cost, which can be in any order. */
  #cheapestParents: IntList | undefined;
  readonly #scratch: Int32Array;
  #expanded = 0;
  #steps = 0;
  #untilTick = WORDS_BETWEEN_TICKS;

  constructor(system: System, roots: Iterable<Int32Array>, budget: Budget) {
    this.#system = system;
    this.#budget = budget;
    this.states = new StateSet(system.words, budget);
    this.#scratch = new Int32Array(system.words);
    for (const root of roots) this.#discover(root, NO_PARENT);
  }

  get size(): number {
    return this.states.size;
  }

  /** Breadth first, so that states are numbered by their distance. Returns the state at which the visitor ended it. */
  explore(visitor: Visitor = (state, emit) => this.#system.expand(state, emit)): number | undefined {
    const state = new Int32Array(this.states.words);
    const emit: Emit = (next) => {
      this.transitions++;
      this.#discover(next, this.#expanded);
    };
    for (; this.#expanded < this.size; this.#expanded++) {
      this.#spend();
      if (visitor(this.states.read(this.#expanded, state), emit, this.#expanded, 0)) return this.#expanded;
    }
    return undefined;
  }

  /** Explores up to the nearest state that is a goal. */
  find(isGoal: (state: Int32Array) => boolean): number | undefined {
    return this.explore((state, emit) => isGoal(state) || this.#system.expand(state, emit));
  }

  /** Dijkstra's algorithm with a bucket for each whole cost: `runTo` then gives a cheapest run. */
  exploreByCost(visitor: Visitor): void {
    const state = new Int32Array(this.states.words);
    const [costs, parents] = [new IntList(), (this.#cheapestParents = new IntList())];
    const buckets = [new IntList()];
    for (let root = 0; root < this.size; root++) {
      costs.push(0);
      parents.push(NO_PARENT);
      buckets[0].push(root);
    }
    let [current, cost] = [0, 0];
    const emit: Emit = (next, price = 0) => {
      const index = this.#add(next);
      if (index === costs.length) [costs, parents].forEach((list) => list.push(0));
      else if (cost + price >= costs.items[index]) return;
      costs.items[index] = cost + price;
      parents.items[index] = current;
      while (buckets.length <= cost + price) buckets.push(new IntList());
      buckets[cost + price].push(index);
    };
    for (; cost < buckets.length; cost++) {
      for (let position = 0; position < buckets[cost].length; position++) {
        current = buckets[cost].items[position];
        if (costs.items[current] < cost) continue;
        this.#expanded++;
        this.#spend();
        if (visitor(this.states.read(current, state), emit, current, cost)) return;
      }
    }
  }

  /** Stores those that are new, so a graph can also be unfolded bit by bit, with no runs. `visit` must not call it again. */
  readonly successors: Successors = (index, visit) => {
    this.#spend();
    this.#system.expand(this.states.read(index, this.#scratch), (next) => visit(this.#add(next)));
  };

  /** The states from a root to this one. */
  runTo(index: number): Int32Array[] {
    const line = this.#cheapestParents
      ? lineIn(this.#cheapestParents.items, index)
      : this.#parents.lineOf(index);
    return line.reverse().map((state) => this.states.read(state));
  }

  /** A shortest path to a goal, which may be `from` itself, through the explored states that are `allowed`. */
  pathFrom(
    from: number,
    isGoal: (index: number) => boolean,
    allowed?: (index: number) => boolean,
  ): number[] | undefined {
    const unseen = -2;
    const parents = new Int32Array(this.size).fill(unseen);
    const queue = new IntList();
    parents[from] = NO_PARENT;
    queue.push(from);
    for (let head = 0; head < queue.length; head++) {
      const index = queue.items[head];
      if (isGoal(index)) return lineIn(parents, index).reverse();
      this.successors(index, (successor) => {
        if (parents[successor] !== unseen || allowed?.(successor) === false) return;
        parents[successor] = index;
        queue.push(successor);
      });
    }
    return undefined;
  }

  #add(state: Int32Array): number {
    this.#spend();
    return this.states.add(state);
  }

  #discover(state: Int32Array, parent: number): void {
    const { size } = this.states;
    if (this.#add(state) === size) this.#parents.push(parent);
  }

  #spend(): void {
    this.#steps++;
    this.#untilTick -= this.states.words;
    if (this.#untilTick > 0) return;
    this.#untilTick = WORDS_BETWEEN_TICKS;
    // What comes after the exploration, such as a search for components, is bounded by it.
    if (this.#steps > this.#budget.steps && this.#expanded < this.size)
      throw new OutOfSteps("The search takes too many steps.");
    this.#budget.tick(this.#expanded, this.size);
  }
}
