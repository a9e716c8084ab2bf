/** Reads a system as its paths or its cuts: a set on each line, and `name = p`. */
import type { Source } from "../../../analysis/contract.ts";
import { remembered } from "../../../engines/memo.ts";
import { errorAt, type Token } from "../../../text/scanner.ts";
import type { Part } from "../topology.ts";
import { valueOf, wordsByLine } from "./edge-list.ts";

export type SetKind = "paths" | "cuts";

export interface SetFile {
  kind: SetKind;
  /** By first appearance. */
  parts: Part[];
  /** The minimal ones, in the file's order; each ascending. */
  sets: number[][];
}

/** Of equal sets the first stays. */
function minimalOf(sets: number[][]): number[][] {
  const [byFirst, kept] = [new Map<number, number[][]>(), new Set<number[]>()];
  for (const set of sets.toSorted((one, other) => one.length - other.length)) {
    const members = new Set(set);
    if (set.some((part) => byFirst.get(part)?.some((smaller) => smaller.every((own) => members.has(own)))))
      continue;
    remembered(byFirst, set[0], () => []).push(set);
    kept.add(set);
  }
  return sets.filter((set) => kept.has(set));
}

/** The words keep a comma before a digit, which in a probability is the decimal mark. */
function splitAtCommas({ text, span }: Token): Token[] {
  return (span.length === text.length ? text.split(",") : [text]).map((own) => ({ text: own, span }));
}

export function readSetFile(source: Source, kind: SetKind): SetFile {
  const [parts, numbers, sets] = [[] as Part[], new Map<string, number>(), [] as number[][]];
  for (const words of wordsByLine(source)) {
    const equals = words.findIndex(({ text }) => text === "=");
    if (equals >= 0 && (equals !== 1 || words.length !== 3))
      throw errorAt(words[equals].span, 'unexpected "="', "Expected: name = p.");
    const own = (equals < 0 ? words.flatMap(splitAtCommas) : words.slice(0, 1)).map(({ text: name, span }) =>
      remembered(numbers, name, () => parts.push({ name, span, attributes: new Map() }) - 1),
    );
    if (equals >= 0) parts[own[0]].attributes.set("p", valueOf(words[2], words[0].text));
    else sets.push([...new Set(own)].sort((one, other) => one - other));
  }
  if (sets.length === 0)
    throw errorAt(
      { source, offset: 0, length: 0 },
      `there are no ${kind}`,
      "Expected a set of names on each line.",
    );
  return { kind, parts, sets: minimalOf(sets) };
}
