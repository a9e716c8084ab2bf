/**
 * Fault simulation without scan, after Niermann, Cheng and Patel's PROOFS: a pattern is a clock cycle, 32 faulty
 * machines share a word, and each stores only the flip-flops in which it differs from the good machine.
 */
import { lowestBit } from "../../engines/bits.ts";
import { type FaultRules, type FaultyNetwork, FIRST_INPUT } from "../network/network.ts";
import { type Patterns, readWord, unknownsIn } from "../patterns/patterns.ts";
import { Rails } from "./rails.ts";

export const INITIAL_STATES = ["x", "0", "1"] as const;

export interface Clocking {
  /** The first observed values are output ports, and the others the next states. */
  ports: number;
  init: (typeof INITIAL_STATES)[number];
}

/** A value is kept as its two rails: 1 for one, 2 for zero, and 0 for X. */
const [ONE, ZERO] = [1, 2];
const CHARACTERS = "X10";

export class SequentialSimulator {
  /** The good machine in the cycle in hand, the same in all 32 places. */
  readonly good: Rails;
  readonly blurs: Int32Array;
  readonly #rules: FaultRules;
  readonly #patterns: Patterns;
  readonly #ports: number;
  readonly #word: Int32Array;
  #states: Uint8Array;
  /** For each faulty machine, 4 × flip-flop + value wherever it differs. */
  readonly #differences = new Map<number, number[]>();
  #cycle = 0;

  constructor(
    { network, rules }: FaultyNetwork,
    { ports, init }: Clocking,
    patterns: Patterns,
    blurs: Int32Array = new Int32Array(rules.count),
  ) {
    this.good = new Rails(network);
    this.blurs = blurs;
    this.#rules = rules;
    this.#patterns = patterns;
    this.#ports = ports;
    this.#word = new Int32Array(patterns.width);
    this.#states = new Uint8Array(network.inputs - patterns.width).fill({ x: 0, "1": ONE, "0": ZERO }[init]);
  }

  /** The stored states from which the next cycle starts, of the good machine or of a faulty one. */
  statesOf(machine?: number): string {
    const states = this.#states.slice();
    for (const difference of this.#differences.get(machine ?? -1) ?? [])
      states[difference >> 2] = difference & 3;
    return Array.from(states, (value) => CHARACTERS[value]).join("");
  }

  /** One clock cycle, of the good machine and one for each fault. `onFailure` hears of each output port that differs. */
  step(faults: Iterable<number>, onFailure: (fault: number, port: number) => void): void {
    const { conditions, conditionStarts, ruleStarts } = this.#rules;
    const { rails } = this.good;
    this.#apply();
    let group: number[] = [];
    for (const fault of faults) {
      const isIdle =
        rails[conditions[conditionStarts[ruleStarts[fault]]] ^ 1] !== 0 && !this.#differences.has(fault);
      if (isIdle || group.push(fault) < 32) continue;
      this.#simulate(group, group, onFailure);
      group = [];
    }
    if (group.length > 0) this.#simulate(group, group, onFailure);
    this.#clock();
  }

  /** One clock cycle of a machine that has all these faults at once. */
  stepWithAll(faults: number[], onFailure: (port: number) => void): void {
    this.#apply();
    this.#simulate([faults[0]], faults, (_, port) => onFailure(port));
    this.#clock();
  }

  #apply(): void {
    const cycle = this.#cycle++;
    const { width } = this.#patterns;
    if (cycle % 32 === 0) readWord(this.#patterns, cycle >> 5, this.#word);
    const unknowns = unknownsIn(this.#patterns, cycle >> 5);
    for (let bit = 0; bit < width; bit++)
      this.good.setInput(bit, -((this.#word[bit] >>> cycle) & 1), -(((unknowns?.[bit] ?? 0) >>> cycle) & 1));
    this.#states.forEach((value, index) =>
      this.good.setInput(width + index, value === ONE ? -1 : 0, value === 0 ? -1 : 0),
    );
    this.good.evaluateAll();
  }

  #clock(): void {
    const { rails, network } = this.good;
    this.#states = this.#states.map((_, index) => {
      const literal = network.observed[this.#ports + index];
      return (rails[literal] & ONE) | (rails[literal ^ 1] & ZERO);
    });
  }

  /** With one machine, it has all the faults; otherwise each has the fault in its own place. */
  #simulate(machines: number[], faults: number[], onFailure: (machine: number, port: number) => void): void {
    const { good } = this;
    const { conditions, conditionStarts, ruleStarts } = this.#rules;
    const sites = faults.map((fault) => conditions[conditionStarts[ruleStarts[fault]]]);
    machines.forEach((machine, place) => this.#loadStates(machine, 1 << place));
    sites.forEach((literal, index) => good.force(literal, machines.length === 1 ? 1 : 1 << index));
    good.settle();
    for (const literal of sites) good.forced[literal ^ 1] = 0;
    this.#readChanges(machines, onFailure);
    good.undo();
  }

  #loadStates(machine: number, place: number): void {
    const { rails } = this.good;
    for (const difference of this.#differences.get(machine) ?? []) {
      const node = FIRST_INPUT + this.#patterns.width + (difference >> 2);
      const one = (rails[2 * node] & ~place) | (difference & ONE ? place : 0);
      const zero = (rails[2 * node + 1] & ~place) | (difference & ZERO ? place : 0);
      this.good.change(node, one, zero);
    }
    this.#differences.delete(machine);
  }

  #readChanges(machines: number[], onFailure: (machine: number, port: number) => void): void {
    const { rails, changes, network } = this.good;
    const { items } = changes;
    const differences = machines.map((): number[] => []);
    for (let at = 0; at < changes.length; at += 3) {
      const node = items[at];
      const observed = network.observedAs[node];
      if (observed < 0) continue;
      const literal = network.observed[observed];
      const isKnown = (items[at + 1] | items[at + 2]) !== 0;
      for (
        let places = (items[at + 1] ^ rails[2 * node]) | (items[at + 2] ^ rails[2 * node + 1]);
        places !== 0;
        places &= places - 1
      ) {
        const place = lowestBit(places);
        const value = ((rails[literal] >>> place) & 1) * ONE + ((rails[literal ^ 1] >>> place) & 1) * ZERO;
        if (observed >= this.#ports) differences[place].push(4 * (observed - this.#ports) + value);
        else if (isKnown && value === 0) this.blurs[machines[place]] = 1;
        else if (isKnown) onFailure(machines[place], observed);
      }
    }
    differences.forEach((list, place) => list.length > 0 && this.#differences.set(machines[place], list));
  }
}
