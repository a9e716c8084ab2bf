import * as z from "zod";
import { type Context, defineAnalysis, type Findings } from "../../../analysis/contract.ts";
import { FaultlineError, inputError, untilLimit } from "../../../analysis/errors.ts";
import { formatDecimal, formatSeconds, plural } from "../../../analysis/format.ts";
import { OPEN_VERDICT } from "../../../analysis/metrics.ts";
import { option } from "../../../analysis/options.ts";
import { loadSolver } from "../exact/programming.ts";
import { type Method, METHODS } from "../methods/names.ts";
import { type Attempt, attempt, checkFit } from "../methods/running.ts";
import { readParts } from "../parts.ts";
import { type Design, isFeasible, matches, type Problem, ROUNDING, scoreOf } from "../problem.ts";
import { randomTable } from "../random-tables.ts";
import { System } from "../system.ts";
import { methodsIn, tuningOptions } from "./options.ts";

interface Trial {
  /** Absent if the design is not feasible. */
  score?: number;
  relative?: number;
  isOptimal: boolean;
  seconds: number;
}

export interface Study {
  instances: number;
  subsystems: number;
  direction: "reliability" | "cost";
  /** The means are over the instances that it solved, and null if there are none. */
  methods: {
    method: Method;
    mean: number | null;
    sd: number | null;
    relativeMean: number | null;
    optimalCount: number;
    feasibleCount: number;
    seconds: number;
  }[];
  limitReached?: true;
}

const BUDGET_FACTOR = 3;

function meanOf(values: number[]): number | null {
  return values.length > 0 ? values.reduce((sum, value) => sum + value) / values.length : null;
}

function summaryOf(method: Method, trials: Trial[]): Study["methods"][number] {
  const scores = trials.flatMap(({ score }) => score ?? []);
  const mean = meanOf(scores);
  const squares = scores.reduce((sum, score) => sum + (score - (mean ?? 0)) ** 2, 0);
  return {
    method,
    mean,
    sd: mean === null ? null : Math.sqrt(squares / Math.max(1, scores.length - 1)),
    relativeMean: meanOf(trials.flatMap(({ relative }) => relative ?? [])),
    optimalCount: trials.filter(({ isOptimal }) => isOptimal).length,
    feasibleCount: scores.length,
    seconds: trials.reduce((sum, { seconds }) => sum + seconds, 0),
  };
}

export const study = defineAnalysis({
  name: "reliability study",
  title: "Study of allocation methods",
  summary: "Scores allocation methods against the optimum on random problems",
  live: false,
  seeded: true,
  inputs: {},
  options: z.object({
    subsystems: option(z.int().min(1).max(10_000).default(50), {
      label: "Subsystems",
      help: "the subsystems of each problem",
      placeholder: "N",
      usual: true,
    }),
    instances: option(z.int().min(1).max(10_000).default(10), {
      label: "Problems",
      help: "how many problems to draw",
      placeholder: "N",
      usual: true,
    }),
    methods: option(z.string().default("exact,greedy,sea"), {
      label: "Methods",
      help: "the methods to score",
      placeholder: "METHODS",
      someOf: METHODS,
      usual: true,
    }),
    direction: option(z.enum(["reliability", "cost"]).default("reliability"), {
      label: "Direction",
      help: "score the efficiency within three base costs, or the cost of reaching that optimum's reliability",
      usual: true,
    }),
    ...tuningOptions,
  }),
  suggestedOptions: { subsystems: 20, instances: 5 },
  outputs: {
    save: {
      help: "write each problem as a table",
      files: [{ label: "The problems", name: "problems" }],
      isFolder: true,
      write: ({
        result: { instances, subsystems },
        context: { settings },
      }: {
        result: Study;
        context: Context;
      }) =>
        new Map(
          Array.from({ length: instances }, (_, index) => [
            `problem-${index + 1}.csv`,
            randomTable(subsystems, settings.seed, index),
          ]),
        ),
    },
  },

  async prepare({ options }) {
    if (/ilp/i.test(String(options.methods))) await loadSolver();
  },

  run(_, options, context): Findings<Study> {
    const { subsystems, direction } = options;
    const methods = methodsIn(options.methods, "--methods");
    if (methods.length === 0) throw inputError("--methods names no method.");
    const finished = (method: Method, problem: Problem): Attempt & { design: Design } => {
      const { design, limit, ...rest } = attempt(method, problem, options, {
        ...context,
        progress: context.checkpoint,
      });
      if (limit) throw new FaultlineError(limit);
      if (!design) throw new Error("A random problem has no design.");
      return { design, ...rest };
    };
    const trials: Trial[][] = [];
    const limit = untilLimit(() => {
      while (trials.length < options.instances) {
        const text = randomTable(subsystems, context.settings.seed, trials.length);
        const system = new System(
          readParts({ name: "a random problem", text }, undefined, context.warn),
          context.warn,
        );
        const forBudget = {
          options: system.options(options.maxCount),
          caps: [BUDGET_FACTOR * system.baseCost],
        };
        const best = finished("exact", forBudget).design;
        const optimum = scoreOf({}, best);
        const problem: Problem =
          direction === "cost"
            ? { ...forBudget, caps: [Infinity], lossCap: optimum.loss * (1 + ROUNDING) }
            : forBudget;
        const measure = (design: Design): number =>
          system.figuresOf(design)[direction === "cost" ? "cost" : "efficiency"] ?? Infinity;
        for (const method of methods) checkFit(method, problem);
        const row = methods.map((method, index): Trial => {
          context.progress(trials.length + index / methods.length, options.instances);
          const { design, seconds } = finished(method, problem);
          if (!isFeasible(problem, design)) return { isOptimal: false, seconds };
          const score = measure(design);
          return {
            score,
            relative: 100 * (score / measure(best)),
            isOptimal: matches(problem, scoreOf({}, design), optimum),
            seconds,
          };
        });
        trials.push(row);
      }
    });
    const summaries = methods.map((method, index) =>
      summaryOf(
        method,
        trials.map((row) => row[index]),
      ),
    );
    return {
      result: {
        instances: trials.length,
        subsystems,
        direction,
        methods: summaries,
        limitReached: limit && true,
      },
      limit,
    };
  },

  verdict({ instances, subsystems, methods }) {
    if (instances === 0) return OPEN_VERDICT;
    const counts = methods.map(({ method, optimalCount }) => `${method} in ${optimalCount}`).join(", ");
    return {
      status: "none",
      sentence: `Of ${plural(instances, "problem")} with ${plural(subsystems, "subsystem")}, the optimum was found by ${counts}.`,
    };
  },

  present({ instances, direction, methods }) {
    const score = direction === "cost" ? "cost" : "efficiency";
    const figure = (value: number | null): string => (value === null ? "" : formatDecimal(value));
    const numbers = [`Mean ${score}`, "SD", "% of the optimum", "Optimal", "Feasible", "Time"];
    return [
      {
        type: "ranking",
        title: `Mean ${score} ± one standard deviation`,
        rows: methods.map(({ method, mean, sd }) => ({
          label: method,
          value: mean ?? 0,
          spread: sd ?? 0,
          text: mean === null ? "none feasible" : `${figure(mean)} ± ${figure(sd)}`,
        })),
      },
      {
        type: "table",
        title: "Methods",
        columns: [{ label: "Method" }, ...numbers.map((label) => ({ label, style: "number" as const }))],
        rows: methods.map((own) => [
          own.method,
          ...[own.mean, own.sd, own.relativeMean].map(figure),
          ...[own.optimalCount, own.feasibleCount].map((count) => `${count} of ${instances}`),
          formatSeconds(own.seconds),
        ]),
        isSortable: true,
      },
    ];
  },
});
