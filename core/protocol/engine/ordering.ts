/** The order of the variables on decision diagrams. A group is the variables that one event reads or writes. */
import { orderByEvents } from "../../engines/bdd/ordering.ts";

const ROUNDS = 200;

function placesIn(order: number[]): Float64Array {
  const places = new Float64Array(order.length);
  order.forEach((variable, place) => (places[variable] = place));
  return places;
}

/** A bound on the size of the diagrams: at each cut, two to the power of the groups that span it. */
function costOf(order: number[], groups: number[][]): number {
  const [places, changes] = [placesIn(order), new Int32Array(order.length)];
  for (const group of groups) {
    changes[group.reduce((first, variable) => Math.min(first, places[variable]), Infinity)]++;
    changes[group.reduce((last, variable) => Math.max(last, places[variable]), 0)]--;
  }
  let open = 0;
  return changes.reduce((cost, change) => cost + 2 ** Math.min((open += change), 900), 0);
}

/** One round of Aloul, Markov and Sakallah's FORCE: each variable moves to the centres of its groups. Wide ones pull less. */
function relaxed(order: number[], groups: number[][]): number[] {
  const places = placesIn(order);
  const [sums, weights] = [new Float64Array(order.length), new Float64Array(order.length)];
  for (const group of groups) {
    const centre = group.reduce((sum, variable) => sum + places[variable], 0) / group.length;
    for (const variable of group) {
      sums[variable] += centre / group.length ** 2;
      weights[variable] += 1 / group.length ** 2;
    }
  }
  const targets = places.map((place, variable) =>
    weights[variable] > 0 ? sums[variable] / weights[variable] : place,
  );
  return order.toSorted((one, other) => targets[one] - targets[other]);
}

/** The greedy order suits chains and single forks. Relaxing it untangles trees of forks and joins. */
export function orderOf(count: number, events: number[][]): number[] {
  const groups = events.map((variables) => [...new Set(variables)]).filter(({ length }) => length > 1);
  let order = orderByEvents(count, groups);
  let best = { order, cost: costOf(order, groups) };
  for (let round = 0; round < ROUNDS; round++) {
    order = relaxed(order, groups);
    const cost = costOf(order, groups);
    if (cost < best.cost) best = { order, cost };
  }
  return best.order;
}
