import * as z from "zod";
import { type Context, defineAnalysis, type Findings, type Source } from "../../../analysis/contract.ts";
import { inputError } from "../../../analysis/errors.ts";
import { plural } from "../../../analysis/format.ts";
import { property } from "../../../analysis/metrics.ts";
import { itemsOf, option } from "../../../analysis/options.ts";
import { isAtLeast } from "../../chance.ts";
import { formatReliability } from "../../wording.ts";
import { defaultCountOf, objectionTo, type Part } from "../kinds.ts";
import { readParts, type Subsystem } from "../parts.ts";
import { chanceIn, designMetrics, designViews, stageViews } from "../pictures/design.ts";
import { type Insight, insightInto } from "../pictures/insight.ts";
import { type Design, optionOf } from "../problem.ts";
import { type DesignFigures, System } from "../system.ts";
import { chanceRequired, requiredOption, tableInputs, timeOption } from "./options.ts";

export interface Evaluation extends DesignFigures {
  meets?: boolean;
  kept: { required?: number; insight?: Insight };
}

function checked(part: Part, word: string): [Part, number] {
  const objection = objectionTo(part, Number(word));
  if (objection) throw inputError(`--counts: "${word}" for subsystem "${part.name}" is not ${objection}.`);
  return [part, Number(word)];
}

/** The counts are one for each subsystem, or one for each row with 0 for the alternatives that are not taken. */
function chosenIn(subsystems: Subsystem[], counts: string[], { warn }: Context): [Part, number][] {
  const rows = subsystems.reduce((sum, { parts }) => sum + parts.length, 0);
  if (![0, subsystems.length, rows].includes(counts.length))
    throw inputError(
      `--counts lists ${plural(counts.length, "count")}, but the table has ${plural(subsystems.length, "subsystem")}.`,
    );
  return subsystems.map(({ name, parts }, index) => {
    if (counts.length > subsystems.length) {
      const taken = parts.filter(({ row }) => Number(counts[row.number - 1]) !== 0);
      if (taken.length !== 1) throw inputError(`--counts must give units to exactly one row of "${name}".`);
      return checked(taken[0], counts[taken[0].row.number - 1]);
    }
    const counted = parts.filter(({ count }) => count !== undefined);
    const part = counted.at(0) ?? parts[0];
    if (parts.length > 1 && counted.length !== 1)
      warn(`Of the alternatives for "${name}", row ${part.row.number} is taken.`);
    return counts.length > 0 ? checked(part, counts[index]) : [part, part.count ?? defaultCountOf(part)];
  });
}

function designOf(
  table: Source,
  { counts, time }: { counts?: string; time?: number },
  context: Context,
): [System, Design] {
  const system = new System(readParts(table, time, context.warn), context.warn);
  const design = chosenIn(system.subsystems, itemsOf(counts), context).map(([part, count]) =>
    optionOf(part, count, system.resources),
  );
  system.warnOfPerfectLogic(design);
  return [system, design];
}

export const evaluate = defineAnalysis({
  name: "reliability evaluate",
  title: "Design reliability",
  summary: "Gives the reliability, cost and mean lives of one design",
  live: true,
  inputs: tableInputs,
  options: z.object({
    counts: option(z.string().optional(), {
      label: "Units",
      help: "the units of each subsystem, in place of the column count",
      placeholder: "K1,K2,...",
      ifUnset: "from the table",
      usual: true,
    }),
    time: timeOption,
    require: requiredOption,
  }),

  run({ table: [table] }, options, context): Findings<Evaluation> {
    const [system, design] = designOf(table, options, context);
    const [figures, required] = [system.figuresOf(design), options.require];
    const meets = required === undefined ? undefined : isAtLeast(chanceIn(figures), chanceRequired(required));
    return { result: { ...figures, meets, kept: { required } } };
  },

  illustrate({ inputs, options, result, context }) {
    result.kept.insight = insightInto(...designOf(inputs.table[0], options, context), options.time);
  },

  verdict(result) {
    const sentence = `The reliability is ${formatReliability(chanceIn(result))}`;
    if (result.meets === undefined) return { status: "none", sentence: `${sentence}.` };
    return {
      status: result.meets ? "pass" : "fail",
      sentence: `${sentence}, which ${result.meets ? "meets" : "misses"} the required ${result.kept.required}.`,
    };
  },

  present: (result, medium) => [
    {
      type: "metrics",
      metrics: [...designMetrics(result), ...property("Meets the requirement", result.meets)],
    },
    ...designViews(result, result.kept.insight, medium),
  ],

  explain: ({ result }, { item }) => stageViews(result.subsystems, result.kept.insight, item),
});
