import type { Source, Warn } from "../../analysis/contract.ts";
import type { Row, SetFunction } from "./model.ts";
import { readPla } from "./pla.ts";
import { readSetMatrix } from "./smx.ts";

/** By its extension; or, for a text with no name of its own, by its directives. */
export function isSetMatrix({ name, text }: Source): boolean {
  return /\.smx$/i.test(name) || /^\s*\.inputs\s/im.test(text.slice(0, 1 << 14));
}

export function readFunction(source: Source, warn: Warn): SetFunction {
  return isSetMatrix(source) ? readSetMatrix(source, warn) : readPla(source, warn);
}

/** The numbers of the rows that contradict another one, for an editor. Three rows can conflict where no two do. */
export function conflictingRows({ rows }: SetFunction): Set<number> {
  const meet = (one: number[], other: number[]): number[] => one.map((set, column) => set & other[column]);
  const conflicts = (one: Row, other: Row): boolean => {
    if (one.inputs.some((set, input) => (set & other.inputs[input]) === 0)) return false;
    const shared = meet(one.inputs, other.inputs);
    const isFreed = (output: number): boolean =>
      rows.some(
        ({ frees, inputs }) => frees?.includes(output) && meet(inputs, shared).join() === shared.join(),
      );
    return meet(one.outputs, other.outputs).some((set, output) => set === 0 && !isFreed(output));
  };
  return new Set(
    rows.filter((one) => rows.some((other) => conflicts(one, other))).map(({ number }) => number),
  );
}
