/** A slot tells which job of one round is which of another. It has four lines, from the most lasting to the least. */
import { groupBy } from "../engines/combinatorics.ts";

export function slotOf(entry: string, coordinates: string[], inputs: string[], options: string[]): string {
  return [[entry], coordinates, inputs, options]
    .map((labels) => JSON.stringify(labels.toSorted()))
    .join("\n");
}

/** Gives each later slot an earlier one of its own: the same, or else one with other options, or else other inputs. */
export function pairSlots(earlier: string[], later: string[]): Map<string, string> {
  const [pairs, free] = [new Map<string, string>(), new Set(earlier)];
  for (const lines of [4, 3, 2]) {
    const keyOf = (slot: string): string => slot.split("\n", lines).join("\n");
    const candidates = groupBy(free, keyOf);
    for (const slot of later) {
      const match = pairs.has(slot) ? undefined : candidates.get(keyOf(slot))?.shift();
      if (match !== undefined && free.delete(match)) pairs.set(slot, match);
    }
  }
  return pairs;
}
