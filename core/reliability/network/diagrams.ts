/** A system as a decision diagram of its parts: its probability, the importance of each part, and its minimal sets. */
import { Bdd, FALSE, TRUE } from "../../engines/bdd/manager.ts";
import type { Budget } from "../../engines/budget.ts";
import { range } from "../../engines/combinatorics.ts";
import { remembered } from "../../engines/memo.ts";
import type { Chance } from "../chance.ts";
import { pruned } from "./blocks.ts";
import type { SetFile, SetKind } from "./formats/set-file.ts";
import type { Graph } from "./graph.ts";
import { type Diagram, diagramPass } from "./sweep/passes.ts";
import { planOf } from "./sweep/plan.ts";

export function diagramOfSets({ kind, sets }: SetFile, budget: Budget): Diagram {
  const parts = [...new Set(sets.flat())];
  const [bdd, levels] = [new Bdd(parts.length, budget), new Map(parts.map((part, level) => [part, level]))];
  const literals = sets.map((set) => set.map((part) => bdd.literal(levels.get(part) as number)));
  const root =
    kind === "paths"
      ? bdd.any(literals.map((own) => bdd.all(own)))
      : bdd.all(literals.map((own) => bdd.any(own)));
  return { bdd, root, parts };
}

/** There must be two terminals or more. */
export function diagramOfGraph(graph: Graph, canFail: (node: number) => boolean, budget: Budget): Diagram {
  return diagramPass(
    planOf(pruned(graph), canFail, () => budget.tick(0, 0)),
    budget,
  );
}

/** `chances` and the importance are by part. A node's number is above those of its children. */
export function evaluated(
  { bdd, root, parts }: Diagram,
  chances: Chance[],
): Chance & { importance: Float64Array } {
  const [ups, downs, masses] = range(3).map(() => new Float64Array(Math.max(root, TRUE) + 1));
  const partsOf = (node: number): [Chance, low: number, high: number] => {
    const level = bdd.levelOf(node);
    return [chances[parts[level]], bdd.branch(node, level, 0), bdd.branch(node, level, 1)];
  };
  [ups[TRUE], downs[FALSE], masses[root]] = [1, 1, 1];
  for (let node = TRUE + 1; node <= root; node++) {
    const [{ up, down }, low, high] = partsOf(node);
    for (const values of [ups, downs]) values[node] = down * values[low] + up * values[high];
  }
  const importance = new Float64Array(chances.length);
  for (let node = root; node > TRUE; node--) {
    const [{ up, down }, low, high] = partsOf(node);
    masses[low] += masses[node] * down;
    masses[high] += masses[node] * up;
    importance[parts[bdd.levelOf(node)]] +=
      masses[node] * (downs[low] < ups[high] ? downs[low] - downs[high] : ups[high] - ups[low]);
  }
  return { up: ups[root], down: downs[root], importance };
}

/** True where the parts that are up form a minimal path, or those that are down a minimal cut. After Rauzy. */
export function minimalSets({ bdd, root }: Diagram, kind: SetKind): number {
  const [member, never] = kind === "paths" ? [1, FALSE] : [0, TRUE];
  const known = range(bdd.levels).map(() => new Map<number, number>());
  const from = (level: number, node: number): number => {
    if (node === never) return FALSE;
    if (level === bdd.levels) return TRUE;
    return remembered(known[level], node, () => {
      const [within, without] = [member, 1 - member].map((value) => bdd.branch(node, level, value));
      const rest = from(level + 1, without);
      // With the part, a set is minimal only if it does not do without.
      const needing =
        within === without
          ? FALSE
          : member
            ? bdd.without(from(level + 1, within), without)
            : bdd.and(from(level + 1, within), without);
      return member ? bdd.node(level, rest, needing) : bdd.node(level, needing, rest);
    });
  };
  return from(0, root);
}

/** Visits the minimal sets of at most so many parts, each ascending. */
export function forEachMinimalSet(
  diagram: Diagram,
  kind: SetKind,
  most: number,
  visit: (set: number[]) => void,
): void {
  const [{ bdd, parts }, member, family] = [diagram, kind === "paths" ? 1 : 0, minimalSets(diagram, kind)];
  const known = new Map([
    [FALSE, Infinity],
    [TRUE, 0],
  ]);
  // No minimal set holds another, so no level is skipped.
  const childOf = (node: number, value: number): number => bdd.branch(node, bdd.levelOf(node), value);
  const leastIn = (node: number): number =>
    remembered(known, node, () =>
      Math.min(1 + leastIn(childOf(node, member)), leastIn(childOf(node, 1 - member))),
    );
  const walk = (node: number, chosen: number[]): void => {
    if (node === FALSE || chosen.length + leastIn(node) > most) return;
    if (node === TRUE) return visit(chosen.toSorted((one, other) => one - other));
    walk(childOf(node, member), [...chosen, parts[bdd.levelOf(node)]]);
    walk(childOf(node, 1 - member), chosen);
  };
  walk(family, []);
}
