/** The methods that build one design by a rule. */
import { inputError } from "../../../analysis/errors.ts";
import { type Problem, ROUNDING } from "../problem.ts";
import { scoreAt, type Search, type Steps, type Workings } from "./ladders.ts";

/** What the next step costs; infinite if there is none, or it gains nothing. */
function priceOfStep({ options }: Problem, steps: Steps, subsystem: number): number {
  const [now, next] = [options[subsystem][steps[subsystem]], options[subsystem].at(steps[subsystem] + 1)];
  return next && next.loss < now.loss ? next.uses[0] - now.uses[0] : Infinity;
}

/** Steps the least reliable subsystem that can afford it. */
export function greedy({ problem, report }: Search): Workings {
  const steps = problem.options.map(() => 0);
  for (;;) {
    report(steps);
    const { cost, loss } = scoreAt(problem, steps);
    if (loss <= (problem.lossCap ?? -1)) return {};
    let [weakest, greatest] = [-1, 0];
    problem.options.forEach((own, subsystem) => {
      const price = priceOfStep(problem, steps, subsystem);
      if (
        price < Infinity &&
        cost + price <= problem.caps[0] &&
        own[steps[subsystem]].loss > greatest * (1 + ROUNDING)
      )
        [weakest, greatest] = [subsystem, own[steps[subsystem]].loss];
    });
    if (weakest < 0) return {};
    steps[weakest]++;
  }
}

/** Steps all live subsystems together, and retires the one with the best unit when that cannot be paid. */
export function layers({ problem, report }: Search): Workings {
  const steps = problem.options.map(() => 0);
  const exposureOf = (subsystem: number): number => problem.options[subsystem][0].part.exposure;
  const live = [...steps.keys()].sort((one, other) => exposureOf(one) - exposureOf(other));
  report(steps);
  while (live.length > 0) {
    const gaining = live.filter((subsystem) => priceOfStep(problem, steps, subsystem) < Infinity);
    const cost = gaining.reduce(
      (sum, subsystem) => sum + priceOfStep(problem, steps, subsystem),
      scoreAt(problem, steps).cost,
    );
    if (gaining.length === 0 || cost > problem.caps[0]) live.shift();
    else {
      for (const subsystem of gaining) steps[subsystem]++;
      report(steps);
    }
  }
  return {};
}

/** Albert's rule raises the weakest subsystems to one common level. */
export function albert({ problem: { options, lossCap = 0 }, report }: Search): Workings {
  const exposureOf = (subsystem: number): number => options[subsystem][0].part.exposure;
  const weakestFirst = [...options.keys()].sort((one, other) => exposureOf(other) - exposureOf(one));
  let [raised, lossOfRest] = [options.length, 0];
  while (raised > 0 && lossOfRest + exposureOf(weakestFirst[raised - 1]) <= lossCap)
    lossOfRest += exposureOf(weakestFirst[--raised]);
  const allowed = raised > 0 ? (lossCap - lossOfRest) / raised : lossCap;
  const steps = options.map(() => 0);
  for (const subsystem of weakestFirst.slice(0, raised)) {
    const losses = options[subsystem].map(({ loss }) => loss);
    const enough = Math.max(allowed, Math.min(...losses));
    steps[subsystem] = losses.findIndex((loss) => loss <= enough);
  }
  report(steps);
  return { albert: { m: raised, level: Math.exp(-allowed) } };
}

/** The first subsystem for which Lagrange's formula does not hold. */
export function unfitForLagrange({ options }: Problem): string | undefined {
  const fits = ([{ part, uses }]: Problem["options"][number]): boolean =>
    part.kind === "active" && part.need === 1 && part.exposure > 0 && part.exposure < Math.LN2 && uses[0] > 0;
  return options.find((own) => !fits(own))?.[0].part.name;
}

const BISECTIONS = 200;

/** The real counts that Lagrange's multiplier gives, and their rounding at the least multiplier that fits. */
export function lagrange({ problem, report }: Search): Workings {
  const unfit = unfitForLagrange(problem);
  if (unfit !== undefined)
    throw inputError(
      `The method lagrange does not fit subsystem "${unfit}".`,
      "It needs active subsystems of which one unit must work, with a cost and a reliability above 0.5 and below 1.",
    );
  const lines = problem.options.map((own) => {
    const [{ part, count, uses }] = own;
    const [cost, slope] = [uses[0] / count, 1 / Math.log(Math.expm1(part.exposure))];
    return {
      cost,
      slope,
      offset: slope * Math.log(-cost * slope),
      least: count,
      most: count + own.length - 1,
    };
  });
  const total = (key: "slope" | "offset"): number =>
    lines.reduce((sum, line) => sum + line[key] * line.cost, 0);
  const stepsFor = (multiplier: number): Steps =>
    lines.map(
      ({ slope, offset, least, most }) =>
        Math.min(most, Math.max(least, Math.round(slope * multiplier + offset))) - least,
    );
  // The slopes are negative, so the counts fall as the multiplier rises.
  let low = lines.reduce((end, { slope, offset, most }) => Math.min(end, (most - offset) / slope), Infinity);
  let high = lines.reduce(
    (end, { slope, offset, least }) => Math.max(end, (least - offset) / slope),
    -Infinity,
  );
  for (let round = 0; round < BISECTIONS; round++) {
    const middle = (low + high) / 2;
    if (scoreAt(problem, stepsFor(middle)).cost <= problem.caps[0]) high = middle;
    else low = middle;
  }
  report(stepsFor(high));
  const multiplier = (problem.caps[0] - total("offset")) / total("slope");
  return { realCounts: lines.map(({ slope, offset }) => slope * multiplier + offset) };
}
