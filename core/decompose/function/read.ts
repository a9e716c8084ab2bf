import type { Source, Warn } from "../../analysis/contract.ts";
import { FALSE } from "../../engines/bdd/manager.ts";
import { type Budget, ifItFits } from "../../engines/budget.ts";
import { impossibleSets, inOrder } from "./building.ts";
import { type SetFunction, wholeSet } from "./model.ts";
import { readPla } from "./pla.ts";
import { readSetMatrix } from "./smx.ts";

/** An editor must not wait. */
const GLANCE: Budget = { states: Infinity, bytes: 2 ** 26, steps: 2 ** 19, tick: () => undefined };

/** By its extension; or, for a text with no name of its own, by its directives. */
export function isSetMatrix({ name, text }: Source): boolean {
  return /\.smx$/i.test(name) || /^\s*\.inputs\s/im.test(text.slice(0, 1 << 14));
}

export function readFunction(source: Source, warn: Warn): SetFunction {
  return isSetMatrix(source) ? readSetMatrix(source, warn) : readPla(source, warn);
}

/** The numbers of the rows that restrict an output where it has no value left, for an editor. None if that is slow to tell. */
export function conflictingRows(read: SetFunction): Set<number> {
  if (!read.type.includes("r")) return new Set();
  const rows = ifItFits(() => {
    const relation = inOrder(read, GLANCE);
    const impossible = impossibleSets(relation);
    return read.rows.filter(({ inputs, outputs }) =>
      impossible.some(
        (minterms, output) =>
          minterms !== FALSE &&
          outputs[output] !== wholeSet(read.outputs[output]) &&
          relation.bdd.and(minterms, relation.cube(inputs)) !== FALSE,
      ),
    );
  });
  return new Set(rows?.map(({ number }) => number));
}
