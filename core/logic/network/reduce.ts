/**
 * Takes the buffers and inverters out of a compiled network, which leaves about a third of its nodes. A fault on one
 * that is gone becomes a fault on the node that it feeds, with the side inputs that let it through as conditions.
 * Detection is unchanged; possible detection, and several faults at once, need the full network.
 */
import { IntList } from "../../engines/int-list.ts";
import {
  AND,
  type FaultyNetwork,
  FIRST_INPUT,
  isObservable,
  type Network,
  NetworkBuilder,
  readerCount,
  STRIDE,
  translate,
  TRUE,
  XOR,
} from "./network.ts";
import { RuleBuilder } from "./rules.ts";

export interface Reduced extends FaultyNetwork {
  /** For each node, the node of the full network that it came from. */
  origins: Int32Array;
}

/** A node that is kept; a buffer that shares the node before it and has it to itself; or one of several that share it. */
const [KEPT, SOLE, SHARING] = [0, 1, 2];

function rolesOf(network: Network): Uint8Array {
  const { size, nodes, inputs, observedAs } = network;
  const roles = new Uint8Array(size);
  const uses = (node: number): number => readerCount(network, node) + (observedAs[node] >= 0 ? 1 : 0);
  for (let node = FIRST_INPUT + inputs; node < size; node++) {
    const at = STRIDE * node;
    if (nodes[at] !== AND || nodes[at + 2] !== TRUE) continue;
    const source = nodes[at + 1] >> 1;
    if (source >= FIRST_INPUT && roles[source] !== SHARING && uses(source) === 1) roles[node] = SOLE;
    else if (observedAs[node] < 0 && readerCount(network, node) <= 1) roles[node] = SHARING;
  }
  return roles;
}

class Reducer {
  readonly builder: NetworkBuilder;
  readonly origins = new IntList();
  readonly rules = new RuleBuilder();
  readonly #full: FaultyNetwork;
  readonly #roles: Uint8Array;
  readonly #literals: Int32Array;
  readonly #path = new IntList();

  constructor(full: FaultyNetwork) {
    const { size, inputs } = full.network;
    this.#full = full;
    this.#roles = rolesOf(full.network);
    this.builder = new NetworkBuilder(inputs, size >> 1);
    this.#literals = new Int32Array(size).fill(-1);
    for (let node = 0; node < FIRST_INPUT + inputs; node++) {
      this.#literals[node] = 2 * node;
      this.origins.push(node);
    }
  }

  /** Copies the literal's cone on first use, depth first, so that nodes that feed each other lie close together. */
  literalOf(literal: number): number {
    const literals = this.#literals;
    if (literals[literal >> 1] >= 0) return translate(literals, literal);
    const { nodes } = this.#full.network;
    const path = this.#path;
    path.push(literal >> 1);
    while (path.length > 0) {
      const node = path.items[path.length - 1];
      const at = STRIDE * node;
      let pin = 1;
      while (pin < STRIDE && literals[nodes[at + pin] >> 1] >= 0) pin++;
      if (pin < STRIDE) {
        path.push(nodes[at + pin] >> 1);
        continue;
      }
      path.length--;
      literals[node] = translate(literals, nodes[at + 1]);
      if (this.#roles[node] !== KEPT) continue;
      literals[node] = this.builder.add(
        nodes[at],
        literals[node],
        translate(literals, nodes[at + 2]),
        translate(literals, nodes[at + 3]),
      );
      this.origins.push(node);
    }
    return translate(literals, literal);
  }

  addRule(rule: number): void {
    const { network, rules } = this.#full;
    const { nodes, readers, readerStarts } = network;
    let node = rules.flipped[rule];
    let from = node;
    if (!isObservable(network, node)) return;
    while (this.#roles[node] === SHARING) {
      from = node;
      node = readers[readerStarts[node]];
    }
    const at = STRIDE * node;
    const first = nodes[at + 1];
    const second = nodes[at + 2];
    const third = nodes[at + 3];
    if (from === node || nodes[at] === XOR) this.#add(rule, node, TRUE, TRUE);
    else if (nodes[at] === AND) this.#add(rule, node, first >> 1 === from ? second : first, TRUE);
    else if (first >> 1 !== from) this.#add(rule, node, second >> 1 === from ? first ^ 1 : first, TRUE);
    else {
      this.#add(rule, node, second, third ^ 1);
      this.#add(rule, node, second ^ 1, third);
    }
  }

  #add(rule: number, node: number, side: number, otherSide: number): void {
    const { conditionStarts, conditions } = this.#full.rules;
    this.rules.beginRule(this.literalOf(2 * node) >> 1);
    for (let at = conditionStarts[rule]; at < conditionStarts[rule + 1]; at++)
      this.rules.require(this.literalOf(conditions[at]));
    if (side !== TRUE) this.rules.require(this.literalOf(side));
    if (otherSide !== TRUE) this.rules.require(this.literalOf(otherSide));
  }
}

export function reduce(full: FaultyNetwork): Reduced {
  const reducer = new Reducer(full);
  const observed = full.network.observed.map((literal) => reducer.literalOf(literal));
  const { count, ruleStarts } = full.rules;
  for (let fault = 0; fault < count; fault++) {
    reducer.rules.beginFault();
    for (let rule = ruleStarts[fault]; rule < ruleStarts[fault + 1]; rule++) reducer.addRule(rule);
  }
  return {
    network: reducer.builder.finish(observed),
    rules: reducer.rules.finish(),
    origins: reducer.origins.view(),
  };
}
