/** Chooses the exact method that fits a problem. */
import { type Problem as Limit, untilLimit } from "../../../analysis/errors.ts";
import { type Allowance, budgetOf, capped, ifItFits } from "../../../engines/budget.ts";
import { type Design, isBetter, isFeasible, type Problem, scoreOf } from "../problem.ts";
import { branchAndBound } from "./branching.ts";
import { searchFront } from "./front.ts";
import { solveProgramme } from "./programming.ts";
import { relaxed } from "./relaxation.ts";

/** Without a limit, the design is the best, and none means that none is feasible. */
export interface Solution {
  design?: Design;
  limit?: Limit;
}

/** Steps times subsystems, after which a series system with several resources goes to HiGHS. */
const TRIAL_WORK = 300_000;

export function solveExactly(
  problem: Problem,
  allowance: Allowance,
  method: "exact" | "ilp" = "exact",
): Solution {
  const budget = budgetOf(allowance);
  let design: Design | undefined;
  const offer = (found: Design): void => {
    if (
      isFeasible(problem, found) &&
      (!design || isBetter(problem, scoreOf(problem, found), scoreOf(problem, design)))
    )
      design = found;
  };
  const limit = untilLimit(() => {
    if (problem.structure) return branchAndBound(problem, budget, offer);
    if (method === "exact" && problem.caps.length === 1) return searchFront(problem, budget, offer);
    const trial = (): boolean => {
      branchAndBound(problem, capped(budget, Infinity, TRIAL_WORK / problem.options.length), offer);
      return true;
    };
    if (method === "ilp" || !ifItFits(trial)) solveProgramme(problem, allowance.settings.timeLimit, offer);
  });
  if (limit && !problem.structure && problem.caps.length === 1) offer(relaxed(problem).design);
  return { design, limit };
}
