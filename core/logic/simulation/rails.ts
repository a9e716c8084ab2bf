/** Values 0, 1 and X on a network, 32 at a time: for each literal, a word with the places where it is known to be true. */
import { IntList } from "../../engines/int-list.ts";
import {
  AND,
  type FaultRules,
  FIRST_INPUT,
  type Network,
  SOURCE,
  STRIDE,
  TRUE,
  XOR,
} from "../network/network.ts";
import { NodeQueue } from "../network/node-queue.ts";

export class Rails {
  readonly network: Network;
  readonly rails: Int32Array;
  /** For each literal, the places where a fault holds it true whatever drives it. */
  readonly forced: Int32Array;
  /** Since the last `undo`, three numbers for each node that changed: the node and the two rails that it had. */
  readonly changes = new IntList();
  /** What `evaluate` found. */
  one = 0;
  zero = 0;
  readonly #queue: NodeQueue;

  constructor(network: Network) {
    this.network = network;
    this.rails = new Int32Array(2 * network.size);
    this.forced = new Int32Array(2 * network.size);
    this.rails[TRUE] = -1;
    this.#queue = new NodeQueue(network.size);
  }

  setInput(input: number, ones: number, unknowns: number): void {
    this.rails[2 * (FIRST_INPUT + input)] = ones & ~unknowns;
    this.rails[2 * (FIRST_INPUT + input) + 1] = ~(ones | unknowns);
  }

  characterAt(literal: number, place: number): string {
    if ((this.rails[literal] >>> place) & 1) return "1";
    return (this.rails[literal ^ 1] >>> place) & 1 ? "0" : "X";
  }

  /** The places where a rule's conditions hold, from the one at index `skipped`. */
  holds({ conditionStarts, conditions }: FaultRules, rule: number, skipped = 0): number {
    let places = -1;
    for (let at = conditionStarts[rule] + skipped; at < conditionStarts[rule + 1]; at++)
      places &= this.rails[conditions[at]];
    return places;
  }

  evaluate(node: number): void {
    const { rails, forced } = this;
    const { nodes } = this.network;
    const kind = nodes[STRIDE * node];
    const first = nodes[STRIDE * node + 1];
    const second = nodes[STRIDE * node + 2];
    let one: number;
    let zero: number;
    if (kind === AND) {
      one = rails[first] & rails[second];
      zero = rails[first ^ 1] | rails[second ^ 1];
    } else if (kind === XOR) {
      one = (rails[first] & rails[second ^ 1]) | (rails[first ^ 1] & rails[second]);
      zero = (rails[first] & rails[second]) | (rails[first ^ 1] & rails[second ^ 1]);
    } else if (kind === SOURCE) {
      one = rails[2 * node];
      zero = rails[2 * node + 1];
    } else {
      const third = nodes[STRIDE * node + 3];
      one =
        (rails[first ^ 1] | rails[third]) & (rails[first] | rails[second]) & (rails[second] | rails[third]);
      zero =
        (rails[first ^ 1] | rails[third ^ 1]) &
        (rails[first] | rails[second ^ 1]) &
        (rails[second ^ 1] | rails[third ^ 1]);
    }
    this.one = (one & ~forced[2 * node + 1]) | forced[2 * node];
    this.zero = (zero & ~forced[2 * node]) | forced[2 * node + 1];
  }

  evaluateAll(): void {
    for (let node = FIRST_INPUT + this.network.inputs; node < this.network.size; node++) {
      this.evaluate(node);
      this.rails[2 * node] = this.one;
      this.rails[2 * node + 1] = this.zero;
    }
  }

  /** Gives a node a value until `undo`. `settle` then carries the change towards the observed nodes. */
  change(node: number, one: number, zero: number): void {
    const { rails, changes } = this;
    if (one === rails[2 * node] && zero === rails[2 * node + 1]) return;
    changes.push(node);
    changes.push(rails[2 * node]);
    changes.push(rails[2 * node + 1]);
    rails[2 * node] = one;
    rails[2 * node + 1] = zero;
    this.#queue.pushReaders(this.network, node);
  }

  /** Holds a literal false in some places, until `forced` is cleared. */
  force(literal: number, places: number): void {
    this.forced[literal ^ 1] |= places;
    this.forced[literal] &= ~places;
    this.#queue.push(literal >> 1);
  }

  settle(): void {
    while (this.#queue.count > 0) {
      const node = this.#queue.pop();
      this.evaluate(node);
      this.change(node, this.one, this.zero);
    }
  }

  undo(): void {
    const { rails, changes } = this;
    const { items } = changes;
    for (let at = changes.length - 3; at >= 0; at -= 3) {
      rails[2 * items[at]] = items[at + 1];
      rails[2 * items[at] + 1] = items[at + 2];
    }
    changes.length = 0;
  }

  /** Forces what these faults force, all at once. Their conditions are read first, from the good circuit. */
  inject(rules: FaultRules, faults: number[]): void {
    const { ruleStarts, conditionStarts, conditions } = rules;
    for (const fault of faults) {
      for (let rule = ruleStarts[fault]; rule < ruleStarts[fault + 1]; rule++)
        this.force(conditions[conditionStarts[rule]], this.holds(rules, rule, 1));
    }
  }
}
