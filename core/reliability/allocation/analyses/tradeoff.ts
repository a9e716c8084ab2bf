import * as z from "zod";
import { type Context, defineAnalysis, type Findings, type Inputs } from "../../../analysis/contract.ts";
import { inputError, limitError } from "../../../analysis/errors.ts";
import { formatCount, plural } from "../../../analysis/format.ts";
import { code, listed } from "../../../analysis/listing.ts";
import { amount, metricsOf } from "../../../analysis/metrics.ts";
import { budgetOf } from "../../../engines/budget.ts";
import { clip } from "../../../text/names.ts";
import { formatReliability, formatRisk } from "../../wording.ts";
import { frontOf } from "../exact/front.ts";
import { solveExactly } from "../exact/solving.ts";
import { readParts } from "../parts.ts";
import { curveChart, spreadIndices } from "../pictures/curve.ts";
import { chanceIn, designMetrics, designViews, formatCost } from "../pictures/design.ts";
import { insightInto } from "../pictures/insight.ts";
import { leastBy, series, usedBy } from "../problem.ts";
import { System } from "../system.ts";
import { budgetFor, budgetOptions, maxCountOption, tableInputs, timeOption } from "./options.ts";

export interface TradeOff {
  feasible: boolean;
  budget: number;
  minCost?: number;
  maxReliability?: number;
  /** `rows` are the rows that were chosen, where there are alternatives. */
  points: { cost: number; reliability: number; unreliability: number; counts: number[]; rows?: number[] }[];
}

const MOST_COUNTS = 5_000_000;
const LONGEST_COUNTS = 60;

function systemOf(
  { table: [table] }: Inputs<typeof tableInputs>,
  time: number | undefined,
  { warn }: Context,
): System {
  return new System(readParts(table, time, warn), warn);
}

export const tradeoff = defineAnalysis({
  name: "reliability tradeoff",
  title: "Cost and reliability",
  summary: "Lists every design up to a budget that no other beats in both cost and reliability",
  live: true,
  inputs: tableInputs,
  options: z.object({ ...budgetOptions, time: timeOption, maxCount: maxCountOption }),
  suggestedOptions: { budgetFactor: 3 },

  run(inputs, options, context): Findings<TradeOff> {
    const system = systemOf(inputs, options.time, context);
    const { budget, cap = 0 } = budgetFor(system, options) ?? {};
    if (budget === undefined) throw inputError("Give a budget with --budget or --budget-factor.");
    const choices = system.options(options.maxCount);
    const front = frontOf(choices, cap, budgetOf(context));
    if (front.size * choices.length > MOST_COUNTS)
      throw limitError(
        `The curve has ${plural(front.size, "design")} of ${plural(choices.length, "subsystem")}, which is more than ${formatCount(MOST_COUNTS)} counts to list.`,
        "Lower the budget, or round the costs. The report of allocate draws a sample of the curve.",
      );
    const hasAlternatives = system.subsystems.some(({ parts }) => parts.length > 1);
    const points = Array.from({ length: front.size }, (_, point) => {
      const design = front.designAt(point);
      const { up, down } = series(design.map(({ chance }) => chance));
      const rows = hasAlternatives ? { rows: design.map(({ part }) => part.row.number) } : {};
      return {
        cost: system.costOf(usedBy(design, 0)),
        reliability: up,
        unreliability: down,
        counts: design.map(({ count }) => count),
        ...rows,
      };
    });
    if (points.length > 0) return { result: { feasible: true, budget, points } };
    const minCost = system.costOf(
      usedBy(
        leastBy(choices, ({ uses }) => uses[0]),
        0,
      ),
    );
    const maxReliability = series(leastBy(choices, ({ loss }) => loss).map(({ chance }) => chance)).up;
    return { result: { feasible: false, budget, minCost, maxReliability, points } };
  },

  verdict({ points, minCost = 0 }) {
    if (points.length === 0)
      return {
        status: "fail",
        sentence: `The smallest design costs ${formatCost(minCost)}, which is over the budget.`,
      };
    const [first, last] = [points[0], points[points.length - 1]].map(
      (point) => `${formatReliability(chanceIn(point))} for ${formatCost(point.cost)}`,
    );
    return {
      status: "none",
      sentence: `The curve has ${plural(points.length, "design")}, from ${first} to ${last}.`,
    };
  },

  present({ points, budget }, medium) {
    if (points.length === 0) return [];
    const rows = points.map((point) => [
      formatCost(point.cost),
      formatReliability(chanceIn(point)),
      formatRisk(point.unreliability),
      clip(point.counts.join(), LONGEST_COUNTS),
    ]);
    const columns = [
      ...["Cost", "Reliability", "Unreliability"].map((label) => ({ label, style: "number" as const })),
      code("Units"),
    ];
    const items = points.map(({ cost }) => String(cost));
    return [
      ...metricsOf(amount("Designs", points.length), [{ label: "Budget", value: formatCost(budget) }]),
      curveChart(
        spreadIndices(points.length).map((index) => points[index]),
        [{ x: budget, label: "budget" }],
      ),
      ...listed({ title: "Designs", columns, rows, items, itemColumn: 0, isSortable: true }, medium),
    ];
  },

  explain({ inputs, options, context }, { item }) {
    const system = systemOf(inputs, options.time, context);
    const cap = (Number.isFinite(Number(item)) && budgetFor(system, { budget: Number(item) })?.cap) || 0;
    const { design } = solveExactly({ options: system.options(options.maxCount), caps: [cap] }, context);
    if (!design) throw inputError(`No design costs ${item}.`);
    const figures = system.figuresOf(design);
    return [
      { type: "metrics", metrics: designMetrics(figures) },
      ...designViews(figures, insightInto(system, design, options.time), "window", false),
    ];
  },
});
