/**
 * Reachability on decision diagrams. Each event inverts a few variables where its guard holds, so there are no primed
 * variables. The reachable set comes from saturation (Ciardo, Lüttgen and Siminiceanu).
 */
import { type Bdd, FALSE, TRUE } from "./manager.ts";

/** In a start state, the value of a level that is no part of the state. */
export const UNUSED = 2;

export interface SymbolicEvent {
  guard: number;
  /** The levels that it inverts; at least one. */
  flips: number[];
}

interface Placed extends SymbolicEvent {
  top: number;
  bottom: number;
  /** With a level added, the number of the operation that fires it from there on down. */
  operation: number;
}

function placed(bdd: Bdd, events: SymbolicEvent[]): Placed[] {
  return events
    .filter(({ guard }) => guard !== FALSE)
    .map((event) => {
      const levels = [...event.flips, ...bdd.support(event.guard)];
      const [top, bottom] = [Math.min(...levels), Math.max(...levels)];
      return { ...event, top, bottom, operation: bdd.claimOperations(bottom - top + 1) - top };
    });
}

/** The states that one event leads to from a set. */
export function imageOf(bdd: Bdd, set: number, { guard, flips }: SymbolicEvent): number {
  const operation = bdd.claimOperations(1);
  const lowest = Math.max(...flips);
  const fire = (node: number, condition: number): number => {
    if (node === FALSE || condition === FALSE) return FALSE;
    const level = Math.min(bdd.levelOf(node), bdd.levelOf(condition));
    if (level > lowest) return bdd.and(node, condition);
    const known = bdd.recall(operation, node, condition);
    if (known >= 0) return known;
    const low = fire(bdd.branch(node, level, 0), bdd.branch(condition, level, 0));
    const high = fire(bdd.branch(node, level, 1), bdd.branch(condition, level, 1));
    const image = flips.includes(level) ? bdd.node(level, high, low) : bdd.node(level, low, high);
    return bdd.remember(operation, node, condition, image);
  };
  return fire(set, guard);
}

/** A node is saturated at a level if it is closed under every event that touches nothing above that level. */
export function reachableFrom(bdd: Bdd, start: Uint8Array, events: SymbolicEvent[]): number {
  const byTop = Array.from({ length: bdd.levels }, (): Placed[] => []);
  for (const event of placed(bdd, events)) byTop[event.top].push(event);

  /** From two children that are saturated below `level`. */
  function saturated(level: number, low: number, high: number): number {
    const children = [low, high];
    for (let hasGrown = byTop[level].length > 0; hasGrown;) {
      hasGrown = false;
      for (const event of byTop[level]) {
        const flip = Number(event.flips.includes(level));
        for (let value = 0; value < 2; value++) {
          const image = fired(event, level + 1, children[value], bdd.branch(event.guard, level, value));
          const union = bdd.or(children[value ^ flip], image);
          hasGrown ||= union !== children[value ^ flip];
          children[value ^ flip] = union;
        }
      }
    }
    return bdd.node(level, children[0], children[1]);
  }

  /** The saturated image of a node that is saturated at `level`. */
  function fired(event: Placed, level: number, node: number, guard: number): number {
    if (node === FALSE || guard === FALSE) return FALSE;
    if (level > event.bottom) return node;
    const known = bdd.recall(event.operation + level, node, guard);
    if (known >= 0) return known;
    const low = fired(event, level + 1, bdd.branch(node, level, 0), bdd.branch(guard, level, 0));
    const high = fired(event, level + 1, bdd.branch(node, level, 1), bdd.branch(guard, level, 1));
    const image = event.flips.includes(level) ? saturated(level, high, low) : saturated(level, low, high);
    return bdd.remember(event.operation + level, node, guard, image);
  }

  return start.reduceRight(
    (below, value, level) => saturated(level, value === 1 ? FALSE : below, value === 0 ? FALSE : below),
    TRUE,
  );
}

/** The states from which one event leads into a set. Inverting twice changes nothing, so an event is its own way back. */
export function preimageOf(bdd: Bdd, set: number, { guard, flips }: SymbolicEvent): number {
  return bdd.and(guard, imageOf(bdd, set, { guard: TRUE, flips }));
}

/** Grows a set by one event after another, until `step` adds nothing. */
export function closureOf(bdd: Bdd, set: number, events: SymbolicEvent[], step = imageOf): number {
  let closed = set;
  for (let before = FALSE; before !== closed;) {
    before = closed;
    for (const event of events) closed = bdd.or(closed, step(bdd, closed, event));
  }
  return closed;
}
