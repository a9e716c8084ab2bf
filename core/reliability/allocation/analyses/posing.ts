/** The problem that the inputs and options of `allocate` pose. */
import * as z from "zod";
import type { Context, Inputs } from "../../../analysis/contract.ts";
import { inputError } from "../../../analysis/errors.ts";
import { describeOptions, option } from "../../../analysis/options.ts";
import { structureInput, structureOf, terminalOptions } from "../../network/structure.ts";
import { decimalFrom } from "../../reading/values.ts";
import { METHODS } from "../methods/names.ts";
import { readParts } from "../parts.ts";
import { finiteLossOf, type Problem, ROUNDING } from "../problem.ts";
import { scaled } from "../resources.ts";
import { compiled } from "../structure.ts";
import { System } from "../system.ts";
import {
  budgetFor,
  budgetOptions,
  chanceRequired,
  requiredOption,
  tableInputs,
  timeOption,
  tuningOptions,
} from "./options.ts";

export const allocationInputs = { ...tableInputs, structure: structureInput };

/** They matter only to a structure, so the form folds them. */
const terminals = Object.fromEntries(
  describeOptions(terminalOptions).map(({ key, label, help, placeholder }) => [
    key,
    option((terminalOptions.shape as Record<string, z.ZodType>)[key].clone(), {
      label,
      help: `with --structure: ${help}`,
      placeholder,
    }),
  ]),
) as typeof terminalOptions.shape;

export const allocationOptions = z.object({
  ...budgetOptions,
  require: requiredOption,
  method: option(z.enum(METHODS).default("exact"), {
    label: "Method",
    help: "exact and ilp prove their design the best; the others are scored against exact",
    usual: true,
  }),
  time: timeOption,
  compare: option(z.string().optional(), {
    label: "Compare with",
    help: "run these methods too, and show their gaps, times and convergence",
    placeholder: "METHODS",
    someOf: METHODS,
    usual: true,
  }),
  limit: option(z.string().optional(), {
    label: "Other limits",
    help: "cap the total of a column, such as weight=38; may be repeated",
    placeholder: "COLUMN=N",
    repeats: true,
  }),
  mix: option(z.boolean().default(false), {
    label: "Mix rows",
    help: "let the active rows of one name stand in parallel",
  }),
  ...tuningOptions,
  ...terminals,
});

export interface Posed {
  system: System;
  problem: Problem;
  budget?: number;
}

function limitsIn(text = ""): { column: string; most: number }[] {
  const pattern = /\s*([^=]+?)\s*=\s*(\S+?)(?:[,;]\s*(?=[^\d\s])|\s+|$)/gy;
  const found = [...text.matchAll(pattern)];
  const rest = text.slice(found.reduce((length, [whole]) => length + whole.length, 0)).trim();
  if (rest !== "") throw inputError(`--limit: "${rest}" is not COLUMN=N.`);
  return found.map(([, column, most]) => {
    if (!(Number(most) >= 0 && Number(most) < Infinity))
      throw inputError(`--limit ${column}: "${most}" is not a number of 0 or more.`);
    return { column, most: Number(most) };
  });
}

export function pose(
  inputs: Inputs<typeof allocationInputs>,
  options: z.output<typeof allocationOptions>,
  context: Context,
): Posed {
  const table = readParts(inputs.table[0], options.time, context.warn);
  const limits = limitsIn(options.limit);
  const names = table.subsystems.map(({ name }) => name);
  const structure = inputs.structure
    .map((source) => compiled(structureOf(source, names, options, context)))
    .at(0);
  const system = new System(
    table,
    context.warn,
    limits.map(({ column }) => column),
    structure,
  );
  const { budget, cap = Infinity } = budgetFor(system, options) ?? {};
  if (budget === undefined && options.require === undefined)
    throw inputError("Give a budget with --budget or --budget-factor, or a reliability with --require.");
  const problem: Problem = {
    options: system.options(options.maxCount, options.mix),
    caps: [
      cap,
      ...limits.map(({ most }, index) => scaled(decimalFrom(most), system.resources[index + 1].exponent)),
    ],
    lossCap:
      options.require === undefined
        ? undefined
        : finiteLossOf(chanceRequired(options.require)) * (1 + ROUNDING),
    structure,
  };
  return { system, problem, budget };
}
