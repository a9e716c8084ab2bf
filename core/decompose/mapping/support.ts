/** Targets as functions of some nodes of a network. Values that those never take together become don't cares. */
import { bitAt, lowestBit } from "../../engines/bits.ts";
import { range } from "../../engines/combinatorics.ts";
import type { Random } from "../../engines/random.ts";
import { swapVariables, WORD_VARIABLES, wordsOf } from "../function/truth.ts";
import type { Network, Target } from "./network.ts";

/** Variable `i` of its tables is `nodes[i]`. They are the on-set and the off-set of each target in turn. */
export interface Local {
  nodes: number[];
  tables: Int32Array[];
}

const PAIRS_SAMPLED = 48;

function positionsOf(table: Int32Array): number[] {
  const positions: number[] = [];
  for (let word = 0; word < table.length; word++)
    for (let bits = table[word]; bits !== 0; bits &= bits - 1) positions.push(32 * word + lowestBit(bits));
  return positions;
}

export function projected(network: Network, targets: Target[], nodes: number[]): Local {
  const keys = new Int32Array(32 * network.words);
  nodes.forEach((node, variable) => {
    const table = network.values[node];
    for (let word = 0; word < table.length; word++)
      for (let bits = table[word]; bits !== 0; bits &= bits - 1)
        keys[32 * word + lowestBit(bits)] |= 1 << variable;
  });
  const tables = targets
    .flatMap(({ on, off }) => [on, off])
    .map((table) => {
      const local = new Int32Array(wordsOf(nodes.length));
      for (let word = 0; word < table.length; word++) {
        for (let bits = table[word]; bits !== 0; bits &= bits - 1) {
          const key = keys[32 * word + lowestBit(bits)];
          local[key >>> 5] |= 1 << key;
        }
      }
      return local;
    });
  network.work += keys.length * (nodes.length + 2 * targets.length);
  return { nodes, tables };
}

/** The two halves of a table, by a variable that then leaves it. The highest variable takes its place. */
export function halvesOf(table: Int32Array, variable: number, variables: number): Int32Array[] {
  const moved = table.slice();
  swapVariables(moved, variable, variables - 1);
  if (variables > WORD_VARIABLES)
    return [moved.subarray(0, moved.length / 2), moved.subarray(moved.length / 2)];
  const bits = 2 ** (variables - 1);
  return [0, bits].map((shift) => Int32Array.of((moved[0] >>> shift) & ~(-1 << bits)));
}

export function withoutNode(nodes: number[], variable: number): number[] {
  return nodes.with(variable, nodes[nodes.length - 1]).slice(0, -1);
}

/** Drops each node in turn, in this order, if the targets can do without it. */
export function reduced(local: Local, order: number[]): Local {
  return order.reduce(({ nodes, tables }, node) => {
    const merged: Int32Array[] = [];
    for (const table of tables) {
      const [low, high] = halvesOf(table, nodes.indexOf(node), nodes.length);
      for (let word = 0; word < low.length; word++) low[word] |= high[word];
      const on = merged.length % 2 === 1 ? merged[merged.length - 1] : undefined;
      for (let word = 0; on && word < low.length; word++)
        if ((on[word] & low[word]) !== 0) return { nodes, tables };
      merged.push(low);
    }
    return { nodes: withoutNode(nodes, nodes.indexOf(node)), tables: merged };
  }, local);
}

/** Fewer than `most` of the divisors that determine a target: each tells apart the most of a sample of the minterms that are still confused. */
export function smallSupport(
  network: Network,
  { on, off }: Target,
  divisors: number[],
  most: number,
  random: Random,
): number[] | undefined {
  let groups = [[positionsOf(on), positionsOf(off)]];
  const support: number[] = [];
  for (groups = groups.filter(([ones, zeros]) => ones.length * zeros.length > 0); groups.length > 0;) {
    if (support.length + 1 >= most) return undefined;
    const [confused, weights] = [groups, [] as number[]];
    for (const [ones, zeros] of groups)
      weights.push((weights.at(-1) ?? 0) + Math.min(ones.length, zeros.length));
    const pairs = range(PAIRS_SAMPLED).map(() => {
      const drawn = random.below(weights[weights.length - 1]);
      return confused[weights.findIndex((weight) => weight > drawn)].map(
        (side) => side[random.below(side.length)],
      );
    });
    const scores = divisors.map((node) => {
      const table = network.values[node];
      let score = 0;
      for (const pair of pairs) score += bitAt(table, pair[0]) ^ bitAt(table, pair[1]);
      return score;
    });
    const best = divisors[scores.lastIndexOf(Math.max(...scores))];
    const table = network.values[best];
    support.push(best);
    network.work += 4 * PAIRS_SAMPLED * divisors.length + 24 * weights[weights.length - 1];
    groups = groups
      .flatMap((sides) =>
        [0, 1].map((value) =>
          sides.map((side) => side.filter((position) => bitAt(table, position) === value)),
        ),
      )
      .filter(([ones, zeros]) => ones.length * zeros.length > 0);
  }
  return support;
}
