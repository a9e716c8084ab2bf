/**
 * Follows the inversion of one node under one pattern, which may have unknown values, and finds a few literals of the
 * good circuit under which any pattern would show it.
 */
import { IntList } from "../../engines/int-list.ts";
import { AND, MUX, type Network, STRIDE, TRUE, XOR } from "../network/network.ts";
import { NodeQueue } from "../network/node-queue.ts";

/** What is to be shown of a node: that it differs, that it does not, or that its faulty value is what it is. */
const [DIFFERS, SAME, VALUE] = [1, 2, 4];

/** For each literal of the network, an index into `values`, which is 1 where the literal is known to be true. */
export interface Valuation {
  rails: Int32Array;
  values: Uint8Array;
}

export class Trace {
  /** Nodes evaluated. */
  work = 0;
  /** The nodes that the last inversion reached without being known to differ, or to be the same. */
  readonly frontier = new IntList();
  readonly #network: Network;
  readonly #rails: Int32Array;
  readonly #values: Uint8Array;
  readonly #queue: NodeQueue;
  /** For the nodes that carry the current stamp, their faulty literals. */
  readonly #faulty: Uint8Array;
  readonly #stamps: Int32Array;
  #stamp = 0;
  readonly #reached = new IntList();
  readonly #duties: Uint8Array;
  readonly #reachable: Int32Array;
  #reachStamp = 0;

  constructor(network: Network, { rails, values }: Valuation) {
    this.#network = network;
    this.#rails = rails;
    this.#values = values;
    this.#queue = new NodeQueue(network.size);
    this.#faulty = new Uint8Array(2 * network.size);
    this.#stamps = new Int32Array(network.size);
    this.#duties = new Uint8Array(network.size);
    this.#reachable = new Int32Array(network.size);
  }

  good(literal: number): number {
    return this.#values[this.#rails[literal]];
  }

  faulty(literal: number): number {
    return this.#stamps[literal >> 1] === this.#stamp ? this.#faulty[literal] : this.good(literal);
  }

  differs(literal: number): boolean {
    return (
      ((this.good(literal) & this.faulty(literal ^ 1)) | (this.good(literal ^ 1) & this.faulty(literal))) ===
      1
    );
  }

  /** Makes the faulty circuit the good one again. */
  clear(): void {
    this.#stamp++;
    this.frontier.length = 0;
  }

  /** Returns the first observed node that differs, or -1. */
  follow(origin: number): number {
    const network = this.#network;
    const { nodes, observedAs } = network;
    const queue = this.#queue;
    this.clear();
    for (queue.push(origin); queue.count > 0; this.work++) {
      const node = queue.pop();
      const goodOne = this.good(2 * node);
      const goodZero = this.good(2 * node + 1);
      const one = node === origin ? goodZero : this.#evaluate(nodes, node, 0);
      const zero = node === origin ? goodOne : this.#evaluate(nodes, node, 1);
      const differs = ((one & goodZero) | (zero & goodOne)) === 1;
      if ((one | zero) === 0 || (goodOne | goodZero) === 0) this.frontier.push(node);
      if (one === goodOne && zero === goodZero) continue;
      this.#stamps[node] = this.#stamp;
      this.#faulty[2 * node] = one;
      this.#faulty[2 * node + 1] = zero;
      if (differs && observedAs[node] >= 0) {
        queue.clear();
        return node;
      }
      queue.pushReaders(network, node);
    }
    return -1;
  }

  /**
   * After `follow`, adds the literals. `mustBeKnown` is set for the nodes whose value the difference does not depend on
   * but whose being X would spoil it.
   */
  explain(origin: number, observed: number, mustBeKnown: Uint8Array, literals: IntList): void {
    const { nodes } = this.#network;
    const duties = this.#duties;
    this.#markReachable(origin, observed);
    const require = (literal: number): void => {
      if (literal !== TRUE && this.good(literal) === 1) literals.push(literal);
    };
    const requireGood = (literal: number): void => require(literal ^ this.good(literal ^ 1));
    const demand = (literal: number, duty: number): void => {
      if (this.#reachable[literal >> 1] === this.#reachStamp) duties[literal >> 1] |= duty;
      else if (duty === VALUE || mustBeKnown[literal >> 1] === 1) requireGood(literal);
    };
    const demandBoth = (literal: number): void => {
      if (this.#reachable[literal >> 1] === this.#reachStamp) requireGood(literal);
      demand(literal, VALUE);
    };
    duties[observed] = DIFFERS;
    for (let index = this.#reached.length - 1; index >= 0; index--) {
      const node = this.#reached.items[index];
      let duty = duties[node];
      if (duty === 0) continue;
      duties[node] = 0;
      const kind = nodes[STRIDE * node];
      const first = nodes[STRIDE * node + 1];
      const second = nodes[STRIDE * node + 2];
      if (node === origin) {
        if (duty !== DIFFERS || mustBeKnown[node] === 1) requireGood(2 * node);
        continue;
      }
      if ((duty & DIFFERS) !== 0 && kind === XOR) {
        demand(first, this.differs(first) ? DIFFERS : SAME);
        demand(second, this.differs(second) ? DIFFERS : SAME);
        duty &= ~DIFFERS;
      } else if (
        (duty & DIFFERS) !== 0 &&
        kind === AND &&
        (this.#isSteady(first) || this.#isSteady(second))
      ) {
        demand(this.differs(first) ? first : second, DIFFERS);
        demandBoth(this.differs(first) ? second : first);
        duty &= ~DIFFERS;
      } else if ((duty & DIFFERS) !== 0 && kind === MUX && this.#isSteady(first)) {
        demand(nodes[STRIDE * node + 2 + this.good(first)], DIFFERS);
        demandBoth(first);
        duty &= ~DIFFERS;
      }
      if (duty === 0) continue;
      // What is left is shown by the node's good value and its faulty one.
      if (duty !== VALUE) requireGood(2 * node);
      this.#justifyFaulty(node, (literal) => demand(literal, VALUE));
    }
  }

  #isSteady(literal: number): boolean {
    return (
      ((this.good(literal) & this.faulty(literal)) | (this.good(literal ^ 1) & this.faulty(literal ^ 1))) ===
      1
    );
  }

  #justifyFaulty(node: number, demand: (literal: number) => void): void {
    const { nodes } = this.#network;
    const kind = nodes[STRIDE * node];
    const first = nodes[STRIDE * node + 1];
    const second = nodes[STRIDE * node + 2];
    if (kind === AND && this.faulty(2 * node) === 0) {
      const isSecondOutside = this.#reachable[second >> 1] !== this.#reachStamp;
      demand(
        this.faulty(first ^ 1) === 0 || (this.faulty(second ^ 1) === 1 && isSecondOutside) ? second : first,
      );
    } else if (kind === AND || kind === XOR) {
      demand(first);
      demand(second);
    } else if ((this.faulty(first) | this.faulty(first ^ 1)) === 1) {
      demand(first);
      demand(nodes[STRIDE * node + 2 + this.faulty(first)]);
    } else {
      demand(second);
      demand(nodes[STRIDE * node + 3]);
    }
  }

  /** The fan-out cone as far as the observed node, in order. */
  #markReachable(origin: number, last: number): void {
    const queue = this.#queue;
    this.#reachStamp++;
    this.#reached.length = 0;
    for (queue.push(origin); queue.count > 0; this.work++) {
      const node = queue.pop();
      if (node > last) continue;
      this.#reachable[node] = this.#reachStamp;
      this.#reached.push(node);
      queue.pushReaders(this.#network, node);
    }
  }

  #evaluate(nodes: Int32Array, node: number, negation: number): number {
    const kind = nodes[STRIDE * node];
    const first = nodes[STRIDE * node + 1];
    const second = nodes[STRIDE * node + 2];
    if (kind === AND)
      return negation === 0
        ? this.faulty(first) & this.faulty(second)
        : this.faulty(first ^ 1) | this.faulty(second ^ 1);
    const low = this.faulty(second ^ negation);
    const high = this.faulty((kind === XOR ? second ^ 1 : nodes[STRIDE * node + 3]) ^ negation);
    return (this.faulty(first ^ 1) & low) | (this.faulty(first) & high) | (low & high);
  }
}
