/** Adds backgrounds to a list until it is complete, for a torus on which no generators were found to do that. */
import { countBits, wordsFor } from "../../engines/bits.ts";
import { range } from "../../engines/combinatorics.ts";
import type { Torus } from "./torus.ts";

/** Each new background is the one before it, changed to show a missing state at as many positions as have room. */
export function completed(
  { cells, size, members }: Torus,
  given: Uint8Array[],
  checkpoint: () => void,
): Uint8Array[] {
  const states = 1 << (size - 1);
  const allPlaces = 2 * states - 1;
  const seen = new Int32Array(wordsFor(cells * states));
  const seenCounts = new Int32Array(cells);
  const backgrounds: Uint8Array[] = [];
  let open = range(cells);

  const read = (bits: Uint8Array, position: number): number => {
    let state = 0;
    for (let place = 0; place < size; place++) state |= bits[members[position * size + place]] << place;
    return state;
  };
  const indexOf = (position: number, state: number): number =>
    position * states + Math.min(state, state ^ allPlaces);
  const isSeen = (index: number): boolean => ((seen[index >> 5] >>> index) & 1) === 1;
  const addIfUseful = (bits: Uint8Array): void => {
    checkpoint();
    let isUseful = false;
    let isAnyDone = false;
    for (const position of open) {
      const index = indexOf(position, read(bits, position));
      if (isSeen(index)) continue;
      seen[index >> 5] |= 1 << index;
      isUseful = true;
      if (++seenCounts[position] === states) isAnyDone = true;
    }
    if (isUseful) backgrounds.push(bits);
    if (isAnyDone) open = open.filter((position) => seenCounts[position] < states);
  };

  /** Which of the `free` places to flip for a state that is missing. */
  const smallestChange = (position: number, state: number, free: number): number | undefined => {
    const isMissing = (change: number): boolean => !isSeen(indexOf(position, state ^ change));
    if (isMissing(0)) return 0;
    for (let rest = free; rest > 0; rest &= rest - 1) if (isMissing(rest & -rest)) return rest & -rest;
    let best: number | undefined;
    for (let change = free; change > 0; change = (change - 1) & free) {
      if (isMissing(change) && (best === undefined || countBits(change) < countBits(best))) best = change;
    }
    return best;
  };

  given.forEach(addIfUseful);
  while (open.length > 0) {
    const bits = backgrounds[backgrounds.length - 1].slice();
    const isTaken = new Uint8Array(cells);
    for (const position of open.sort((one, other) => seenCounts[one] - seenCounts[other])) {
      const state = read(bits, position);
      const free = allPlaces ^ read(isTaken, position);
      const change = smallestChange(position, state, free);
      if (change === undefined) continue;
      for (let place = 0; place < size; place++) {
        bits[members[position * size + place]] ^= (change >> place) & 1;
        isTaken[members[position * size + place]] = 1;
      }
    }
    addIfUseful(bits);
  }
  return backgrounds;
}
