/** A test written out for one memory: its operations in columns, with each distinct pattern stored once. */
import { limitError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import { IntList } from "../../engines/int-list.ts";
import type { Cam, Output } from "../model.ts";
import { type Pattern, Patterns } from "./patterns.ts";

export const KINDS = ["w", "r", "c", "e", "drive"] as const;
export type Kind = (typeof KINDS)[number];

/** In place of an address: none, as on `c` and `drive`, or the words of a bulk write. */
export const [NOWHERE, ALL, EVEN, ODD] = [-1, -2, -3, -4];

export interface Operation {
  kind: Kind;
  address: number;
  /** Of `r`, what it states of the fault-free word; `r` without data, and `e`, have every column masked. */
  pattern: Pattern;
  /** Cycles and elements count from 1. */
  cycle: number;
  element: number;
}

/** Values of some outputs, as they are printed. */
export type Responses = Partial<Record<Output, string>>;

/** Where an operation is written. */
export interface Origin {
  source: string;
  line: number;
}

export const MAX_OPERATIONS = 20_000_000;

export function tooLong(): Error {
  return limitError(
    `The test has more than ${formatCount(MAX_OPERATIONS)} operations on this memory.`,
    "Simulate a smaller one. Only counting takes a test of any length.",
  );
}

export function isAddressed({ address }: Operation, word: number): boolean {
  return address === word || address === ALL || address === (word % 2 === 0 ? EVEN : ODD);
}

/** How many words a bulk write addresses; 0 for any other operation. */
export function wordsInBulk({ address }: Operation, words: number): number {
  if (address >= NOWHERE) return 0;
  return address === ALL ? words : (words + Number(address === EVEN)) >> 1;
}

export class Trace {
  readonly cam: Cam;
  readonly patterns: Patterns;
  /** The `expect` clauses, by the index of their operation. */
  readonly expectations = new Map<number, Responses>();
  readonly #kinds = new IntList();
  readonly #addresses = new IntList();
  readonly #patternIds = new IntList();
  readonly #cycles = new IntList();
  readonly #elements = new IntList();
  readonly #origins = new Map<Origin, number>();

  constructor(cam: Cam, patterns = new Patterns(cam.bits)) {
    this.cam = cam;
    this.patterns = patterns;
  }

  get length(): number {
    return this.#kinds.length;
  }

  get cycles(): number {
    return this.length === 0 ? 0 : this.#cycles.items[this.length - 1];
  }

  /** Pass the same `origin` object each time that one written operation is repeated. */
  add({ kind, address, pattern, cycle, element }: Operation, origin: Origin): void {
    if (this.length === MAX_OPERATIONS) throw tooLong();
    if (!this.#origins.has(origin)) this.#origins.set(origin, this.#origins.size);
    this.#kinds.push((this.#origins.get(origin) as number) * KINDS.length + KINDS.indexOf(kind));
    this.#addresses.push(address);
    this.#patternIds.push(pattern.id);
    this.#cycles.push(cycle);
    this.#elements.push(element);
  }

  at(index: number): Operation {
    return {
      kind: KINDS[this.#kinds.items[index] % KINDS.length],
      address: this.#addresses.items[index],
      pattern: this.patterns.all[this.#patternIds.items[index]],
      cycle: this.#cycles.items[index],
      element: this.#elements.items[index],
    };
  }

  originOf(index: number): Origin {
    return [...this.#origins.keys()][Math.floor(this.#kinds.items[index] / KINDS.length)];
  }

  /** The same operations, seen through other outputs. */
  observing(observe: Output[]): Trace {
    const copy = new Trace({ ...this.cam, observe }, this.patterns);
    const origins = [...this.#origins.keys()];
    for (let index = 0; index < this.length; index++)
      copy.add(this.at(index), origins[Math.floor(this.#kinds.items[index] / KINDS.length)]);
    return copy;
  }
}
