/** The tests that the literature cites only by their cost. */

export interface Cost {
  writes?: number;
  reads?: number;
  compares?: number;
  erases?: number;
}

type Formula = (words: number, bits: number, param: (name: string) => number) => Cost;

/** Each figure is still to be rounded up. */
export const CITED_COSTS = new Map<string, Formula>([
  ["lin-wu", (words, bits) => ({ writes: 8 * words, compares: 2 * words + 3 * bits + 2, erases: words })],
  ["ncda", (words, bits) => ({ writes: 5 * words, reads: 5 * words, compares: 2 * words + 2 * bits })],
  [
    "march-cw",
    (words, bits) => {
      const backgrounds = Math.ceil(Math.log2(bits));
      return { writes: 3 * words * backgrounds, reads: 2 * words * backgrounds };
    },
  ],
  [
    "spta",
    (words, bits, param) => {
      const forStuckOn = param("son") * Math.log2(bits);
      return { writes: 2 * words + forStuckOn, compares: (2 * words * bits) / Math.log2(words) + forStuckOn };
    },
  ],
]);
