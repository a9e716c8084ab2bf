/** A content-addressable memory, and what a tester can see of it. */

/** In the order in which checks and failures are listed. */
export const OUTPUTS = [
  "read",
  "hit",
  "multi",
  "address",
  "allhit",
  "error",
  "lines",
  "onehot",
  "keylines",
  "wordline",
] as const;
export type Output = (typeof OUTPUTS)[number];

export const MAX_WORDS = 2 ** 20;
export const MAX_BITS = 4096;

export interface Cam {
  words: number;
  bits: number;
  cell: "binary" | "ternary";
  valid: boolean;
  /** Which of several matching addresses wins. */
  priority: "low" | "high";
  /** In the order of `OUTPUTS`. */
  observe: Output[];
}

/** The one run in which every cell, valid bit and choice takes this value, or every run. */
export type Init = 0 | 1 | "any";

export function addressBits(words: number): number {
  return 32 - Math.clz32(words - 1);
}
