/** Finds the columns that a STIL file's signals and scan cells stand for. */
import type { Source, Warn } from "../../../analysis/contract.ts";
import { inputError } from "../../../analysis/errors.ts";
import { plural } from "../../../analysis/format.ts";
import { didYouMean } from "../../../analysis/suggest.ts";
import { groupBy } from "../../../engines/combinatorics.ts";
import { errorAt } from "../../../text/scanner.ts";
import type { Circuit } from "../../circuit/model.ts";
import type { StilProgram } from "./program.ts";
import { stilName } from "./syntax.ts";

export interface MatchedChain {
  /** From scan-in to scan-out. */
  columns: Int32Array;
  inversions: Uint8Array;
}

/** Tools differ in how they write hierarchy and escaped names. */
function loosely(name: string): string {
  return name.replace(/[\\ ]/g, "").replaceAll("/", ".");
}

/** A cell's name may have the design before it and a pin after it. */
function spellingsOf(name: string): string[] {
  const withoutTop = name.replace(/^[^./]*[./]/, "");
  const withoutPin = (text: string): string => text.replace(/[./][^./]*$/, "");
  return /[./]SI$/.test(name)
    ? [name, withoutPin(name), withoutPin(withoutTop), withoutTop]
    : [name, withoutTop, withoutPin(name), withoutPin(withoutTop)];
}

function warnOfMissing(source: Source, names: string[], what: string, warn: Warn): void {
  if (names.length > 0)
    warn(`${source.name} leaves ${plural(names.length, what)} unknown, such as ${names[0]}.`);
}

/** The column of each signal that is an input port. */
export function matchInputs(
  source: Source,
  { driven }: StilProgram,
  circuit: Circuit,
  warn: Warn,
): Map<string, number> {
  const columns = new Map<string, number>();
  const missing: string[] = [];
  circuit.inputs.forEach(({ name }, column) => {
    const signal = [stilName(name), name].find((spelling) => driven.has(spelling));
    if (signal === undefined) missing.push(name);
    else columns.set(signal, column);
  });
  if (columns.size === 0 && missing.length > 0)
    throw inputError(`${source.name} has no signal for any input of ${circuit.name}, such as ${missing[0]}.`);
  warnOfMissing(source, missing, "input", warn);
  return columns;
}

/** By the signal at which each is loaded. */
export function matchChains(
  source: Source,
  { chains }: StilProgram,
  circuit: Circuit,
  warn: Warn,
): Map<string, MatchedChain> {
  const names = circuit.flipFlops.map(({ name }) => name);
  const exact = groupBy(names.keys(), (index) => stilName(names[index]));
  const loose = groupBy(names.keys(), (index) => loosely(names[index]));
  const isTaken = new Uint8Array(names.length);
  const matched = new Map<string, MatchedChain>();
  for (const { scanIn, cells, span } of chains) {
    const columns = Int32Array.from(cells, ({ name }) => {
      const alike = spellingsOf(name)
        .map((spelling) => exact.get(spelling) ?? loose.get(loosely(spelling)))
        .find(Boolean);
      const index = alike?.find((candidate) => !isTaken[candidate]);
      if (index === undefined) {
        const offset = Math.max(span.offset, source.text.indexOf(name, span.offset));
        const message = alike ? "is in the chains twice" : `is not a flip-flop of ${circuit.name}`;
        const hint = alike ? undefined : didYouMean(name, names);
        throw errorAt({ source, offset, length: name.length }, `the scan cell "${name}" ${message}`, hint);
      }
      isTaken[index] = 1;
      return circuit.inputs.length + index;
    });
    if (matched.has(scanIn)) throw errorAt(span, `two chains are loaded at ${scanIn}`);
    matched.set(scanIn, {
      columns,
      inversions: Uint8Array.from(cells, ({ isInverted }) => Number(isInverted)),
    });
  }
  warnOfMissing(
    source,
    names.filter((_, index) => !isTaken[index]),
    "flip-flop",
    warn,
  );
  return matched;
}
