/** What the analyses of this area share. */
import type { Context, Findings, Source } from "../../analysis/contract.ts";
import { inputError, type Problem } from "../../analysis/errors.ts";
import { plural } from "../../analysis/format.ts";
import { itemsOf } from "../../analysis/options.ts";
import { didYouMean } from "../../analysis/suggest.ts";

const LONGEST_DETAIL = 24;

export const C_ELEMENT: Source = {
  name: "C-element.tc",
  text: "# Both inputs, in either order, and then the output\ncomponent Muller = pref[a? || b?; c!]\n",
};

/** In the order of `known`, whatever the letter case. */
export function checksIn<Name extends string>(list: string, known: readonly Name[]): Name[] {
  const wanted = itemsOf(list).map((item) => {
    const name = known.find((candidate) => candidate.toLowerCase() === item.toLowerCase());
    if (name) return name;
    throw inputError(
      `--check: there is no check "${item}".`,
      didYouMean(item, known) ?? `Expected some of ${known.join(", ")}.`,
    );
  });
  if (wanted.length === 0)
    throw inputError("--check names no check.", `Expected some of ${known.join(", ")}.`);
  return known.filter((name) => wanted.includes(name));
}

/** A violation that was found before a limit stands, so the limit is then only a warning. */
export function findingsOf<Result extends { limitReached?: true }>(
  result: Result,
  limit: Problem | undefined,
  hasFailed: boolean,
  { warn }: Context,
): Findings<Result> {
  if (!limit) return { result };
  if (hasFailed) warn(`${limit.message} What had been found by then stands; the other checks are open.`);
  return { result: { ...result, limitReached: true }, limit: hasFailed ? undefined : limit };
}

/** Names under a figure, or only how many if they would not fit there. */
export function briefly(names: string[], noun: string): string | undefined {
  const listed = names.join(", ");
  return listed.length > LONGEST_DETAIL ? plural(names.length, noun) : listed || undefined;
}

/** Of several checks: false if one fails, else null if one is open. */
export function allOf(verdicts: (boolean | null | undefined)[]): boolean | null {
  return verdicts.includes(false) ? false : verdicts.includes(null) ? null : true;
}
