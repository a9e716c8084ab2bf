import { workspace } from "../state/workspace.svelte.ts";

/** The project's documents of some kinds, the latest last. */
export function namesOf(...wanted: string[]): string[] {
  return workspace.documents
    .filter(({ kind }) => wanted.includes(kind))
    .toSorted((one, other) => one.savedAt.localeCompare(other.savedAt))
    .map(({ name }) => name);
}
