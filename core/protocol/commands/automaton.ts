/** A trace structure as a deterministic automaton with no dead state, and what can be asked of one. */
import { type Budget, tooManyStates } from "../../engines/budget.ts";
import { capacityFor } from "../../engines/explorer/state-set.ts";
import { IntList } from "../../engines/int-list.ts";

export const NO_STATE = -1;

export interface Alphabet {
  /** Sorted. An internal symbol is both an input and an output. */
  symbols: string[];
  inputs: Set<string>;
  outputs: Set<string>;
}

/** State 0 is the initial one. With no traces at all, there are no states. */
export interface Automaton extends Alphabet {
  size: number;
  /** By state, then by symbol. */
  next: Int32Array;
  accepting: Uint8Array;
}

/** An automaton whose states are numbered as they are asked for. */
export interface Unfolding {
  readonly size: number;
  after(state: number, symbol: number): number;
  accepts(state: number): boolean;
}

export function alphabetOf(inputs: Iterable<string>, outputs: Iterable<string>): Alphabet {
  const sets = { inputs: new Set(inputs), outputs: new Set(outputs) };
  return { ...sets, symbols: [...new Set([...sets.inputs, ...sets.outputs])].sort() };
}

export function unionOf(alphabets: Alphabet[]): Alphabet {
  return alphabetOf(
    alphabets.flatMap(({ inputs }) => [...inputs]),
    alphabets.flatMap(({ outputs }) => [...outputs]),
  );
}

export function after({ symbols, next }: Automaton, state: number, symbol: number): number {
  return state === NO_STATE || symbol < 0 ? NO_STATE : next[state * symbols.length + symbol];
}

export function initialOf({ size }: Automaton): number {
  return size > 0 ? 0 : NO_STATE;
}

/** All of it, which may still have dead states. */
export function tabled(
  { symbols, inputs, outputs }: Alphabet,
  unfolding: Unfolding,
  budget: Budget,
): Automaton {
  // Minimising keeps several numbers for each entry of the table.
  const capacity = capacityFor(2 * symbols.length, budget);
  const [next, accepting] = [new IntList(), new IntList()];
  for (let state = 0; state < unfolding.size; state++) {
    if (state >= capacity) throw tooManyStates(budget, state);
    if (state % 1024 === 0) budget.tick(state, unfolding.size);
    accepting.push(Number(unfolding.accepts(state)));
    for (let symbol = 0; symbol < symbols.length; symbol++) next.push(unfolding.after(state, symbol));
  }
  const size = accepting.length;
  return { symbols, inputs, outputs, size, next: next.view(), accepting: Uint8Array.from(accepting.view()) };
}

export function countTransitions({ next }: Automaton): number {
  return next.reduce((count, target) => count + Number(target !== NO_STATE), 0);
}

export function isPrefixClosed({ accepting }: Automaton): boolean {
  return !accepting.includes(0);
}

/** The states that a word passes, as far as it can be followed. */
export function statesAlong(automaton: Automaton, word: string[]): number[] {
  const states = [initialOf(automaton)];
  for (const symbol of word)
    states.push(after(automaton, states[states.length - 1], automaton.symbols.indexOf(symbol)));
  return states.filter((state) => state !== NO_STATE);
}

export function accepts(automaton: Automaton, word: string[]): boolean {
  return automaton.accepting[statesAlong(automaton, word)[word.length]] === 1;
}
