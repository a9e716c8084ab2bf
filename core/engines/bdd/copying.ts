/** Cofactors of decision diagrams, and copies of them in another manager. */
import { type Bdd, TRUE } from "./manager.ts";

/** Gives a function with one variable, at any level, fixed. Its calls share their work. */
export function cofactoring(bdd: Bdd): (root: number, level: number, value: number) => number {
  const operation = bdd.claimOperations(1);
  const cofactor = (node: number, level: number, value: number): number => {
    const own = bdd.levelOf(node);
    if (own >= level) return bdd.branch(node, level, value);
    const known = bdd.recall(operation, node, 2 * level + value);
    if (known >= 0) return known;
    const low = cofactor(bdd.branch(node, own, 0), level, value);
    const high = cofactor(bdd.branch(node, own, 1), level, value);
    return bdd.remember(operation, node, 2 * level + value, bdd.node(own, low, high));
  };
  return cofactor;
}

/** `levelOf` must keep the order of the levels that occur. */
export function copying(
  from: Bdd,
  to: Bdd,
  levelOf: (level: number) => number = (level) => level,
): (root: number) => number {
  const copies = new Map<number, number>();
  const copy = (node: number): number => {
    let made = node <= TRUE ? node : copies.get(node);
    if (made === undefined) {
      const level = from.levelOf(node);
      made = to.node(levelOf(level), copy(from.branch(node, level, 0)), copy(from.branch(node, level, 1)));
      copies.set(node, made);
    }
    return made;
  };
  return copy;
}

/** The inner nodes of some diagrams, each before its children unless those have come already. */
export function nodesOf(bdd: Bdd, roots: number[]): Set<number> {
  const nodes = new Set(roots.filter((root) => root > TRUE));
  for (const node of nodes) {
    for (const value of [0, 1]) {
      const child = bdd.branch(node, bdd.levelOf(node), value);
      if (child > TRUE) nodes.add(child);
    }
  }
  return nodes;
}
