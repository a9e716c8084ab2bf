import * as z from "zod";
import type { ChartView } from "../../analysis/chart.ts";
import { defineAnalysis, type Findings } from "../../analysis/contract.ts";
import { limitError } from "../../analysis/errors.ts";
import { formatCount, plural } from "../../analysis/format.ts";
import { amount, metricsOf, property } from "../../analysis/metrics.ts";
import { option } from "../../analysis/options.ts";
import type { View } from "../../analysis/views.ts";
import { FALSE } from "../../engines/bdd/manager.ts";
import { separationOf } from "../blocks/assembly.ts";
import { type Classes, classSets, mergedColumns } from "../blocks/separation.ts";
import { bestOf, wiresOf } from "../exact/choosing.ts";
import { frontOf } from "../exact/double.ts";
import { functionOf } from "../exact/single.ts";
import { MOST_ASSIGNMENTS, spellEntry, widthOf } from "../function/model.ts";
import type { Split } from "../function/split.ts";
import { blocksPanel } from "../pictures/blocks.ts";
import type { Panels } from "../pictures/panels.ts";
import { restrictedEntries } from "./entries.ts";
import { AUTOMATIC, blockOutputs, type Built, functionInputs, separationOptions, Setup } from "./setup.ts";
import { TableMethod, workingsOf } from "./table-method.ts";
import { classesByAssignment, panelViews, proofMetric, verdictWithProof } from "./views.ts";

export interface DoubleSeparation {
  u: string[];
  v: string[];
  classes: number[];
  hInputs: number;
  isDecomposition: boolean;
  verified: boolean;
  /** By the exact method: the front, whether the search has shown that it is, and how few classes each side might have. */
  front?: number[][];
  optimal?: boolean;
  lowerBound?: number[];
  g1: Record<string, number>;
  g2: Record<string, number>;
  h: string[][];
  /** By an assignment of U and a class of g2. Null if there are more than 2^20 of those. */
  hPrime: Record<string, string> | null;
  hPrimeRows: number | null;
  betaG1?: number[][];
  betaG2?: number[][];
  limitReached?: true;
  kept: { built: Built; panels: Panels };
}

type Found = Pick<DoubleSeparation, "front" | "optimal" | "lowerBound" | "betaG1" | "betaG2"> & {
  functions: Classes[];
  panels?: Panels;
};

function byTable(setup: Setup, split: Split, order: number[]): Found {
  const [first, second] = new TableMethod(setup, split).merged(order);
  const more = [first, second].map(({ blanket }, side) => ({ name: `βg${side + 1}`, blocks: blanket }));
  return {
    functions: [first.g, second.g],
    betaG1: first.blanket,
    betaG2: second.blanket,
    panels: workingsOf(setup, split, order, more),
  };
}

function exactly({ relation, effort, radix }: Setup, split: Split): Found {
  const { sides, points, lowerBounds } = frontOf(relation, split, effort);
  const { counts, classOf } = bestOf(points, radix);
  return {
    functions: [split.u, split.v].map((inputs, side) =>
      functionOf(inputs, sides[side], classOf[side], counts[side]),
    ),
    front: points.map((point) => point.counts),
    optimal: !effort.limit,
    lowerBound: lowerBounds,
  };
}

function tablesOf(
  { relation }: Setup,
  [g1, g2]: Classes[],
): Pick<DoubleSeparation, "h" | "hPrime" | "hPrimeRows"> {
  const { bdd, outputs } = relation;
  if (g1.count * g2.count > MOST_ASSIGNMENTS)
    throw limitError(`h has more than ${formatCount(MOST_ASSIGNMENTS)} entries.`, "Choose other sets.");
  const columns = mergedColumns(relation, g2, g1.inputs);
  const h = classSets(relation, g1).map((set) =>
    columns.map((planes) =>
      spellEntry(
        relation.entryOf(planes.map((plane) => (plane === FALSE ? FALSE : bdd.and(plane, set)))),
        outputs,
      ),
    ),
  );
  const hPrime = restrictedEntries(
    relation,
    g1.inputs,
    columns,
    MOST_ASSIGNMENTS,
    (assignment, column) => h[g1.classOf[assignment]][column],
  );
  return { h, hPrime, hPrimeRows: hPrime && Object.keys(hPrime).length };
}

function frontChart({ front = [], classes }: DoubleSeparation): View[] {
  const pointOf = ([x, y]: number[]): { x: number; y: number; label: string } => ({
    x,
    y,
    label: `${x} × ${y}`,
  });
  const series: ChartView["series"] = [
    { name: "Front", style: "steps", points: front.map(pointOf) },
    { name: "Built", style: "mark", points: [pointOf(classes)] },
  ];
  return front.length > 1
    ? [
        {
          type: "chart",
          title: "The front",
          xLabel: "Classes of U",
          yLabel: "Classes of V",
          isWhole: true,
          series,
        },
      ]
    : [];
}

export const double = defineAnalysis({
  name: "decompose double",
  title: "Double decomposition",
  summary: "Shestakov's separation of both sets of inputs: f = h(g1(u), g2(v))",
  live: true,
  inputs: functionInputs,
  options: separationOptions.extend({
    first: option(z.enum(["u", "v"]).default("u"), {
      label: "Merge first",
      help: "the side that the table method merges first",
    }),
  }),
  suggestedOptions: { v: AUTOMATIC },

  run(inputs, options, context): Findings<DoubleSeparation> {
    const setup = new Setup(inputs, context, options.radix);
    const [{ read, effort, radix }, split] = [setup, setup.splitOf(options)];
    const { functions, panels, ...found } =
      options.method === "table"
        ? byTable(setup, split, options.first === "u" ? [0, 1] : [1, 0])
        : exactly(setup, split);
    const tables = tablesOf(setup, functions);
    const { assembly, verified, built } = setup.assemble(separationOf(split.u, functions), options.then);
    const [u, v, classes] = [
      setup.namesOf(split.u),
      setup.namesOf(split.v),
      functions.map(({ count }) => count),
    ];
    const notes = classes.map(
      (count) => `${plural(count, "class", "classes")} on ${plural(widthOf(count, radix), "wire")}`,
    );
    const result: DoubleSeparation = {
      u,
      v,
      classes,
      hInputs: wiresOf(classes, radix),
      isDecomposition: Math.max(wiresOf(classes, radix), u.length, v.length) < read.inputs.length,
      verified,
      ...found,
      g1: classesByAssignment(read, functions[0]),
      g2: classesByAssignment(read, functions[1]),
      ...tables,
      ...(effort.limit && { limitReached: true }),
      kept: {
        built,
        panels: {
          split: { inputs: read.inputs.map(({ name }) => name), u, v, notes },
          blocks: blocksPanel(assembly, options.then),
          ...panels,
        },
      },
    };
    return { result, limit: effort.limit };
  },

  outputs: blockOutputs<DoubleSeparation>(),

  verdict({ verified, classes, hInputs, isDecomposition, optimal, kept }) {
    const gain = isDecomposition ? `so h has ${plural(hInputs, "input")}` : "which is no decomposition";
    const open = optimal === false ? " Fewer may do." : "";
    return verdictWithProof(
      verified,
      `${kept.built.name} separates into ${classes.join(" × ")} classes, ${gain}.${open}`,
    );
  },

  present: (result, medium) => [
    ...metricsOf(
      proofMetric(result.verified),
      [
        {
          label: "Classes",
          value: result.classes.join(" × "),
          detail: result.front
            ? `front: ${result.front.map((pair) => pair.join("×")).join(", ")}`
            : "by first fit",
        },
      ],
      amount("Inputs of h", result.hInputs),
      property("Decomposition", result.isDecomposition, false),
    ),
    ...panelViews(result.kept.panels, medium, frontChart(result)),
  ],
});
