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
}
