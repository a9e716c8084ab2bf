import * as z from "zod";
import { defineAnalysis, type Findings } from "../../../analysis/contract.ts";
import { untilLimit } from "../../../analysis/errors.ts";
import { formatCount } from "../../../analysis/format.ts";
import { code, listed } from "../../../analysis/listing.ts";
import { amount, metricsOf } from "../../../analysis/metrics.ts";
import { option } from "../../../analysis/options.ts";
import type { View } from "../../../analysis/views.ts";
import { pruned } from "../blocks.ts";
import { diagramOfGraph, diagramOfSets, minimalSets } from "../diagrams.ts";
import type { SetKind } from "../formats/set-file.ts";
import { formatOption, maxSetsOption, Network, networkInputs, SUGGESTED_TERMINALS } from "../network.ts";
import {
  type Highlight,
  MOST_HIGHLIGHTS,
  type NetworkPanel,
  panelOf,
  panelViews,
} from "../pictures/panel.ts";
import { countPaths } from "../sweep/passes.ts";
import { planOf } from "../sweep/plan.ts";
import { pairOptions } from "../terminals.ts";

export interface MinimalSets {
  kind: SetKind;
  /** Rounded above 2^53, where `countText` is not. After a limit, those found so far. */
  count: number;
  countText: string;
  sets?: string[][];
  limitReached?: true;
  kept: { name: string; mostParts?: number; highlights: Highlight[]; panel?: NetworkPanel };
}

/** Without listing them. */
function countSets(network: Network, kind: SetKind, withNodes: boolean): bigint {
  const { setFile, budget } = network;
  if (!setFile && kind === "paths" && !network.pair.links.some(({ isOneWay }) => isOneWay))
    return countPaths(
      planOf(
        pruned(network.pair),
        () => false,
        () => budget.tick(0, 0),
      ),
      budget,
    );
  const diagram = setFile
    ? diagramOfSets(setFile, budget)
    : diagramOfGraph(network.pair, (node) => withNodes && !network.pair.terminals.includes(node), budget);
  return diagram.bdd.count(minimalSets(diagram, kind));
}

export const sets = defineAnalysis({
  name: "reliability sets",
  title: "Minimal paths and cuts",
  summary: "Lists or counts the least sets of parts that connect two nodes, or that part them",
  live: true,
  inputs: networkInputs,
  options: pairOptions.extend({
    kind: option(z.enum(["paths", "cuts"]).optional(), {
      label: "Sets",
      help: "by default a graph's paths, and of a set file the other kind",
      ifUnset: "paths of a graph",
      usual: true,
    }),
    maxOrder: option(z.int().min(1).optional(), {
      label: "Most parts",
      help: "only the sets of at most so many parts",
      placeholder: "N",
      usual: true,
    }),
    withNodes: option(z.boolean().default(false), {
      label: "With nodes",
      help: "inner nodes are parts too",
      usual: true,
    }),
    countOnly: option(z.boolean().default(false), {
      label: "Count only",
      help: "count the sets without listing them",
      usual: true,
    }),
    maxSets: maxSetsOption,
    format: formatOption,
  }),
  suggestedOptions: { ...SUGGESTED_TERMINALS, kind: "cuts", maxOrder: 3 },

  run(inputs, options, context): Findings<MinimalSets> {
    const network = new Network(inputs, options, context);
    const {
      withNodes,
      maxOrder,
      countOnly,
      kind = network.setFile?.kind === "paths" ? "cuts" : "paths",
    } = options;
    const [search, found] = [{ counts: () => withNodes, most: maxOrder ?? Infinity }, [] as number[][]];
    let counted = 0n;
    const limit = untilLimit(() => {
      if (!countOnly) network.listSets(kind, search, options.maxSets, found);
      else if (maxOrder === undefined) counted = countSets(network, kind, withNodes);
      else network.forEachSet(kind, { ...search, visit: () => counted++ });
    });
    const count = countOnly ? counted : found.length;
    const highlights = found.slice(0, MOST_HIGHLIGHTS).map((set) => ({
      label: set.map((part) => network.describe(part)).join(", ") || "no part",
      ...(kind === "paths" ? { up: set, down: [] } : { up: [], down: set }),
    }));
    const result: MinimalSets = {
      kind,
      count: Number(count),
      countText: String(count),
      ...(!countOnly && { sets: found.map((set) => network.namesOf(set)) }),
      ...(limit && { limitReached: true }),
      kept: { name: network.name, mostParts: maxOrder, highlights },
    };
    return { result, limit };
  },

  illustrate({ inputs, options, context, result: { kept } }) {
    kept.panel = panelOf(new Network(inputs, options, context), { highlights: kept.highlights.splice(0) });
  },

  verdict({ kind, count, countText, limitReached, kept: { name, mostParts } }) {
    const sized = mostParts === undefined ? "" : ` of order ${mostParts} or less`;
    return {
      status: "none",
      sentence: `${name} has ${limitReached ? "at least " : ""}${formatCount(countText)} minimal ${count === 1 ? kind.slice(0, -1) : kind}${sized}.`,
    };
  },

  present: ({ kind, countText, sets: found = [], limitReached, kept }, medium): View[] => [
    ...metricsOf(
      amount(`Minimal ${kind}`, countText),
      amount("Least order", limitReached ? undefined : found.at(0)?.length),
    ),
    ...panelViews(kept.panel, medium),
    ...listed(
      {
        title: `The minimal ${kind}`,
        columns: [{ label: "Order", style: "number" }, code("Parts")],
        rows: found.map((set) => [String(set.length), set.join(", ")]),
        isSortable: true,
      },
      medium,
    ),
  ],
});
