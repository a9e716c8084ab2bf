/** What a replay shows of one memory after one operation. */
import type { MemoryFrame, OutputSample } from "../../analysis/match-array.ts";
import { asChecked, isSampled, print } from "../engine/checks.ts";
import { type Bit, isKnown } from "../engine/logic.ts";
import { type Machine, printCell, type Response } from "../engine/machine.ts";
import { type Cam, type Output, OUTPUTS } from "../model.ts";
import type { Kind } from "../test/trace.ts";

/** The part of the array that is drawn: words ascending, and bits descending. */
export interface Excerpt {
  words: number[];
  bits: number[];
}

/** Any other output that the tester cannot see is shown only where it is wrong. */
const ALWAYS_SHOWN: Output[] = ["read", "hit", "multi", "address"];

function digitFor(bit: Bit): string {
  return isKnown(bit) ? String(bit) : "?";
}

/** The digits at these ascending places, with … where some are left out. */
function cut(digits: string, places: number[]): string {
  const gapBefore = (place: number, index: number): string =>
    place === (places[index - 1] ?? -1) + 1 ? "" : "…";
  return [...places, digits.length]
    .map((place, index) => gapBefore(place, index) + digits.charAt(place))
    .join("");
}

/** A word as it is printed, cut down to the bits that are drawn. */
export function cutWord(digits: string, { bits }: Excerpt): string {
  return cut(
    digits,
    bits.map((bit) => digits.length - 1 - bit),
  );
}

export function cellsOf(machine: Machine, { words, bits }: Excerpt): string {
  return words.flatMap((word) => bits.map((bit) => printCell(machine.cellAt(word, bit)))).join("");
}

/** The outputs of each response; the first is the good one. */
export function samplesOf(cam: Cam, kind: Kind, responses: Response[], excerpt: Excerpt): OutputSample[][] {
  const rows = OUTPUTS.filter((output) => isSampled(output, kind)).flatMap((name) => {
    const values = responses.map((response) => print(cam, name, response));
    const isWrong = (value: string): boolean =>
      values[0] !== "?" && asChecked(name, values[0], value) !== values[0];
    const isObserved = cam.observe.includes(name);
    // The match lines are drawn anyway.
    if (!isObserved && !ALWAYS_SHOWN.includes(name) && (name === "lines" || !values.some(isWrong))) return [];
    const samples = values.map((value): OutputSample => ({
      name,
      value:
        name === "read"
          ? cutWord(value, excerpt)
          : name === "lines" || name === "onehot"
            ? cut(value, excerpt.words)
            : value,
      check: !isObserved
        ? isWrong(value)
          ? "hidden"
          : "unobserved"
        : !/[^?]/.test(values[0])
          ? "unchecked"
          : isWrong(value)
            ? "failed"
            : "passed",
    }));
    return [{ samples, rank: isObserved ? 0 : ALWAYS_SHOWN.includes(name) ? 1 : 2 }];
  });
  rows.sort((one, other) => one.rank - other.rank);
  return responses.map((_, memory) => rows.map(({ samples }) => samples[memory]));
}

export function stateOf(
  cam: Cam,
  machine: Machine,
  excerpt: Excerpt,
  response?: Response,
): Pick<MemoryFrame, "cells" | "valid" | "lines"> {
  const byWord = (bitOf: (word: number) => Bit): string =>
    excerpt.words.map((word) => digitFor(bitOf(word))).join("");
  const lines = response?.lines;
  return {
    cells: cellsOf(machine, excerpt),
    valid: cam.valid ? byWord((word) => machine.validOf(word)) : undefined,
    lines: lines && byWord((word) => lines.lineOf(word)),
  };
}
