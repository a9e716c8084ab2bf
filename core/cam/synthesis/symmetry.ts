/** Renamings of the moves under which the same tests are complete. None is assumed: each is checked on the automata. */
import { range } from "../../engines/combinatorics.ts";
import { type Automaton, DONE, START } from "./automaton.ts";
import type { Repertoire } from "./moves.ts";

/** The move that each move becomes. */
export type Renaming = number[];

/** Exchanging two words, exchanging or complementing columns, and turning the array over. */
function candidatesOf({ cam: { words, bits }, moves }: Repertoire): Renaming[] {
  const keyOf = (kind: string, address: number, digits: string[]): string =>
    `${kind} ${address} ${digits.join("")}`;
  const numbers = new Map(
    moves.map(({ kind, address, digits }, move) => [keyOf(kind, address, [...digits]), move]),
  );
  const renaming = (wordOrder: number[], columnOrder: number[], complemented: number[] = []): Renaming =>
    moves.map(({ kind, address, digits }) => {
      const moved = [...digits].map((_, place) => {
        const digit = digits[columnOrder[place]];
        return complemented.includes(place) && digit !== "x" ? String(1 - Number(digit)) : digit;
      });
      return numbers.get(keyOf(kind, wordOrder[address] ?? address, moved)) as number;
    });
  const reorderings = (count: number): number[][] => [
    ...range(count - 1).map((first) =>
      range(count)
        .with(first, first + 1)
        .with(first + 1, first),
    ),
    range(count).reverse(),
  ];
  const [allWords, allColumns] = [range(words), range(bits)];
  return [
    ...reorderings(words).map((order) => renaming(order, allColumns)),
    ...reorderings(bits).map((order) => renaming(allWords, order)),
    ...[allColumns, ...allColumns.map((column) => [column])].map((set) =>
      renaming(allWords, allColumns, set),
    ),
  ];
}

/** Whether the second minimal automaton accepts just the renamed tests of the first. */
function isRenamed(first: Automaton, second: Automaton, renaming: Renaming): boolean {
  if (first.size !== second.size) return false;
  const images = new Int32Array(first.size).fill(-1);
  images.set([DONE, START]);
  // Each later state is entered from an earlier one, so it has its image by its turn.
  for (let state = START; state < first.size; state++)
    for (let move = 0; move < first.moves; move++) {
      const [next, image] = [
        first.next[state * first.moves + move],
        second.next[images[state] * first.moves + renaming[move]],
      ];
      if (images[next] < 0) images[next] = image;
      if (images[next] !== image || (image === DONE) !== (next === DONE)) return false;
    }
  return true;
}

const MOST_SYMMETRIES = 1000;

/** Those that the valid candidates generate, without the identity. */
export function symmetriesOf(repertoire: Repertoire, automata: Automaton[]): Renaming[] {
  const generators = candidatesOf(repertoire).filter((renaming) =>
    automata.every((first) => automata.some((second) => isRenamed(first, second, renaming))),
  );
  const identity = range(repertoire.moves.length);
  const found = new Map([[identity.join(), identity]]);
  for (const known of found.values())
    for (const generator of found.size < MOST_SYMMETRIES ? generators : []) {
      const composed = known.map((move) => generator[move]);
      found.set(composed.join(), composed);
    }
  return [...found.values()].slice(1);
}
