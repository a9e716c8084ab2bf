/** Irredundant sums of prime products, by the method of Minato and Morreale. */
import { remembered } from "../memo.ts";
import { type Bdd, FALSE, TRUE } from "./manager.ts";

/** Its literals, from the top level down. */
export type Product = [level: number, value: number][];

interface Cover {
  covered: number;
  size: number;
  /** Absent on a constant. The products with the variable at 1, at 0, and without it. */
  split?: { level: number; parts: Cover[] };
}

const [NOTHING, EVERYTHING]: Cover[] = [
  { covered: FALSE, size: 0 },
  { covered: TRUE, size: 1 },
];

function productsIn({ size, split }: Cover): Product[] {
  if (!split) return size === 0 ? [] : [[]];
  return split.parts.flatMap((part, index) =>
    productsIn(part).map((product): Product =>
      index === 2 ? product : [[split.level, 1 - index], ...product],
    ),
  );
}

/** Covers all of `lower` and nothing outside `upper`. Undefined if that takes more than `most` products. */
export function coverBetween(bdd: Bdd, lower: number, upper: number, most = Infinity): Product[] | undefined {
  const known = new Map<string, Cover>();
  const cover = (needed: number, allowed: number): Cover => {
    if (needed === FALSE) return NOTHING;
    if (allowed === TRUE) return EVERYTHING;
    return remembered(known, `${needed} ${allowed}`, () => {
      const level = Math.min(bdd.levelOf(needed), bdd.levelOf(allowed));
      const [[needed0, needed1], [allowed0, allowed1]] = [needed, allowed].map((node) => [
        bdd.branch(node, level, 0),
        bdd.branch(node, level, 1),
      ]);
      const low = cover(bdd.without(needed0, allowed1), allowed0);
      const high = cover(bdd.without(needed1, allowed0), allowed1);
      const left = bdd.or(bdd.without(needed0, low.covered), bdd.without(needed1, high.covered));
      const both = cover(left, bdd.and(allowed0, allowed1));
      return {
        covered: bdd.or(bdd.node(level, low.covered, high.covered), both.covered),
        size: low.size + high.size + both.size,
        split: { level, parts: [high, low, both] },
      };
    });
  };
  const whole = cover(lower, upper);
  return whole.size > most ? undefined : productsIn(whole);
}
