/** An order for the variables of a decision diagram that comes from their wiring, and not from names or file order. */
import { range } from "../combinatorics.ts";

/** Cuthill and McKee's order: breadth first, with the neighbours of least degree first. */
function spreadFrom(start: number, neighbours: number[][]): number[] {
  const order = new Set([start]);
  for (const variable of order) for (const neighbour of neighbours[variable]) order.add(neighbour);
  return [...order];
}

/** Depth first, so that a branch is finished before the next begins. */
function descendFrom(start: number, neighbours: number[][]): number[] {
  const order = new Set<number>();
  const pending = [start];
  for (let variable = pending.pop(); variable !== undefined; variable = pending.pop()) {
    if (order.has(variable)) continue;
    order.add(variable);
    for (const neighbour of neighbours[variable].toReversed()) pending.push(neighbour);
  }
  return [...order];
}

/** A bound on the size of the diagrams: at each cut, two to the power of the variables above it that are wired below it. */
function costOf(order: number[], neighbours: number[][]): number {
  const places = new Map(order.map((variable, place) => [variable, place]));
  const closing = new Int32Array(order.length);
  let [open, cost] = [0, 0];
  order.forEach((variable, place) => {
    closing[
      neighbours[variable].reduce((last, other) => Math.max(last, places.get(other) as number), place)
    ]++;
    open += 1 - closing[place];
    cost += 2 ** Math.min(open, 900);
  });
  return cost;
}

/** `reads` lists, for each variable, those that it depends on. Returns the variables from the top level down. */
export function orderByWiring(reads: number[][]): number[] {
  const sets = reads.map((own) => new Set(own));
  reads.forEach((own, variable) => own.forEach((other) => sets[other].add(variable)));
  const neighbours = sets.map((set) => [...set].sort((one, other) => sets[one].size - sets[other].size));
  const order = new Set<number>();
  for (const variable of range(reads.length)) {
    if (order.has(variable)) continue;
    // The farthest from anywhere lies at an end.
    const end = spreadFrom(variable, neighbours).pop() as number;
    const [wide, deep] = [spreadFrom(end, neighbours), descendFrom(end, neighbours)];
    for (const member of costOf(deep, neighbours) < costOf(wide, neighbours) ? deep : wide) order.add(member);
  }
  return [...order];
}
