/** Analyses that are loaded only when they are used. */
import type { Analysis } from "./contract.ts";

type Loaders = Record<string, () => Promise<Analysis>>;

export type Loaded<Table extends Loaders> = { [Name in keyof Table]: Awaited<ReturnType<Table[Name]>> };

/** The one of that name if there is one, else all. */
export function loadWanted(loaders: Loaders, wanted?: string): Promise<Analysis[]> {
  const all = Object.entries(loaders);
  const chosen = all.filter(([name]) => name === wanted);
  return Promise.all((chosen.length > 0 ? chosen : all).map(([, load]) => load()));
}
