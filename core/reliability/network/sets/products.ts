/** Sums of disjoint products, by Abraham's method and by the NMVI method of Cașcaval and Floria. Sets are masks of any width. */
import { lowestBit, wordsFor } from "../../../engines/bits.ts";

export type Algorithm = "nmvi" | "abraham";

export interface Product {
  all: number[];
  /** Of each group, not all are true. */
  notAll: number[][];
}

type Mask = Int32Array;

interface Term {
  all: Mask;
  groups: Mask[];
}

function membersOf(mask: Mask): number[] {
  const members: number[] = [];
  for (let word = 0; word < mask.length; word++)
    for (let bits = mask[word]; bits !== 0; bits &= bits - 1) members.push(32 * word + lowestBit(bits));
  return members;
}

function liesIn(inner: Mask, outer: Mask): boolean {
  for (let word = 0; word < inner.length; word++) if (inner[word] & ~outer[word]) return false;
  return true;
}

function meet(one: Mask, other: Mask): boolean {
  for (let word = 0; word < one.length; word++) if (one[word] & other[word]) return true;
  return false;
}

const both = (one: Mask, other: Mask): Mask => one.map((bits, word) => bits & other[word]);
const either = (one: Mask, other: Mask): Mask => one.map((bits, word) => bits | other[word]);
const without = (one: Mask, other: Mask): Mask => one.map((bits, word) => bits & ~other[word]);

export class DisjointProducts {
  /** The working terms that had to be expanded against an earlier set, and those that one absorbed. */
  processed = 0;
  absorbed = 0;
  readonly #words: number;
  readonly #algorithm: Algorithm;
  readonly #checkpoint: () => void;

  constructor(partCount: number, algorithm: Algorithm, checkpoint: () => void) {
    [this.#words, this.#algorithm, this.#checkpoint] = [wordsFor(partCount), algorithm, checkpoint];
  }

  /** The sets must be minimal, and are taken in this order. */
  run(sets: number[][], visit: (product: Product) => void): void {
    const masks = sets.map((set) => this.#maskOf(set));
    masks.forEach((all, index) => {
      this.#checkpoint();
      // A term that is disjoint from a set is so from every later one that holds its rest.
      const earlier: Mask[] = [];
      for (let other = 0; other < index; other++)
        if (!earlier.some((rest) => liesIn(rest, masks[other]))) earlier.push(without(masks[other], all));
      this.#expand({ all, groups: [] }, earlier, 0, visit);
    });
  }

  #maskOf(set: number[]): Mask {
    const mask = new Int32Array(this.#words);
    for (const part of set) mask[part >> 5] |= 1 << part;
    return mask;
  }

  #expand(term: Term, earlier: Mask[], from: number, visit: (product: Product) => void): void {
    let index = from;
    while (index < earlier.length && term.groups.some((group) => liesIn(group, earlier[index]))) index++;
    if (index === earlier.length)
      return visit({ all: membersOf(term.all), notAll: term.groups.map(membersOf) });
    if (++this.processed % 1024 === 0) this.#checkpoint();
    const parts =
      this.#algorithm === "nmvi"
        ? this.#byGroups(term, earlier[index])
        : this.#bySingles(term, earlier[index]);
    for (const part of parts) this.#expand(part, earlier, index + 1, visit);
  }

  #byGroups({ all, groups }: Term, set: Mask): Term[] {
    const parts: Term[] = [];
    let rest = { all, groups };
    groups.forEach((group, place) => {
      if (!meet(group, set)) return;
      const shared = both(group, set);
      parts.push({ all: rest.all, groups: rest.groups.with(place, shared) });
      rest = { all: either(rest.all, shared), groups: rest.groups.with(place, without(group, set)) };
    });
    if (liesIn(set, rest.all)) this.absorbed++;
    else parts.push({ all: rest.all, groups: [...rest.groups, without(set, rest.all)] });
    return parts;
  }

  #bySingles({ all, groups }: Term, set: Mask): Term[] {
    const missing = membersOf(without(set, all));
    if (missing.length === 0) this.absorbed++;
    return missing.map((part, place) => ({
      all: either(all, this.#maskOf(missing.slice(0, place))),
      groups: [...groups, this.#maskOf([part])],
    }));
  }
}
