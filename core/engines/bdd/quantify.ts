import { type Bdd, TRUE } from "./manager.ts";

/** Existential quantification of these levels. The function that it returns shares its work between calls. */
export function forgetting(bdd: Bdd, levels: Iterable<number>): (root: number) => number {
  const forgotten = new Set(levels);
  const lowest = Math.max(-1, ...forgotten);
  const operation = bdd.claimOperations(1);
  const forget = (node: number): number => {
    const level = bdd.levelOf(node);
    if (level > lowest) return node;
    const known = bdd.recall(operation, node, 0);
    if (known >= 0) return known;
    const low = forget(bdd.branch(node, level, 0));
    if (low === TRUE && forgotten.has(level)) return TRUE;
    const high = forget(bdd.branch(node, level, 1));
    return bdd.remember(
      operation,
      node,
      0,
      forgotten.has(level) ? bdd.or(low, high) : bdd.node(level, low, high),
    );
  };
  return forget;
}
