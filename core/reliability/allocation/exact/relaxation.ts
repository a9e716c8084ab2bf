/** The linear relaxation of a series system with one resource: upgrades along each lower convex hull, best value first. */
import { type Design, isFeasible, type Option, type Problem, scoreOf, undominated } from "../problem.ts";

export interface Upgrade {
  subsystem: number;
  from: Option;
  to: Option;
  /** The loss saved for each unit of cost. */
  slope: number;
}

function slopeOf(from: Option, to: Option): number {
  return (from.loss - to.loss) / (to.uses[0] - from.uses[0]);
}

/** Every design on the way is itself the best for its cost. */
export function upgradesOf(options: Option[][]): { cheapest: Design; upgrades: Upgrade[] } {
  const hulls = options.map((own) => {
    const hull: Option[] = [];
    for (const option of undominated(own).reverse()) {
      while (
        hull.length > 1 &&
        slopeOf(hull[hull.length - 2], hull[hull.length - 1]) < slopeOf(hull[hull.length - 1], option)
      )
        hull.pop();
      hull.push(option);
    }
    return hull;
  });
  const upgrades = hulls.flatMap((hull, subsystem) =>
    hull.slice(1).map((to, index) => ({ subsystem, from: hull[index], to, slope: slopeOf(hull[index], to) })),
  );
  return {
    cheapest: hulls.map(([first]) => first),
    upgrades: upgrades.sort((one, other) => other.slope - one.slope),
  };
}

/** A good design, which may be infeasible, and the price of the cost at the relaxation's optimum. */
export function relaxed(problem: Problem): { design: Design; price: number } {
  const { cheapest, upgrades } = upgradesOf(problem.options);
  const { caps, lossCap } = problem;
  if (lossCap !== undefined) {
    const after = (count: number): Design => {
      const design = [...cheapest];
      for (const { subsystem, to } of upgrades.slice(0, count)) design[subsystem] = to;
      return design;
    };
    // Bisection, since a running difference would lose a tiny loss.
    let [low, high] = [0, upgrades.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (isFeasible({ ...problem, caps: [] }, after(middle))) high = middle;
      else low = middle + 1;
    }
    return { design: after(low), price: upgrades[Math.max(0, low - 1)]?.slope ?? 0 };
  }
  let [left, price] = [caps[0] - scoreOf(problem, cheapest).cost, 0];
  const design = cheapest;
  for (const { subsystem, from, to, slope } of upgrades) {
    if (design[subsystem] !== from) continue;
    if (to.uses[0] - from.uses[0] > left) price ||= slope;
    else [design[subsystem], left] = [to, left - to.uses[0] + from.uses[0]];
  }
  return { design, price };
}
