/** One lookup table: how it is simulated, and how it is read off the tables of its inputs and its target. */
import { lowestBit } from "../../engines/bits.ts";
import { range } from "../../engines/combinatorics.ts";

export interface Lut {
  fanins: number[];
  /** Bit `i` of an index is the value of fanin `i`. */
  truth: Uint8Array;
  /** Multiplexers, three numbers each: a fanin's place, and the results to take at 0 and at 1. Results 0 and 1 are constants. */
  program?: number[];
}

/** What a step of the interpreter costs beside its words. */
const OVERHEAD = 6;
const scratch = new Map<number, Int32Array[]>();

/** Tables of one size to work in, of which the first is all 0 and the second all 1. */
function scratchOf(words: number, count: number): Int32Array[] {
  let tables = scratch.get(words);
  if (!tables) scratch.set(words, (tables = [new Int32Array(words), new Int32Array(words).fill(-1)]));
  while (tables.length < count) tables.push(new Int32Array(words));
  return tables;
}

/** The reduced decision diagram of the table. */
function programOf({ fanins, truth }: Lut): number[] {
  const [program, results] = [[] as number[], Array.from(truth)];
  for (let [place, count] = [0, truth.length >> 1]; place < fanins.length; place++, count >>= 1) {
    const first = program.length;
    for (let index = 0; index < count; index++) {
      const low = results[2 * index];
      const high = results[2 * index + 1];
      let at = first;
      while (at < program.length && (program[at + 1] !== low || program[at + 2] !== high)) at += 3;
      if (low !== high && at === program.length) program.push(place, low, high);
      results[index] = low === high ? low : 2 + at / 3;
    }
  }
  return program;
}

/** Returns the work that it took. */
export function evaluate(lut: Lut, values: Int32Array[], into: Int32Array): number {
  const program = (lut.program ??= programOf(lut));
  const words = into.length;
  const results = scratchOf(words, 2 + program.length / 3);
  if (program.length === 0) into.fill(-lut.truth[0]);
  for (let at = 0; at < program.length; at += 3) {
    const select = values[lut.fanins[program[at]]];
    const low = results[program[at + 1]];
    const high = results[program[at + 2]];
    const result = at + 3 === program.length ? into : results[2 + at / 3];
    for (let word = 0; word < words; word++)
      result[word] = low[word] ^ (select[word] & (low[word] ^ high[word]));
  }
  return (program.length / 3) * (words + OVERHEAD);
}

/** The same function of other nodes: each fanin becomes a node, perhaps inverted. Those that then do not matter are dropped. */
export function rewritten(
  { fanins, truth }: Lut,
  replace: (fanin: number) => [node: number, inverts: number] = (fanin) => [fanin, 0],
): Lut {
  const replaced = fanins.map(replace);
  const over = (nodes: number[]): Uint8Array => {
    const places = replaced.map(([node]) => nodes.indexOf(node));
    return new Uint8Array(2 ** nodes.length).map((_, index) => {
      let old = 0;
      for (let place = 0; place < places.length; place++)
        old |= ((places[place] < 0 ? 0 : (index >> places[place]) & 1) ^ replaced[place][1]) << place;
      return truth[old];
    });
  };
  const distinct = [...new Set(replaced.map(([node]) => node))];
  const whole = over(distinct);
  const needed = distinct.filter((_, place) =>
    whole.some((value, index) => value !== whole[index ^ (1 << place)]),
  );
  return { fanins: needed, truth: needed.length === distinct.length ? whole : over(needed) };
}

/** The position of a set bit: the first from some word on, round the end. */
export function bitFrom(table: Int32Array, start: number): number {
  for (let count = 0; count < table.length; count++) {
    const word = (start + count) & (table.length - 1);
    const turn = (start >>> 16) & 31;
    if (table[word] !== 0)
      return 32 * word + ((lowestBit((table[word] >>> turn) | (table[word] << (32 - turn))) + turn) & 31);
  }
  return -1;
}

/** Splits a target by one node after another, and stops wherever a part wants only one value. */
export class Splitter {
  work = 0;
  readonly #words: number;
  /** The on-set and the off-set at each depth. */
  readonly #parts: Int32Array[][];

  constructor(words: number, deepest: number) {
    this.#words = words;
    this.#parts = range(deepest + 1).map(() => [new Int32Array(words), new Int32Array(words)]);
  }

  /**
   * The table of a function of the nodes that meets the target. Each combination of theirs under which it wants both values
   * goes to `onClash`, which returns whether to go on. `filling` gives bits for the combinations that never matter.
   */
  tableOver(
    on: Int32Array,
    off: Int32Array,
    nodes: Int32Array[],
    filling: number,
    onClash: (on: Int32Array, off: Int32Array) => boolean,
  ): Uint8Array {
    const [truth, words] = [new Uint8Array(2 ** nodes.length), this.#words];
    const split = (depth: number, prefix: number, ones: Int32Array, zeros: Int32Array): boolean => {
      if (depth === nodes.length) return onClash(ones, zeros);
      const node = nodes[depth];
      const [nextOnes, nextZeros] = this.#parts[depth];
      for (let value = 0; value < 2; value++) {
        let anyOne = 0;
        let anyZero = 0;
        for (let word = 0; word < words; word++) {
          const mask = node[word] ^ (value - 1);
          anyOne |= nextOnes[word] = ones[word] & mask;
          anyZero |= nextZeros[word] = zeros[word] & mask;
        }
        this.work += 2 * words + OVERHEAD;
        const own = prefix | (value << depth);
        if (anyOne !== 0 && anyZero !== 0) {
          if (!split(depth + 1, own, nextOnes, nextZeros)) return false;
        } else if (anyOne !== 0 || (anyZero === 0 && (filling >>> own) & 1))
          for (let index = own; index < truth.length; index += 2 << depth) truth[index] = 1;
      }
      return true;
    };
    const [hasOne, hasZero] = [on, off].map((table) => bitFrom(table, 0) >= 0);
    if (hasOne && hasZero) split(0, 0, on, off);
    else truth.fill(Number(hasOne));
    return truth;
  }
}
