/** The trade-off between cost and risk, as a chart and as the window's budget panel. */
import type { ChartView } from "../../../analysis/chart.ts";
import { type Budget, capped, ifItFits } from "../../../engines/budget.ts";
import { formatRisk } from "../../wording.ts";
import { frontOf } from "../exact/front.ts";
import { upgradesOf } from "../exact/relaxation.ts";
import { type Design, type Option, usedBy } from "../problem.ts";
import type { System } from "../system.ts";
import { formatCost } from "./design.ts";

export interface CurvePoint {
  cost: number;
  unreliability: number;
}

export interface BudgetPanel {
  least: number;
  most: number;
  step: number;
  value: number;
  /** Each point's item is its cost. */
  chart?: ChartView;
}

const MOST_POINTS = 120;
const MOST_STATES = 100_000;

/** Evenly spread, with the first and the last. */
export function spreadIndices(size: number, most = MOST_POINTS): number[] {
  const count = Math.min(size, most);
  return Array.from({ length: count }, (_, index) =>
    Math.round((index * (size - 1)) / Math.max(1, count - 1)),
  );
}

/** Some of the non-dominated designs of a series system: of all if that is quick, else of those on the convex hull. */
export function sampledCurve(system: System, options: Option[][], budget: Budget): CurvePoint[] {
  const pointOf = (design: Design): CurvePoint => ({
    cost: system.costOf(usedBy(design, 0)),
    unreliability: system.chanceOf(design.map(({ chance }) => chance)).down,
  });
  const front = ifItFits(() => frontOf(options, Infinity, capped(budget, MOST_STATES, Infinity)));
  if (front) return spreadIndices(front.size).map((point) => pointOf(front.designAt(point)));
  const { cheapest: design, upgrades } = upgradesOf(options);
  let taken = 0;
  return spreadIndices(upgrades.length + 1).map((wanted) => {
    for (; taken < wanted; taken++) design[upgrades[taken].subsystem] = upgrades[taken].to;
    return pointOf(design);
  });
}

export function curveChart(curve: CurvePoint[], rules: ChartView["rules"], chosen?: CurvePoint): ChartView {
  const points = curve.map(({ cost, unreliability }) => ({
    x: cost,
    y: unreliability,
    label: `cost ${formatCost(cost)}, unreliability ${formatRisk(unreliability)}`,
    item: String(cost),
  }));
  const marks = chosen ? [{ x: chosen.cost, y: chosen.unreliability, label: "" }] : [];
  return {
    type: "chart",
    title: "The best design for each cost",
    xLabel: "Cost",
    yLabel: "Unreliability",
    isLogarithmic: true,
    rules,
    series: [
      { name: "This design", style: "mark", points: marks },
      { name: "Best design", style: "steps", points },
    ],
  };
}
