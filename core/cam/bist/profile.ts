/** One run of a microprogram from each of its starts shows every value that each register and expression takes. */
import { expressionText } from "../test/arrows.ts";
import { type Evaluate, Scope } from "../test/scope.ts";
import { type Expression, variablesOf } from "../test/syntax.ts";
import type { Microword, Step } from "./program.ts";

export interface Range {
  least: bigint;
  greatest: bigint;
}

/** Remembers the range of all that it evaluates. Expressions that are spelt alike share a range, and a circuit. */
export class Profile extends Scope {
  readonly #ranges = new Map<string, Partial<Range>>();

  /** Undefined for what was never evaluated. A register goes by its name. */
  rangeOf(text: string): Range | undefined {
    const range = this.#ranges.get(text);
    return range?.least === undefined ? undefined : (range as Range);
  }

  override compile(expression: Expression): Evaluate {
    return this.measured(expressionText(expression), super.compile(expression));
  }

  measured(text: string, evaluate: Evaluate): Evaluate {
    const range = this.#ranges.get(text) ?? {};
    this.#ranges.set(text, range);
    return () => {
      const value = evaluate();
      if (range.least === undefined || value < range.least) range.least = value;
      if (range.greatest === undefined || value > range.greatest) range.greatest = value;
      return value;
    };
  }
}

const CLOCKS_A_CHECKPOINT = 4096;

/** The first word of a run, and the registers that are given a value. */
export interface Start {
  entry: number;
  values: Map<string, bigint>;
}

/** `watch` gives what to do each time that a step is made. A run returns its number of clocks. */
export function runnerOf(
  words: Microword[],
  profile: Profile,
  watch: (step: Step) => () => void,
  checkpoint: () => void,
): (start: Start) => number {
  const compile = (expression: Expression): Evaluate => {
    for (const name of variablesOf(expression)) profile.variable(name).value ??= 0n;
    return profile.compile(expression);
  };
  const compiled = words.map(({ steps, loads, jump }) => ({
    actions: steps.flatMap((step) => [
      ...[step.address, step.only, step.mask, step.kind === "r" ? undefined : step.data].flatMap((value) =>
        value && value.kind !== "digits" ? [compile(value)] : [],
      ),
      watch(step),
    ]),
    condition: jump && compile(jump.condition),
    registers: loads.map(({ register }) => profile.variable(register)),
    sources: loads.map(({ register, values, index }) => {
      const [choices, place] = [values.map(compile), index && compile(index)];
      return profile.measured(register, () => choices[Number(place?.() ?? 0)]());
    }),
  }));
  const initial = compiled.flatMap(({ registers }) =>
    registers.map((register) => ({ register, value: register.value })),
  );
  return ({ entry, values }) => {
    for (const { register, value } of initial) register.value = value;
    for (const [name, value] of values) profile.variable(name).value = profile.measured(name, () => value)();
    let clocks = 0;
    for (let address = entry; address < words.length;) {
      if (++clocks % CLOCKS_A_CHECKPOINT === 0) checkpoint();
      const [{ jump }, { actions, condition, registers, sources }] = [words[address], compiled[address]];
      for (const action of actions) action();
      const isTaken = condition !== undefined && condition() !== 0n;
      if (isTaken || !jump?.repeats)
        sources.map((source) => source()).forEach((value, place) => (registers[place].value = value));
      address = jump && isTaken ? jump.target : address + 1;
    }
    return clocks;
  };
}
