/**
 * Static compaction: a small subset of some patterns that detects the same faults. A fault that many patterns detect
 * is left out of the covering problem until a cover misses it, so the full table of detections is never held.
 */
import { type Problem, untilLimit } from "../../analysis/errors.ts";
import { lowestBit } from "../../engines/bits.ts";
import { type Cover, smallestCover } from "../../engines/set-cover.ts";
import { type Patterns, pickPatterns } from "../patterns/patterns.ts";
import type { FaultSimulator } from "./simulator.ts";

/** Faults with fewer detections than this are in the covering problem from the start. */
const SCARCE = 24;
const MOST_ADDED_AT_ONCE = 400;
const HEURISTIC_NODES = 40;

/** For each fault that is detected, its patterns from 0: all of them, or at least `enough`. */
export function detectionLists(
  simulator: FaultSimulator,
  patterns: Patterns,
  faults: Int32Array,
  enough: number,
  checkpoint: () => void,
): Map<number, number[]> {
  const { words } = simulator;
  const lists = new Map<number, number[]>();
  let live = faults;
  for (let block = 0; 32 * words * block < patterns.count && live.length > 0; block++) {
    checkpoint();
    const hits = simulator.simulate(patterns, block, live);
    for (let hit = 0; hit < hits.count; hit++) {
      const list = lists.get(hits.faults[hit]) ?? [];
      lists.set(hits.faults[hit], list);
      for (let word = 0; word < words && list.length < enough; word++) {
        for (let rest = hits.masks[hit * words + word]; rest !== 0; rest &= rest - 1)
          list.push(32 * (words * block + word) + lowestBit(rest));
      }
    }
    if (hits.count > 0) live = live.filter((fault) => (lists.get(fault)?.length ?? 0) < enough);
  }
  return lists;
}

/** At a limit that `checkpoint` throws, the subset is complete all the same. */
export function smallSubset(
  simulator: FaultSimulator,
  patterns: Patterns,
  faults: Int32Array,
  isExact: boolean,
  checkpoint: () => void,
): Cover & { limit?: Problem } {
  const lists = detectionLists(simulator, patterns, faults, SCARCE, checkpoint);
  const detected = Int32Array.from(lists.keys());
  const missedBy = ({ chosen }: Cover): Int32Array => {
    const found = detectionLists(simulator, pickPatterns(patterns, chosen), detected, 1, () => undefined);
    return detected.filter((fault) => !found.has(fault));
  };
  const rows = [...lists.values()].filter((list) => list.length < SCARCE);
  let cover: Cover = { chosen: [], lowerBound: 0 };
  let lowerBound = 0;
  const limit = untilLimit(() => {
    // Quick covers first, which find most of the faults that matter.
    for (const nodes of isExact ? [HEURISTIC_NODES, Infinity] : [1, HEURISTIC_NODES]) {
      for (let isComplete = false; !isComplete;) {
        const onCover = (found: Cover): void =>
          void (found.chosen.length < cover.chosen.length && (cover = found));
        cover = smallestCover(rows, { nodes, checkpoint, onCover });
        lowerBound = Math.max(lowerBound, cover.lowerBound);
        const missed = missedBy(cover).slice(0, MOST_ADDED_AT_ONCE);
        rows.push(...detectionLists(simulator, patterns, missed, Infinity, checkpoint).values());
        isComplete = missed.length === 0;
      }
      if (cover.chosen.length === lowerBound) return;
    }
  });
  const extra = limit ? Array.from(missedBy(cover), (fault) => (lists.get(fault) as number[])[0]) : [];
  return {
    chosen: [...new Set([...cover.chosen, ...extra])].sort((one, other) => one - other),
    lowerBound,
    limit,
  };
}
