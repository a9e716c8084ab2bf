/** The sets U and V, which together cover the inputs and may overlap. */
import { inputError } from "../../analysis/errors.ts";
import { listSome } from "../../analysis/format.ts";
import { entriesOf, lookUp } from "../../analysis/lists.ts";
import type { Ports } from "./model.ts";

/** Each is in file order. */
export interface Split {
  u: number[];
  v: number[];
  shared: number[];
}

const NAMES_LISTED = 8;

/** U is the inputs outside V, and the shared ones. */
export function splitAround({ inputs }: Ports, v: number[], shared: number[] = []): Split {
  const among = (isMeant: (input: number) => boolean): number[] => [...inputs.keys()].filter(isMeant);
  return {
    u: among((input) => shared.includes(input) || !v.includes(input)),
    v: among((input) => v.includes(input)),
    shared: among((input) => shared.includes(input)),
  };
}

/** `flags` are what the errors call the two lists. */
export function readSplit(
  ports: Ports,
  uList: string | undefined,
  vList: string,
  flags = ["--u", "--v"],
): Split {
  const numbers = new Map(ports.inputs.map(({ name }, input) => [name, input]));
  const [u, v] = [uList, vList].map((list, side) =>
    entriesOf(list).map((name) => lookUp(flags[side], "input", name, numbers)),
  );
  if (v.length === 0) throw inputError(`${flags[1]} names no input.`);
  const missing = ports.inputs
    .filter((_, input) => uList !== undefined && !u.includes(input) && !v.includes(input))
    .map(({ name }) => name);
  if (missing.length > 0)
    throw inputError(
      `${listSome(missing, NAMES_LISTED)} ${missing.length > 1 ? "are" : "is"} in neither U nor V.`,
      "Together they must cover the inputs.",
    );
  return splitAround(
    ports,
    v,
    v.filter((input) => u.includes(input)),
  );
}
