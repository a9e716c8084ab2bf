/**
 * A lower bound for tests of ⇑ and ⇓ elements and pauses on solid data, from the lone primitives of one and two cells.
 *
 * While an element visits a cell, all the addresses on one side of it hold one value. Count, for each sequence, the
 * instances that a test detects, over both sides and both states of the other cell:
 *
 * - On a victim. Fix a side. Only the instance whose aggressor is in the side's state can fire, so one machine follows them
 *   both exactly, through early, repeated and overwritten firings. Where the side's value changes between elements, the
 *   first write of the new one finds no flip. So the test is one walk of the automaton for each side, and a demand that is
 *   met is one instance at most. It counts twice, since the two walks are averaged.
 * - On an aggressor. The victim shows a flip only if its next operation is a read: the first of this element on the side
 *   that comes later, and the first of the next element on the other. So a sequence counts once for each of these reads.
 *
 * A primitive of one cell is followed in the same way, and counts twice. So a complete test gives two walks of its own
 * length that meet every quota on average. Nothing else is asked of them, which can only lower the bound.
 */
import { coveringWalkBound, type MarkedGraph } from "../../engines/covering-walk.ts";
import type { Instance } from "../engine/instances.ts";
import type { Settings } from "../engine/settings.ts";
import { automatonOf, type Demand, demandsOf, type Move, type Watch } from "./demands.ts";

interface Place {
  watch: number;
  /** Whether the present element began with a read; undefined between elements. */
  beganWithRead: boolean | undefined;
  /** Whether the next element starts with a read: a guess, which its first operation must bear out. */
  nextReads: boolean;
}

/** Beyond these the bound would keep the user waiting. */
const MOST = { demands: 1000, watches: 4000 };

function graphOf(demands: Demand[], automaton: Watch[]): MarkedGraph {
  const places: Place[] = [{ watch: 0, beganWithRead: undefined, nextReads: false }];
  const known = new Map<number, number>();
  const nodeOf = (place: Place): number => {
    const key = 6 * place.watch + 2 * Number(place.beganWithRead ?? 2) + Number(place.nextReads);
    if (!known.has(key)) known.set(key, places.push(place) - 1);
    return known.get(key) as number;
  };
  const arcs: MarkedGraph["arcs"] = [];
  const links: MarkedGraph["links"] = [];
  const addArc = (from: number, { to, met }: Move, beganWithRead: boolean, nextReads: boolean): void => {
    const marks: number[] = [];
    for (const mark of met)
      for (const isSeen of [beganWithRead, nextReads])
        if (isSeen || demands[mark].role !== "aggressor") marks.push(mark);
    arcs.push({ from, to: nodeOf({ watch: to, beganWithRead, nextReads }), marks });
  };

  for (const [from, { watch, beganWithRead, nextReads }] of places.entries()) {
    const { moves, resumed } = automaton[watch];
    if (beganWithRead === undefined) {
      for (const move of moves.filter(({ write }) => write !== nextReads))
        for (const thenReads of [false, true]) addArc(from, move, nextReads, thenReads);
      continue;
    }
    for (const move of moves) addArc(from, move, beganWithRead, nextReads);
    for (const after of new Set(nextReads ? [resumed.flipped] : [resumed.flipped, resumed.restored]))
      links.push([from, nodeOf({ watch: after, beganWithRead: undefined, nextReads })]);
  }
  return {
    isEnd: places.map(({ beganWithRead, nextReads }) => beganWithRead !== undefined && !nextReads),
    quotas: demands.map(({ quota }) => quota),
    arcs,
    links,
  };
}

/** Whether each instance has a position at which no sequence outlasts an element. */
function elementsBreakSequences({ backToBack, size, cells }: Settings): boolean {
  // Under `time`, that is any position without the first and the last address.
  const hasMiddle = !cells && (!size || size.rows * size.cols >= 4);
  return backToBack === "element" || (backToBack === "time" && hasMiddle);
}

/** 0 where the argument does not hold, or the list is too large. */
export function walkBound(instances: Instance[], settings: Settings): number {
  const demands = elementsBreakSequences(settings) ? demandsOf(instances) : [];
  if (demands.length === 0 || demands.length > MOST.demands) return 0;
  const automaton = automatonOf(demands, settings.init, MOST.watches);
  return automaton ? coveringWalkBound(graphOf(demands, automaton)) : 0;
}
