import { distance } from "fastest-levenshtein";

const LONGEST_NAME = 80;

/** "Did you mean …?" with the nearest of `known`, or undefined if none is near. */
export function didYouMean(typed: string, known: Iterable<string>): string | undefined {
  if (typed.length > LONGEST_NAME) return undefined;
  let nearest: string | undefined;
  let least = Math.max(2, Math.floor(typed.length / 3)) + 1;
  for (const name of known) {
    const edits = distance(typed.toLowerCase(), name.toLowerCase());
    if (edits < least && name !== typed) [nearest, least] = [name, edits];
  }
  return nearest === undefined ? undefined : `Did you mean "${nearest}"?`;
}
