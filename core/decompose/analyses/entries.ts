import { range } from "../../engines/combinatorics.ts";
import { assignmentAt, countAssignments, spellAssignment, spellEntry, wholeSet } from "../function/model.ts";
import type { Planes, Relation } from "../function/relation.ts";

/**
 * The entries of some columns over U that restrict an output, by "assignment class". `shown` may give another entry in
 * place of each. Null if there are more than `most` to go through.
 */
export function restrictedEntries(
  relation: Relation,
  u: number[],
  columns: Planes[],
  most: number,
  shown?: (assignment: number, column: number) => string,
): Record<string, string> | null {
  const { inputs, outputs } = relation;
  const [signals, minterm] = [u.map((input) => inputs[input]), inputs.map(() => 0)];
  if (countAssignments(signals) * columns.length > most) return null;
  const entries = range(countAssignments(signals)).flatMap((assignment) => {
    const values = assignmentAt(assignment, signals);
    u.forEach((input, place) => (minterm[input] = values[place]));
    return columns.flatMap((planes, column) => {
      const entry = relation.entryAt(minterm, planes);
      if (entry.every((set, output) => set === wholeSet(outputs[output]))) return [];
      return [
        [
          `${spellAssignment(values, signals)} ${column}`,
          shown?.(assignment, column) ?? spellEntry(entry, outputs),
        ] as const,
      ];
    });
  });
  return Object.fromEntries(entries);
}
