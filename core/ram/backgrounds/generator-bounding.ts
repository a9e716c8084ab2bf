/** Branch and bound for the lightest generators on a torus whose cells fit in a small word. */
import { countBits } from "../../engines/bits.ts";
import { range } from "../../engines/combinatorics.ts";
import { cellOf, type Torus } from "./torus.ts";

export const MOST_BOUNDED_CELLS = 16;

export interface Bounded {
  /** For each cell, a bit for each generator. The lightest is the highest, so their sum is the number of cells changed. */
  labels?: Int32Array;
  /** Whether the search ran to its end, so that nothing lighter exists. */
  isExhausted: boolean;
  work: number;
}

function isLeastOfItsShifts(word: number, { fold, cells }: Torus): boolean {
  const { width } = fold;
  for (let shift = 1; shift < cells; shift++) {
    let shifted = 0;
    for (let cell = 0; cell < cells; cell++) {
      const row = Math.floor(cell / width) + Math.floor(shift / width);
      shifted |= ((word >> cell) & 1) << cellOf(fold, row, (cell % width) + (shift % width));
    }
    if (shifted < word) return false;
  }
  return true;
}

/** Looks for labels whose sum is below `bound`. */
export function boundGenerators(
  torus: Torus,
  bound: number,
  mostWork: number,
  checkpoint: () => void,
): Bounded {
  const { cells, size, members } = torus;
  const windows = Int32Array.from(range(cells), (position) =>
    members.subarray(position * size, (position + 1) * size).reduce((mask, cell) => mask | (1 << cell), 0),
  );
  // What each position sees of the XORs of the generators so far, and of their complements.
  const isSpanned = new Uint8Array(cells << cells);
  const span = [0];
  const chosen: number[] = [];
  const result: Bounded = { isExhausted: true, work: 1 << cells };

  const mark = (words: number[], flag: number): void => {
    for (let position = 0; position < cells; position++) {
      for (const word of words) {
        isSpanned[(position << cells) | (word & windows[position])] = flag;
        isSpanned[(position << cells) | (~word & windows[position])] = flag;
      }
    }
    result.work += 2 * cells * words.length;
  };
  const isIndependent = (word: number): boolean => {
    for (let position = 0; position < cells; position++) {
      result.work++;
      if (isSpanned[(position << cells) | (word & windows[position])]) return false;
    }
    return true;
  };

  /** Candidates come lightest first, and each generator is taken from after the one before it. */
  const branch = (candidates: number[], cost: number): void => {
    const left = size - 1 - chosen.length;
    if (left === 0) {
      bound = cost;
      result.labels = Int32Array.from(range(cells), (cell) =>
        chosen.reduce((label, word) => 2 * label + ((word >> cell) & 1), 0),
      );
      return;
    }
    checkpoint();
    for (let index = 0; index + left <= candidates.length; index++) {
      const generator = candidates[index];
      const weight = countBits(generator);
      if (cost + weight * ((1 << left) - 1) >= bound) return;
      if (result.work > mostWork) {
        result.isExhausted = false;
        return;
      }
      // Shifting all generators alike changes nothing.
      if (chosen.length === 0 && !isLeastOfItsShifts(generator, torus)) continue;
      const added = span.map((word) => word ^ generator);
      const heaviest = bound - cost - weight * ((1 << left) - 2);
      const next: number[] = [];
      mark(added, 1);
      for (
        let other = index + 1;
        other < candidates.length && countBits(candidates[other]) < heaviest;
        other++
      ) {
        if (isIndependent(candidates[other])) next.push(candidates[other]);
      }
      span.push(...added);
      chosen.push(generator);
      branch(next, cost + (weight << (left - 1)));
      chosen.pop();
      span.length = added.length;
      mark(added, 0);
    }
  };

  mark(span, 1);
  // A generator and its complement do the same, so the lighter will do.
  const byWeight = range((cells >> 1) + 1).map((): number[] => []);
  for (let word = 1; word < 1 << cells; word++) {
    if (2 * countBits(word) <= cells && isIndependent(word)) byWeight[countBits(word)].push(word);
  }
  branch(byWeight.flat(), 0);
  return result;
}
