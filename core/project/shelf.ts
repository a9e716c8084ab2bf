/** Where a job looks for the documents that it names. A job can read nothing but its shelf. */
import { existsSync, statSync } from "node:fs";
import { namesIn, readUserFile } from "./files.ts";

export interface RevisionKey {
  documentId: number;
  revision: number;
}

export interface ShelfItem {
  bytes: Uint8Array;
  /** Set if the bytes are a revision in the project. */
  stored?: RevisionKey;
}

export interface Shelf {
  fetch(name: string): ShelfItem | undefined;
  names(): string[];
}

/** Files, by path from the working folder. */
export const diskShelf: Shelf = {
  fetch: (path) =>
    existsSync(path) && !statSync(path).isDirectory() ? { bytes: readUserFile(path) } : undefined,
  names: () => namesIn("."),
};

export function memoryShelf(items: Map<string, Uint8Array>): Shelf {
  return {
    fetch(name) {
      const bytes = items.get(name);
      return bytes && { bytes };
    },
    names: () => [...items.keys()],
  };
}

/** The first shelf that has a name wins. */
export function stackShelves(...shelves: (Shelf | undefined)[]): Shelf {
  return {
    fetch: (name) =>
      shelves.reduce<ShelfItem | undefined>((found, shelf) => found ?? shelf?.fetch(name), undefined),
    names: () => shelves.flatMap((shelf) => shelf?.names() ?? []),
  };
}
