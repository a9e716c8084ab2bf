/**
 * Finds one lookup table for a target among the nodes that there are. Its fanins must tell each minterm of the on-set from
 * each of the off-set; they are chosen to cover a few such pairs, and a pair that they miss is added to those.
 */
import { bitAt, lowestBit } from "../../engines/bits.ts";
import type { Random } from "../../engines/random.ts";
import { bitFrom, type Lut, rewritten, Splitter } from "./lut.ts";
import type { Network, Target } from "./network.ts";

const [FIRST_PAIRS, MOST_PAIRS] = [14, 32];
const MOST_BRANCHES = 60;

export class Resubstitution {
  readonly #network: Network;
  readonly #random: Random;
  readonly #lutSize: number;
  readonly #splitter: Splitter;
  #divisors: number[] = [];
  /** For each divisor, the pairs that it tells apart. */
  #masks = new Int32Array();
  #pairs = 0;
  #branches = 0;

  constructor(network: Network, lutSize: number, random: Random) {
    [this.#network, this.#lutSize, this.#random] = [network, lutSize, random];
    this.#splitter = new Splitter(network.words, lutSize);
  }

  /** Over just these fanins, if they suffice. */
  over(target: Target, fanins: number[]): Lut | undefined {
    [this.#divisors, this.#pairs] = [[], 0];
    return this.#tried(target, fanins, 1);
  }

  /** Over the `kept` nodes and further ones, of which the first divisors are tried first. It may miss a table that there is. */
  find(target: Target, kept: number[], divisors: number[]): Lut | undefined {
    [this.#divisors, this.#masks, this.#pairs] = [divisors, new Int32Array(divisors.length), 0];
    let lut = this.#tried(target, kept, FIRST_PAIRS);
    while (!lut && this.#pairs < MOST_PAIRS) {
      this.#branches = MOST_BRANCHES;
      const added = this.#cover(~(-1 << this.#pairs), this.#lutSize - kept.length);
      if (!added) return undefined;
      lut = this.#tried(target, [...kept, ...added], 2);
    }
    return lut;
  }

  /** If they do not suffice, it learns some pairs that they miss. */
  #tried({ on, off }: Target, fanins: number[], wanted: number): Lut | undefined {
    const [network, random, splitter] = [this.#network, this.#random, this.#splitter];
    const [before, most] = [this.#pairs, Math.min(MOST_PAIRS, this.#pairs + wanted)];
    const nodes = fanins.map((fanin) => network.values[fanin]);
    const truth = splitter.tableOver(on, off, nodes, random.word(), (ones, zeros) => {
      for (let left = Math.max(1, wanted >> (fanins.length >> 1)); left > 0 && this.#pairs < most; left--)
        this.#addPair(bitFrom(ones, random.word() >>> 1), bitFrom(zeros, random.word() >>> 1));
      return this.#pairs < most;
    });
    network.work += splitter.work + 4 * (this.#pairs - before) * this.#divisors.length + 200;
    splitter.work = 0;
    return this.#pairs === before ? rewritten({ fanins, truth }) : undefined;
  }

  #addPair(one: number, zero: number): void {
    const { values } = this.#network;
    for (let index = 0; index < this.#divisors.length; index++) {
      const table = values[this.#divisors[index]];
      this.#masks[index] |= (bitAt(table, one) ^ bitAt(table, zero)) << this.#pairs;
    }
    this.#pairs++;
  }

  #cover(pairs: number, most: number): number[] | undefined {
    const masks = this.#masks;
    if (most === 0) return undefined;
    this.#network.work += 2 * masks.length;
    for (let index = 0; index < masks.length; index++)
      if ((pairs & ~masks[index]) === 0) return [this.#divisors[index]];
    const pair = 1 << lowestBit(pairs);
    for (let index = 0; index < masks.length && most > 1 && this.#branches > 0; index++) {
      if ((masks[index] & pair) === 0) continue;
      this.#branches--;
      const rest = this.#cover(pairs & ~masks[index], most - 1);
      if (rest) return [this.#divisors[index], ...rest];
    }
    return undefined;
  }
}
