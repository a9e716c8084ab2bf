/** One way to run any of the methods. */
import { inputError, untilLimit } from "../../../analysis/errors.ts";
import type { Allowance } from "../../../engines/budget.ts";
import { Random, randomWord } from "../../../engines/random.ts";
import { type Solution, solveExactly } from "../exact/solving.ts";
import { isBetter, isFeasible, type Problem, ROUNDING, type Score, scoreOf } from "../problem.ts";
import { pairwiseClimb } from "./climbing.ts";
import { GENERATIONS, relive, sea } from "./evolution.ts";
import { designAt, type Search, type Steps, type Tuning, type Workings } from "./ladders.ts";
import { isExact, type Method } from "./names.ts";
import { albert, greedy, lagrange, layers } from "./rules.ts";

type Heuristic = Exclude<Method, "exact" | "ilp">;

const HEURISTICS: Record<
  Heuristic,
  { run: (search: Search) => Workings; only?: "budget" | "requirement"; isSeeded?: true }
> = {
  greedy: { run: greedy },
  layers: { run: layers, only: "budget" },
  lagrange: { run: lagrange, only: "budget" },
  phc: { run: pairwiseClimb, only: "budget" },
  albert: { run: albert, only: "requirement" },
  sea: { run: sea, isSeeded: true },
  relive: { run: relive, isSeeded: true },
};

export interface MethodSettings extends Tuning {
  runs: number;
  refine: boolean;
}

/** A heuristic's design may miss the requirement. */
export interface Attempt extends Solution {
  workings: Workings;
  /** After each step, expansion or generation of the run that won. */
  history: Score[];
  seconds: number;
}

export function checkFit(method: Method, { options, caps, lossCap, structure }: Problem): void {
  if (structure && method !== "exact")
    throw inputError(`The method ${method} is for series systems.`, "With --structure, use exact.");
  if (isExact(method)) return;
  const varied = options.find((own) => own.some(({ part, mix }) => part !== own[0].part || mix));
  if (varied || caps.length > 1)
    throw inputError(
      `The method ${method} takes one row for each subsystem, and neither --limit nor --mix.`,
      "Use exact or ilp.",
    );
  const { only } = HEURISTICS[method];
  if (only === "budget" && lossCap !== undefined)
    throw inputError(`The method ${method} works to a budget, and not to a required reliability.`);
  if (only === "requirement" && lossCap === undefined)
    throw inputError(`The method ${method} works to a required reliability, and not to a budget.`);
}

/** A heuristic must be given a problem whose smallest design fits the budget. */
export function attempt(
  method: Method,
  problem: Problem,
  settings: MethodSettings,
  allowance: Allowance,
): Attempt {
  const started = performance.now();
  const seconds = (): number => (performance.now() - started) / 1000;
  if (isExact(method))
    return { ...solveExactly(problem, allowance, method), workings: {}, history: [], seconds: seconds() };

  let best: { steps: Steps; score: Score; isFeasible: boolean; history: Score[] } | undefined;
  let workings: Workings = {};
  const runOnce = (heuristic: Heuristic, posed: Problem, run: number, start?: Steps): void => {
    const history: Score[] = [];
    const report = (steps: Steps): void => {
      const design = designAt(problem, steps);
      const found = {
        steps: [...steps],
        score: scoreOf(problem, design),
        isFeasible: isFeasible(problem, design),
        history,
      };
      history.push(found.score);
      const replaces = best?.isFeasible
        ? found.isFeasible && isBetter(problem, found.score, best.score)
        : true;
      if (replaces) best = start && best ? { ...found, history: best.history } : found;
      if (heuristic !== "sea" && heuristic !== "relive") return allowance.checkpoint();
      const share = history.length / (settings.generations ?? GENERATIONS[heuristic]);
      allowance.progress(run + share, Math.max(run + 1, settings.runs));
    };
    const random = new Random(randomWord(allowance.settings.seed, run));
    workings = {
      ...HEURISTICS[heuristic].run({ problem: posed, tuning: settings, random, start, report }),
      ...workings,
    };
  };
  const limit = untilLimit(() => {
    const { isSeeded, only } = HEURISTICS[method];
    const runs = isSeeded ? settings.runs : 1;
    for (let run = 0; run < runs; run++) runOnce(method, problem, run);
    if (settings.refine && best && problem.lossCap === undefined)
      runOnce(
        only ? "greedy" : method,
        { ...problem, lossCap: best.score.loss * (1 + ROUNDING) },
        runs,
        best.steps,
      );
  });
  return {
    design: best && designAt(problem, best.steps),
    limit,
    workings,
    history: best?.history ?? [],
    seconds: seconds(),
  };
}
