/**
 * Fault simulation with unknown values, 32 patterns at a time, on the full network. It also tells which observed
 * values fail. A fault's effect is carried to the stem of its fan-out-free region, where it is an inversion or an X,
 * and what each of those does beyond the stem is found once for all the faults of the region.
 */
import { type FaultRules, type FaultyNetwork, isObservable, readerCount } from "../network/network.ts";
import { type Patterns, placesIn, readWord, unknownsIn } from "../patterns/patterns.ts";
import { Rails } from "./rails.ts";
import { type FaultSimulator, type Hits, type Tallies, talliesOf } from "./simulator.ts";

/** Pairs of an index into the observed values and the patterns in which it fails, in no fixed order. */
export type Failures = number[];

interface Effect {
  failures: Failures;
  detected: number;
  /** Where an observed value that is known turns to X. */
  blurred: number;
}

export function loadWord(rails: Rails, patterns: Patterns, word: number): void {
  const ones = new Int32Array(patterns.width);
  const unknowns = unknownsIn(patterns, word);
  readWord(patterns, word, ones);
  for (let bit = 0; bit < patterns.width; bit++) rails.setInput(bit, ones[bit], unknowns?.[bit] ?? 0);
  rails.evaluateAll();
}

/** What the changes since the last `undo` do to the observed values. */
export function effectOn({ rails, changes, network }: Rails): Effect {
  const effect: Effect = { failures: [], detected: 0, blurred: 0 };
  const { items } = changes;
  for (let at = 0; at < changes.length; at += 3) {
    const node = items[at];
    if (network.observedAs[node] < 0) continue;
    const fails = (items[at + 1] & rails[2 * node + 1]) | (items[at + 2] & rails[2 * node]);
    if (fails !== 0) effect.failures.push(network.observedAs[node], fails);
    effect.detected |= fails;
    effect.blurred |= (items[at + 1] | items[at + 2]) & ~(rails[2 * node] | rails[2 * node + 1]);
  }
  return effect;
}

export class TernarySimulator implements FaultSimulator {
  readonly words = 1;
  /** For each fault, set once it has turned a known observed value to X. */
  readonly blurs: Int32Array;
  readonly #rails: Rails;
  readonly #rules: FaultRules;
  readonly #hits: Hits;
  /** By stem, for the word in hand. */
  readonly #inversions = new Map<number, Effect>();
  readonly #blurrings = new Map<number, number>();
  #valid = 0;
  /** What `#reachStem` found: the patterns in which the stem is inverted, and those in which it turns to X. */
  #inverted = 0;
  #unknown = 0;

  constructor({ network, rules }: FaultyNetwork, blurs: Int32Array = new Int32Array(rules.count)) {
    this.#rails = new Rails(network);
    this.#rules = rules;
    this.blurs = blurs;
    this.#hits = { count: 0, faults: new Int32Array(rules.count), masks: new Int32Array(rules.count) };
  }

  load(patterns: Patterns, word: number): void {
    loadWord(this.#rails, patterns, word);
    this.#valid = placesIn(patterns, word);
    this.#inversions.clear();
    this.#blurrings.clear();
  }

  tally(patterns: Patterns, block: number, faults: Int32Array): Tallies {
    return talliesOf(this.simulate(patterns, block, faults));
  }

  simulate(patterns: Patterns, word: number, faults: Int32Array): Hits {
    const { ruleStarts } = this.#rules;
    const hits = this.#hits;
    this.load(patterns, word);
    hits.count = 0;
    for (const fault of faults) {
      let detected = 0;
      for (let rule = ruleStarts[fault]; rule < ruleStarts[fault + 1]; rule++) {
        const stem = this.#reachStem(rule);
        if (this.#inverted !== 0) {
          const effect = this.#inversionOf(stem);
          detected |= this.#inverted & effect.detected;
          if ((this.#inverted & effect.blurred) !== 0) this.blurs[fault] = 1;
        }
        if (
          this.#unknown !== 0 &&
          detected === 0 &&
          this.blurs[fault] === 0 &&
          (this.#unknown & this.#blurringOf(stem)) !== 0
        )
          this.blurs[fault] = 1;
      }
      if (detected === 0) continue;
      hits.faults[hits.count] = fault;
      hits.masks[hits.count++] = detected;
    }
    return hits;
  }

  /** In the word that was loaded last. An observed value comes once. */
  failuresOf(fault: number): Failures {
    const { ruleStarts } = this.#rules;
    const found: Failures = [];
    for (let rule = ruleStarts[fault]; rule < ruleStarts[fault + 1]; rule++) {
      const stem = this.#reachStem(rule);
      if (this.#inverted === 0) continue;
      const { failures } = this.#inversionOf(stem);
      for (let at = 0; at < failures.length; at += 2) {
        if ((failures[at + 1] & this.#inverted) !== 0)
          found.push(failures[at], failures[at + 1] & this.#inverted);
      }
    }
    return ruleStarts[fault + 1] - ruleStarts[fault] > 1 ? merged(found) : found;
  }

  /** An X of the good circuit that a fault makes known can change no known value, so it is not followed. */
  #reachStem(rule: number): number {
    const simulator = this.#rails;
    const { rails, network } = simulator;
    let node = this.#rules.flipped[rule];
    let inverted = isObservable(network, node) ? simulator.holds(this.#rules, rule) & this.#valid : 0;
    inverted &= rails[2 * node] | rails[2 * node + 1];
    let unknown = 0;
    while ((inverted | unknown) !== 0 && network.observedAs[node] < 0 && readerCount(network, node) === 1) {
      const one = rails[2 * node];
      const zero = rails[2 * node + 1];
      const reader = network.readers[network.readerStarts[node]];
      rails[2 * node] = (one ^ inverted) & ~unknown;
      rails[2 * node + 1] = (zero ^ inverted) & ~unknown;
      simulator.evaluate(reader);
      rails[2 * node] = one;
      rails[2 * node + 1] = zero;
      node = reader;
      inverted = (rails[2 * node] & simulator.zero) | (rails[2 * node + 1] & simulator.one);
      unknown = (rails[2 * node] | rails[2 * node + 1]) & ~(simulator.one | simulator.zero);
    }
    this.#inverted = inverted;
    this.#unknown = unknown;
    return node;
  }

  #effectOf(stem: number, one: number, zero: number): Effect {
    this.#rails.change(stem, one, zero);
    this.#rails.settle();
    const effect = effectOn(this.#rails);
    this.#rails.undo();
    return effect;
  }

  #inversionOf(stem: number): Effect {
    const { rails } = this.#rails;
    let effect = this.#inversions.get(stem);
    if (!effect)
      this.#inversions.set(stem, (effect = this.#effectOf(stem, rails[2 * stem + 1], rails[2 * stem])));
    return effect;
  }

  #blurringOf(stem: number): number {
    let blurred = this.#blurrings.get(stem);
    if (blurred === undefined) this.#blurrings.set(stem, (blurred = this.#effectOf(stem, 0, 0).blurred));
    return blurred;
  }
}

function merged(failures: Failures): Failures {
  const byObserved = new Map<number, number>();
  for (let at = 0; at < failures.length; at += 2)
    byObserved.set(failures[at], (byObserved.get(failures[at]) ?? 0) | failures[at + 1]);
  return [...byObserved].flat();
}
