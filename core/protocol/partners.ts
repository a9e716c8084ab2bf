import { stemOf } from "../text/names.ts";

/** A circuit's specification has its name, or else the longest beginning of it that ends before a `-` or `_`. */
export function specificationFor(circuit: string, candidates: string[]): string | undefined {
  const stem = stemOf(circuit);
  return candidates
    .filter(
      (name) =>
        name !== circuit && stem.startsWith(stemOf(name)) && /^$|^[-_]/.test(stem.slice(stemOf(name).length)),
    )
    .sort((one, other) => stemOf(other).length - stemOf(one).length)
    .at(0);
}
