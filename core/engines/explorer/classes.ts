/**
 * Where a system can stay for ever if every delay is finite: the terminal classes of Brzozowski and Yoeli. A terminal
 * class may have edges that leave it, so it need not be a bottom component.
 */
import { IntList } from "../int-list.ts";
import { findComponents } from "./components.ts";
import type { StateGraph, Successors } from "./graph.ts";

const KINDS = ["passing", "stable", "transient", "oscillating"] as const;

/** A `passing` state is on no cycle. A `transient` cycle must be left; `stable` and `oscillating` ones are terminal. */
export type ClassKind = (typeof KINDS)[number];

/** A number for each thing that waits to happen in a state, such as a variable that is excited at some value. */
export type Waiting = (index: number) => number[];

/** What waits in all of these states. */
function alwaysWaiting(members: Iterable<number>, waiting: Waiting): number[] {
  let common: number[] | undefined;
  for (const member of members) {
    const own = waiting(member);
    common = common ? common.filter((token) => own.includes(token)) : own;
    if (common.length === 0) break;
  }
  return common ?? [];
}

export class Classes {
  /** Every edge leads to the same or a lower number. */
  readonly componentOf: Int32Array;
  /** The lowest state of each terminal class, in rising order. */
  readonly terminal: number[] = [];
  readonly #kinds = new IntList();
  readonly #waiting: Waiting;

  constructor(size: number, successors: Successors, waiting: Waiting) {
    this.#waiting = waiting;
    this.componentOf = findComponents(size, successors, (members) => {
      const waits = alwaysWaiting(members, waiting).length > 0;
      const kind: ClassKind =
        members.length > 1 ? (waits ? "transient" : "oscillating") : waits ? "passing" : "stable";
      this.#kinds.push(KINDS.indexOf(kind));
      if (!waits) this.terminal.push(members.reduce((lowest, member) => Math.min(lowest, member)));
    });
    this.terminal.sort((one, other) => one - other);
  }

  get count(): number {
    return this.#kinds.length;
  }

  kindOf(index: number): ClassKind {
    return KINDS[this.#kinds.items[this.componentOf[index]]];
  }

  isTerminal(index: number): boolean {
    const kind = this.kindOf(index);
    return kind === "stable" || kind === "oscillating";
  }

  /** A closed walk from a state of an oscillating class on which nothing waits throughout, so that it can repeat for ever. */
  fairCycle(graph: StateGraph, start: number): number[] {
    const isInside = (index: number): boolean => this.componentOf[index] === this.componentOf[start];
    const walk = [start];
    const goTo = (isGoal: (index: number) => boolean): void => {
      for (const index of (graph.pathFrom(walk[walk.length - 1], isGoal, isInside) as number[]).slice(1))
        walk.push(index);
    };
    for (let left = this.#waiting(start); left.length > 0; left = alwaysWaiting(walk, this.#waiting))
      goTo((index) => !this.#waiting(index).includes(left[0]));
    goTo((index) => index === start);
    return walk;
  }
}
