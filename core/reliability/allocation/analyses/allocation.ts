/** The result of `allocate`, and how it is worded and shown. */
import type { ChartView } from "../../../analysis/chart.ts";
import type { Verdict } from "../../../analysis/contract.ts";
import { formatPercent, formatSeconds } from "../../../analysis/format.ts";
import { OPEN_VERDICT, property } from "../../../analysis/metrics.ts";
import type { Medium, MetricsView, TableView, View } from "../../../analysis/views.ts";
import type { Chance } from "../../chance.ts";
import { formatReliability, formatRisk } from "../../wording.ts";
import type { Workings } from "../methods/ladders.ts";
import { isExact, type Method } from "../methods/names.ts";
import { type BudgetPanel, curveChart, type CurvePoint } from "../pictures/curve.ts";
import { chanceIn, designMetrics, designViews, formatCost } from "../pictures/design.ts";
import type { Insight } from "../pictures/insight.ts";
import type { DesignFigures } from "../system.ts";
import { chanceRequired } from "./options.ts";

export interface Standing {
  method: Method;
  feasible: boolean;
  optimal: boolean;
  reliability: number;
  unreliability: number;
  cost: number;
  /** The percentage by which its unreliability, or under a requirement its cost, passes the optimum's. */
  gap?: number;
  seconds: number;
}

/** The figures of the design are absent if none was found. */
export interface Allocation extends Partial<DesignFigures>, Workings {
  method: Method;
  /** Null if a limit left it open. */
  feasible: boolean | null;
  optimal: boolean;
  budget?: number;
  optimum?: number;
  gap?: number;
  history?: (number | null)[];
  comparison?: Standing[];
  minCost?: number;
  maxReliability?: number;
  limitReached?: true;
  kept: {
    required?: number;
    /** Every subsystem at its best. */
    utmost: Chance;
    range: Pick<BudgetPanel, "least" | "most" | "step">;
    /** The unreliability or cost of the optimum, and of each heuristic as it went. */
    goal?: number;
    convergence: { method: Method; points: [step: number, value: number][] }[];
    /** The index of each subsystem's option. */
    choices?: number[];
    insight?: Insight;
    curve?: CurvePoint[];
  };
}

function hasDesign(result: Allocation): result is Allocation & DesignFigures {
  return result.subsystems !== undefined;
}

export function verdictOf(result: Allocation): Verdict {
  const { method, feasible, optimal, budget, gap, minCost = 0, kept } = result;
  if (feasible === null) return OPEN_VERDICT;
  if (!hasDesign(result)) {
    const reason =
      budget !== undefined && minCost > budget
        ? `The smallest design costs ${formatCost(minCost)}, which is over the budget.`
        : kept.required !== undefined && kept.utmost.down > chanceRequired(kept.required).down
          ? `No design reaches ${kept.required}: the most reliable has ${formatReliability(kept.utmost)}.`
          : "No design keeps within all the limits.";
    return { status: "fail", sentence: reason };
  }
  const found = `a reliability of ${formatReliability(chanceIn(result))} for ${formatCost(result.cost)}`;
  if (!feasible)
    return {
      status: "fail",
      sentence: `The method ${method} ends at ${found}, which misses what is asked, though another design meets it.`,
    };
  const status = kept.required === undefined ? "none" : "pass";
  if (isExact(method) && optimal)
    return {
      status,
      sentence: `The ${kept.required === undefined ? "most reliable" : "cheapest"} design has ${found}, and is proved optimal.`,
    };
  const standing = optimal
    ? "which matches the optimum"
    : gap === undefined
      ? "which is not proved optimal"
      : `with ${formatPercent(gap)} more ${kept.required === undefined ? "risk" : "cost"} than the optimum`;
  return { status, sentence: `The method ${method} finds ${found}, ${standing}.` };
}

function convergenceChart({ kept: { convergence, goal, required } }: Allocation): ChartView[] {
  const [isOfRisk, moving] = [required === undefined, convergence.filter(({ points }) => points.length > 1)];
  const format = isOfRisk ? formatRisk : formatCost;
  const isShared = moving.length > 1;
  const series = moving.map(({ method, points }) => ({
    name: method,
    style: "steps" as const,
    points: points.map(([step, y]) => ({
      x: isShared ? (100 * step) / points[points.length - 1][0] : step,
      y,
      label: `${format(y)} at step ${step}`,
    })),
  }));
  if (series.length === 0) return [];
  return [
    {
      type: "chart",
      title: "Convergence",
      xLabel: isShared ? "Share of each method's run (%)" : "Step or generation",
      yLabel: isOfRisk ? "Unreliability" : "Cost",
      isLogarithmic: isOfRisk,
      rules: goal === undefined ? [] : [{ y: goal, label: "optimum" }],
      series,
    },
  ];
}

function comparisonTable(comparison: Standing[]): TableView {
  return {
    type: "table",
    title: "Methods",
    columns: [
      { label: "Method" },
      ...["Reliability", "Cost", "Gap to the optimum", "Time"].map((label) => ({
        label,
        style: "number" as const,
      })),
    ],
    rows: comparison.map((own) => [
      own.method,
      formatReliability(chanceIn(own)),
      formatCost(own.cost),
      !own.feasible
        ? "not feasible"
        : own.optimal
          ? "optimal"
          : own.gap === undefined
            ? ""
            : formatPercent(own.gap),
      formatSeconds(own.seconds),
    ]),
  };
}

export function viewsOf(result: Allocation, medium: Medium): View[] {
  const { budget, comparison, optimal, gap, kept } = result;
  const design = hasDesign(result) ? result : undefined;
  const metrics: MetricsView["metrics"] = design
    ? [
        ...designMetrics(design),
        ...property(
          "Optimal",
          optimal,
          false,
          optimal || gap === undefined ? undefined : `gap ${formatPercent(gap)}`,
        ),
      ]
    : [
        { label: "Least cost", value: formatCost(kept.range.least) },
        { label: "Greatest reliability", value: formatReliability(kept.utmost) },
      ];
  const rules = [
    ...(budget === undefined || budget > kept.range.most ? [] : [{ x: budget, label: "budget" }]),
    ...(kept.required === undefined ? [] : [{ y: chanceRequired(kept.required).down, label: "required" }]),
  ];
  const chart = kept.curve && curveChart(kept.curve, rules, design);
  const panel: BudgetPanel = { ...kept.range, value: budget ?? design?.cost ?? kept.range.most, chart };
  const curve: View[] =
    medium === "window"
      ? [{ type: "panel", panel: "reliability budget", data: panel }]
      : chart
        ? [chart]
        : [];
  return [
    { type: "metrics", metrics },
    ...curve,
    ...(comparison ? [comparisonTable(comparison)] : []),
    ...convergenceChart(result),
    ...(design ? designViews(design, kept.insight, medium) : []),
  ];
}
