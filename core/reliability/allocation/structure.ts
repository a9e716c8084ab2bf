/** A coherent structure as a flat list of decisions, since a search evaluates it very often. */
import { type Bdd, FALSE, TRUE } from "../../engines/bdd/manager.ts";
import type { Structure } from "./problem.ts";

export function compiled({
  bdd,
  root,
  subsystemAt,
}: {
  bdd: Bdd;
  root: number;
  subsystemAt: number[];
}): Structure {
  const places = new Map([
    [FALSE, 0],
    [TRUE, 1],
  ]);
  const decisions: { subsystem: number; low: number; high: number }[] = [];
  const placeOf = (node: number): number => {
    if (!places.has(node)) {
      const level = bdd.levelOf(node);
      const [low, high] = [0, 1].map((value) => placeOf(bdd.branch(node, level, value)));
      places.set(node, decisions.push({ subsystem: subsystemAt[level], low, high }) + 1);
    }
    return places.get(node) as number;
  };
  const top = placeOf(root);
  const [ups, downs] = [new Float64Array(places.size), new Float64Array(places.size)];
  ups[1] = downs[0] = 1;
  return (chances) => {
    for (let index = 0; index < decisions.length; index++) {
      const { subsystem, low, high } = decisions[index];
      const { up, down } = chances[subsystem];
      ups[index + 2] = up * ups[high] + down * ups[low];
      downs[index + 2] = up * downs[high] + down * downs[low];
    }
    return { up: ups[top], down: downs[top] };
  };
}
