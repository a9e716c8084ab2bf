import { defineAnalysis, type Findings } from "../../analysis/contract.ts";
import { plural } from "../../analysis/format.ts";
import { amount, metricsOf, property } from "../../analysis/metrics.ts";
import { separationOf } from "../blocks/assembly.ts";
import { type Classes, mergedColumns } from "../blocks/separation.ts";
import { exactSingle } from "../exact/single.ts";
import { widthOf } from "../function/model.ts";
import { blocksPanel } from "../pictures/blocks.ts";
import type { Panels } from "../pictures/panels.ts";
import { restrictedEntries } from "./entries.ts";
import { AUTOMATIC, blockOutputs, type Built, functionInputs, separationOptions, Setup } from "./setup.ts";
import { TableMethod, workingsOf } from "./table-method.ts";
import { classesByAssignment, panelViews, proofMetric, verdictWithProof } from "./views.ts";

export interface SingleSeparation {
  u: string[];
  v: string[];
  classes: number;
  gOutputs: number;
  hInputs: number;
  isDecomposition: boolean;
  verified: boolean;
  /** By the exact method: whether the search has shown that no fewer classes will do, and how few might. */
  optimal?: boolean;
  lowerBound?: number;
  /** The class of each assignment of V that is not free. */
  g: Record<string, number>;
  /** By an assignment of U and a class. Null if there are more than 65,536 of those. */
  h: Record<string, string> | null;
  betaG?: number[][];
  limitReached?: true;
  kept: { built: Built; panels: Panels };
}

const MOST_ENTRIES = 65_536;

export const single = defineAnalysis({
  name: "decompose single",
  title: "Single decomposition",
  summary: "Squeezes a bound set of inputs through few wires: f = h(u, g(v))",
  live: true,
  inputs: functionInputs,
  options: separationOptions,
  suggestedOptions: { v: AUTOMATIC },

  run(inputs, options, context): Findings<SingleSeparation> {
    const setup = new Setup(inputs, context, options.radix);
    const [{ read, relation, effort }, split] = [setup, setup.splitOf(options)];
    const [byTable] = options.method === "table" ? new TableMethod(setup, split).merged([1]) : [];
    const g: Classes & { lowerBound?: number } = byTable?.g ?? exactSingle(relation, split, effort);
    const { count, lowerBound } = g;
    const { assembly, verified, built } = setup.assemble(
      separationOf(split.u, [{ inputs: g.inputs, count, classOf: g.classOf }]),
      options.then,
    );
    const [u, v, gOutputs] = [
      setup.namesOf(split.u),
      setup.namesOf(split.v),
      widthOf(count, setup.radix),
    ] as const;
    const notes = [
      `${plural(u.length, "wire")} into h`,
      `${plural(count, "class", "classes")} on ${plural(gOutputs, "wire")}`,
    ];
    const result: SingleSeparation = {
      u,
      v,
      classes: count,
      gOutputs,
      hInputs: u.length + gOutputs,
      isDecomposition: Math.max(u.length + gOutputs, v.length) < read.inputs.length,
      verified,
      ...(byTable ? { betaG: byTable.blanket } : { optimal: lowerBound === count, lowerBound }),
      g: classesByAssignment(read, g),
      h: restrictedEntries(relation, split.u, mergedColumns(relation, g, split.u), MOST_ENTRIES),
      ...(effort.limit && { limitReached: true }),
      kept: {
        built,
        panels: {
          split: { inputs: read.inputs.map(({ name }) => name), u, v, notes },
          blocks: blocksPanel(assembly, options.then),
          ...(byTable && workingsOf(setup, split, [1], [{ name: "βg", blocks: byTable.blanket }])),
        },
      },
    };
    return { result, limit: effort.limit };
  },

  outputs: blockOutputs<SingleSeparation>(),

  verdict({ verified, v, classes, gOutputs, hInputs, isDecomposition, optimal, lowerBound, kept }) {
    const squeezed = `${plural(v.length, "input")} of ${kept.built.name} ${v.length === 1 ? "falls" : "fall"} into ${plural(classes, "class", "classes")}`;
    const open = optimal === false ? ` As few as ${lowerBound} may do.` : "";
    const gain = isDecomposition ? `, so h has ${plural(hInputs, "input")}` : ", which is no decomposition";
    return verdictWithProof(verified, `${squeezed} on ${plural(gOutputs, "wire")}${gain}.${open}`);
  },

  present: (result, medium) => [
    ...metricsOf(
      proofMetric(result.verified),
      amount(
        "Classes",
        result.classes,
        result.optimal === undefined
          ? "by first fit"
          : result.optimal
            ? "the fewest"
            : `at least ${result.lowerBound}`,
      ),
      amount("Wires of g", result.gOutputs),
      amount("Inputs of h", result.hInputs),
      property("Decomposition", result.isDecomposition, false),
    ),
    ...panelViews(result.kept.panels, medium),
  ],
});
