/**
 * A closed walk of one cell that goes through every sensitising sequence, each followed by a read if it needs one: a short common
 * superstring. A fault that leaves its cell in the state where its own sequence starts fires again if the sequence is
 * repeated, so one read after the repeat serves both it and the fault that starts from the other state. Which sequences
 * to repeat is found by annealing.
 */
import { groupBy, range } from "../../engines/combinatorics.ts";
import type { Random } from "../../engines/random.ts";
import type { Primitive } from "../faults/model.ts";
import { LoneCells } from "./lone-cells.ts";

/** The values that a cell holds, with `r` or `w` between them: `0w1r1`. */
type Word = string;

const MISS_COST = 2.5;
const TEMPERATURE = 0.6;

/** The plain word, and then the one with a repeat, if that can serve. */
export function wordsOf({ cells, actor, becomes, returns }: Primitive): Word[] {
  if (actor < 0) return [];
  const { state = 0, operations } = cells[actor];
  const last = operations[operations.length - 1].value;
  const sequence = operations.map(({ write, value }) => `${write ? "w" : "r"}${value}`).join("");
  if (actor < cells.length - 1 || (returns ?? last) !== last) return [state + sequence];
  const firesAgain = becomes === state && operations[0].write;
  return [`${state}${sequence}r${last}`, ...(firesAgain ? [`${state}${sequence}${sequence}r${last}`] : [])];
}

export function operationsOf(word: Word): string {
  let operations = "";
  for (let at = 1; at < word.length; at += 2)
    operations += word[at] === "r" ? "r" : word[at - 1] === word[at + 1] ? "w" : "c";
  return operations;
}

function joined(first: Word, second: Word): Word {
  for (let overlap = Math.min(first.length, second.length); overlap > 0; overlap -= 2)
    if (first.endsWith(second.slice(0, overlap))) return first + second.slice(overlap);
  return `${first}w${second}`;
}

/**
 * Greedily (Tarhio and Ukkonen): the longest overlaps are joined first, and ties fall at random. The first words are
 * reads, at which the cycle is cut. No sequence spans a cut, and each piece starts with its read.
 */
function cycleThrough(words: Word[], cuts: number, random: Random): string[] {
  const successors = range(words.length).fill(-1);
  // For a word at an end of its chain, the word at the other end.
  const otherEnds = range(words.length);
  let [freeHeads, freeTails] = range(2).map(() => random.shuffle(range(words.length)));
  const isTaken = new Uint8Array(words.length);
  for (let overlap = Math.max(...words.map(({ length }) => length)); overlap >= -1; overlap -= 2) {
    const size = Math.max(0, overlap);
    const byStart = groupBy(freeHeads, (head) => words[head].slice(0, size));
    for (const tail of freeTails) {
      if (words[tail].length < size) continue;
      const head = byStart
        .get(words[tail].slice(words[tail].length - size))
        ?.find((other) => !isTaken[other] && other !== otherEnds[tail]);
      if (head === undefined) continue;
      [successors[tail], isTaken[head]] = [head, 1];
      const [first, last] = [otherEnds[tail], otherEnds[head]];
      [otherEnds[first], otherEnds[last]] = [last, first];
    }
    [freeHeads, freeTails] = [
      freeHeads.filter((head) => !isTaken[head]),
      freeTails.filter((tail) => successors[tail] < 0),
    ];
  }
  successors[freeTails[0]] = freeHeads[0];
  const pieces: string[] = [];
  let [walk, index] = [words[0], 0];
  do {
    const before = words[index];
    index = successors[index];
    walk += joined(before, words[index]).slice(before.length);
    if (index >= cuts) continue;
    pieces.push(operationsOf(walk).slice(0, -1));
    walk = words[index];
  } while (index !== 0);
  return pieces;
}

export class Walker {
  /** Of the best walk so far: from the start value to the other, and back. Each counts on a read after it. */
  pieces: string[] = [];
  readonly hasRepeats: boolean;
  readonly #start: number;
  readonly #cells: LoneCells;
  /** For each sequence, the words that serve it, and for each word those that lie within it. */
  readonly #options: Word[][];
  readonly #within = new Map<Word, Word[]>();
  #choices: number[];
  #cost = Infinity;
  #best = Infinity;

  constructor(primitives: Primitive[], start: number) {
    [this.#start, this.#cells] = [start, new LoneCells(primitives)];
    this.#options = [
      ...new Map(primitives.map(wordsOf).map((words) => [words.join(), words])).values(),
    ].filter(({ length }) => length > 0);
    this.#choices = this.#options.map(() => 0);
    this.hasRepeats = this.#options.some((words) => words.length > 1 && words[0].length > 5);
    const all = new Set(this.#options.flat());
    for (const word of all) {
      const parts = range(word.length >> 1).flatMap((from) =>
        range((word.length >> 1) - from).map((extra) => word.slice(2 * from, 2 * (from + extra) + 3)),
      );
      this.#within.set(
        word,
        parts.filter((part) => part !== word && all.has(part)),
      );
    }
  }

  /** In the units of `Simulator.work`. */
  get workOfATry(): number {
    return 1500 * (this.#options.length + 4);
  }

  improve(tries: number, random: Random, checkpoint: () => void): void {
    const open = [...this.#options.keys()].filter((index) => this.#options[index].length > 1);
    for (let attempt = 0; attempt < tries; attempt++) {
      checkpoint();
      const choices = this.#choices.slice();
      for (let flips = open.length === 0 ? 0 : random.below(3); flips > 0; flips--)
        choices[open[random.below(open.length)]] ^= 1;
      const pieces = this.#walk(choices, random);
      const operations = pieces.join("");
      const cost = operations.length + MISS_COST * this.#cells.misses(this.#start, operations);
      if (cost < this.#best) [this.#best, this.pieces] = [cost, pieces];
      if (cost <= this.#cost - TEMPERATURE * Math.log((random.below(2 ** 20) + 1) / 2 ** 20))
        [this.#cost, this.#choices] = [cost, choices];
    }
  }

  #walk(choices: number[], random: Random): string[] {
    const words = new Set(choices.map((choice, index) => this.#options[index][choice]));
    for (const word of [...words]) for (const part of this.#within.get(word) ?? []) words.delete(part);
    const cuts = [this.#start, 1 - this.#start].map((value) => `${value}r${value}`);
    return cycleThrough([...cuts, ...words], cuts.length, random).map((piece) => piece || "r");
  }
}
