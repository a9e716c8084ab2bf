/** The match lines of one compare, and the outputs that are made from them. */
import { range } from "../../engines/combinatorics.ts";
import { addressBits, type Cam } from "../model.ts";
import type { StuckGate, StuckNet } from "./behaviour.ts";
import { type Bit, FALSE, isAt, isKnown, type Logic, not, or, TRUE } from "./logic.ts";
import { evaluateNets } from "./prefix-logic.ts";
import { rankOf, WordSet, type Words } from "./word-set.ts";

/** Words whose line is not FALSE. An open line is each word's own, though they share a Bit. */
export interface Match {
  line: Bit;
  words: Words;
}

/** What lies behind the match lines. */
export interface Periphery {
  cam: Cam;
  logic: Logic;
  gates: StuckGate[];
  nets: StuckNet[];
}

/** The address when no word wins. */
export const NONE = -1;

export type Flag = "hit" | "multi" | "allhit" | "error";

/** The gate `v` and the address bits, from the words whose Y is not FALSE. */
export function encode(
  { cam, logic, gates }: Periphery,
  active: [word: number, output: Bit][],
): [valid: Bit, bits: Bit[]] {
  const output = (gate: "v" | number): Bit => {
    const own = gates.filter((stuck) => stuck.gate === gate);
    const inputs = active.filter(
      ([word]) => (gate === "v" || (word >> gate) % 2 === 1) && !own.some((stuck) => stuck.word === word),
    );
    return (
      own.find(({ word }) => word === undefined)?.level ??
      inputs.reduce((any, [, bit]) => or(logic, any, bit), FALSE)
    );
  };
  return [output("v"), range(addressBits(cam.words)).map(output)];
}

/** Undefined if it depends on choices. */
export function decode([valid, bits]: [Bit, Bit[]]): number | undefined {
  if (valid === FALSE) return NONE;
  return valid === TRUE && bits.every(isKnown)
    ? bits.reduce((sum, bit, place) => sum + (bit << place), 0)
    : undefined;
}

/** It reads the memory's own sets of words, so it holds only until the next operation. */
export class MatchLines {
  readonly matches: Match[];
  readonly #periphery: Periphery;

  constructor(periphery: Periphery, matches: Match[]) {
    [this.#periphery, this.matches] = [periphery, matches];
  }

  flag(output: Flag): Bit {
    const { cam, logic } = this.#periphery;
    switch (output) {
      case "hit":
        return this.#stuck("hit") ?? this.#any(this.#inputsOf("hit"));
      case "allhit":
        return this.#all(this.matches, cam.words);
      case "error":
        return this.#stuck("error") ?? or(logic, this.#disagree(0), this.#disagree(1));
      case "multi": {
        let [one, two] = [FALSE, FALSE];
        for (const { line, words } of this.matches) {
          two = or(logic, two, sizeOf(words) > 1 ? line : logic.and(one, line));
          one = or(logic, one, line);
        }
        return two;
      }
    }
  }

  lineOf(word: number): Bit {
    const { logic } = this.#periphery;
    return this.matches.reduce(
      (any, { line, words }) => (words.has(word) ? or(logic, any, line) : any),
      FALSE,
    );
  }

  /** By word. */
  lines(): Bit[] {
    const lines = new Array<Bit>(this.#periphery.cam.words).fill(FALSE);
    for (const { line, words } of this.matches)
      for (const word of words.leading(Infinity)) lines[word] = line;
    return lines;
  }

  /** By word. */
  onehot(): Bit[] {
    const { cam, logic, nets } = this.#periphery;
    const inOrder = (bits: Bit[]): Bit[] => (cam.priority === "low" ? bits : bits.reverse());
    const lines = inOrder(this.lines());
    if (nets.length > 0) {
      const values = evaluateNets(nets[0].logic, logic, lines, nets);
      return inOrder(nets[0].logic.outputs.map((net) => values[net]));
    }
    let isFirst = TRUE;
    return inOrder(
      lines.map((line) => {
        const output = logic.and(isFirst, line);
        isFirst = logic.and(isFirst, not(line));
        return output;
      }),
    );
  }

  /** Undefined if it depends on choices. */
  address(): number | undefined {
    if (this.#hasFaultyEncoder()) return decode(this.#encoded());
    let first: Match | undefined;
    for (const match of this.matches)
      if (!first || match.words.firstRank < first.words.firstRank) first = match;
    if (!first) return NONE;
    return first.line === TRUE ? rankOf(this.#periphery.cam, first.words.firstRank) : undefined;
  }

  addressIs(word: number): Bit {
    const { cam, logic } = this.#periphery;
    if (this.#hasFaultyEncoder()) {
      const [valid, bits] = this.#encoded();
      if (word === NONE) return not(valid);
      return bits.reduce((all, bit, place) => logic.and(all, isAt(bit, (word >> place) & 1)), valid);
    }
    if (word === NONE) return not(this.#any(this.matches));
    if (word >= cam.words) return FALSE;
    const earlier = this.matches.filter(({ words }) => words.firstRank < rankOf(cam, word));
    return logic.and(this.lineOf(word), not(this.#any(earlier)));
  }

  #hasFaultyEncoder(): boolean {
    const { nets, gates } = this.#periphery;
    return nets.length > 0 || gates.some(({ gate }) => gate === "v" || typeof gate === "number");
  }

  #encoded(): [Bit, Bit[]] {
    const active = [...this.onehot().entries()].filter(([, output]) => output !== FALSE);
    return encode(this.#periphery, active);
  }

  #stuck(gate: StuckGate["gate"]): Bit | undefined {
    return this.#periphery.gates.find((stuck) => stuck.gate === gate && stuck.word === undefined)?.level;
  }

  /** A word with a stuck input is in a set of its own. */
  #inputsOf(gate: StuckGate["gate"]): Match[] {
    const { cam, gates } = this.#periphery;
    return gates.reduceRight((inputs, { gate: own, word, level }) => {
      if (own !== gate || word === undefined) return inputs;
      const others = inputs.filter(({ words }) => !words.has(word));
      return level === 0 ? others : [...others, { line: TRUE, words: new WordSet(cam, word) }];
    }, this.matches);
  }

  #any(matches: Match[]): Bit {
    let any = FALSE;
    for (const { line } of matches) any = or(this.#periphery.logic, any, line);
    return any;
  }

  #all(matches: Match[], count: number, parity?: number): Bit {
    const present = matches.reduce(
      (sum, { words }) => sum + (parity === undefined ? sizeOf(words) : words.counts[parity]),
      0,
    );
    return present < count
      ? FALSE
      : matches.reduce((all, { line }) => this.#periphery.logic.and(all, line), TRUE);
  }

  #disagree(parity: number): Bit {
    const { cam, logic, gates } = this.#periphery;
    const count = (cam.words + 1 - parity) >> 1;
    // Three-valued logic cannot see that one open line agrees with itself.
    if (count < 2 && gates.length === 0) return FALSE;
    const ofParity = (gate: "any" | "all"): Match[] =>
      this.#inputsOf(gate).filter(({ words }) => words.counts[parity] > 0);
    return logic.and(this.#any(ofParity("any")), not(this.#all(ofParity("all"), count, parity)));
  }
}

function sizeOf({ counts }: Words): number {
  return counts[0] + counts[1];
}
