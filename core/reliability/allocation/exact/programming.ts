/** The 0-1 programme, solved by HiGHS. Its answers are scored and checked again here. */
import type { Highs } from "highs";
import { timeLimitError } from "../../../analysis/errors.ts";
import { type Design, isFeasible, type Problem, scoreOf, TIE } from "../problem.ts";
import { lossCeilingOf, programmeOf } from "./models.ts";

/** A design this much better than the one that set the scale calls for a finer scale. */
const RESCALE_BELOW = 0.1;
/** How often a design that only the solver's tolerance admits is cut off. */
const MOST_BARRED = 50;

let highs: Highs | undefined;

/** It takes longer than most problems do, so it is loaded only for those that need it. */
export async function loadSolver(): Promise<void> {
  highs ??= await (await import("highs")).default();
}

export function solveProgramme(
  whole: Problem,
  seconds: number | undefined,
  offer: (design: Design) => void,
): void {
  const end = Date.now() + 1000 * (seconds ?? Infinity);

  function solve(problem: Problem, ceiling: number): Design | undefined {
    if (!highs) throw new Error("HiGHS has not been loaded.");
    for (const barred: Design[] = []; barred.length <= MOST_BARRED;) {
      const programme = programmeOf(problem, ceiling, barred);
      if (!programme) return undefined;
      const { Status: status, Columns: columns } = highs.solve(programme.text, {
        mip_rel_gap: 0,
        mip_abs_gap: 0,
        mip_feasibility_tolerance: 1e-9,
        ...(seconds !== undefined && { time_limit: Math.max(0.001, (end - Date.now()) / 1000) }),
      });
      if (status === "Infeasible" || status === "Primal infeasible or unbounded") return undefined;
      const design = programme.variables.flatMap((own) =>
        [...own]
          .filter(([name]) => (columns[name]?.Primal ?? 0) > 0.5)
          .slice(0, 1)
          .map(([, option]) => option),
      );
      const isValid = design.length === problem.options.length && isFeasible(problem, design);
      if (isValid) offer(design);
      if (status === "Time limit reached") throw timeLimitError(seconds ?? 0);
      if (status !== "Optimal") throw new Error(`HiGHS ended with "${status}".`);
      if (isValid) return design;
      barred.push(design);
    }
    throw new Error("HiGHS keeps returning designs that break the limits.");
  }

  function mostReliable(problem: Problem, ceiling: number): Design | undefined {
    const design = solve(problem, ceiling);
    const loss = design ? scoreOf(problem, design).loss : Infinity;
    return loss < RESCALE_BELOW * ceiling ? mostReliable(problem, loss) : design;
  }

  // The converse problem then settles ties.
  const ceiling = lossCeilingOf(whole);
  const first = whole.lossCap === undefined ? mostReliable(whole, ceiling) : solve(whole, ceiling);
  if (!first) return;
  const { cost, loss } = scoreOf(whole, first);
  if (whole.lossCap !== undefined)
    mostReliable({ ...whole, caps: whole.caps.with(0, cost), lossCap: undefined }, loss);
  else solve({ ...whole, caps: whole.caps.with(0, cost - 1), lossCap: loss * (1 + TIE) }, loss * (1 + TIE));
}
