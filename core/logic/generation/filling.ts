/** Fills the open bits of cubes at random, many times over in one block, and keeps the fills that detect the most. */
import type { Patterns } from "../patterns/patterns.ts";
import type { Hits } from "../simulation/simulator.ts";
import { type Cube, cubeAt, OPEN } from "./cubes.ts";
import type { Problem } from "./problem.ts";

export interface Filled {
  pattern: Cube;
  /** Those of the faults asked about that it detects. */
  detected: number[];
}

/** Of the places in some words, the one in which the most hits that count are set. */
function bestPlace(
  { count, faults, masks }: Hits,
  words: number,
  from: number,
  to: number,
  counts: (fault: number) => boolean,
): number {
  // Bit d of every place's score is in word d of its group, so that 32 scores are raised at once.
  const scores = new Int32Array(32 * (to - from));
  for (let hit = 0; hit < count; hit++) {
    if (!counts(faults[hit])) continue;
    for (let word = from; word < to; word++) {
      for (let carry = masks[hit * words + word], digit = 32 * (word - from); carry !== 0; digit++) {
        const before = scores[digit];
        scores[digit] = before ^ carry;
        carry &= before;
      }
    }
  }
  let [best, highest] = [32 * from, -1];
  for (let word = from; word < to; word++) {
    let [leaders, score] = [-1, 0];
    for (let digit = 30; digit >= 0; digit--) {
      const ahead = leaders & scores[32 * (word - from) + digit];
      if (ahead !== 0) [leaders, score] = [ahead, score | (1 << digit)];
    }
    if (score > highest) [best, highest] = [32 * word + 31 - Math.clz32(leaders), score];
  }
  return best;
}

/** A block of patterns, of which each cube gets an equal number of words. */
export function fillsOf({ simulator: { words }, random, network }: Problem, cubes: Cube[]): Patterns {
  const width = network.inputs;
  const share = Math.floor(words / cubes.length);
  const ones = new Int32Array(words * width);
  for (let word = 0; word < share * cubes.length; word++) {
    const cube = cubes[Math.floor(word / share)];
    for (let bit = 0; bit < width; bit++)
      ones[word * width + bit] = cube[bit] === OPEN ? random.word() : -cube[bit] | 0;
  }
  return { kind: "listed", count: 32 * share * cubes.length, width, ones };
}

/**
 * Takes at most one cube for each word of the simulator. They are yielded in turn, so what `counts` towards the best
 * fill of one may depend on those before.
 */
export function* fillCubes(
  problem: Problem,
  cubes: Cube[],
  faults: Int32Array,
  counts: (fault: number) => boolean,
): Generator<Filled> {
  const { simulator } = problem;
  const { words } = simulator;
  const share = Math.floor(words / cubes.length);
  const patterns = fillsOf(problem, cubes);
  const hits = simulator.simulate(patterns, 0, faults);
  for (let index = 0; index < cubes.length; index++) {
    const place = bestPlace(hits, words, index * share, (index + 1) * share, counts);
    const detected: number[] = [];
    for (let hit = 0; hit < hits.count; hit++)
      if ((hits.masks[hit * words + (place >> 5)] >>> place) & 1) detected.push(hits.faults[hit]);
    yield { pattern: cubeAt(patterns, place), detected };
  }
}
