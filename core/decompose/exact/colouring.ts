/**
 * The fewest classes of lines: graph colouring by Brélaz's branching on the most constrained line, bounded by a clique.
 * With more than two values, lines that fit in pairs may not fit together, so a line is then tested against its class.
 */
import { range } from "../../engines/combinatorics.ts";
import { Random } from "../../engines/random.ts";
import { firstFit, type Merging } from "../blankets/lines.ts";
import type { Effort } from "./effort.ts";

export interface Lines<Line> extends Merging<Line> {
  /** Whether there are no don't cares, so that distinct lines never fit. */
  isComplete: boolean;
  /** Whether lines that fit in pairs fit together. */
  isPairwise: boolean;
}

export interface Colouring {
  classOf: number[];
  count: number;
  /** Equal to the count if that is the least. */
  lowerBound: number;
  /** Lines of which no two fit. */
  clique: number[];
}

const [CLIQUE_STARTS, REFITS] = [64, 200];
/** Past this the conflicts are not tabled, and first fit has to do. */
const MOST_LINES = 6000;

function cliqueIn(conflicts: Uint8Array[], byDegree: number[]): number[] {
  let best: number[] = [];
  for (const start of byDegree.slice(0, CLIQUE_STARTS)) {
    const clique = [start];
    for (const line of byDegree) if (clique.every((member) => conflicts[member][line])) clique.push(line);
    if (clique.length > best.length) best = clique;
  }
  return best;
}

class Search<Line> {
  readonly #lines: Line[];
  readonly #algebra: Lines<Line>;
  readonly #effort: Effort;
  readonly #best: Colouring;
  readonly #conflicts: Uint8Array[];
  readonly #neighbours: number[][];
  readonly #classOf: number[];
  /** For each line: how many members of each class it conflicts with, and with how many classes. */
  readonly #blocked: Uint16Array[];
  readonly #saturation: Int32Array;
  readonly #merged: Line[] = [];

  constructor(lines: Line[], algebra: Lines<Line>, best: Colouring, effort: Effort) {
    [this.#lines, this.#algebra, this.#best, this.#effort] = [lines, algebra, best, effort];
    const conflicts = (this.#conflicts = lines.map(() => new Uint8Array(lines.length)));
    lines.forEach((line, one) => {
      if (one % 64 === 63) effort.budget.tick(0, 0);
      for (let other = 0; other < one; other++)
        conflicts[one][other] = conflicts[other][one] = Number(!algebra.fit(line, lines[other]));
    });
    this.#neighbours = conflicts.map((own) => range(lines.length).filter((other) => own[other]));
    this.#classOf = lines.map(() => -1);
    this.#blocked = lines.map(() => new Uint16Array(best.count));
    this.#saturation = new Int32Array(lines.length);
  }

  run(): void {
    const best = this.#best;
    const byDegree = range(this.#lines.length).sort(
      (one, other) => this.#neighbours[other].length - this.#neighbours[one].length,
    );
    best.clique = cliqueIn(this.#conflicts, byDegree);
    best.lowerBound = best.clique.length;
    this.#refit(byDegree);
    if (best.count === best.lowerBound) return;
    best.clique.forEach((line, own) => {
      this.#assign(line, own, 1);
      this.#merged[own] = this.#lines[line];
    });
    this.#branch(best.clique.length, this.#lines.length - best.clique.length);
    best.lowerBound = best.count;
  }

  /** Culberson's iterated greedy: first fit, class by class in another order, never needs more classes. */
  #refit(start: number[]): void {
    const [best, random, conflicts] = [this.#best, new Random(1), this.#conflicts];
    const byGraph: Merging<number[]> = {
      fit: (members, [line]) => members.every((member) => conflicts[member][line] === 0),
      merged: (members, own) => members.concat(own),
    };
    const singletons = start.map((_, line) => [line]);
    let order = start;
    for (let round = 0; round < REFITS && best.count > best.lowerBound; round++) {
      const { classOf, classes } = this.#algebra.isPairwise
        ? firstFit(singletons, byGraph, order)
        : firstFit(this.#lines, this.#algebra, order);
      if (classes.length < best.count) Object.assign(best, { classOf, count: classes.length });
      const ranks = random.shuffle(range(classes.length));
      order = order.toSorted((one, other) => ranks[classOf[one]] - ranks[classOf[other]]);
      this.#effort.spend(order.length);
    }
  }

  /** `step` is 1 to put a line into a class, and -1 to take it out. */
  #assign(line: number, own: number, step: number): void {
    this.#classOf[line] = step > 0 ? own : -1;
    for (const other of this.#neighbours[line]) {
      const before = this.#blocked[other][own];
      this.#blocked[other][own] += step;
      if (before === 0 || before + step === 0) this.#saturation[other] += step;
    }
  }

  #mostConstrained(): number {
    let [chosen, most] = [-1, -1];
    for (let line = 0; line < this.#classOf.length; line++) {
      const score = this.#saturation[line] * this.#classOf.length + this.#neighbours[line].length;
      if (this.#classOf[line] < 0 && score > most) [chosen, most] = [line, score];
    }
    return chosen;
  }

  #branch(used: number, left: number): void {
    const [best, { isPairwise, fit, merged }] = [this.#best, this.#algebra];
    if (left === 0) return void Object.assign(best, { classOf: [...this.#classOf], count: used });
    this.#effort.spend();
    const line = this.#mostConstrained();
    for (
      let own = 0;
      own <= used && Math.max(used, own + 1) < best.count && best.count > best.lowerBound;
      own++
    ) {
      const [before, isNew] = [this.#merged[own], own === used];
      if (this.#blocked[line][own] > 0 || (!isPairwise && !isNew && !fit(before, this.#lines[line])))
        continue;
      if (!isPairwise) this.#merged[own] = isNew ? this.#lines[line] : merged(before, this.#lines[line]);
      this.#assign(line, own, 1);
      this.#branch(Math.max(used, own + 1), left - 1);
      this.#assign(line, own, -1);
      this.#merged[own] = before;
    }
  }
}

/** Of distinct lines. Classes are numbered as they first appear. */
export function fewestClasses<Line>(lines: Line[], algebra: Lines<Line>, effort: Effort): Colouring {
  const all = range(lines.length);
  if (algebra.isComplete || lines.length < 2)
    return { classOf: all, count: lines.length, lowerBound: lines.length, clique: all };
  const { classOf, classes } = firstFit(lines, algebra);
  const best: Colouring = {
    classOf,
    count: classes.length,
    lowerBound: Math.min(2, classes.length),
    clique: [0],
  };
  if (best.count > best.lowerBound)
    effort.attempt(() =>
      lines.length > MOST_LINES
        ? effort.spend(effort.left + 1)
        : new Search(lines, algebra, best, effort).run(),
    );
  const numbers = new Map([...new Set(best.classOf)].map((own, number) => [own, number]));
  return { ...best, classOf: best.classOf.map((own) => numbers.get(own) as number) };
}
