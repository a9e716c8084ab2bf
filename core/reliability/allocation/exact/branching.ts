/** Branch and bound for any structure and resources. An undecided subsystem counts as its best affordable option. */
import { type Budget, OutOfSteps } from "../../../engines/budget.ts";
import {
  type Design,
  isBetter,
  leastBy,
  type Option,
  type Problem,
  type Score,
  scoreOf,
  undominated,
} from "../problem.ts";

const STEPS_BETWEEN_TICKS = 1 << 10;

/** Offers each design that is better than all before it. */
export function branchAndBound(problem: Problem, budget: Budget, offer: (design: Design) => void): void {
  const options = problem.options.map(undominated);
  const floors = problem.caps.map((_, resource) =>
    leastBy(options, ({ uses }) => uses[resource]).map(({ uses }) => uses[resource]),
  );
  // What is spent counts the undecided subsystems at their least.
  const spent = floors.map((own) => own.reduce((sum, floor) => sum + floor, 0));
  const caps = [...problem.caps];
  const design: Design = options.map(([first]) => first);
  let [best, steps] = [undefined as Score | undefined, 0];

  const fits = ({ uses }: Option, subsystem: number): boolean =>
    uses.every(
      (amount, resource) => spent[resource] + amount - floors[resource][subsystem] <= caps[resource],
    );
  const spend = ({ uses }: Option, subsystem: number, sign: number): void =>
    uses.forEach((amount, resource) => (spent[resource] += sign * (amount - floors[resource][subsystem])));

  /** The best that any completion can score, unless that is of no use. */
  function boundFrom(undecided: number): Score | undefined {
    if (++steps > budget.steps) throw new OutOfSteps("Branch and bound has used up its steps.");
    if (steps % STEPS_BETWEEN_TICKS === 0) budget.tick(steps, 0);
    for (let subsystem = undecided; subsystem < options.length; subsystem++) {
      const affordable = options[subsystem].find((option) => fits(option, subsystem));
      if (!affordable) return undefined;
      design[subsystem] = affordable;
    }
    const bound = { cost: spent[0], loss: scoreOf(problem, design).loss };
    return bound.loss <= (problem.lossCap ?? Infinity) && (!best || isBetter(problem, bound, best))
      ? bound
      : undefined;
  }

  function descend(subsystem: number): void {
    const children = options[subsystem].flatMap((option) => {
      if (!fits(option, subsystem)) return [];
      design[subsystem] = option;
      spend(option, subsystem, 1);
      const bound = boundFrom(subsystem + 1);
      spend(option, subsystem, -1);
      return bound ? [{ option, bound }] : [];
    });
    const aim = problem.lossCap === undefined ? "loss" : "cost";
    for (const { option, bound } of children.sort((one, other) => one.bound[aim] - other.bound[aim])) {
      if (best && !isBetter(problem, bound, best)) continue;
      design[subsystem] = option;
      if (subsystem === options.length - 1) {
        best = bound;
        if (aim === "cost") caps[0] = bound.cost;
        offer([...design]);
        continue;
      }
      spend(option, subsystem, 1);
      descend(subsystem + 1);
      spend(option, subsystem, -1);
    }
  }

  descend(0);
}
