/** A series problem as a 0-1 programme in CPLEX LP format, and as a quadratic form without constraints. */
import { limitError } from "../../../analysis/errors.ts";
import { formatCount } from "../../../analysis/format.ts";
import {
  type Design,
  isFeasible,
  leastBy,
  type Option,
  type Problem,
  scoreOf,
  undominated,
  usedBy,
} from "../problem.ts";
import { relaxed } from "./relaxation.ts";

/** A solver's tolerances are absolute, so the loss that matters is scaled to this. */
const SCALED_LOSS = 1e4;
/** HiGHS refuses smaller coefficients. */
const LEAST_COEFFICIENT = 2e-9;
const MOST_QUADRATIC_VARIABLES = 2500;

export interface Programme {
  text: string;
  /** By the names of their variables, for each subsystem. */
  variables: Map<string, Option>[];
}

/** A loss that the best design does not pass. */
export function lossCeilingOf(problem: Problem): number {
  if (problem.lossCap !== undefined) return problem.lossCap;
  const known = [
    ...(problem.caps.length === 1 ? [relaxed(problem).design] : []),
    ...problem.caps.map((_, resource) => leastBy(problem.options, ({ uses }) => uses[resource])),
  ].find((design) => isFeasible(problem, design));
  return scoreOf(problem, known ?? leastBy(problem.options, ({ loss }) => -loss)).loss;
}

/** Undefined if some subsystem alone passes the `ceiling`. The designs that are `barred` are cut off. */
export function programmeOf(problem: Problem, ceiling: number, barred: Design[] = []): Programme | undefined {
  const variables = problem.options.map(
    (own, subsystem) =>
      new Map(
        undominated(own)
          .filter(({ loss }) => loss <= ceiling)
          .map((option) => [`x${subsystem + 1}_${own.indexOf(option) + 1}`, option]),
      ),
  );
  if (variables.some(({ size }) => size === 0)) return undefined;
  const all = variables.flatMap((own) => [...own]);
  const sum = (weightOf: (option: Option) => number, terms = all): string =>
    terms.map(([name, option]) => `\n  + ${weightOf(option)} ${name}`).join("");
  const share = ({ loss }: Option): number => (ceiling > 0 ? loss / ceiling : 0);
  const scaledLoss = (option: Option): number =>
    SCALED_LOSS * share(option) < LEAST_COEFFICIENT ? 0 : SCALED_LOSS * share(option);
  const isForCost = problem.lossCap !== undefined;
  const rows = [
    ...variables.map((own, subsystem) => ` one${subsystem + 1}:${sum(() => 1, [...own])} = 1`),
    ...problem.caps.flatMap((cap, resource) =>
      cap <
      usedBy(
        leastBy(problem.options, ({ uses }) => -uses[resource]),
        resource,
      )
        ? [` ${resource === 0 ? "cost" : `limit${resource}`}:${sum(({ uses }) => uses[resource])} <= ${cap}`]
        : [],
    ),
    ...(isForCost ? [` loss:${sum(scaledLoss)} <= ${SCALED_LOSS}`] : []),
    ...barred.map(
      (design, index) =>
        ` barred${index + 1}:${sum(
          () => 1,
          all.filter(([, option]) => design.includes(option)),
        )} <= ${design.length - 1}`,
    ),
  ];
  const text = [
    `\\ xS_N takes option N of subsystem S. A loss of ${SCALED_LOSS} stands for -ln R = ${ceiling}.`,
    `Minimize\n aim:${sum(isForCost ? ({ uses }) => uses[0] : scaledLoss)}`,
    "Subject To",
    ...rows,
    "Binary",
    ...all.map(([name]) => ` ${name}`),
    "End\n",
  ].join("\n");
  return { text, variables };
}

/** The weights of bits whose sums are exactly the numbers from 0 to `most`. */
function slackWeights(most: number): number[] {
  const weights: number[] = [];
  for (let [left, weight] = [most, 1]; left > 0; left -= weight, weight *= 2)
    weights.push(Math.min(weight, left));
  return weights;
}

/** Lines of `i j weight`, with i ≤ j from 0: the options in order, then the slack bits of each resource. */
export function quadraticFormOf({ options, caps }: Problem): string {
  const all = options.flatMap((own, subsystem) => own.map((option) => ({ subsystem, option })));
  const rows = caps.map((cap, resource) => {
    const [least, most] = [1, -1].map((sign) =>
      usedBy(
        leastBy(options, ({ uses }) => sign * uses[resource]),
        resource,
      ),
    );
    return { cap: Math.min(cap, most), slack: slackWeights(Math.min(cap, most) - least) };
  });
  const variables = [
    ...all.map(({ subsystem, option: { loss, uses } }) => ({ subsystem, loss, uses })),
    ...rows.flatMap(({ slack }, resource) =>
      slack.map((weight) => ({
        subsystem: -1,
        loss: 0,
        uses: caps.map((_, other) => (other === resource ? weight : 0)),
      })),
    ),
  ];
  if (variables.length > MOST_QUADRATIC_VARIABLES)
    throw limitError(
      `The quadratic form would have more than ${formatCount(MOST_QUADRATIC_VARIABLES)} variables.`,
      "Lower --max-count.",
    );
  // A broken row costs at least this, which is more than any design loses.
  const penalty =
    2 *
      scoreOf(
        {},
        leastBy(options, ({ loss }) => -loss),
      ).loss || 1;
  const linesOf = (one: (typeof variables)[number], first: number): string[] =>
    variables.slice(first).map((other, offset) => {
      const together = Number(one.subsystem >= 0 && one.subsystem === other.subsystem);
      const product = one.uses.reduce(
        (total, amount, resource) => total + amount * other.uses[resource],
        together,
      );
      const linear = one.uses.reduce(
        (total, amount, resource) => total + amount * rows[resource].cap,
        together,
      );
      const weight = offset > 0 ? 2 * penalty * product : one.loss + penalty * (product - 2 * linear);
      return weight === 0 ? "" : `${first} ${first + offset} ${weight}\n`;
    });
  return variables.map((one, first) => linesOf(one, first).join("")).join("");
}
