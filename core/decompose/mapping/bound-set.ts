/** Chooses the next single separation of some binary targets: the bound set, what it shares, and its classes by first fit. */
import { countBits, lowBits, lowestBit } from "../../engines/bits.ts";
import { binomial, combinations, range } from "../../engines/combinatorics.ts";
import type { Random } from "../../engines/random.ts";
import { widthOf } from "../function/model.ts";
import { Shuffled, WORD_VARIABLES } from "../function/truth.ts";
import type { Local } from "./support.ts";

export interface Step {
  /** Variables of the local tables. Bit `i` of a column's number is the value of `bound[i]`. */
  bound: number[];
  /** The places in `bound` that h reads too, as a mask. */
  shared: number;
  /** For each column; -1 where it is free. */
  classOf: number[];
  classes: number;
  /** The lower, the better. */
  score: number;
}

/** The estimated cost of a step that makes so many wires and leaves so many inputs. */
export type Estimate = (wires: number, inputs: number) => number;

/** The distinct columns are the bits of a word. */
const MOST_COLUMNS = 32;
const MOST_SHARED = 3;

export class BoundSets {
  work = 0;
  readonly #variables: number;
  readonly #shuffled: Shuffled;
  readonly #estimate: Estimate;
  readonly #random: Random;

  constructor({ nodes, tables }: Local, estimate: Estimate, random: Random) {
    [this.#variables, this.#estimate, this.#random] = [nodes.length, estimate, random];
    this.#shuffled = new Shuffled(
      tables.map((table) => table.slice()),
      nodes.length,
    );
  }

  /** All the sets of one size if they are at most `most`; else random ones, and then the neighbours of the best. */
  best(size: number, most: number): Step | undefined {
    const all = range(this.#variables);
    let best: Step | undefined;
    const consider = (bound: number[]): void => {
      best = this.#stepOn(bound, best?.score ?? Infinity) ?? best;
    };
    if (binomial(all.length, size) <= most) for (const bound of combinations(all, size)) consider(bound);
    else {
      for (let trial = 0; trial < most; trial++) {
        const shuffled = this.#random.shuffle(all);
        const near = best && 2 * trial > most ? best.bound : undefined;
        consider(
          near?.with(
            this.#random.below(size),
            shuffled.find((variable) => !near.includes(variable)) as number,
          ) ?? shuffled.slice(0, size),
        );
      }
    }
    return best;
  }

  /** For each column, the number of its kind; and for each kind, the kinds that it cannot share a class with. */
  #kindsOf(bound: number[]): { kindOf: number[]; conflicts: number[] } | undefined {
    const { tables } = this.#shuffled;
    this.#shuffled.raise(bound.toReversed());
    const rest = this.#variables - bound.length;
    const [words, mask] = [2 ** Math.max(0, rest - WORD_VARIABLES), lowBits(2 ** rest)];
    const wordAt = (table: Int32Array, column: number, word: number): number =>
      rest >= WORD_VARIABLES
        ? table[column * words + word]
        : (table[(column << rest) >>> 5] >>> (column << rest)) & mask;
    const areEqual = (one: number, other: number): boolean => {
      for (const table of tables)
        for (let word = 0; word < words; word++)
          if (wordAt(table, one, word) !== (other < 0 ? 0 : wordAt(table, other, word))) return false;
      return true;
    };
    const clash = (one: number, other: number): boolean => {
      for (let plane = 0; plane < tables.length; plane++)
        for (let word = 0; word < words; word++)
          if ((wordAt(tables[plane], one, word) & wordAt(tables[plane ^ 1], other, word)) !== 0) return true;
      return false;
    };
    const [kindOf, firsts, conflicts] = [[] as number[], [] as number[], [] as number[]];
    for (let column = 0; column < 2 ** bound.length; column++) {
      let kind = areEqual(column, -1) ? -1 : 0;
      while (kind >= 0 && kind < firsts.length && !areEqual(column, firsts[kind])) kind++;
      kindOf.push(kind);
      if (kind < firsts.length) continue;
      if (kind === MOST_COLUMNS) return undefined;
      conflicts.push(0);
      for (let other = 0; other < kind; other++) {
        if (!clash(column, firsts[other])) continue;
        conflicts[other] |= 1 << kind;
        conflicts[kind] |= 1 << other;
      }
      firsts.push(column);
    }
    this.work += 4 * tables.length * tables[0].length + 12 * kindOf.length * firsts.length;
    return { kindOf, conflicts };
  }

  #stepOn(bound: number[], toBeat: number): Step | undefined {
    const kinds = this.#kindsOf(bound);
    if (!kinds) return undefined;
    const { kindOf, conflicts } = kinds;
    const present = new Int32Array(kindOf.length);
    let best: Step | undefined;
    for (let shared = 0; shared < kindOf.length; shared++) {
      const own = bound.length - countBits(shared);
      const left = this.#variables - own;
      if (
        own < 2 ||
        bound.length - own > MOST_SHARED ||
        this.#estimate(1, left + 1) >= (best?.score ?? toBeat)
      )
        continue;
      present.fill(0);
      kindOf.forEach((kind, column) => (present[column & shared] |= kind < 0 ? 0 : 1 << kind));
      let classes = 1;
      for (let share = 0; share < kindOf.length && classes <= 2 ** (own - 1); share++)
        if (present[share] !== 0) classes = Math.max(classes, classesAmong(present[share], conflicts).length);
      this.work += 12 * kindOf.length;
      const wires = widthOf(classes);
      // Unused codes are don't cares of h, and a little chance makes each attempt a new one.
      const score =
        this.#estimate(wires, left + wires) + (0.3 * classes) / 2 ** wires + this.#random.below(100) / 1000;
      if (wires >= own || score >= (best?.score ?? toBeat)) continue;
      const classOf = kindOf.map((kind, column) =>
        kind < 0
          ? -1
          : classesAmong(present[column & shared], conflicts).findIndex((members) => (members >>> kind) & 1),
      );
      best = { bound: [...bound], shared, classOf, classes, score };
    }
    return best;
  }
}

/** Each class is a mask of kinds. */
function classesAmong(kinds: number, conflicts: number[]): number[] {
  const classes: number[] = [];
  for (let left = kinds; left !== 0;) {
    let members = 0;
    for (let open = left; open !== 0;) {
      const kind = lowestBit(open);
      members |= 1 << kind;
      open &= ~(conflicts[kind] | (1 << kind));
    }
    classes.push(members);
    left &= ~members;
  }
  return classes;
}
