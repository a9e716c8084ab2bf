import type { Warn } from "../../analysis/contract.ts";
import type { Fault } from "./model.ts";

/** Lists that overlap, such as `classic,saf`, count a fault once. The same text in another class is another fault. */
export function withoutRepeats(faults: Fault[], warn: Warn): Fault[] {
  const firstById = new Map<string, Fault>();
  const builds = new Set<string>();
  const buildOf = ({ id, group, text, places }: Fault): string => JSON.stringify([id, group, text, places]);
  return faults.filter((fault) => {
    const first = firstById.get(fault.id);
    if (!first) return firstById.set(fault.id, fault);
    if (first.text !== fault.text && !fault.id.startsWith("<"))
      warn(`The name "${fault.id}" is given to different faults; a replay finds only the first.`);
    const isNew = !builds.add(buildOf(first)).has(buildOf(fault));
    builds.add(buildOf(fault));
    return isNew;
  });
}
