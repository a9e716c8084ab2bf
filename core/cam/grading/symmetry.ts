/**
 * Finds the columns that a test treats alike. Two are alike if exchanging them changes no write, and only reorders
 * compares that follow each other. Classes only ever split, so a fault that fails early settles all that were still
 * alike then.
 */
import { groupBy, range } from "../../engines/combinatorics.ts";
import { remembered } from "../../engines/memo.ts";
import { type Axis, OUTSIDE } from "../faults/model.ts";
import { choiceAt, countAlong } from "../faults/sites.ts";
import type { Pattern } from "../test/patterns.ts";
import type { Question } from "./question.ts";

/** Choices of columns that are alike up to some stage. */
export interface ColumnClass {
  /** Their indices along the axis, ascending. */
  members: number[];
  lastStage: number;
  /** What it splits into after that; nothing if it never does. */
  parts(): ColumnClass[];
}

export class ColumnSymmetry {
  /** The class of each column in each stage, and the index of the operation with which the stage begins. */
  readonly #classes: number[][];
  readonly #starts = [0];
  readonly #bits: number;
  readonly #digits = new Map<Pattern, string[]>();
  readonly #trees = new Map<string, ColumnClass[]>();

  constructor({ trace, logged, checkpoint }: Question) {
    this.#bits = trace.cam.bits;
    this.#classes = [range(this.#bits).fill(0)];
    const seen = new Set<string>();
    for (let start = 0, end = 1; start < trace.length && !this.#isDiscrete(); start = end++) {
      const isFree = (index: number): boolean =>
        index < trace.length && trace.at(index).kind === "c" && !logged.has(index);
      if (isFree(start)) while (isFree(end)) end++;
      const read = logged.get(start)?.read;
      if (read) this.#split(start, (first, second) => read.at(-1 - first) === read.at(-1 - second));
      if (trace.at(start).kind === "r") continue;
      const patterns = [...new Set(range(end - start).map((offset) => trace.at(start + offset).pattern))];
      const key = patterns.map(({ id }) => id).join();
      if (seen.has(key)) continue;
      seen.add(key);
      checkpoint();
      this.#splitBy(start, patterns);
    }
  }

  stageAt(index: number): number {
    return this.#starts.findLastIndex((start) => start <= index);
  }

  classesAlong(axis: Axis): ColumnClass[] {
    return remembered(this.#trees, JSON.stringify(axis), () =>
      this.#grouped(axis, range(countAlong(axis, this.#bits)), 0),
    );
  }

  #isDiscrete(): boolean {
    return this.#classes[this.#classes.length - 1].every((name, column) => name === column);
  }

  /** One character for each column, which tells data, mask and x. */
  #digitsOf(pattern: Pattern): string[] {
    return remembered(this.#digits, pattern, () => {
      const [data, mask, xs] = [pattern.data, pattern.mask, pattern.xs].map((set) =>
        [...set.toString(2)].reverse(),
      );
      return range(this.#bits).map((column) =>
        String(Number(data[column] ?? 0) + 2 * Number(mask[column] ?? 0) + 4 * Number(xs[column] ?? 0)),
      );
    });
  }

  #splitBy(start: number, patterns: Pattern[]): void {
    const all = patterns.map((pattern) => this.#digitsOf(pattern));
    const present = new Set(all.map((digits) => digits.join("")));
    this.#split(start, (first, second) =>
      all.every(
        (digits) =>
          digits[first] === digits[second] ||
          present.has(digits.with(first, digits[second]).with(second, digits[first]).join("")),
      ),
    );
  }

  /** A class is named by its first column. */
  #split(start: number, areAlike: (first: number, second: number) => boolean): void {
    const before = this.#classes[this.#classes.length - 1];
    const firsts = new Map<number, number[]>();
    const after = before.map((old, column) => {
      const own = remembered(firsts, old, (): number[] => []);
      return own.find((first) => areAlike(first, column)) ?? own[own.push(column) - 1];
    });
    if (after.every((name, column) => name === before[column])) return;
    this.#classes.push(after);
    this.#starts.push(start);
  }

  #grouped(axis: Axis, members: number[], stage: number): ColumnClass[] {
    const keyIn = (when: number, member: number): string => {
      const columns = choiceAt(axis, this.#bits, member);
      return columns
        .map((column, place) =>
          column === OUTSIDE ? "-" : columns.indexOf(column) < place ? "=" : this.#classes[when][column],
        )
        .join();
    };
    return [...groupBy(members, (member) => keyIn(stage, member)).values()].map((own) => {
      const last = this.#classes.length - 1;
      const isWhole = (when: number, key = keyIn(when, own[0])): boolean =>
        own.every((member) => keyIn(when, member) === key);
      let lastStage = own.length === 1 ? last : stage;
      while (lastStage < last && isWhole(lastStage + 1)) lastStage++;
      let parts: ColumnClass[] | undefined;
      return {
        members: own,
        lastStage,
        parts: () => (parts ??= lastStage === last ? [] : this.#grouped(axis, own, lastStage + 1)),
      };
    });
  }
}
