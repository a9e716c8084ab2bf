/** The subset construction on a labelled graph, built only as far as it is asked. */
import { type Budget, tooManyStates } from "../budget.ts";
import type { StateGraph } from "./graph.ts";

/** What can be seen of a step. The empty label hides it. */
export type LabelOf = (from: Int32Array, to: Int32Array) => string;

export const NO_SUBSET = -1;
/** On the heap: a member in its list and in its key, and a subset with its map. */
const [BYTES_OF_A_MEMBER, BYTES_OF_A_SUBSET] = [32, 400];

/** Subset 0 is where the graph's first state may be before anything is seen. */
export class SubsetAutomaton {
  readonly #graph: StateGraph;
  readonly #labelOf: LabelOf;
  readonly #budget: Budget;
  readonly #numbers = new Map<string, number>();
  readonly #subsets: { members: number[]; next: Map<string, number[] | number> }[] = [];
  #bytes = 0;

  constructor(graph: StateGraph, labelOf: LabelOf, budget: Budget) {
    this.#graph = graph;
    this.#labelOf = labelOf;
    this.#budget = budget;
    this.#numberOf([0]);
  }

  membersOf(subset: number): number[] {
    return this.#subsets[subset].members;
  }

  /** `NO_SUBSET` if the graph cannot show this label there. */
  after(subset: number, label: string): number {
    if (label === "") return subset;
    const { next } = this.#subsets[subset];
    const target = next.get(label) ?? NO_SUBSET;
    if (typeof target === "number") return target;
    const number = this.#numberOf(target);
    next.set(label, number);
    return number;
  }

  #numberOf(entries: number[]): number {
    const { states, successors } = this.#graph;
    const members = new Set(entries);
    const key = [...members].sort((one, other) => one - other).join();
    const known = this.#numbers.get(key);
    if (known !== undefined) return known;

    const next = new Map<string, number[]>();
    for (const member of members) {
      const from = states.read(member);
      successors(member, (successor) => {
        const label = this.#labelOf(from, states.read(successor));
        if (label === "") members.add(successor);
        else if (next.has(label)) next.get(label)?.push(successor);
        else next.set(label, [successor]);
        this.#bytes += BYTES_OF_A_MEMBER;
      });
    }
    this.#bytes += BYTES_OF_A_SUBSET * (1 + next.size);
    if (this.#bytes > this.#budget.bytes) throw tooManyStates(this.#budget, this.#subsets.length);
    this.#numbers.set(key, this.#subsets.length);
    return this.#subsets.push({ members: [...members], next }) - 1;
  }
}
