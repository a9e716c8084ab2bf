/** What a chip answers: a good one, one with several faults at once, and each of many with one fault. */
import { lowestBit, wordsFor } from "../../engines/bits.ts";
import { indices } from "../../engines/int-list.ts";
import type { Compiled } from "../network/compile.ts";
import type { FaultyNetwork } from "../network/network.ts";
import { type Patterns, placesIn } from "../patterns/patterns.ts";
import { Rails } from "./rails.ts";
import { type Clocking, SequentialSimulator } from "./sequential.ts";
import { effectOn, type Failures, loadWord, TernarySimulator } from "./ternary.ts";

/** Both count from 0. */
export interface FailingBit {
  pattern: number;
  observed: number;
}

/** `clocking` is set if there is no scan. */
export interface Trial<Faulty extends FaultyNetwork = FaultyNetwork> {
  faulty: Faulty;
  patterns: Patterns;
  clocking?: Clocking;
}

const CODES = new TextEncoder().encode("X10");

function textAt({ rails }: Rails, literals: ArrayLike<number>, place: number): string {
  const codes = new Uint8Array(literals.length);
  for (let index = 0; index < codes.length; index++)
    codes[index] =
      CODES[((rails[literals[index]] >>> place) & 1) + 2 * ((rails[literals[index] ^ 1] >>> place) & 1)];
  return new TextDecoder().decode(codes);
}

/** The patterns as they are applied, with their derived bits, and the good responses. */
export function goodResponses(
  { faulty, patterns, clocking }: Trial<Compiled>,
  checkpoint: () => void,
): { patterns: string[]; responses: string[] } {
  const machine = clocking && new SequentialSimulator(faulty, clocking, patterns);
  const rails = machine?.good ?? new Rails(faulty.network);
  const applied = faulty.applied.slice(0, patterns.width);
  const observed = faulty.network.observed.slice(0, clocking?.ports);
  const program = { patterns: [] as string[], responses: [] as string[] };
  for (let pattern = 0; pattern < patterns.count; pattern++) {
    checkpoint();
    if (machine) machine.step([], () => undefined);
    else if (pattern % 32 === 0) loadWord(rails, patterns, pattern >> 5);
    program.patterns.push(textAt(rails, applied, pattern % 32));
    program.responses.push(textAt(rails, observed, pattern % 32));
  }
  return program;
}

function bitsOf(failures: Failures, word: number): FailingBit[] {
  const bits: FailingBit[] = [];
  for (let at = 0; at < failures.length; at += 2) {
    for (let rest = failures[at + 1]; rest !== 0; rest &= rest - 1)
      bits.push({ pattern: 32 * word + lowestBit(rest), observed: failures[at] });
  }
  return bits.sort((one, other) => one.pattern - other.pattern || one.observed - other.observed);
}

/** The fail log of a chip that has all the faults of a full network. */
export function failingBits(
  { faulty, patterns, clocking }: Trial<Compiled>,
  checkpoint: () => void,
): FailingBit[] {
  const faults = [...indices(faulty.rules.count)];
  const machine = clocking && new SequentialSimulator(faulty, clocking, patterns);
  const rails = new Rails(faulty.network);
  return Array.from(indices(wordsFor(patterns.count))).flatMap((word) => {
    const failures: Failures = [];
    checkpoint();
    if (machine) {
      for (let place = 0; place < Math.min(32, patterns.count - 32 * word); place++)
        machine.stepWithAll(faults, (port) => failures.push(port, 1 << place));
      return bitsOf(failures, word);
    }
    loadWord(rails, patterns, word);
    rails.inject(faulty.rules, faults);
    rails.settle();
    const bits = bitsOf(effectOn(rails).failures, word);
    rails.undo();
    rails.forced.fill(0);
    return bits.filter(({ pattern }) => (placesIn(patterns, word) >>> pattern) & 1);
  });
}

/**
 * Gives what yields, for one word of patterns, each of some faults that fails in it. Without scan it must be asked for
 * every word in turn, and a fault that has been left out cannot come back.
 */
export function failureFinder(
  { faulty, patterns, clocking }: Trial,
  checkpoint: () => void,
): (word: number, faults: Int32Array) => Iterable<[fault: number, failures: Failures]> {
  if (!clocking) {
    const simulator = new TernarySimulator(faulty);
    return function* (word, faults) {
      checkpoint();
      simulator.load(patterns, word);
      for (const fault of faults) {
        const failures = simulator.failuresOf(fault);
        if (failures.length > 0) yield [fault, failures];
      }
    };
  }
  const machine = new SequentialSimulator(faulty, clocking, patterns);
  return function* (word, faults) {
    const found = new Map<number, Map<number, number>>();
    for (let place = 0; place < Math.min(32, patterns.count - 32 * word); place++) {
      checkpoint();
      machine.step(faults, (fault, port) => {
        const ports = found.get(fault) ?? new Map<number, number>();
        found.set(fault, ports.set(port, (ports.get(port) ?? 0) | (1 << place)));
      });
    }
    for (const [fault, ports] of found) yield [fault, [...ports].flat()];
  };
}
