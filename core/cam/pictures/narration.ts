/** In a sentence or two, why a fault escapes or how it is caught. */
import { capitalised, formatCount } from "../../analysis/format.ts";
import { groupBy } from "../../engines/combinatorics.ts";
import { HIDDEN, NEVER_SENSITISED, OVERWRITTEN, REASONS } from "../grading/outcome.ts";
import type { Story } from "../grading/story.ts";
import type { Witness } from "../grading/whole-array.ts";
import type { Trace } from "../test/trace.ts";
import type { Moment, Scenario } from "./moments.ts";
import { describeNeed } from "./needs.ts";

function when(trace: Trace, index = -1): string {
  return index < 0 ? "at power-up" : `in cycle ${formatCount(trace.at(index).cycle)}`;
}

function causeOf(trace: Trace, { reason, sensitisedAt, lostAt, word }: Story, moments: Moment[]): string {
  const corrupted = moments.findLast(
    (moment) => moment.kind === "corrupted" && moment.word === word && moment.index <= (lostAt ?? Infinity),
  );
  const goesWrong = `w${word} goes wrong ${when(trace, corrupted?.index ?? sensitisedAt)}`;
  if (reason === NEVER_SENSITISED) return "no operation makes the faulty memory differ from a good one";
  if (reason === OVERWRITTEN)
    return `${goesWrong}, and is put right ${when(trace, lostAt)} before any check sees it`;
  if (reason === HIDDEN)
    return `${when(trace, lostAt)} the match line of w${word} is wrong or misread, but with the other words' lines the observed outputs come out right`;
  if (lostAt !== undefined)
    return `${when(trace, lostAt)} the fault changes a response${word === undefined ? "" : ` of w${word}`} that no check covers`;
  return word === undefined
    ? "the fault lies in logic none of whose outputs is observed"
    : `${goesWrong}, and no later read or compare shows it`;
}

export function describeEscape(
  { trace, faults }: Scenario,
  { story, isPotential }: Witness,
  moments: Moment[],
): string {
  const telling = [
    ...groupBy(
      moments.filter(({ kind }) => kind === "unobserved"),
      ({ output }) => output,
    ).keys(),
  ];
  const choice = new Intl.ListFormat("en-GB", { type: "disjunction" }).format(telling as string[]);
  return [
    `${capitalised(REASONS[story.reason])}: ${causeOf(trace, story, moments)}.`,
    ...(story.reason === NEVER_SENSITISED
      ? faults.flatMap(({ behaviour }) => describeNeed(behaviour, trace.cam) ?? [])
      : []),
    ...(telling.length > 0 ? [`Observing ${choice} would fail this run.`] : []),
    ...(isPotential ? ["Other runs fail, so it is a potential detection."] : []),
  ].join(" ");
}

export function describeFirstFailure(trace: Trace, moments: Moment[]): string {
  const failure = moments.find(({ kind }) => kind === "failed");
  return failure
    ? `The first failed check is on ${failure.output}, ${when(trace, failure.index)}.`
    : "Every check passes.";
}
