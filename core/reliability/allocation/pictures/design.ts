/** The views of one design. */
import type { ChartView } from "../../../analysis/chart.ts";
import { formatCount, formatDecimal, formatPercent } from "../../../analysis/format.ts";
import { listed } from "../../../analysis/listing.ts";
import type { RankingView } from "../../../analysis/ranking.ts";
import type { DiagramView, Medium, MetricsView, TableView, View } from "../../../analysis/views.ts";
import type { Chance } from "../../chance.ts";
import { formatNines, formatReliability, formatRisk } from "../../wording.ts";
import type { DesignFigures, SubsystemFigures } from "../system.ts";
import type { Insight } from "./insight.ts";

const [MOST_BLOCKS, MOST_RANKED, MOST_STAGES] = [60, 8, 6];
const ITEM = "subsystem ";

export function chanceIn({
  reliability,
  unreliability,
}: {
  reliability: number;
  unreliability: number;
}): Chance {
  return { up: reliability, down: unreliability };
}

export function formatCost(cost: number): string {
  const [whole, fraction] = String(Number(cost.toPrecision(15))).split(".");
  return formatCount(whole) + (fraction === undefined ? "" : `.${fraction.padEnd(2, "0")}`);
}

export function formatFigure(value: number): string {
  return value >= 1e6 ? value.toExponential(2) : formatCost(Number(value.toPrecision(4)));
}

export function designMetrics(figures: DesignFigures): MetricsView["metrics"] {
  const { cost, baseCost, baseReliability, efficiency, unreliability } = figures;
  return [
    {
      label: "Reliability",
      value: formatReliability(chanceIn(figures)),
      detail: formatNines(chanceIn(figures)),
    },
    {
      label: "Unreliability",
      value: formatRisk(unreliability),
      detail:
        efficiency === null
          ? undefined
          : `efficiency ${formatFigure(efficiency)} over a base of ${formatDecimal(baseReliability, 6)}`,
    },
    ...(cost > 0 ? [{ label: "Cost", value: formatCost(cost), detail: `base ${formatCost(baseCost)}` }] : []),
  ];
}

function unitsText({ count, mix }: SubsystemFigures): string {
  return mix && mix.length > 1 ? mix.join(" + ") : String(count);
}

function subsystemTable({ subsystems }: DesignFigures, medium: Medium): TableView[] {
  const hasLives = subsystems.some(({ mttf }) => mttf !== undefined);
  const numbers = ["Units", "Cost", "Reliability", "Unreliability", ...(hasLives ? ["MTTF (h)"] : [])];
  const rows = subsystems.map((own) => [
    own.name,
    own.row === undefined ? own.kind : `${own.kind} (row ${own.row})`,
    unitsText(own),
    formatCost(own.cost),
    formatReliability(chanceIn(own)),
    formatRisk(own.unreliability),
    ...(hasLives ? [own.mttf === undefined ? "" : formatFigure(own.mttf)] : []),
  ]);
  const columns = [
    { label: "Subsystem" },
    { label: "Kind" },
    ...numbers.map((label) => ({ label, style: "number" as const })),
  ];
  return listed({ title: "Subsystems", columns, rows, isSortable: true }, medium);
}

function ranking(title: string, rows: RankingView["rows"]): RankingView[] {
  const greatest = rows.filter(({ value }) => value > 0).sort((one, other) => other.value - one.value);
  return greatest.length > 0 ? [{ type: "ranking", title, rows: greatest.slice(0, MOST_RANKED) }] : [];
}

function ageingChart({ ageing, hours }: Insight): ChartView {
  const points = ageing.map(([missions, y]) => ({
    x: missions * (hours ?? 1),
    y,
    label: `${formatRisk(y)} after ${formatFigure(missions * (hours ?? 1))} ${hours ? "h" : "missions"}`,
  }));
  return {
    type: "chart",
    title: "Unreliability over time",
    xLabel: hours ? "Hours" : "Missions",
    yLabel: "1 − R(t)",
    isLogarithmic: true,
    rules: [{ x: hours ?? 1, label: "mission" }],
    series: [{ name: "Unreliability", style: "line", points }],
  };
}

/** With `isExplained`, a click on a block asks for `stageViews`. */
export function designViews(
  figures: DesignFigures,
  insight: Insight | undefined,
  medium: Medium,
  isExplained = true,
): View[] {
  if (!insight || medium === "terminal") return subsystemTable(figures, medium);
  const all = figures.subsystems.map((own, index) => ({ ...own, ...insight.blocks[index], index }));
  const blocks = all.slice(0, MOST_BLOCKS).map((own) => ({
    name: own.name,
    caption: `${unitsText(own)} ${own.kind}`,
    units: own.units,
    hasVoter: own.hasVoter,
    detail: `${unitsText(own)} ${own.kind}, unreliability ${formatRisk(own.unreliability)}`,
    item: isExplained ? ITEM + own.name : undefined,
  }));
  const title =
    all.length > MOST_BLOCKS ? `Block diagram: the first ${MOST_BLOCKS} subsystems` : "Block diagram";
  const rankings = [
    ...ranking(
      "Share of the risk",
      all.map(({ name, share }) => ({ label: name, value: share, text: formatPercent(100 * share) })),
    ),
    ...ranking(
      "Risk that the next unit saves, per cost",
      all.map(({ name, gain = 0 }) => ({ label: name, value: gain, text: formatRisk(gain) })),
    ),
  ];
  return [
    { type: "block-diagram", title, isSeries: insight.isSeries, blocks },
    ...(rankings.length > 0 ? [{ type: "beside" as const, views: rankings }] : []),
    ...subsystemTable(figures, medium),
    ...(figures.unreliability > 0 ? [ageingChart(insight)] : []),
  ];
}

/** The stage chain of the subsystem that an item of the block diagram names. */
export function stageViews(
  subsystems: SubsystemFigures[],
  insight: Insight | undefined,
  item: string,
): View[] {
  const index = subsystems.findIndex(({ name }) => ITEM + name === item);
  const [own, chain] = [subsystems[index], insight?.blocks[index]?.chain];
  if (!chain)
    return [
      {
        type: "notes",
        title: "Stages",
        notes: ["Only a subsystem of identical units has a chain of stages."],
      },
    ];
  const rates = chain.rates.slice(0, MOST_STAGES);
  const [width, pitch, height] = [58, 108, 34];
  const names = [
    ...rates.map((_, stage) => `Stage ${stage + 1}`),
    chain.rates.length > MOST_STAGES ? "…" : "Down",
  ];
  const diagram: DiagramView = {
    type: "diagram",
    title: `Stages of ${own.name}`,
    boxes: names.map((title, stage) => ({
      x: 1 + stage * pitch,
      y: 4,
      width,
      height,
      title,
      lines: [],
      isOutside: stage === rates.length,
    })),
    wires: rates.map((rate, stage) => ({
      points: [width, pitch].map((x) => [1 + stage * pitch + x, 4 + height / 2]),
      label: `${Number(rate.toPrecision(4))}λ`,
    })),
  };
  const notes = [
    `${own.count} ${own.kind}: unreliability ${formatRisk(own.unreliability)}. λ is the failure rate of one unit.`,
    ...(chain.logic > 0
      ? [`Its logic fails at λ/${Number((1 / chain.logic).toPrecision(4))} in every stage.`]
      : []),
  ];
  return [diagram, { type: "notes", title: "Reading the chain", notes }];
}
