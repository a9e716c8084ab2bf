import { defineAnalysis, type Findings } from "../../../analysis/contract.ts";
import { inputError } from "../../../analysis/errors.ts";
import { budgetOf } from "../../../engines/budget.ts";
import { chanceOfLoss } from "../../chance.ts";
import { lossCeilingOf, programmeOf, quadraticFormOf } from "../exact/models.ts";
import { loadSolver } from "../exact/programming.ts";
import { isExact, type Method } from "../methods/names.ts";
import { type Attempt, attempt, checkFit } from "../methods/running.ts";
import { sampledCurve, spreadIndices } from "../pictures/curve.ts";
import { stageViews } from "../pictures/design.ts";
import { insightInto } from "../pictures/insight.ts";
import {
  type Design,
  isFeasible,
  leastBy,
  matches,
  type Problem,
  type Score,
  scoreOf,
  usedBy,
} from "../problem.ts";
import { type Allocation, type Standing, verdictOf, viewsOf } from "./allocation.ts";
import { methodsIn } from "./options.ts";
import { allocationInputs, allocationOptions, pose, type Posed } from "./posing.ts";

/** What the problem makes least: the unreliability, or under a requirement the cost. */
function aimOf({ system, problem }: Posed, { cost, loss }: Score): number {
  return problem.lossCap === undefined ? chanceOfLoss(loss).down : system.costOf(cost);
}

function standingOf(
  posed: Posed,
  method: Method,
  design: Design,
  { limit, seconds }: Attempt,
  best?: Design,
): Standing {
  const { system, problem } = posed;
  const [score, optimum] = [scoreOf(problem, design), best && scoreOf(problem, best)];
  const { up, down } = system.chanceOf(design.map(({ chance }) => chance));
  const feasible = isFeasible(problem, design);
  const optimal = feasible && (optimum ? matches(problem, score, optimum) : isExact(method) && !limit);
  const goal = optimum && aimOf(posed, optimum);
  const gap = optimal ? 0 : feasible && goal ? 100 * (aimOf(posed, score) / goal - 1) : undefined;
  return {
    method,
    feasible,
    optimal,
    reliability: up,
    unreliability: down,
    cost: system.costOf(score.cost),
    gap,
    seconds,
  };
}

function inSeriesOnly(problem: Problem, flag: string): Problem {
  if (problem.structure)
    throw inputError(`${flag} is for series systems, and cannot stand with --structure.`);
  return problem;
}

export const allocate = defineAnalysis({
  name: "reliability allocate",
  title: "Redundancy allocation",
  summary: "Finds the most reliable design for a budget, or the cheapest for a requirement",
  live: true,
  seeded: true,
  inputs: allocationInputs,
  options: allocationOptions,
  suggestedOptions: { budgetFactor: 3 },
  outputs: {
    exportLp: {
      help: "write the 0-1 programme in CPLEX LP format",
      files: [{ label: "0-1 programme (LP)", name: "allocation.lp" }],
      write({ inputs, options, context }) {
        const problem = inSeriesOnly(pose(inputs, options, context).problem, "--export-lp");
        return (
          programmeOf(problem, lossCeilingOf(problem))?.text ??
          void context.warn("One subsystem alone misses the requirement, so no programme is written.")
        );
      },
    },
    exportQubo: {
      help: "write the problem for a budget as a quadratic form, in lines of i j weight",
      files: [{ label: "Quadratic form (QUBO)", name: "allocation.qubo" }],
      write({ inputs, options, context }) {
        if (options.require !== undefined)
          throw inputError("--export-qubo is for a budget, and cannot stand with --require.");
        return quadraticFormOf(inSeriesOnly(pose(inputs, options, context).problem, "--export-qubo"));
      },
    },
  },

  async prepare({ options: { method, compare, limit }, inputs }) {
    if (/ilp/i.test([method, compare].join()) || (limit && !inputs.structure?.length)) await loadSolver();
  },

  run(inputs, options, context): Findings<Allocation> {
    const posed = pose(inputs, options, context);
    const { system, problem, budget } = posed;
    const { method } = options;
    const methods = [...new Set([method, ...methodsIn(options.compare, "--compare")])];
    for (const own of methods) checkFit(own, problem);

    const utmost = leastBy(problem.options, ({ loss }) => loss);
    const [least, most] = [leastBy(problem.options, ({ uses }) => uses[0]), utmost].map((design) =>
      system.costOf(usedBy(design, 0)),
    );
    const kept: Allocation["kept"] = {
      required: options.require,
      utmost: system.chanceOf(utmost.map(({ chance }) => chance)),
      range: { least, most, step: system.costOf(1) },
      convergence: [],
    };
    const proving = isExact(method) ? method : "exact";
    const proof = attempt(proving, problem, options, context);
    if (!proof.design) {
      const { limit } = proof;
      const ends = { minCost: least, maxReliability: kept.utmost.up };
      return {
        result: {
          method,
          feasible: limit ? null : false,
          optimal: false,
          budget,
          ...ends,
          limitReached: limit && true,
          kept,
        },
        limit,
      };
    }

    const attempts = methods.map((own) =>
      own === proving ? proof : attempt(own, problem, options, context),
    );
    const best = proof.limit ? undefined : proof.design;
    const standings = attempts.flatMap((own, index) =>
      own.design ? [standingOf(posed, methods[index], own.design, own, best)] : [],
    );
    const limit = [proof, ...attempts].find((own) => own.limit)?.limit;
    const [{ design, history, workings }] = attempts;
    if (!design)
      return { result: { method, feasible: null, optimal: false, budget, limitReached: true, kept }, limit };

    const isForCost = problem.lossCap !== undefined;
    const meets = ({ loss }: Score): boolean => loss <= (problem.lossCap ?? Infinity);
    const { feasible, optimal, gap } = standings[0];
    const bestFigures = best && system.figuresOf(best);
    kept.goal = best && aimOf(posed, scoreOf(problem, best));
    kept.choices = design.map((option, subsystem) => problem.options[subsystem].indexOf(option));
    kept.convergence = attempts.map((own, index) => ({
      method: methods[index],
      points: spreadIndices(own.history.length).flatMap((step): [number, number][] =>
        meets(own.history[step]) ? [[step + 1, aimOf(posed, own.history[step])]] : [],
      ),
    }));
    const result: Allocation = {
      method,
      feasible: feasible || (limit ? null : false),
      optimal,
      budget,
      ...system.figuresOf(design),
      optimum: bestFigures?.[isForCost ? "cost" : "reliability"],
      gap,
      ...workings,
      history: isExact(method)
        ? undefined
        : history.map((score) =>
            !isForCost ? chanceOfLoss(score.loss).up : meets(score) ? system.costOf(score.cost) : null,
          ),
      comparison: methods.length > 1 ? standings : undefined,
      limitReached: limit && true,
      kept,
    };
    return { result, limit };
  },

  illustrate({ inputs, options, result: { kept }, context }) {
    const { system, problem } = pose(inputs, options, context);
    const design = kept.choices?.map((choice, subsystem) => problem.options[subsystem][choice]);
    kept.insight = design && insightInto(system, design, options.time);
    if (!problem.structure && problem.caps.length === 1)
      kept.curve = sampledCurve(system, problem.options, budgetOf(context));
  },

  verdict: verdictOf,
  present: viewsOf,
  explain: ({ result }, { item }) => stageViews(result.subsystems ?? [], result.kept.insight, item),
});
