import { countBits, lowestBit } from "../../engines/bits.ts";
import type { Patterns } from "../patterns/patterns.ts";

/** The faults that a block of patterns detects. They last until the next block. */
export interface Hits {
  count: number;
  faults: Int32Array;
  /** For each hit, `words` words with a bit for each pattern that detects it. */
  masks: Int32Array;
}

/** Simulates single faults on a block of patterns at a time. */
export interface FaultSimulator {
  /** The size of a block, in words of 32 patterns. */
  readonly words: number;
  simulate(patterns: Patterns, block: number, faults: Int32Array): Hits;
  tally(patterns: Patterns, block: number, faults: Int32Array): Tallies;
}

/** As hits, with two numbers in place of each mask: the place of its first pattern in the block, and how many it has. */
export interface Tallies extends Omit<Hits, "masks"> {
  tallies: Int32Array;
}

/** For a simulator whose blocks are one word. */
export function talliesOf({ count, faults, masks }: Hits): Tallies {
  const tallies = new Int32Array(2 * count);
  for (let hit = 0; hit < count; hit++) {
    tallies[2 * hit] = lowestBit(masks[hit]);
    tallies[2 * hit + 1] = countBits(masks[hit]);
  }
  return { count, faults, tallies };
}
