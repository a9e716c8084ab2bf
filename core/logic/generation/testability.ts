/** Goldstein's SCOAP measures: roughly, how many nodes must be set to control a literal or to observe a node. */
import { AND, FALSE, type Network, SOURCE, STRIDE, TRUE, UNKNOWN, XOR } from "../network/network.ts";

const IMPOSSIBLE = 1e30;

/** For each literal of the first `size` nodes, the cost of making it true. */
export function controllabilityOf(nodes: Int32Array, size: number, hasUnknownNode = false): Float64Array {
  const costs = new Float64Array(2 * size).fill(1);
  costs[FALSE] = IMPOSSIBLE;
  costs[TRUE] = 0;
  if (hasUnknownNode) costs[UNKNOWN] = costs[UNKNOWN ^ 1] = IMPOSSIBLE;
  for (let node = 1; node < size; node++) {
    const kind = nodes[STRIDE * node];
    const first = nodes[STRIDE * node + 1];
    const second = nodes[STRIDE * node + 2];
    if (kind === SOURCE) continue;
    const third = kind === XOR ? second ^ 1 : nodes[STRIDE * node + 3];
    for (let negation = 0; negation < 2; negation++) {
      const ofAnd =
        negation === 0 ? costs[first] + costs[second] : Math.min(costs[first ^ 1], costs[second ^ 1]);
      const ofChoice = Math.min(
        costs[first ^ 1] + costs[second ^ negation],
        costs[first] + costs[third ^ negation],
      );
      costs[2 * node + negation] = Math.min(IMPOSSIBLE, 1 + (kind === AND ? ofAnd : ofChoice));
    }
  }
  return costs;
}

export function observabilityOf({ size, nodes, observedAs }: Network, costs: Float64Array): Float64Array {
  const observability = Float64Array.from(observedAs, (observed) => (observed >= 0 ? 0 : Infinity));
  const either = (literal: number): number => Math.min(costs[literal], costs[literal ^ 1]);
  for (let node = size - 1; nodes[STRIDE * node] !== SOURCE; node--) {
    const [kind, first, second, third] = [
      nodes[STRIDE * node],
      nodes[STRIDE * node + 1],
      nodes[STRIDE * node + 2],
      nodes[STRIDE * node + 3],
    ];
    const through = (literal: number, cost: number): void => {
      observability[literal >> 1] = Math.min(observability[literal >> 1], observability[node] + cost + 1);
    };
    if (kind === AND || kind === XOR) {
      through(first, kind === AND ? costs[second] : either(second));
      through(second, kind === AND ? costs[first] : either(first));
    } else {
      through(first, either(second) + either(third));
      through(second, costs[first ^ 1]);
      through(third, costs[first]);
    }
  }
  return observability;
}
