/**
 * Fault simulation of known values, 32 patterns at a time.
 *
 * A fault is detected where it inverts its node and that node is observable, and observability is worked out only
 * for the patterns in which some fault needs it. Going forwards, each such node is inverted and the events are
 * followed until a single node carries them all, which then needs those patterns itself: at once in a fan-out-free
 * region, and at the latest at a dominator. Going backwards, each node learns its observability from that one.
 */
import { IntList } from "../../engines/int-list.ts";
import {
  AND,
  type FaultRules,
  type FaultyNetwork,
  FIRST_INPUT,
  type Network,
  STRIDE,
  XOR,
} from "../network/network.ts";
import { NodeQueue } from "../network/node-queue.ts";
import { type Patterns, placesIn, readWord } from "../patterns/patterns.ts";
import { type FaultSimulator, type Hits, type Tallies, talliesOf } from "./simulator.ts";

export class PlainSimulator implements FaultSimulator {
  readonly words = 1;
  readonly #network: Network;
  readonly #rules: FaultRules;
  readonly #values: Int32Array;
  /** For each node, first the patterns that need it, and then those of them in which it is observable. */
  readonly #needs: Int32Array;
  readonly #needed: NodeQueue;
  readonly #events: NodeQueue;
  /** Threes: a node, the one that carries its events on, and the patterns in which it does. */
  readonly #handovers = new IntList();
  /** Pairs: a node and the bits of it that are inverted. */
  readonly #changes = new IntList();
  /** Threes: a fault, the node that one of its rules inverts, and the patterns in which it does. */
  readonly #excited = new IntList();
  readonly #hits: Hits;

  constructor({ network, rules }: FaultyNetwork) {
    this.#network = network;
    this.#rules = rules;
    this.#values = new Int32Array(network.size);
    this.#needs = new Int32Array(network.size);
    this.#needed = new NodeQueue(network.size);
    this.#events = new NodeQueue(network.size);
    this.#hits = { count: 0, faults: new Int32Array(rules.count), masks: new Int32Array(rules.count) };
  }

  tally(patterns: Patterns, block: number, faults: Int32Array): Tallies {
    return talliesOf(this.simulate(patterns, block, faults));
  }

  simulate(patterns: Patterns, block: number, faults: Int32Array): Hits {
    const { size, inputs } = this.#network;
    const [values, needs] = [this.#values, this.#needs];
    readWord(patterns, block, values, FIRST_INPUT);
    for (let node = FIRST_INPUT + inputs; node < size; node++) values[node] = this.#evaluate(node);
    needs.fill(0);
    this.#excite(faults, placesIn(patterns, block));
    while (this.#needed.count > 0) this.#propagate(this.#needed.pop());
    const handovers = this.#handovers.items;
    for (let at = this.#handovers.length - 3; at >= 0; at -= 3)
      needs[handovers[at]] |= handovers[at + 2] & needs[handovers[at + 1]];
    this.#handovers.length = 0;
    return this.#collect();
  }

  #read(literal: number): number {
    return this.#values[literal >> 1] ^ -(literal & 1);
  }

  #evaluate(node: number): number {
    const { nodes } = this.#network;
    const kind = nodes[STRIDE * node];
    const first = this.#read(nodes[STRIDE * node + 1]);
    const second = this.#read(nodes[STRIDE * node + 2]);
    if (kind === AND) return first & second;
    return kind === XOR ? first ^ second : (~first & second) | (first & this.#read(nodes[STRIDE * node + 3]));
  }

  #need(node: number, places: number): void {
    this.#needs[node] |= places;
    this.#needed.push(node);
  }

  #excite(faults: Int32Array, valid: number): void {
    const { ruleStarts, flipped, conditionStarts, conditions } = this.#rules;
    const excited = this.#excited;
    excited.length = 0;
    for (let index = 0; index < faults.length; index++) {
      const fault = faults[index];
      for (let rule = ruleStarts[fault]; rule < ruleStarts[fault + 1]; rule++) {
        let places = valid;
        for (let at = conditionStarts[rule]; at < conditionStarts[rule + 1]; at++)
          places &= this.#read(conditions[at]);
        if (places === 0) continue;
        this.#need(flipped[rule], places);
        excited.push(fault);
        excited.push(flipped[rule]);
        excited.push(places);
      }
    }
  }

  #propagate(origin: number): void {
    const network = this.#network;
    const { observedAs } = network;
    if (observedAs[origin] >= 0) return;
    const values = this.#values;
    const events = this.#events;
    const changes = this.#changes;
    const wanted = this.#needs[origin];
    let open = wanted;
    for (let node = origin, inverted = open; ;) {
      if (observedAs[node] >= 0) open &= ~inverted;
      else if (inverted !== 0) {
        values[node] ^= inverted;
        changes.push(node);
        changes.push(inverted);
        events.pushReaders(network, node);
      }
      if (open === 0 || events.count === 0) break;
      node = events.pop();
      inverted = (this.#evaluate(node) ^ values[node]) & open;
      if (events.count > 0 || inverted === 0) continue;
      this.#need(node, inverted);
      this.#handovers.push(origin);
      this.#handovers.push(node);
      this.#handovers.push(inverted);
      break;
    }
    events.clear();
    for (let at = 0; at < changes.length; at += 2) values[changes.items[at]] ^= changes.items[at + 1];
    changes.length = 0;
    this.#needs[origin] = wanted & ~open;
  }

  #collect(): Hits {
    const hits = this.#hits;
    const { items, length } = this.#excited;
    hits.count = 0;
    for (let at = 0; at < length; at += 3) {
      const places = items[at + 2] & this.#needs[items[at + 1]];
      if (places === 0) continue;
      if (hits.count > 0 && hits.faults[hits.count - 1] === items[at]) hits.masks[hits.count - 1] |= places;
      else {
        hits.faults[hits.count] = items[at];
        hits.masks[hits.count++] = places;
      }
    }
    return hits;
  }
}
