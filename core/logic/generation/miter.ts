/**
 * The clauses that say that inverting a node is observed. Only its fan-out cone is copied, and each node of the copy
 * has a variable "differs" that implies that of a successor (Stephan, Brayton and Sangiovanni-Vincentelli's active
 * clauses), without which proofs of redundancy blow up.
 */
import { IntList } from "../../engines/int-list.ts";
import { AND, FALSE, type FaultRules, MUX, type Network, STRIDE, TRUE } from "../network/network.ts";
import { NodeQueue } from "../network/node-queue.ts";
import type { GoodCircuit } from "./formula.ts";

/** For a search that follows a path: the nodes of one cone, in order, with the inverted one first. */
export interface Cone {
  /** For each, the literal "differs". */
  differs: Int32Array;
  /** For each, four literals: good 1, good 0, faulty 1 and faulty 0. */
  rails: Int32Array;
  /** In compressed rows, the places of the nodes that read each; none if it is observed. */
  successorStarts: Int32Array;
  successors: Int32Array;
}

export class MiterEncoder {
  readonly #network: Network;
  readonly #queue: NodeQueue;
  readonly #members = new IntList();
  /** For each node, its place in the cone counting from 1, or 0. */
  readonly #places: Int32Array;
  readonly #faulty: Int32Array;

  constructor(network: Network) {
    this.#network = network;
    this.#queue = new NodeQueue(network.size);
    this.#places = new Int32Array(network.size);
    this.#faulty = new Int32Array(2 * network.size);
  }

  /** Undefined if the values settled so far block every path. The cone's first `differs` is left for the caller to assert. */
  encode(good: GoodCircuit, origin: number): Cone | undefined {
    const { formula } = good;
    const places = this.#places;
    const faulty = this.#faulty;
    this.#findCone(good, origin);
    const members = this.#members.view();
    if (members.length === 0) return undefined;

    const railOf = (literal: number): number =>
      places[literal >> 1] > 0 ? faulty[literal] : good.railOf(literal);
    const differs = new Int32Array(members.length);
    const rails = new Int32Array(4 * members.length);
    for (let place = 0; place < members.length; place++) {
      const node = members[place];
      const one = (rails[4 * place] = good.railOf(2 * node));
      const zero = (rails[4 * place + 1] = good.railOf(2 * node + 1));
      formula.guard = good.guardOf?.(node) ?? TRUE;
      if (place > 0) formula.encode(this.#network.nodes, node, railOf, faulty);
      else {
        faulty[2 * node] = zero;
        faulty[2 * node + 1] = one;
      }
      const differ = (differs[place] = formula.free());
      if (place > 0) this.#requireOpenGate(good, node, differ);
      formula.guard = TRUE;
      formula.clause(differ ^ 1, one, zero);
      formula.clause(differ ^ 1, one ^ 1, (rails[4 * place + 3] = faulty[2 * node + 1]));
      formula.clause(differ ^ 1, zero ^ 1, (rails[4 * place + 2] = faulty[2 * node]));
    }
    const cone = { differs, rails, ...this.#link(good, differs) };
    for (let place = 0; place < members.length; place++) places[members[place]] = 0;
    return cone;
  }

  /** A literal that implies that the fault is detected, by any of its rules. */
  detection(good: GoodCircuit, rules: FaultRules, fault: number): number {
    const { formula } = good;
    const { ruleStarts, flipped, conditionStarts, conditions } = rules;
    const observations = new Map<number, number>();
    const detected = formula.free();
    const ways = [detected ^ 1];
    for (let rule = ruleStarts[fault]; rule < ruleStarts[fault + 1]; rule++) {
      const node = flipped[rule];
      if (!observations.has(node)) observations.set(node, this.encode(good, node)?.differs[0] ?? FALSE);
      const way = formula.free();
      formula.clause(way ^ 1, observations.get(node) as number);
      for (let at = conditionStarts[rule]; at < conditionStarts[rule + 1]; at++)
        formula.clause(way ^ 1, good.railOf(conditions[at]));
      ways.push(way);
    }
    formula.solver.addClause(ways);
    return detected;
  }

  /** The nodes that the inversion may reach and that may pass it on to an observed one. */
  #findCone(good: GoodCircuit, origin: number): void {
    const network = this.#network;
    const { readerStarts, readers, observedAs } = network;
    const places = this.#places;
    const members = this.#members;
    members.length = 0;
    for (this.#queue.push(origin); this.#queue.count > 0;) {
      const node = this.#queue.pop();
      if (node !== origin && this.#isBlocked(good, node)) continue;
      members.push(node);
      places[node] = 1;
      this.#queue.pushReaders(network, node);
    }
    const { items, length } = members;
    for (let index = length - 1; index >= 0; index--) {
      const node = items[index];
      let isUseful = observedAs[node] >= 0;
      for (let at = readerStarts[node]; !isUseful && at < readerStarts[node + 1]; at++)
        isUseful = places[readers[at]] > 0;
      if (!isUseful) places[node] = 0;
    }
    members.length = 0;
    for (let index = 0; index < length; index++) {
      if (places[items[index]] === 0) continue;
      items[members.length++] = items[index];
      places[items[index]] = members.length;
    }
  }

  /** Whether a literal outside the cone is settled as true. */
  #isSettled({ formula, rails }: GoodCircuit, literal: number): boolean {
    return this.#places[literal >> 1] === 0 && rails[literal] >= 0 && formula.folded(rails[literal]) === TRUE;
  }

  #isBlocked(good: GoodCircuit, node: number): boolean {
    if (good.guardOf) return false;
    const { nodes } = this.#network;
    const kind = nodes[STRIDE * node];
    const first = nodes[STRIDE * node + 1];
    const second = nodes[STRIDE * node + 2];
    if (kind === AND) return this.#isSettled(good, first ^ 1) || this.#isSettled(good, second ^ 1);
    if (kind !== MUX) return false;
    const third = nodes[STRIDE * node + 3];
    return (
      (this.#isSettled(good, first ^ 1) && this.#places[second >> 1] === 0) ||
      (this.#isSettled(good, first) && this.#places[third >> 1] === 0)
    );
  }

  /** These follow from the gate's clauses, but not by unit propagation. */
  #requireOpenGate(good: GoodCircuit, node: number, differs: number): void {
    const { nodes } = this.#network;
    const kind = nodes[STRIDE * node];
    const first = nodes[STRIDE * node + 1];
    const second = nodes[STRIDE * node + 2];
    const places = this.#places;
    let needed = TRUE;
    if (kind === AND) needed = places[first >> 1] === 0 ? first : places[second >> 1] === 0 ? second : TRUE;
    else if (kind === MUX && places[first >> 1] === 0)
      needed =
        places[second >> 1] === 0 ? first : places[nodes[STRIDE * node + 3] >> 1] === 0 ? first ^ 1 : TRUE;
    if (needed !== TRUE) good.formula.clause(differs ^ 1, good.railOf(needed));
  }

  #link({ formula }: GoodCircuit, differs: Int32Array): Pick<Cone, "successorStarts" | "successors"> {
    const { readerStarts, readers, observedAs } = this.#network;
    const members = this.#members.items;
    const successorStarts = new Int32Array(differs.length + 1);
    const successors = new IntList();
    for (let place = 0; place < differs.length; place++) {
      const node = members[place];
      if (observedAs[node] < 0) {
        const clause = [differs[place] ^ 1];
        for (let at = readerStarts[node]; at < readerStarts[node + 1]; at++) {
          const successor = this.#places[readers[at]] - 1;
          if (successor < 0) continue;
          successors.push(successor);
          clause.push(differs[successor]);
        }
        formula.solver.addClause(clause);
      }
      successorStarts[place + 1] = successors.length;
    }
    return { successorStarts, successors: successors.view() };
  }
}
