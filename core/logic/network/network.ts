/**
 * The compiled form of a circuit, on which every simulator and the test generator run: two-input AND and XOR nodes
 * and multiplexers, in topological order. A literal is 2 × node, plus 1 if it is negated.
 */
import { grown } from "../../engines/int-list.ts";

/** Node 0 is false and node 1 is unknown. The inputs follow. */
export const FALSE = 0;
export const TRUE = 1;
export const UNKNOWN = 2;
export const FIRST_INPUT = 2;

/** A buffer is an AND with TRUE. A multiplexer reads its select, then the data for 0, then the data for 1. */
export const SOURCE = 0;
export const AND = 1;
export const XOR = 2;
export const MUX = 3;

/** A node is its kind and three literals, of which those unused are TRUE. */
export const STRIDE = 4;

/** In compressed rows, the nodes that read each node; twice if they read it twice. */
export interface Fanout {
  readerStarts: Int32Array;
  readers: Int32Array;
}

/** Its fan-out has only the readers that lead to an observed node. */
export interface Network extends Fanout {
  size: number;
  inputs: number;
  nodes: Int32Array;
  /** Literals, each of a node of its own that is not an input. */
  observed: Int32Array;
  /** For each node, its place in `observed`, or -1. */
  observedAs: Int32Array;
}

/**
 * Faults in compressed rows. Each has any number of rules, and a rule inverts one node in the patterns where all its
 * conditions, which are literals of the good circuit, are known to be true.
 */
export interface FaultRules {
  count: number;
  ruleStarts: Int32Array;
  flipped: Int32Array;
  conditionStarts: Int32Array;
  conditions: Int32Array;
}

export interface FaultyNetwork {
  network: Network;
  rules: FaultRules;
}

export function inputLiteral(input: number): number {
  return 2 * (FIRST_INPUT + input);
}

/** `literals` has the literal that stands for each node. */
export function translate(literals: Int32Array, literal: number): number {
  return literals[literal >> 1] ^ (literal & 1);
}

export function readerCount({ readerStarts }: Network, node: number): number {
  return readerStarts[node + 1] - readerStarts[node];
}

export function isObservable(network: Network, node: number): boolean {
  return network.observedAs[node] >= 0 || readerCount(network, node) > 0;
}

/** The literal that lets a node's value through a reader; TRUE if none is needed, and -1 if no single one will do. */
export function openerOf({ nodes }: Network, reader: number, node: number): number {
  const kind = nodes[STRIDE * reader];
  const first = nodes[STRIDE * reader + 1];
  const second = nodes[STRIDE * reader + 2];
  if (kind === AND) return first >> 1 === node ? second : first;
  if (kind === XOR) return TRUE;
  return first >> 1 === node ? -1 : second >> 1 === node ? first ^ 1 : first;
}

export class NetworkBuilder {
  readonly inputs: number;
  size: number;
  nodes: Int32Array;

  constructor(inputs: number, expectedNodes = 8) {
    this.inputs = inputs;
    this.size = FIRST_INPUT + inputs;
    this.nodes = new Int32Array(STRIDE * (this.size + expectedNodes));
  }

  add(kind: number, first: number, second: number, third = TRUE): number {
    const at = STRIDE * this.size;
    if (at === this.nodes.length) this.nodes = grown(this.nodes, at + STRIDE);
    const { nodes } = this;
    nodes[at] = kind;
    nodes[at + 1] = first;
    nodes[at + 2] = second;
    nodes[at + 3] = third;
    return 2 * this.size++;
  }

  buffer(literal: number): number {
    return this.add(AND, literal, TRUE);
  }

  /** A balanced tree of AND or XOR nodes. */
  join(kind: number, literals: number[], from = 0, to = literals.length): number {
    if (to - from <= 1) return literals[from] ?? (kind === AND ? TRUE : FALSE);
    const middle = (from + to) >> 1;
    return this.add(kind, this.join(kind, literals, from, middle), this.join(kind, literals, middle, to));
  }

  /** Copies another network in. `literals` has what stands for its constants and inputs, and gets the rest. */
  embed({ nodes, inputs, size }: NetworkBuilder, literals: Int32Array): void {
    for (let node = FIRST_INPUT + inputs; node < size; node++) {
      const at = STRIDE * node;
      literals[node] = this.add(
        nodes[at],
        translate(literals, nodes[at + 1]),
        translate(literals, nodes[at + 2]),
        translate(literals, nodes[at + 3]),
      );
    }
  }

  finish(wanted: ArrayLike<number>): Network {
    const taken = new Uint8Array(this.size);
    const observed = Int32Array.from(wanted, (literal) => {
      if (literal >> 1 < FIRST_INPUT + this.inputs || taken[literal >> 1] === 1) return this.buffer(literal);
      taken[literal >> 1] = 1;
      return literal;
    });
    const { size, inputs } = this;
    const nodes = this.nodes.subarray(0, STRIDE * size);
    const observedAs = new Int32Array(size).fill(-1);
    observed.forEach((literal, index) => (observedAs[literal >> 1] = index));
    return {
      size,
      inputs,
      nodes,
      observed,
      observedAs,
      ...fanoutOf(nodes, observedAs),
    };
  }
}

/** Without `observedAs` it lists all readers, and with it only those that lead to an observed node. */
export function fanoutOf(nodes: Int32Array, observedAs?: Int32Array): Fanout {
  const size = nodes.length / STRIDE;
  const counts = new Int32Array(size);
  const isListed = (node: number): boolean => !observedAs || counts[node] > 0 || observedAs[node] >= 0;
  for (let node = size - 1; node >= 0; node--) {
    if (!isListed(node)) continue;
    for (let at = STRIDE * node + 1; at < STRIDE * (node + 1); at++)
      if (nodes[at] > TRUE) counts[nodes[at] >> 1]++;
  }
  const readerStarts = new Int32Array(size + 1);
  for (let node = 0; node < size; node++) readerStarts[node + 1] = readerStarts[node] + counts[node];
  const readers = new Int32Array(readerStarts[size]);
  const next = readerStarts.slice();
  for (let node = 0; node < size; node++) {
    if (!isListed(node)) continue;
    for (let at = STRIDE * node + 1; at < STRIDE * (node + 1); at++)
      if (nodes[at] > TRUE) readers[next[nodes[at] >> 1]++] = node;
  }
  return { readerStarts, readers };
}
