/** The operators of trace theory, after Ebergen. Each takes minimal automata and gives one. */
import type { Budget } from "../../engines/budget.ts";
import { StateGraph } from "../../engines/explorer/graph.ts";
import { StateSet } from "../../engines/explorer/state-set.ts";
import { type Edges, SubsetAutomaton } from "../../engines/explorer/subsets.ts";
import {
  after,
  type Alphabet,
  alphabetOf,
  type Automaton,
  initialOf,
  NO_STATE,
  tabled,
  unionOf,
} from "./automaton.ts";
import { minimised } from "./minimise.ts";

/** Of a nondeterministic automaton that starts in state 0, and whose labels are places in the alphabet. */
export function determinised(
  alphabet: Alphabet,
  edges: Edges<number>,
  isFinal: (state: number) => boolean,
  budget: Budget,
): Automaton {
  const subsets = new SubsetAutomaton(edges, budget);
  const unfolding = Object.assign(subsets, {
    accepts: (subset: number) => subsets.membersOf(subset).some(isFinal),
  });
  return minimised(tabled(alphabet, unfolding, budget), budget);
}

/**
 * Joins automata by silent edges. State 0 is the entry and state 1 the exit; `starts` are the parts that the entry leads
 * to, and `follows` gives what comes after the end of one, where the number of the parts means the exit. Symbols that
 * are not in the alphabet are silent too.
 */
function joined(
  alphabet: Alphabet,
  parts: Automaton[],
  starts: number[],
  follows: (part: number) => number[],
  budget: Budget,
): Automaton {
  const [entry, exit] = [0, 1];
  const places = new Map(alphabet.symbols.map((symbol, place) => [symbol, place]));
  const [partOf, firsts] = [[-1, -1], [] as number[]];
  parts.forEach(({ size }, part) => {
    firsts.push(partOf.length);
    for (let state = 0; state < size; state++) partOf.push(part);
  });
  const edges: Edges<number> = (state, visit) => {
    const enter = (part: number): void => {
      if (part === parts.length) visit(undefined, exit);
      else if (parts[part].size > 0) visit(undefined, firsts[part]);
    };
    if (state === entry) starts.forEach(enter);
    if (state <= exit) return;
    const part = partOf[state];
    const own = state - firsts[part];
    parts[part].symbols.forEach((symbol, index) => {
      const target = after(parts[part], own, index);
      if (target !== NO_STATE) visit(places.get(symbol), firsts[part] + target);
    });
    if (parts[part].accepting[own]) follows(part).forEach(enter);
  };
  return determinised(alphabet, edges, (state) => state === exit, budget);
}

/** With the one trace that is its one symbol, or that is empty if it has none. */
export function atom(alphabet: Alphabet): Automaton {
  return alphabet.symbols.length === 0
    ? { ...alphabet, size: 1, next: new Int32Array(), accepting: Uint8Array.of(1) }
    : { ...alphabet, size: 2, next: Int32Array.of(1, NO_STATE), accepting: Uint8Array.of(0, 1) };
}

export function concatenation(parts: Automaton[], budget: Budget): Automaton {
  return joined(unionOf(parts), parts, [0], (part) => [part + 1], budget);
}

export function union(parts: Automaton[], budget: Budget): Automaton {
  return joined(unionOf(parts), parts, [...parts.keys()], () => [parts.length], budget);
}

export function repetition(part: Automaton, budget: Budget): Automaton {
  return joined(part, [part], [0, 1], () => [0, 1], budget);
}

export function projection(part: Automaton, keeps: (symbol: string) => boolean, budget: Budget): Automaton {
  if (part.symbols.every(keeps)) return part;
  const alphabet = alphabetOf([...part.inputs].filter(keeps), [...part.outputs].filter(keeps));
  return joined(alphabet, [part], [0], () => [1], budget);
}

export function prefixes(part: Automaton, budget: Budget): Automaton {
  return minimised({ ...part, accepting: part.accepting.map(() => 1) }, budget);
}

export function reflection(part: Automaton): Automaton {
  return { ...part, inputs: part.outputs, outputs: part.inputs };
}

export function weave(one: Automaton, other: Automaton, budget: Budget): Automaton {
  const alphabet = unionOf([one, other]);
  const [inOne, inOther] = [one, other].map(({ symbols }) =>
    alphabet.symbols.map((symbol) => symbols.indexOf(symbol)),
  );
  const [pairs, pair] = [new StateSet(2, budget), new Int32Array(2)];
  if (one.size > 0 && other.size > 0) pairs.add(pair);
  const unfolding = Object.assign(pairs, {
    accepts(state: number): boolean {
      pairs.read(state, pair);
      return one.accepting[pair[0]] === 1 && other.accepting[pair[1]] === 1;
    },
    after(state: number, symbol: number): number {
      pairs.read(state, pair);
      if (inOne[symbol] >= 0) pair[0] = after(one, pair[0], inOne[symbol]);
      if (inOther[symbol] >= 0) pair[1] = after(other, pair[1], inOther[symbol]);
      return pair[0] === NO_STATE || pair[1] === NO_STATE ? NO_STATE : pairs.add(pair);
    },
  });
  return minimised(tabled(alphabet, unfolding, budget), budget);
}

/** A shortest word that is a trace of just one of them. */
export function differenceOf(one: Automaton, other: Automaton, budget: Budget): string[] | undefined {
  const { symbols } = unionOf([one, other]);
  const both = [one, other];
  const places = both.map((own) => symbols.map((symbol) => own.symbols.indexOf(symbol)));
  const step = (pair: Int32Array, symbol: number): Int32Array =>
    pair.map((state, side) => after(both[side], state, places[side][symbol]));
  const graph = new StateGraph(
    { words: 2, expand: (pair, emit) => symbols.forEach((_, symbol) => emit(step(pair, symbol))) },
    [Int32Array.from(both, initialOf)],
    budget,
  );
  const found = graph.find(
    ([first, second]) => (one.accepting[first] === 1) !== (other.accepting[second] === 1),
  );
  if (found === undefined) return undefined;
  const run = graph.runTo(found);
  return run
    .slice(1)
    .map(
      (next, index) => symbols.find((_, symbol) => step(run[index], symbol).join() === next.join()) as string,
    );
}
