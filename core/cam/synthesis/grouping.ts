/** Fewer and stronger automata for the same tests. The distances in each are the bounds that prune the search. */
import { type Budget, capped, ifItFits } from "../../engines/budget.ts";
import { accepts, type Automaton, implies, product, shortestAccepted } from "./automaton.ts";

/** The tests that detect some faults, and a shortest of them. */
export interface Demand {
  automaton: Automaton;
  test: number[];
}

/** Drops each demand that is met by every test that meets another. */
export class Essentials {
  demands: Demand[] = [];
  readonly #budget: Budget;

  constructor(budget: Budget) {
    this.#budget = budget;
  }

  get bytes(): number {
    return this.demands.reduce((sum, { automaton }) => sum + automaton.next.byteLength, 0);
  }

  add(demand: Demand): void {
    if (this.demands.some((known) => this.#covers(known, demand))) return;
    this.demands = [...this.demands.filter((known) => !this.#covers(demand, known)), demand];
  }

  #covers(strong: Demand, weak: Demand): boolean {
    return (
      accepts(weak.automaton, strong.test) &&
      ifItFits(() => implies(strong.automaton, weak.automaton, this.#budget)) === true
    );
  }
}

/**
 * Joins demands into products of at most `mostStates` states. A group takes next a demand that its shortest test
 * misses, as that is likeliest to raise its bound. Undefined if some cannot be met by one test.
 */
function grouped(demands: Demand[], mostStates: number, budget: Budget): Demand[] | undefined {
  const room = capped(budget, mostStates, Infinity);
  const waiting = [...demands];
  const groups: Demand[] = [];
  while (waiting.length > 0) {
    let group = waiting.shift() as Demand;
    while (waiting.length > 0) {
      const { automaton: own, test: ownTest } = group;
      const missed = Math.max(
        0,
        waiting.findIndex(({ automaton }) => !accepts(automaton, ownTest)),
      );
      const automaton = ifItFits(() => product(own, waiting[missed].automaton, room));
      if (!automaton) break;
      const test = shortestAccepted(automaton);
      if (!test) return undefined;
      group = { automaton, test };
      waiting.splice(missed, 1);
    }
    groups.push(group);
  }
  return groups;
}

/**
 * Each demand is in two groups: the hardest go together, and so do the smallest, many of which fit in one. The groups
 * come hardest first. Undefined if no one test meets all demands.
 */
export function groupsOf(demands: Demand[], mostStates: number, budget: Budget): Automaton[] | undefined {
  const byLength = (one: Demand, other: Demand): number => other.test.length - one.test.length;
  const bySize = (one: Demand, other: Demand): number => one.automaton.size - other.automaton.size;
  const hardest = grouped(demands.toSorted(byLength), mostStates, budget);
  const smallest = hardest && hardest.length > 1 ? grouped(demands.toSorted(bySize), mostStates, budget) : [];
  return (
    hardest &&
    smallest &&
    [...new Set([...hardest, ...smallest])].sort(byLength).map(({ automaton }) => automaton)
  );
}
