/** The input and the options that the analyses share. */
import * as z from "zod";
import type { InputSpecs } from "../../../analysis/contract.ts";
import { inputError } from "../../../analysis/errors.ts";
import { itemsOf, option } from "../../../analysis/options.ts";
import { didYouMean } from "../../../analysis/suggest.ts";
import type { Chance } from "../../chance.ts";
import { chanceFrom, decimalFrom, toNumber } from "../../reading/values.ts";
import { partsKind } from "../documents.ts";
import { MOST_UNITS } from "../kinds.ts";
import { type Method, METHODS } from "../methods/names.ts";
import { decimalIn, scaled } from "../resources.ts";
import type { System } from "../system.ts";

export const tableInputs = {
  table: {
    kind: partsKind,
    label: "Parts",
    help: "a table of subsystems (.csv, .tsv)",
    positional: true,
    suggested: [{ name: "station.csv", text: partsKind.template }],
  },
} satisfies InputSpecs;

export const timeOption = option(z.number().positive().optional(), {
  label: "Mission (h)",
  help: "the length of the mission in hours, which failure rates need",
  placeholder: "HOURS",
  usual: true,
});

export const requiredOption = option(z.number().positive().max(1).optional(), {
  label: "Required reliability",
  help: "the least reliability; exit with 1 if it is not reached",
  placeholder: "R",
  usual: true,
});

export const maxCountOption = option(z.int().min(1).max(MOST_UNITS).default(10), {
  label: "Most units",
  help: "the most units of a row that has no max",
  placeholder: "N",
});

export const budgetOptions = {
  budget: option(z.number().min(0).optional(), {
    label: "Budget",
    help: "the most that the design may cost",
    placeholder: "C",
    excludes: "budgetFactor",
    usual: true,
  }),
  budgetFactor: option(z.number().positive().optional(), {
    label: "Budget in base costs",
    help: "the budget as a multiple of the cost without redundancy",
    placeholder: "F",
    excludes: "budget",
    usual: true,
  }),
};

const count = (
  least: number,
  most: number,
  usual: number,
  label: string,
  help: string,
): z.ZodDefault<z.ZodInt> =>
  option(z.int().min(least).max(most).default(usual), { label, help, placeholder: "N" });

export const tuningOptions = {
  maxCount: maxCountOption,
  levels: count(0, 1e6, 20, "Levels of phc", "the depth at which phc stops expanding"),
  expansions: count(0, 1e5, 1000, "Expansions of phc", "the most designs that phc expands"),
  population: count(
    2,
    1e4,
    50,
    "Population",
    "the population of sea, and the children in each generation of relive",
  ),
  generations: option(z.int().min(1).max(1e6).optional(), {
    label: "Generations",
    help: "the generations of sea (1000) or relive (100)",
    placeholder: "N",
    ifUnset: "1000 or 100",
  }),
  repair: option(z.enum(["random", "costliest"]).default("random"), {
    label: "Repair",
    help: "which subsystem loses a unit when an individual is over budget",
  }),
  runs: count(1, 1e4, 1, "Runs", "take the best of so many runs of sea or relive"),
  refine: option(z.boolean().default(false), {
    label: "Refine",
    help: "after a heuristic's run to a budget, seek the same reliability for less",
  }),
};

export function methodsIn(list: string | undefined, flag: string): Method[] {
  return [...new Set(itemsOf(list?.toLowerCase()))].map((word) => {
    const method = METHODS.find((name) => name === word);
    if (!method)
      throw inputError(`${flag}: "${word}" is not one of ${METHODS.join(", ")}.`, didYouMean(word, METHODS));
    return method;
  });
}

export function chanceRequired(reliability: number): Chance {
  return chanceFrom(decimalFrom(reliability));
}

/** As it was asked for, and in the whole numbers of the cost. */
export function budgetFor(
  { resources: [cost], baseCost }: System,
  { budget, budgetFactor }: { budget?: number; budgetFactor?: number },
): { budget: number; cap: number } | undefined {
  if (budget !== undefined && budgetFactor !== undefined)
    throw inputError("Give --budget or --budget-factor, and not both.");
  if (budget !== undefined) return { budget, cap: scaled(decimalFrom(budget), cost.exponent) };
  if (budgetFactor === undefined) return undefined;
  const [factor, base] = [decimalFrom(budgetFactor), decimalIn(cost, baseCost)];
  const product = { digits: factor.digits * base.digits, exponent: factor.exponent + base.exponent };
  return { budget: toNumber(product), cap: scaled(product, cost.exponent) };
}
