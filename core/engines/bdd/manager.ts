/**
 * Reduced ordered binary decision diagrams, after Bryant. A function is the number of its node, and a variable is its
 * level, with 0 on top. Nodes are never freed, so a manager serves one job.
 */
import { formatCount } from "../../analysis/format.ts";
import { type Budget, OutOfRoom, OutOfSteps } from "../budget.ts";

export const [FALSE, TRUE] = [0, 1];
/** Operations recurse once or twice for each level. */
export const MAX_LEVELS = 4000;

const [AND, OR, XOR, WITHOUT] = [1, 2, 3, 4];
/** A node with its bucket, half as much again while the tables grow, and its share of the cache. */
const BYTES_OF_A_NODE = 54;
/** The most of the memory that the cache takes. */
const CACHE_SHARE = 1 / 4;
const STEPS_BETWEEN_TICKS = 1 << 16;
const COUNTS_KEPT = 1 << 21;

function mix(first: number, second: number, third: number): number {
  const hash = Math.imul(first, 0x9e3779b1) + Math.imul(second, 0x85ebca6b) + Math.imul(third, 0xc2b2ae35);
  return hash ^ (hash >>> 15);
}

export class Bdd {
  readonly levels: number;
  size = 2;
  readonly #budget: Budget;
  /** Four numbers each: the level, the low and the high child, and the next node in its bucket. */
  #nodes = new Int32Array(4 << 10);
  #buckets = new Int32Array(1 << 10);
  /** Four numbers each: the operation, its two operands and its result. A newer entry replaces an older. */
  #cache = new Int32Array(4 << 10);
  #operations = WITHOUT + 1;
  #steps = 0;
  readonly #counts = new Map<number, bigint>();

  constructor(levels: number, budget: Budget) {
    if (levels > MAX_LEVELS)
      throw new OutOfRoom(`A decision diagram takes at most ${formatCount(MAX_LEVELS)} variables.`);
    this.levels = levels;
    this.#budget = budget;
    this.#nodes[4 * FALSE] = this.#nodes[4 * TRUE] = levels;
  }

  levelOf(node: number): number {
    return this.#nodes[4 * node];
  }

  /** The function with the variable at `level`, which must not lie below its top, fixed at 0 or 1. */
  branch(node: number, level: number, value: number): number {
    return this.#nodes[4 * node] === level ? this.#nodes[4 * node + 1 + value] : node;
  }

  node(level: number, low: number, high: number): number {
    if (low === high) return low;
    if (this.size === this.#buckets.length) this.#grow();
    const nodes = this.#nodes;
    const bucket = mix(level, low, high) & (this.#buckets.length - 1);
    for (let node = this.#buckets[bucket]; node !== 0; node = nodes[4 * node + 3]) {
      if (nodes[4 * node + 1] === low && nodes[4 * node + 2] === high && nodes[4 * node] === level)
        return node;
    }
    const start = 4 * this.size;
    nodes[start] = level;
    nodes[start + 1] = low;
    nodes[start + 2] = high;
    nodes[start + 3] = this.#buckets[bucket];
    return (this.#buckets[bucket] = this.size++);
  }

  /** True where the variable has this value. */
  literal(level: number, value = 1): number {
    return this.node(level, 1 - value, value);
  }

  and(one: number, other: number): number {
    return this.#apply(AND, one, other);
  }

  or(one: number, other: number): number {
    return this.#apply(OR, one, other);
  }

  xor(one: number, other: number): number {
    return this.#apply(XOR, one, other);
  }

  without(one: number, other: number): number {
    return this.#apply(WITHOUT, one, other);
  }

  not(node: number): number {
    return this.#apply(XOR, node, TRUE);
  }

  all(nodes: number[]): number {
    return this.#fold(AND, nodes, TRUE);
  }

  any(nodes: number[]): number {
    return this.#fold(OR, nodes, FALSE);
  }

  /** How many assignments of all the levels satisfy it. */
  count(root: number): bigint {
    const counts = this.#counts;
    const from = (level: number, node: number): bigint => {
      const own = this.levelOf(node);
      let count = node <= TRUE ? BigInt(node) : counts.get(node);
      if (count === undefined) {
        count = from(own + 1, this.branch(node, own, 0)) + from(own + 1, this.branch(node, own, 1));
        this.#step();
        counts.set(node, count);
      }
      return own === level ? count : count << BigInt(own - level);
    };
    if (counts.size > COUNTS_KEPT) counts.clear();
    return from(0, root);
  }

  /** The least assignment that satisfies a function that is not FALSE. */
  pick(root: number): Uint8Array {
    const values = new Uint8Array(this.levels);
    for (let node = root; node > TRUE;) {
      const level = this.levelOf(node);
      values[level] = Number(this.branch(node, level, 0) === FALSE);
      node = this.branch(node, level, values[level]);
    }
    return values;
  }

  holds(root: number, values: Uint8Array): boolean {
    let node = root;
    while (node > TRUE) node = this.branch(node, this.levelOf(node), values[this.levelOf(node)]);
    return node === TRUE;
  }

  /** The levels that it depends on, from the top. */
  support(root: number): number[] {
    const seen = new Set([root]);
    const levels = new Set<number>();
    for (const node of seen) {
      const level = this.levelOf(node);
      if (node <= TRUE) continue;
      levels.add(level);
      seen.add(this.branch(node, level, 0)).add(this.branch(node, level, 1));
    }
    return [...levels].sort((one, other) => one - other);
  }

  /** The first of some numbers under which another algorithm may `recall` and `remember` its results. */
  claimOperations(count: number): number {
    this.#operations += count;
    return this.#operations - count;
  }

  /** -1 if it is not known. */
  recall(operation: number, one: number, other: number): number {
    const cache = this.#cache;
    const start = 4 * (mix(operation, one, other) & ((cache.length >> 2) - 1));
    return cache[start] === operation && cache[start + 1] === one && cache[start + 2] === other
      ? cache[start + 3]
      : -1;
  }

  remember(operation: number, one: number, other: number, result: number): number {
    this.#step();
    if (this.#steps > this.#cache.length >> 3) this.#growCache();
    const cache = this.#cache;
    const start = 4 * (mix(operation, one, other) & ((cache.length >> 2) - 1));
    cache[start] = operation;
    cache[start + 1] = one;
    cache[start + 2] = other;
    cache[start + 3] = result;
    return result;
  }

  #step(): void {
    if (++this.#steps % STEPS_BETWEEN_TICKS !== 0) return;
    if (this.#steps > this.#budget.steps) throw new OutOfSteps("The decision diagrams take too many steps.");
    this.#budget.tick(0, 0);
  }

  /** From the bottom up, which touches the fewest nodes when each function reads a few neighbouring levels. */
  #fold(operation: number, nodes: number[], neutral: number): number {
    return nodes
      .toSorted((one, other) => this.levelOf(other) - this.levelOf(one))
      .reduce((sum, node) => this.#apply(operation, sum, node), neutral);
  }

  #apply(operation: number, one: number, other: number): number {
    if (operation === WITHOUT) {
      if (one === FALSE || other === TRUE || one === other) return FALSE;
      if (other === FALSE) return one;
    } else {
      if (one > other) return this.#apply(operation, other, one);
      if (one === other) return operation === XOR ? FALSE : one;
      if (one === FALSE) return operation === AND ? FALSE : other;
      if (one === TRUE && operation !== XOR) return operation === AND ? other : TRUE;
    }
    const known = this.recall(operation, one, other);
    if (known >= 0) return known;
    const level = Math.min(this.levelOf(one), this.levelOf(other));
    const low = this.#apply(operation, this.branch(one, level, 0), this.branch(other, level, 0));
    const high = this.#apply(operation, this.branch(one, level, 1), this.branch(other, level, 1));
    return this.remember(operation, one, other, this.node(level, low, high));
  }

  #grow(): void {
    const capacity = 2 * this.size;
    if (capacity * BYTES_OF_A_NODE > this.#budget.bytes)
      throw new OutOfRoom(
        `More than ${formatCount(this.size)} nodes of decision diagrams do not fit in the memory allowed.`,
        "Raise the limit with --max-memory.",
      );
    const [nodes, buckets] = [new Int32Array(4 * capacity), new Int32Array(capacity)];
    nodes.set(this.#nodes);
    for (let node = TRUE + 1; node < this.size; node++) {
      const bucket = mix(nodes[4 * node], nodes[4 * node + 1], nodes[4 * node + 2]) & (capacity - 1);
      nodes[4 * node + 3] = buckets[bucket];
      buckets[bucket] = node;
    }
    [this.#nodes, this.#buckets] = [nodes, buckets];
  }

  /** It follows the results and not the nodes: saturation has many on few nodes, and is exponential if it forgets them. */
  #growCache(): void {
    const old = this.#cache;
    if (2 * old.byteLength > Math.min(CACHE_SHARE * this.#budget.bytes, 2 ** 31)) return;
    // An entry belongs in one half or the other, so with a copy in each it is still found.
    this.#cache = new Int32Array(2 * old.length);
    this.#cache.set(old);
    this.#cache.set(old, old.length);
  }
}
