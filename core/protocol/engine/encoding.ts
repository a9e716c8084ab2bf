/** Variables of a few bits each on decision diagrams, and events as guards with the bits that they invert. */
import { Bdd, FALSE, TRUE } from "../../engines/bdd/manager.ts";
import type { SymbolicEvent } from "../../engines/bdd/reachability.ts";
import { type Budget, OutOfRoom } from "../../engines/budget.ts";
import { groupBy, range } from "../../engines/combinatorics.ts";
import type { StgTransition } from "../../netlist/stg.ts";
import { orderOf } from "./ordering.ts";

export interface Variable {
  /** It may be 0, for one that is always 0. */
  bits: number;
  initial: number;
}

/** One step of a variable, where a condition on the others holds. */
export interface Change {
  from: number;
  to: number;
  where?: number;
}

const MOST_COMBINATIONS = 4096;

export function bitsFor(largest: number): number {
  return 32 - Math.clz32(largest);
}

export class Encoding {
  readonly bdd: Bdd;
  readonly start: Uint8Array;
  /** For each variable, the level of each bit from the lowest. */
  readonly levels: number[][] = [];

  /** `groups` are the variables that each event reads or writes. */
  constructor(variables: Variable[], groups: number[][], budget: Budget) {
    this.bdd = new Bdd(
      variables.reduce((sum, { bits }) => sum + bits, 0),
      budget,
    );
    this.start = new Uint8Array(this.bdd.levels);
    const sized = groups.map((group) => group.filter((variable) => variables[variable].bits > 0));
    let level = 0;
    for (const variable of orderOf(variables.length, sized)) {
      this.levels[variable] = range(variables[variable].bits).map((bit) => {
        this.start[level] = (variables[variable].initial >> bit) & 1;
        return level++;
      });
    }
  }

  has(variable: number, value: number): number {
    return this.bdd.all(
      this.levels[variable].map((level, bit) => this.bdd.literal(level, (value >> bit) & 1)),
    );
  }

  isPositive(variable: number): number {
    return this.bdd.not(this.has(variable, 0));
  }

  /** One event for all the changes that invert the same bits. */
  eventsOf(variable: number, changes: Change[]): SymbolicEvent[] {
    const { bdd } = this;
    return [...groupBy(changes, ({ from, to }) => from ^ to)].map(([inverted, alike]) => ({
      guard: bdd.any(alike.map(({ from, where = TRUE }) => bdd.and(this.has(variable, from), where))),
      flips: this.levels[variable].filter((_, bit) => (inverted >> bit) & 1),
    }));
  }

  /** Each way to take one event from every list at once. */
  together(lists: SymbolicEvent[][]): SymbolicEvent[] {
    let combined: SymbolicEvent[] = [{ guard: TRUE, flips: [] }];
    for (const list of lists) {
      if (combined.length * list.length > MOST_COMBINATIONS)
        throw new OutOfRoom("One event changes too many counters and automata for decision diagrams.");
      combined = combined
        .flatMap(({ guard, flips }) =>
          list.map((event) => ({
            guard: this.bdd.and(guard, event.guard),
            flips: [...flips, ...event.flips],
          })),
        )
        .filter(({ guard }) => guard !== FALSE);
    }
    return combined;
  }

  /** Of a net whose place 0 is the variable `first`. */
  enables({ from }: StgTransition, first: number): number {
    return this.bdd.all([...from].map((place) => this.isPositive(first + place)));
  }

  /** The ways in which a transition fires. There is none where it would overfill a place. */
  firingsOf(transition: StgTransition, first: number): SymbolicEvent[] {
    const { from, to } = transition;
    const counted = (place: number, carried: number): SymbolicEvent[] =>
      this.levels[first + place].map((_, bit, levels) => {
        const flips = levels.slice(0, bit + 1);
        const literals = flips.map((level, low) =>
          this.bdd.literal(level, low < bit ? carried : 1 - carried),
        );
        return { guard: this.bdd.all(literals), flips };
      });
    return this.together([
      [{ guard: this.enables(transition, first), flips: [] }],
      ...[...from].filter((place) => !to.has(place)).map((place) => counted(place, 0)),
      ...[...to].filter((place) => !from.has(place)).map((place) => counted(place, 1)),
    ]);
  }
}

/** The variables of a transition's places. */
export function placesOf({ from, to }: StgTransition, first: number): number[] {
  return [...from, ...to].map((place) => first + place);
}
