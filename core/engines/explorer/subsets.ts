/** The subset construction on a labelled graph, built only as far as it is asked. */
import { type Budget, tooManyStates } from "../budget.ts";
import type { StateGraph } from "./graph.ts";

/** Visits the edges that leave a state. One without a label is hidden. */
export type Edges<Label> = (state: number, visit: (label: Label | undefined, target: number) => void) => void;

export const NO_SUBSET = -1;
/** On the heap: a member in its list and in its key, and a subset with its map. */
const [BYTES_OF_A_MEMBER, BYTES_OF_A_SUBSET] = [32, 400];

/** `labelOf` says what can be seen of a step. The empty label hides it. */
export function edgesOf(
  { states, successors }: StateGraph,
  labelOf: (from: Int32Array, to: Int32Array) => string,
): Edges<string> {
  return (state, visit) => {
    const from = states.read(state);
    successors(state, (successor) => visit(labelOf(from, states.read(successor)) || undefined, successor));
  };
}

function keyOf(members: Set<number>): string {
  return Int32Array.from(members).sort().join();
}

/** Subset 0 is where the roots may be before anything is seen. Each subset is closed under the hidden edges. */
export class SubsetAutomaton<Label = string> {
  readonly #edges: Edges<Label>;
  readonly #budget: Budget;
  readonly #numbers = new Map<string, number>();
  readonly #subsets: { members: number[]; next: Map<Label, number[] | number> }[] = [];
  #bytes = 0;

  constructor(edges: Edges<Label>, budget: Budget, roots = [0]) {
    this.#edges = edges;
    this.#budget = budget;
    this.#numberOf(roots);
  }

  get size(): number {
    return this.#subsets.length;
  }

  /** The first was entered by a visible edge, or is a root. */
  membersOf(subset: number): number[] {
    return this.#subsets[subset].members;
  }

  labelsOf(subset: number): Label[] {
    return [...this.#subsets[subset].next.keys()];
  }

  /** `NO_SUBSET` if the graph cannot show this label there. */
  after(subset: number, label: Label): number {
    if (label === "") return subset;
    const { next } = this.#subsets[subset];
    const target = next.get(label) ?? NO_SUBSET;
    if (typeof target === "number") return target;
    const number = this.#numberOf(target);
    next.set(label, number);
    return number;
  }

  #numberOf(entries: number[]): number {
    const members = new Set(entries);
    const [key, entered] = [keyOf(members), members.size];
    const known = this.#numbers.get(key);
    if (known !== undefined) return known;

    const next = new Map<Label, number[]>();
    for (const member of members) {
      this.#edges(member, (label, target) => {
        if (label === undefined) members.add(target);
        else if (next.has(label)) next.get(label)?.push(target);
        else next.set(label, [target]);
        this.#bytes += BYTES_OF_A_MEMBER;
      });
    }
    // Different entries may have one closure.
    const closedKey = members.size === entered ? key : keyOf(members);
    const number = this.#numbers.get(closedKey) ?? this.#subsets.push({ members: [...members], next }) - 1;
    this.#numbers.set(key, number).set(closedKey, number);
    this.#bytes += BYTES_OF_A_SUBSET * (1 + next.size);
    if (this.#bytes > this.#budget.bytes) throw tooManyStates(this.#budget, this.#subsets.length);
    return number;
  }
}
