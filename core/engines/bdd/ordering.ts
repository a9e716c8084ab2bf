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

const STARTS_TRIED = 8;

/** Greedy: the next variable is the one that does most to finish the groups that have been begun, small ones first. */
function sweepFrom(
  start: number,
  groups: number[][],
  groupsOf: number[][],
): { order: number[]; cost: number } {
  const left = groups.map(({ length }) => length);
  const [order, frontier] = [new Set<number>(), new Set([start])];
  const gainOf = (variable: number): number =>
    groupsOf[variable].reduce(
      (sum, group) => sum + (left[group] < groups[group].length ? 1 / left[group] : -1 / groups.length),
      0,
    );
  let [open, cost, unseen] = [0, 0, 0];
  while (order.size < groupsOf.length) {
    while (order.has(unseen)) unseen++;
    let [best, most] = [unseen, -Infinity];
    for (const variable of frontier) {
      const gain = gainOf(variable);
      if (gain >= most) [best, most] = [variable, gain];
    }
    order.add(best);
    frontier.delete(best);
    for (const group of groupsOf[best]) {
      if (left[group] === groups[group].length) {
        open++;
        for (const variable of groups[group]) if (!order.has(variable)) frontier.add(variable);
      }
      if (--left[group] === 0) open--;
    }
    cost += 2 ** Math.min(open, 900);
  }
  return { order: [...order], cost };
}

/**
 * An order in which few groups span any cut, where a group is the variables of one event. Unlike `orderByWiring`, it
 * finishes each branch between a wide fork and its join before it begins the next.
 */
export function orderByEvents(count: number, events: number[][]): number[] {
  const groups = events.map((variables) => [...new Set(variables)]).filter(({ length }) => length > 1);
  const groupsOf = range(count).map((): number[] => []);
  groups.forEach((variables, group) => variables.forEach((variable) => groupsOf[variable].push(group)));
  if (count === 0) return [];
  const sweeps = range(Math.min(count, STARTS_TRIED)).flatMap((trial) => {
    const sweep = sweepFrom(Math.floor((trial * count) / Math.min(count, STARTS_TRIED)), groups, groupsOf);
    // Where one sweep ends is an end of the whole, and so a good start.
    return [sweep, sweepFrom(sweep.order[count - 1], groups, groupsOf)];
  });
  return sweeps.reduce((best, sweep) => (sweep.cost < best.cost ? sweep : best)).order;
}
